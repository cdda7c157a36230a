"""The six models at about ten times their size, with seeded goals."""

import random
import re
from collections.abc import Callable

from pd import ROOT

GOALS = 5

Problem = tuple[str, list[str]]


def _model(name: str) -> str:
    return (ROOT / "models" / f"{name}.gomax").read_text()


def _goals(goal: Callable[[], str]) -> list[str]:
    return [goal() for _ in range(GOALS)]


def _meta_piano(dice: random.Random) -> Problem:
    text = _model("meta-piano").replace("0..15", "0..159").replace("% 16", "% 160")
    return text, _goals(lambda: f"key={dice.randint(36, 83)} numstep={dice.randrange(160)}")


def _three_knobs(dice: random.Random) -> Problem:
    text = _model("three-knobs").replace("0..127", "0..275")
    return text, _goals(lambda: " ".join(f"{knob}={dice.randrange(276)}" for knob in ("cutoff", "resonance", "drive")))


def _chorale(dice: random.Random) -> Problem:
    text = _model("chorale").replace("var soprano", "var descant: 72..81; var soprano")
    text = text.replace("soprano + by - alto in 3..12", "soprano + by - alto in 3..12, descant - soprano - by in 3..12")
    text += """operator Descant(by: move) pre( descant + by - soprano in 3..12 )
               out( descant &(descant + by) ) post( descant := descant + by ); state( descant=79 )"""

    def chord() -> str:
        bass = dice.randint(45, 53)
        return (
            f"bass={bass} tenor={bass + dice.choice([5, 7])} alto={bass + 15} soprano={bass + 22} descant={bass + 28}"
        )

    return text, _goals(chord)


def _melody(dice: random.Random) -> Problem:
    text = _model("melody").replace("0..127", "0..1279").replace("% 128", "% 1280")
    return text, _goals(lambda: f"key={dice.choice([43, 52, 65, 74, 84])} tick={dice.randrange(1280)} last=step")


def _bells(dice: random.Random) -> Problem:
    text = _model("bells").replace("1..8", "1..9").replace("p8: bell", "p8, p9: bell")
    text += "operator Swap8 out( swap 8 &(p9) &(p8) ) post( p8 := p9, p9 := p8 ); state( p9=9 )"
    return text, _goals(lambda: " ".join(f"p{n}={bell}" for n, bell in enumerate(dice.sample(range(1, 10), 9), 1)))


def _desk(dice: random.Random) -> Problem:
    head, channel = _model("desk").split("literal muted2")[0].split("literal muted1")
    numbered = re.compile(r"(?<=[a-z])1\b|(?<=out\( )1")
    text = head + "".join(numbered.sub(str(n), f"literal muted1{channel}") for n in range(1, 81))

    def scene() -> str:
        channels = dice.sample(range(1, 81), 4)
        return " ".join(f"level{n}={dice.randrange(128)} send{n}={dice.choice(['hall', 'tape'])}" for n in channels)

    return text, _goals(lambda: f"{scene()} !unlocked")


def problems() -> dict[str, Problem]:
    dice = random.Random(1)
    return {
        "meta-piano, 160 steps": _meta_piano(dice),
        "three-knobs, 276 values": _three_knobs(dice),
        "chorale, 5 voices": _chorale(dice),
        "melody, 80 bars": _melody(dice),
        "bells, 9": _bells(dice),
        "desk, 80 channels": _desk(dice),
    }
