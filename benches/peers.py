"""Times the native peers. `peers.py JOB ARGUMENTS…` prints JSON: the seconds, and the answer."""

import json
import sys
import time
from typing import Any, Callable

import numpy as np


def timed(repeats: int, work: Callable[[Any], Any], prepare: Callable[[], Any] = lambda: None):
    seconds = []
    for _ in range(repeats):
        prepared = prepare()
        began = time.perf_counter()
        result = work(prepared)
        seconds.append(time.perf_counter() - began)
    return seconds, result


def kaldi(repeats: int, graph: str, costs: str, columns: str, beam: str) -> dict:
    import kaldi_decoder
    import kaldifst

    # Kaldi's recipes decode from a ConstFst, which is the quicker kind.
    fst = kaldifst.StdConstFst(kaldifst.StdVectorFst.read(graph))
    likelihoods = (-np.fromfile(costs).reshape(-1, int(columns))).astype(np.float32)
    decodable = kaldi_decoder.DecodableCtc(likelihoods)
    options = kaldi_decoder.FasterDecoderOptions(beam=float(beam), min_active=0)
    decoder = kaldi_decoder.FasterDecoder(fst, options)

    def decode(_: None):
        decoder.decode(decodable)
        return decoder.get_best_path()[1]

    seconds, path = timed(repeats, decode)
    _, _, words, weight = kaldifst.get_linear_symbol_sequence(path)
    return {"seconds": seconds, "cost": weight.value1 + weight.value2, "output": words}


def hmm(repeats: int, model: str, observations: str) -> dict:
    from hmmlearn import _hmmc

    with open(model) as file:
        tables = {name: np.array(table) for name, table in json.load(file).items()}
    seen = np.loadtxt(observations, dtype=int)
    frames = np.ascontiguousarray(np.log(tables["emissions"])[:, seen].T)
    seconds, (score, states) = timed(
        repeats, lambda _: _hmmc.viterbi(tables["start"], tables["transitions"], frames)
    )
    return {"seconds": seconds, "cost": -score, "output": states.tolist()}


def openfst(repeats: int, operation: str, graph: str, result: str) -> dict:
    import pywrapfst

    change = (lambda fst: fst.push()) if operation == "push" else (lambda fst: fst.rmepsilon())
    seconds, fst = timed(repeats, change, lambda: pywrapfst.Fst.read(graph))
    fst.write(result)
    return {"seconds": seconds}


job, count, *arguments = sys.argv[1:]
print(json.dumps({"kaldi": kaldi, "hmm": hmm, "openfst": openfst}[job](int(count), *arguments)))
