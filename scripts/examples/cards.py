"""Cuts the speech examples from pocketsphinx's five `cards` recordings.

First install Debian's pocketsphinx-testdata, and PyPI's pocketsphinx 5.1.1 and numpy. An argument
gives the recordings' folder, if it is not where Debian puts it.
"""

import math
import re
import shutil
import struct
import sys
import tempfile
import wave
from pathlib import Path

import numpy as np
from pocketsphinx import Decoder, get_model_path

EXAMPLES = Path(__file__).resolve().parents[2] / "www/page/examples"
OUT = EXAMPLES / "speech"
MODEL = Path(get_model_path()) / "en-us"
RECORDINGS = Path(sys.argv[1] if len(sys.argv) > 1 else "/usr/share/pocketsphinx/test/data/cards")
CARD_WORDS = """ace two three four five six seven eight nine ten jack queen king lady
of clubs hearts diamonds spades""".split()
WORDS = 3000
STATES_PER_PHONE = 3
COST_PER_UNIT = 1024 * math.log(1.0001)


def phones() -> list[str]:
    """In the order of the scores: the names follow the binary mdef's description and ten counts."""
    data = (MODEL / "en-us/mdef").read_bytes()
    (described,) = struct.unpack_from("<i", data, 8)
    (count,) = struct.unpack_from("<i", data, 12 + described)
    names = data[12 + described + 40 :].split(b"\0")[:count]
    return [name.decode() for name in names]


def costs(recording: Path, columns: int) -> np.ndarray:
    """The context-independent states come first in each frame."""
    with tempfile.TemporaryDirectory() as folder, wave.open(str(recording)) as sound:
        # A second pass or a look ahead would log each frame twice.
        once = {"fwdflat": False, "pl_window": 0}
        decoder = Decoder(senlogdir=folder, compallsen=True, loglevel="FATAL", **once)
        decoder.start_utt()
        decoder.process_raw(sound.readframes(sound.getnframes()), full_utt=True)
        decoder.end_utt()
        del decoder
        (log,) = Path(folder).iterdir()
        data = log.read_bytes()
    scores = np.frombuffer(data, "<i2", offset=data.index(b"endhdr\n") + len(b"endhdr\n") + 4)
    frames = scores.reshape(-1, 1 + scores[0])
    return (frames[:, 1 : 1 + columns] * COST_PER_UNIT).astype("<f4")


def topology(names: list[str]) -> tuple[str, str]:
    """Three states for each phone, each with a loop, and the table that gives them their columns."""
    arcs, table = [], ["<eps> 0"]
    for index, phone in enumerate(names):
        source = 0
        for part in range(1, STATES_PER_PHONE + 1):
            state, label = STATES_PER_PHONE * index + part, f"{phone}_{part}"
            table.append(f"{label} {state}")
            arcs.append(f"{source} {state} {label} {phone if part == 1 else '<eps>'}")
            arcs.append(f"{state} {state} {label} <eps>")
            source = state
        arcs.append(f"{source} 0 <eps> <eps>")
    return "\n".join([*arcs, "0", ""]), "\n".join([*table, ""])


def dictionary() -> dict[str, list[str]]:
    entries: dict[str, list[str]] = {}
    for line in (MODEL / "cmudict-en-us.dict").read_text().splitlines():
        word, units = line.split(" ", 1)
        entries.setdefault(re.sub(r"\(\d+\)$", "", word), []).append(units)
    return entries


def common_words(known: dict[str, list[str]]) -> dict[str, float]:
    """The card words and the commonest others, with their shares. A rare card word gets the least."""
    rows = [line.split() for line in (EXAMPLES / "data/words.txt").read_text().splitlines()]
    counts = {word: int(count) for word, count in rows if word in known}
    rarest = min(counts.values())
    others = [word for word in counts if word not in CARD_WORDS][: WORDS - len(CARD_WORDS)]
    chosen = {word: counts.get(word, rarest) for word in [*others, *CARD_WORDS]}
    return {word: count / sum(chosen.values()) for word, count in sorted(chosen.items())}


def main() -> None:
    names, known = phones(), dictionary()
    recordings = sorted(RECORDINGS.glob("*.wav"))
    columns = STATES_PER_PHONE * len(names)
    np.savez_compressed(OUT / "scores.npz", **{one.stem: costs(one, columns) for one in recordings})
    for recording in recordings:
        shutil.copyfile(recording, OUT / recording.name)

    said = re.findall(r"<s>(.*)</s> \((\w+)\)", (RECORDINGS / "cards.transcription").read_text())
    (OUT / "transcripts.txt").write_text("".join(f"{key} {words.strip()}\n" for words, key in said))

    machine, table = topology(names)
    (OUT / "phones.txt").write_text(machine)
    (OUT / "phone-states.txt").write_text(table)
    lines = [f"{word} {units}\n" for word in CARD_WORDS for units in known[word]]
    (OUT / "card-words.txt").write_text("".join(lines))
    shares = common_words(known)
    lines = [f"{word} {shares[word]:.2e} {units}\n" for word in shares for units in known[word]]
    (OUT / "common-words.txt").write_text("".join(lines))


main()
