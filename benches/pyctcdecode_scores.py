"""Prints pyctcdecode's best sentence for each file, with what the language model and the bonus add to its score.

The arguments are an ARPA file, a set's folder, alpha, beta and the files of logits.
"""

import json
import sys
from typing import Any

from language_model import read_frames, read_tokens, read_words
from pyctcdecode.decoder import build_ctcdecoder

arpa, folder, alpha, beta, *paths = sys.argv[1:]
decoder: Any = build_ctcdecoder(
    read_tokens(folder), arpa, read_words(arpa), alpha=float(alpha), beta=float(beta)
)
best_beams = [decoder.decode_beams(read_frames(path), beam_width=32)[0] for path in paths]
print(json.dumps([[text, float(whole - acoustic)] for text, _, _, acoustic, whole in best_beams]))
