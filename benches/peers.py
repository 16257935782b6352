"""Times the native peers. `peers.py JOB ARGUMENTS…` prints JSON: the seconds, and the answer."""

import json
import sys
import time
from typing import Any, Callable

import numpy as np


def timed(repeats: int, work: Callable[[Any], Any], prepare: Callable[[], Any] = lambda: None):
    seconds = []
    for _ in range(repeats):
        # The last result is freed off the clock, as ours is.
        result = None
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


def operation(repeats: int, name: str, first: str, second: str, result: str) -> dict:
    """Sorting arcs and encoding labels are left out of the time."""
    import pywrapfst

    pairs = pywrapfst.EncodeMapper(encode_labels=True)

    def read():
        fst = pywrapfst.Fst.read(first)
        if name == "minimize":
            # A label pair counts as one label, as it does for us and in Kaldi's recipes.
            fst.encode(pairs)
        return fst.arcsort("olabel" if name == "compose" else "ilabel")

    other = pywrapfst.Fst.read(second).arcsort()
    work = {
        "compose": lambda fst: pywrapfst.compose(fst, other),
        "determinize": pywrapfst.determinize,
        "minimize": lambda fst: fst.minimize(),
    }[name]
    seconds, fst = timed(repeats, work, read)
    (fst.decode(pairs) if name == "minimize" else fst).write(result)
    return {"seconds": seconds}


def costs(_: int, archive: str, key: str, scale: str, result: str) -> dict:
    """Writes an utterance's costs as `kaldi` reads them."""
    (float(scale) * np.load(archive)[key].astype(np.float64)).tofile(result)
    return {"seconds": []}


job, count, *arguments = sys.argv[1:]
jobs = {work.__name__: work for work in (kaldi, hmm, openfst, operation, costs)}
print(json.dumps(jobs[job](int(count), *arguments)))
