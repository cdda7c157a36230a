"""What objects cost while nothing is asked of them: calls of the heap, and threads."""

import re
import tempfile
from pathlib import Path

import report
from pd import Patch, compile_external, complaints, play, records

SECONDS = 2
DESCRIPTORS = "hz bandwidth pitch pitchspread rms flatness rolloff flux onset"
#: Each kind of object, with a document where its box can name one.
BOXES = [
    "gomax -async 1 models/moods.gomax",
    "gomax_gui -async 1 piece",
    "granwave~",
    "spectral~",
    "grcontrol -async 1",
    "ensemble~ -async 1 1 2 models/duo.xml",
    "ensemble_gui",
    "hmsl -async 1 models/markov.hmsl",
    "hmsl_gui score",
]
#: Pd's own, and the library's workers for files and for searches.
FEW_THREADS = 10


def _calls_a_second(patch: Patch, setup: list[str]) -> float:
    """In real time, with the sound on and the patch's window open."""
    patch.chain("r heap", "heap", "text set log 0")
    patch.chain("r log", "text define log")
    script = ["pd dsp 1", *setup, "1000 heap bang", f"{1000 * SECONDS} heap bang", "log write log.txt"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        play(folder, patch, script, in_real_time=True, has_windows=True, preload=compile_external("heap", folder))
        if errors := complaints(folder):
            raise RuntimeError(errors)
        return float(records(folder / "log.txt")[0]) / SECONDS


def _patch(*chains: tuple[str, ...]) -> Patch:
    patch = Patch()
    for chain in chains:
        patch.chain(*chain)
    return patch


def heap_calls() -> None:
    analyser = _patch(("r main", "spectral~", "unpack"))
    analyser.connect(analyser.add("noise~"), 0, 1)
    analyser.chain("route rms", below=(1, 1))
    # The levels of a world that sounds are news, so its view is at rest only without them.
    world = _patch(("r main", "ensemble~ 1 2 models/duo.xml"), ("ensemble_gui",))
    world.connect(1, 2, 2)
    world.connect(2, 0, 1)
    cases = {
        "`[spectral~]`, 345 reports a second with all nine descriptors": (analyser, f"main describe {DESCRIPTORS}"),
        "`[gomax_gui]`": (_patch(("r main", "gomax models/moods.gomax"), ("gomax_gui piece",)), "main bind piece"),
        "`[hmsl_gui]`": (_patch(("r main", "hmsl models/markov.hmsl"), ("hmsl_gui piece",)), "main bind piece"),
        "`[ensemble_gui]`, after `levels 0`": (world, "main levels 0"),
        "the three views with no object": (_patch(("gomax_gui a",), ("hmsl_gui b",), ("ensemble_gui",)), "pd dsp 1"),
    }
    report.table("Calls of the heap", "Patch", "Calls a second")
    # It makes and frees a segment for each message, which shows that calls are seen.
    ramps = _calls_a_second(_patch(("loadbang", "metro 10", "1 5(", "vline~")), [])
    report.row("Pd's `[vline~]`, 100 ramps a second", round(ramps))
    report.require(ramps > 0, "calls of the heap are counted")
    for name, (patch, message) in cases.items():
        calls = _calls_a_second(patch, [message])
        report.row(name, calls)
        report.require(calls == 0, f"{name}: no calls of the heap")


def _threads(each: int) -> int:
    patch = _patch(("r files", "file copy"), *((box,) for box in BOXES * each))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        play(folder, patch, ["1000 files list /proc/self/status status.txt"], in_real_time=True)
        return int(re.findall(r"Threads:\s*(\d+)", (folder / "status.txt").read_text())[0])


def threads() -> None:
    report.table("Threads", "Objects of each of the nine kinds", "Threads of Pd")
    counts = {each: _threads(each) for each in (0, 1, 100)}
    for each, count in counts.items():
        report.row(each, count)
    report.require(counts[100] <= FEW_THREADS, "a hundred objects of each kind share a few threads")
