"""The longest that Pd's scheduler is held up by reading, writing or editing a document, with `async 1` and without."""

import shutil
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import idle
import report
import samples
import ticks
from pd import BLOCK_MS, Patch, compile_external
from ticks import Step

import ensemble

RUNS = 3
#: The left edge of a view, clear of all other boxes.
VIEW_X = 300
#: A mouse reports about so often.
MOTION_MS = 8
AT_REST = Step([], name="at rest")


@dataclass
class Trial:
    patch: Patch
    steps: list[Step]
    #: For a step's name, the file that [text define] is to read or write in its place.
    peers: dict[str, str]
    has_windows: bool = False


#: Writes its files in a folder, at so many times the usual size, for a run with `async 1` or without.
Case = Callable[[Path, int, bool], Trial]


def _stage(box: str, status_outlet: int, view: str | None = None) -> Patch:
    """The object is box 1 and receives `main`. Its view is box 3 and receives `view`."""
    patch = Patch()
    main = patch.chain("r main", box)
    if view:
        patch.connect(patch.add("r view"), 0, patch.add(view, VIEW_X))
    patch.chain("s status", below=(main, status_outlet))
    return patch


def _files(name: str, is_async: bool) -> list[Step]:
    """Without `async 1` these have ended when the message returns."""
    return [
        Step([f"main read {name}"], "loaded" if is_async else None, "`read`"),
        AT_REST,
        Step([f"main write saved-{name}"], "written" if is_async else None, "`write`"),
    ]


def _peers(name: str) -> dict[str, str]:
    return {"`read`": f"read {name}", "`write`": "write peer.txt"}


def _drag(start: tuple[int, int], end: tuple[int, int]) -> list[str]:
    """The messages that Pd's window sends for a drag of 30 moves, in a view's own pixels."""
    way = [[a + (b - a) * move // 30 for a, b in zip(start, end, strict=True)] for move in range(31)]
    first, *rest = (f"{VIEW_X + x} {y}" for x, y in way)
    moves = [line for place in rest for line in (str(MOTION_MS), f"pd-main.pd motion {place} 0")]
    return [f"pd-main.pd mouse {first} 1 0", *moves, f"pd-main.pd mouseup {rest[-1]} 1"]


def _window_save(text: str) -> list[str]:
    """The messages that the first object's window sends for Ctrl+S, of which Pd takes one in a tick."""
    window = "gomax-windows gomax-window 1"
    parts = (" ".join(str(ord(letter)) for letter in text[at : at + 500]) for at in range(0, len(text), 500))
    return [*(line for part in parts for line in (f"{window} part {part}", str(BLOCK_MS))), f"{window} save"]


def _models(folder: Path, times: int, is_async: bool) -> Trial:
    for name in samples.LARGER_MODELS:
        (folder / f"{name}.gomax").write_text(samples.model(name, times))
    patch = _stage("gomax", 1)
    # A box that can be clicked, as it is clear of the others.
    patch.boxes[1] = patch.boxes[1].replace(" 0 0 ", f" {VIEW_X} 0 ")
    steps = [
        *(Step([f"main parse {name}.gomax"], "parsed", f"`parse` {name}") for name in samples.LARGER_MODELS),
        *_files("desk.gomax", is_async),
        Step([f"pd-main.pd mouse {VIEW_X + 8} 8 1 0", f"pd-main.pd mouseup {VIEW_X + 8} 8 1"], name="its window opens"),
        Step(_window_save(samples.model("desk", times) + "\nliteral added"), "parsed", "Ctrl+S there"),
        Step(["main revert"], "parsed", "`revert`"),
    ]
    return Trial(patch, steps, _peers("desk.gomax"), has_windows=True)


def _scenes(folder: Path, times: int, is_async: bool) -> Trial:
    samples.write_scenes(folder / "scenes.gomax", times)
    patch = _stage("gomax", 1, "gomax_gui piece")
    patch.chain("s status", below=(3, 0))
    steps = [
        Step(["main bind piece"]),
        Step(["view read scenes.gomax"], "parsed", "`read`"),
        AT_REST,
        Step(["view pitch 61", "view store added"], "parsed", "`store`"),
        Step(["view glide calm added 2000"], "parsed", "`glide`"),
        Step(["view undo"], "parsed", "`undo`"),
        Step(["view write"], "parsed", "`write`"),
    ]
    return Trial(patch, steps, _peers("scenes.gomax"), has_windows=True)


def _score(folder: Path, times: int, is_async: bool) -> Trial:
    notes = 1000 * times
    (folder / "score.hmsl").write_text(samples.score(times))
    (folder / "notes.mid").write_bytes(samples.midi_file(notes))
    steps = [
        Step(["main bind piece"]),
        *_files("score.hmsl", is_async),
        Step(["view show tune 1"]),
        Step([*_drag((150, 300), (600, 120)), "main now"], "now", "a stroke in `[hmsl_gui]`"),
        Step(["view undo", "main now"], "now", "`undo` there"),
        Step(["main shape take 4", "main take import notes.mid", "main now"], "now", "`import`"),
        Step(["main clock manual", "main player replay take", "main capture", "main replay start"]),
        Step(["main advance 1000"] * (notes // 50)),
        Step(["main export saved.mid"], "written" if is_async else None, "`export`"),
    ]
    return Trial(_stage("hmsl", 1, "hmsl_gui piece"), steps, _peers("score.hmsl"), has_windows=True)


def _world(folder: Path, times: int, is_async: bool) -> Trial:
    (folder / "world.xml").write_text(samples.world(times))
    patch = _stage("ensemble~ 1 2", 2, "ensemble_gui 400 400 0.05")
    patch.connect(1, 2, 3)
    patch.connect(3, 0, 1)
    steps = [
        # The world that is read takes over from one that sounds.
        Step(["main read world.xml"], "loaded" if is_async else None),
        *_files("world.xml", is_async),
        Step(_drag((200, 200), (300, 120)), "pos", "a drag in `[ensemble_gui]`"),
        Step(["view undo"], "pos", "`undo` there"),
    ]
    return Trial(patch, steps, _peers("world.xml"), has_windows=True)


def _crowd(_: Path, times: int, is_async: bool) -> Trial:
    """The sound is off, as it would fill the tick by itself."""
    commands = [f"main {command}" for command in ensemble.roaming_world(100 * times, 0)]
    steps = [
        Step(["pd dsp 0", *commands, "main stats"], "osc"),
        Step(["main write crowd.xml"], "written" if is_async else None, "`write`"),
    ]
    return Trial(_stage("ensemble~ 1 2", 2), steps, {})


def _table(folder: Path, times: int, is_async: bool) -> Trial:
    samples.write_table(folder / "table.txt", 100 * times)
    steps = [
        *_files("table.txt", is_async),
        Step(
            ["main write again.txt", *(line for row in range(100) for line in (f"main {row} {row} 1", "2"))],
            "written" if is_async else None,
            "`write` as it learns",
        ),
        Step(["main reset"], name="`reset`"),
    ]
    return Trial(_stage(f"grcontrol {100 * times} 100 10", 1), steps, _peers("table.txt"))


CASES: dict[str, Case] = {
    "`[gomax]`": _models,
    "`[gomax_gui]`": _scenes,
    "`[hmsl]`": _score,
    "`[ensemble~]`": _world,
    "`[ensemble~]` with a crowd": _crowd,
    "`[grcontrol]`": _table,
}


def _least(folder: Path, trial: Trial) -> dict[str, float]:
    """The least of several runs is the least disturbed. Each gets a copy of the files, as it may change them."""
    runs = []
    for _ in range(RUNS):
        with tempfile.TemporaryDirectory() as name:
            copy = shutil.copytree(folder, Path(name) / "run")
            runs.append(ticks.longest_of_each(copy, trial.patch, trial.steps, has_windows=trial.has_windows))
    return {step: min(run[step] for run in runs) for step in runs[0]}


def _measure(case: Case, times: int) -> list[dict[str, float]]:
    """The ms of each step with `async 1`, without it, and for the peer."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        compile_external("ticks", folder)
        background, blocking = case(folder, times, True), case(folder, times, False)
        background.steps.insert(0, Step(["main async 1"]))
        text = Patch()
        text.chain("r main", "text define")
        peer = Trial(text, [Step([f"main {message}"], name=step) for step, message in blocking.peers.items()], {})
        return [_least(folder, trial) if trial.steps else {} for trial in (background, blocking, peer)]


def _ticks() -> None:
    columns = ["`async 1`", "Without", "`[text]`"]
    report.table("Worst tick in ms", "Object", "Work", *columns, *(f"Ten times: {column}" for column in columns))
    for name, case in CASES.items():
        usual, larger = _measure(case, 1), _measure(case, 10)
        for step in usual[0]:
            report.row(name, step, *(ms.get(step, "") for ms in (*usual, *larger)))
            for size, ms in (("the usual size", usual[0][step]), ("ten times the size", larger[0][step])):
                report.require(ms < BLOCK_MS, f"{name}, {step}, at {size}: no tick is longer than a block")


def run() -> None:
    _ticks()
    idle.heap_calls()
    idle.threads()
