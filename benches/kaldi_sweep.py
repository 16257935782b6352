"""Kaldi's FasterDecoder over a test set at each beam. Prints JSON: the seconds, and the word errors."""

import json
import re
import struct
import sys
import time
from pathlib import Path

import jiwer
import kaldi_decoder
import kaldifst
import kaldiio
import numpy as np


def pdfs_by_transition(model: bytes) -> list[int]:
    """For a binary model with <Triples>. Each number has a size byte in front."""
    at = model.index(b"<Topology> ") + len(b"<Topology> ")

    def number() -> int:
        nonlocal at
        at += 5
        return struct.unpack_from("<i", model, at - 4)[0]

    def vector() -> tuple[int, ...]:
        nonlocal at
        count = number()
        at += 4 * count
        return struct.unpack_from(f"<{count}i", model, at - 4 * count)

    def transitions_of_state() -> int:
        number()
        return len([(number(), number()) for _ in range(number())])

    vector()
    entry_of_phone = vector()
    entries = [[transitions_of_state() for _ in range(number())] for _ in range(number())]
    at = model.index(b"<Triples> ") + len(b"<Triples> ")
    triples = [(number(), number(), number()) for _ in range(number())]
    return [pdf for phone, state, pdf in triples for _ in range(entries[entry_of_phone[phone]][state])]


repeats, scale, beams, graph, table, model, archive, text = sys.argv[1:]
fst = kaldifst.StdConstFst(kaldifst.StdVectorFst.read(graph))
words = {int(number): word for word, number in re.findall(r"(\S+) (\d+)", Path(table).read_text())}
said = dict(line.split(" ", 1) for line in Path(text).read_text().splitlines())
columns = pdfs_by_transition(Path(model).read_bytes())
scores = {
    key: np.ascontiguousarray(float(scale) * matrix[:, columns], np.float32)
    for key, matrix in kaldiio.load_ark(archive)
}


def sweep(min_active: int) -> list[list[str]]:
    heard: list[list[str]] = []
    for beam in beams.split(","):
        options = kaldi_decoder.FasterDecoderOptions(beam=min(float(beam), 1e9), min_active=min_active)
        decoder = kaldi_decoder.FasterDecoder(fst, options)
        heard.append([])
        for matrix in scores.values():
            decoder.decode(kaldi_decoder.DecodableCtc(matrix))
            labels = kaldifst.get_linear_symbol_sequence(decoder.get_best_path()[1])[2]
            heard[-1].append(" ".join(words[label] for label in labels))
    return heard


def word_errors(heard: list[str]) -> int:
    counts = jiwer.process_words([said[key] for key in scores], heard)
    return counts.substitutions + counts.deletions + counts.insertions


seconds = []
for _ in range(int(repeats)):
    began = time.perf_counter()
    sweep(0)
    seconds.append(time.perf_counter() - began)
errors = {least: [word_errors(heard) for heard in sweep(least)] for least in (0, 20)}
print(json.dumps({"seconds": seconds, "errors": errors}))
