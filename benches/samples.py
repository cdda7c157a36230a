"""Documents of each kind: the largest that is shipped, or `times` as much."""

import random
import re
import struct
from pathlib import Path

import larger
from pd import LIBRARY, Patch, play

MODELS = LIBRARY / "models"
#: The shipped models that are measured, with the names of their larger versions.
LARGER_MODELS = {
    "bells": "bells, 9",
    "chorale": "chorale, 5 voices",
    "melody": "melody, 80 bars",
    "desk": "desk, 80 channels",
}
MORPH = r"\b(?:shape|player|collection|t?structure|production|job|instrument|translator|var) (\w+)"


def model(name: str, times: int) -> str:
    return (MODELS / f"{name}.gomax").read_text() if times == 1 else larger.problems()[LARGER_MODELS[name]][0]


def write_scenes(path: Path, times: int) -> None:
    """moods.gomax, which the editor itself gives six scenes and nine arrows more for each further time."""
    path.write_text((MODELS / "moods.gomax").read_text())
    dice, patch, script = random.Random(1), Patch(), ["main bind piece", "200"]
    patch.chain("r main", f"gomax {path.name}")
    patch.chain("r view", "gomax_gui piece")
    for scene in range(6 * (times - 1)):
        script += [f"view {control} {dice.randrange(100)}" for control in ("pitch", "colour", "pulse")]
        script += [f"view store s{scene}", f"view glide {f's{scene - 1}' if scene else 'calm'} s{scene} 0"]
        script += [f"view glide s{scene} calm 0"] * (scene % 2)
    play(path.parent, patch, [*script, "view write", "200"])
    assert path.read_text().count("\noperator ") == 6 * times


def score(times: int) -> str:
    """night-garden.hmsl, whose copies have names of their own, and a shape `tune` of 18 points for each time."""
    text = re.sub(r"//.*", "", (MODELS / "night-garden.hmsl").read_text())
    names = re.compile(rf"\b({'|'.join(re.findall(MORPH, text))})\b")
    copies = [names.sub(rf"\1_{copy}", text) for copy in range(1, times)]
    points = " ".join(f"6 {50 + point % 24}" for point in range(18 * times))
    return "\n".join([text, *copies, "shape tune 2", f"tune add {points}", "tune limits 1 50 74", ""])


def midi_file(notes: int) -> bytes:
    dice = random.Random(1)
    keys = (dice.randrange(40, 90) for _ in range(notes))
    track = b"".join(bytes([4, 0x90, key, 80, 20, 0x80, key, 0]) for key in keys) + b"\0\xff\x2f\0"
    return b"MThd" + struct.pack(">IHHH", 6, 0, 1, 96) + b"MTrk" + struct.pack(">I", len(track)) + track


def world(times: int) -> str:
    """courtyard.xml. The copies of its agents and walls have names of their own, and the agents other places."""
    dice, text = random.Random(1), (MODELS / "courtyard.xml").read_text()

    def repeated(match: re.Match[str]) -> str:
        copies = [match[0].replace('NAME="', f'NAME="{copy}-', 1) for copy in range(1, times)]
        places = (f"({dice.uniform(-9, -1):.1f};{dice.uniform(-9, 9):.1f};0)" for _ in copies)
        return match[0] + "".join(re.sub(r"\(.*;.*;0\)", *pair) for pair in zip(places, copies, strict=True))

    text = re.sub(r"<OBSTACLE .*?/>|<MUSICAL_AGENT .*?</MUSICAL_AGENT>", repeated, text, flags=re.DOTALL)
    return text.replace('"sounds/', f'"{MODELS}/sounds/')


def write_table(path: Path, rows: int) -> None:
    """Of a [grcontrol ROWS 100 10] that has learned something in every state."""
    patch = Patch()
    patch.chain("r main", f"grcontrol {rows} 100 10")
    steps = [f"main {row} {column} 1" for row in range(rows) for column in range(100)]
    play(path.parent, patch, ["main seed 1", *steps, "main end", f"main write {path.name}"])
