"""Sound between moving agents, beside Pd's own moving delay taps."""

import random
import tempfile
from pathlib import Path

import report
from cpu import Render, in_pd, loads
from pd import LIBRARY, RATE, Patch, play

#: The agents roam a square of this side in metres, at up to about 25 m/s.
FIELD = 60
WALLS = 8
AUDIO = "/ensemble/Environment/AUDIO PARAMETER"


def roaming_world(mouths: int, ears: int, ear: str = "", walls: int = 0, settings: tuple[str, ...] = ()) -> list[str]:
    """The commands that make it. Every mouth sounds, and every agent moves all the time."""
    dice = random.Random(1)

    def place() -> str:
        return f"({dice.uniform(-FIELD, FIELD) / 2:.2f} {dice.uniform(-FIELD, FIELD) / 2:.2f})"

    create = "/ensemble/Environment CREATE_AGENT"
    commands = [f"{AUDIO} {setting}" for setting in settings]
    commands += [f"/ensemble/Environment ADD_OBSTACLE w{wall} {place()} {place()}" for wall in range(walls)]
    for number in range(mouths + ears):
        route = " ".join(f"{place()} {dice.uniform(3, 6):.2f}" for _ in range(4))
        if number < mouths:
            sound = f":X-filename {LIBRARY}/models/sounds/fountain.flac :X-MovementReasoning.waypoints {route}"
            commands.append(f"{create} PlayerAgent a{number} :X-POSITION {place()} {sound}")
        else:
            commands += [
                f"{create} ListenerAgent a{number} :X-POSITION {place()} :X-mapping Ear-system:playback_1 {ear}",
                f"/ensemble/a{number} ADD_COMPONENT MovementReasoning :X-loop true :X-waypoints {route}",
            ]
    return commands


def _stage(commands: list[str]) -> tuple[Patch, list[str]]:
    patch = Patch()
    patch.chain("r main", "ensemble~ 1 2")
    return patch, [f"main {command}" for command in commands]


def _gomax(commands: list[str]) -> Render:
    return in_pd(*_stage(commands))


def _pd_taps(count: int) -> Render:
    """A moving tap and a gain ramp for each pair, with no geometry."""
    pair, patch = Patch(), Patch()
    scaled = pair.chain("phasor~ 0.1", "*~ 200", "delread4~ air", "*~")
    pair.connect(pair.add("line~"), 0, scaled, 1)
    pair.chain("throw~ ear", below=(scaled, 0))
    patch.chain("noise~", "delwrite~ air 1000")
    patch.add(f"clone pair {count}")
    patch.add("catch~ ear")
    return in_pd(patch, [], {"pair": pair})


def _ns(load: float, count: int) -> float:
    return 1e9 * load / (count * RATE)


def pairs() -> None:
    air = ("ABSORPTION true",)
    cases = {
        "16 mouths and 16 ears": roaming_world(16, 16),
        "128 mouths and 2 ears": roaming_world(128, 2),
        "2 mouths and 128 ears": roaming_world(2, 128),
        "16 and 16, absorption": roaming_world(16, 16, settings=air),
        f"16 and 16, {WALLS} walls": roaming_world(16, 16, walls=WALLS),
        "16 and 16, absorption and walls": roaming_world(16, 16, walls=WALLS, settings=air),
        "16 and 16, 8-point interpolation": roaming_world(16, 16, settings=("SAMPLE_POINTS 8",)),
        "16 mouths and 8 heads": roaming_world(16, 8, ":X-Ear.BINAURAL true"),
        "16 and 16, third-order Ambisonics": roaming_world(16, 16, ":X-Ear.AMBISONICS 3"),
        "16 and 16, `vector 0`": [*roaming_world(16, 16), "vector 0"],
    }
    jobs = [(_gomax(commands), 3.0 if "vector 0" in commands else 15.0) for commands in cases.values()]
    peer, *ours = loads([(_pd_taps(256), 5), *jobs])
    report.table("256 moving pairs", "World", "ns a pair-sample", "Times faster than Pd's taps")
    report.row("Pd's own taps", _ns(peer, 256), "")
    for name, load in zip(cases, ours, strict=True):
        report.row(name, _ns(load, 256), peer / load)
    report.require(peer / ours[0] >= 6, "256 moving pairs 6 times faster than Pd's taps")


def more_pairs() -> None:
    sizes = [(16, 16), (64, 40), (100, 100), (160, 160)]
    worlds = [roaming_world(*size) for size in sizes]
    found = loads([(_gomax(world), 3 + 3000 / (m * e)) for world, (m, e) in zip(worlds, sizes, strict=True)])
    report.table("More pairs", "Mouths and ears", "Pairs", "ns a pair-sample", "Percent of a core", "MB")
    for (mouths, ears), world, load in zip(sizes, worlds, found, strict=True):
        patch, script = _stage(world)
        with tempfile.TemporaryDirectory() as folder:
            # By then every delay line has been written from end to end.
            memory = play(Path(folder), patch, [*script, "pd dsp 1", "4500 pd dsp 0"]) - play(Path(folder), patch, [])
        report.row(f"{mouths} and {ears}", mouths * ears, _ns(load, mouths * ears), 100 * load, memory)
    report.require(_ns(found[1], 2560) <= 1.2 * _ns(found[0], 256), "ten times the pairs for ten times the cost")
    report.require(found[2] < 1, "10,000 pairs in real time")
