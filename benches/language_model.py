"""Times a decoder that uses KenLM. `language_model.py TOOL REQUEST` prints the measures as JSON."""

import json
import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Frames: TypeAlias = NDArray[np.float32]
Settings = dict[str, Any]
Decode = Callable[[Frames], list[str]]
# A loaded model gives a decoder for any settings.
Model = Callable[[Settings], Decode]
Load = Callable[[str, list[str]], Model]

BLANK, SEPARATOR = "<pad>", "|"
# A short decode is repeated for this long, as ours is.
LEAST_SECONDS = 2


def read_tokens(folder: str) -> list[str]:
    columns = json.loads(Path(folder, "vocab.json").read_text(encoding="utf-8"))
    return [token.lower() for token in sorted(columns, key=columns.get)]


def read_words(arpa: str) -> list[str]:
    """Reads the model's words, and stops before its bigrams."""
    words = []
    with open(arpa, encoding="utf-8") as lines:
        next(line for line in lines if line.startswith("\\1-grams:"))
        for line in lines:
            if line.startswith("\\"):
                break
            words += line.split()[1:2]
    return [word for word in words if word not in ("<s>", "</s>", "<unk>")]


def read_frames(path: str) -> Frames:
    """Reads logits as log-probabilities. They may be stored as a batch of one."""
    logits = np.load(path).astype(np.float32)
    logits = logits.reshape(logits.shape[-2:])
    shifted = logits - logits.max(axis=1, keepdims=True)
    return np.ascontiguousarray(shifted - np.log(np.exp(shifted).sum(axis=1, keepdims=True)))


def flashlight() -> Load:
    from flashlight.lib.text import decoder as text
    from flashlight.lib.text.decoder.kenlm import KenLM
    from flashlight.lib.text.dictionary import Dictionary

    def load(arpa: str, tokens: list[str]) -> Model:
        columns = {token: column for column, token in enumerate(tokens)}
        blank, separator = columns[BLANK], columns[SEPARATOR]
        words = [word for word in read_words(arpa) if set(word) <= columns.keys()]
        unknown = len(words)
        model = KenLM(arpa, Dictionary([*words, "<unk>"]))
        trie, start = text.Trie(len(tokens), separator), model.start(False)
        for index, word in enumerate(words):
            spelling = [columns[letter] for letter in word + SEPARATOR]
            trie.insert(spelling, index, model.score(start, index)[1])
        trie.smear(text.SmearingMode.MAX)

        def configure(settings: Settings) -> Decode:
            options = text.LexiconDecoderOptions(
                **settings, unk_score=-np.inf, criterion_type=text.CriterionType.CTC
            )
            decoder = text.LexiconDecoder(
                options, trie, model, separator, blank, unknown, [], False
            )

            def decode(frames: Frames) -> list[str]:
                # This is `decode`, less the work of tracing back every other hypothesis.
                decoder.decode_begin()
                decoder.decode_step(frames.ctypes.data, *frames.shape)
                decoder.decode_end()
                return [words[index] for index in decoder.get_best_hypothesis().words if index >= 0]

            return decode

        return configure

    return load


def pyctcdecode() -> Load:
    from pyctcdecode.decoder import build_ctcdecoder

    def load(arpa: str, tokens: list[str]) -> Model:
        decoder: Any = build_ctcdecoder(tokens, arpa, read_words(arpa))

        def configure(settings: Settings) -> Decode:
            weights = {name: float(weight) for name, weight in settings["weights"].items()}
            decoder.reset_params(**weights)
            return lambda frames: decoder.decode(frames, **settings["search"]).split()

        return configure

    return load


def decode_set(decode: Decode, paths: list[str], repeats: int) -> dict[str, Any]:
    """Reading the files and the log-softmax are left out of the time."""
    utterances = [read_frames(path) for path in paths]
    wall: list[float] = []
    cpu: list[float] = []
    while len(wall) < repeats or sum(wall) < LEAST_SECONDS:
        began, cpu_began = time.perf_counter(), time.process_time()
        outputs = [decode(frames) for frames in utterances]
        wall.append(time.perf_counter() - began)
        cpu.append(time.process_time() - cpu_began)
    return {"ms": 1000 * min(wall), "cpuMs": 1000 * min(cpu), "outputs": outputs}


def measure(load: Load, request: dict[str, Any]) -> dict[str, Any]:
    """The tool's modules are imported before the clock starts."""
    began, cpu_began = time.perf_counter(), time.process_time()
    model = load(request["arpa"], read_tokens(request["folder"]))
    wall, cpu = time.perf_counter() - began, time.process_time() - cpu_began
    decoded = decode_set(model(request["settings"]), request["paths"], request["repeats"])
    # The peak is in bytes on macOS, and in kilobytes elsewhere.
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    return {"loadMs": 1000 * wall, "loadCpuMs": 1000 * cpu, "megabytes": megabytes, **decoded}


if __name__ == "__main__":
    tools = {tool.__name__: tool for tool in (flashlight, pyctcdecode)}
    print(json.dumps(measure(tools[sys.argv[1]](), json.loads(sys.argv[2]))))
