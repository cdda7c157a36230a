"""The longest that Pd's scheduler is held up by a hopeless goal or a reload, with async and watch and without."""

import tempfile
from pathlib import Path

import larger
import report
from pd import RATE, Patch, play, records

BLOCK_MS = 64_000 / RATE
RUNS = 3
#: Nothing tells a search that `a` and `b` never differ by an odd number, so it fills its limit.
HOPELESS = """var a, b: 0..1000000
    operator Both(x: {0, 1, 3, 8}, y: {0, 2, 6}) post(a := a + x, b := b + x + y)"""


def _patch() -> Patch:
    """Keeps the greatest [realtime] from a tick's start to its end, from `count 1` until soon after the answer."""
    patch = Patch()
    # Logical time starts with a tick, so these clocks bracket each. The margins allow for the rounding of its length.
    tick = patch.chain("loadbang", "delay 0.1 1 samp", "metro 64 1 samp", "t b b")
    clock = patch.chain("realtime", below=(tick, 0))
    patch.connect(patch.chain("delay 63.8 1 samp", below=(tick, 1)), 0, clock, 1)
    longest = patch.chain("spigot", "max", below=(clock, 0))
    patch.connect(patch.add("r count"), 0, longest - 1, 1)
    keep = patch.chain("t f f", below=(longest, 0))
    patch.connect(keep, 1, longest, 1)
    patch.chain("text set log 0", below=(keep, 0))
    agent = patch.chain("r agent", "gomax")
    gate = patch.chain("spigot", below=(agent, 1))
    patch.connect(patch.add("r count"), 0, gate, 1)
    status = patch.chain("list", "t b l", below=(gate, 0))
    patch.chain("text set log 1", below=(status, 1))
    # What a search leaves behind is freed after its answer.
    patch.chain("delay 400", "; log write log.txt; pd quit(", below=(status, 0))
    patch.chain("r log", "text define log")
    patch.chain("r files", "file copy")
    return patch


def _worst_tick(model: str, setup: list[str], message: str) -> tuple[float, str]:
    """The least of some runs' worst ticks, since the system's own pauses fall on few of them; and the answer."""
    results = []
    for _ in range(RUNS):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "model.gomax").write_text(model)
            (folder / "saved.gomax").write_text(f"{model}\nliteral added")
            start = ["agent parse model.gomax", *setup, "100 count 1", f"10 {message}"]
            play(folder, _patch(), [*start, "1e9 pd quit"], in_real_time=True)
            worst, answer = records(folder / "log.txt")[:2]
            results.append((float(worst), answer))
    return min(results)


def worst_ticks() -> None:
    report.table("In the background", "Work", "Answer", "Worst tick ms", "Blocking ms", "Share of a block")
    desk = larger.problems()["desk, 80 channels"][0]
    save = "files list saved.gomax model.gomax"
    for work, model, mode, message, blocking in [
        ("a hopeless goal, 5,000,000 states", HOPELESS, "async", "agent goal a=1001 b=900000", None),
        (
            "the same beside a desk of 80 channels",
            desk + HOPELESS,
            "async",
            "agent goal level7=9 a=1001 b=900000",
            None,
        ),
        ("that model is saved", desk + HOPELESS, "watch", save, "agent parse"),
    ]:
        worst, answer = _worst_tick(model, [f"agent {mode} 1"], message)
        report.row(work, answer, worst, _worst_tick(model, [], blocking or message)[0], f"{worst / BLOCK_MS:.0%}")
        report.require(worst < BLOCK_MS, f"{work}: no tick is longer than a block")
