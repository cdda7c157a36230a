"""The longest that Pd's scheduler is held up by a hard goal or a reload, with async and watch and without."""

import tempfile
from pathlib import Path

import corpus
import hopeless
import larger
import report
import trial
from pd import BLOCK_MS, Patch, play, records

RUNS = 3
#: Natural models of each hard kind, with the index of a hard goal among their goals.
HARD_GOALS = {"synth12": 0, "knobs6smooth": 1, "chorale": 4, "bell32": 3, "ringing10": 2, "patchbay": 3}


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
    # Only the first answer counts.
    patch.connect(patch.chain("f 0", below=(status, 0)), 0, gate, 1)
    # What a search leaves behind is freed after its answer.
    patch.chain("delay 400", "; log write log.txt; pd quit(", below=(status, 0))
    patch.chain("r log", "text define log")
    patch.chain("r files", "file copy")
    patch.chain("phasor~ 110", "lop~ 1000", "dac~")
    return patch


def _worst_tick(model: str, setup: list[str], message: str, *later: str) -> tuple[float, str]:
    """The least of some runs' worst ticks, since the system's own pauses fall on few of them; and the answer."""
    results = []
    for _ in range(RUNS):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "model.gomax").write_text(model)
            (folder / "saved.gomax").write_text(f"{model}\nliteral added")
            start = ["agent parse model.gomax", *setup, "100 count 1", f"10 {message}"]
            play(folder, _patch(), [*start, *later, "1e9 pd quit"], in_real_time=True)
            worst, answer = records(folder / "log.txt")[:2]
            results.append((float(worst), answer))
    return min(results)


def _report(work: str, answer: str, worst_ms: float, blocking_ms: str | float) -> None:
    report.row(work, answer, worst_ms, blocking_ms, f"{worst_ms / BLOCK_MS:.0%}")
    report.require(worst_ms < BLOCK_MS, f"{work}: no tick is longer than a block")


def worst_ticks() -> None:
    report.table("In the background", "Work", "Answer", "Worst tick ms", "Blocking ms", "Share of a block")
    desk = larger.problems()["desk, 80 channels"][0]
    save = "files list saved.gomax model.gomax"
    both = desk + hopeless.MODEL
    for work, text, mode, message, blocking in [
        ("a hopeless goal, 5,000,000 states", hopeless.MODEL, "async", f"agent goal {hopeless.GOAL}", None),
        ("the same beside a desk of 80 channels", both, "async", f"agent goal level7=9 {hopeless.GOAL}", None),
        ("that model is saved", both, "watch", save, "agent parse"),
    ]:
        worst, answer = _worst_tick(text, [f"agent {mode} 1"], message)
        _report(work, answer, worst, _worst_tick(text, [], blocking or message)[0])
        if mode == "async":
            report.require(answer == "error limit", f"{work}: the search reaches its limit")
    for name, index in HARD_GOALS.items():
        model = corpus.FOLDER / f"{name}.gomax"
        goal = corpus.goals(model)[index].text
        stop = f"{1000 * trial.PATIENCE_S} agent stop"
        worst, answer = _worst_tick(model.read_text(), ["agent async 1"], f"agent goal {goal}", stop)
        _report(f"a hard goal of {name}", answer, worst, trial.shown(trial.run(model, goal).ms))
    # The cutoff passes 100, where a rule on the resonance sets in.
    synth, sweep = (corpus.FOLDER / "synth12.gomax").read_text(), [f"10 agent goal cutoff {n}" for n in range(91, 128)]
    worst, answer = _worst_tick(synth, ["pd dsp 1", "agent async 1"], "agent goal cutoff 90", *sweep)
    blocking_ms = _worst_tick(synth, ["pd dsp 1"], "agent goal cutoff 90", *sweep)[0]
    _report("a slider on synth12's cutoff, from 90 to 127", answer, worst, blocking_ms)
