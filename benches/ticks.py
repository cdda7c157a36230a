"""The longest tick of a running Pd, in CPU time of the thread that makes the sound."""

import copy
from dataclasses import dataclass
from pathlib import Path

from pd import Overdue, Patch, complaints, play, records

#: Ticks count for so long after a message, since its work may be put off.
WATCHED_MS = 250
#: And for so long after an answer, in which a view is painted and what was replaced is freed.
AFTER_ANSWER_MS = 150
#: By then a window has been drawn.
START_MS = 500
PATIENCE_S = 60


@dataclass(frozen=True)
class Step:
    """Lines for a [qlist]. With an `answer`, the step lasts until a message to `status` starts with that word."""

    lines: list[str]
    answer: str | None = None
    #: A step with no name only prepares the next ones.
    name: str | None = None


def longest(folder: Path, patch: Patch, setup: list[str], message: str) -> float:
    """The ms of the longest tick from `message` on, in a new Pd. [ticks] must have been compiled in `folder`."""
    probed = copy.deepcopy(patch)
    probed.chain("r ticks", "ticks", "text set log 0")
    probed.chain("r log", "text define log")
    script = [*setup, "20 ticks bang", message, f"{WATCHED_MS} ticks bang", "log write log.txt"]
    play(folder, probed, script, in_real_time=True)
    return float(records(folder / "log.txt")[0])


def _add_sequencer(patch: Patch) -> None:
    """Plays steps.txt. A number there waits for so many ms, and -1 for the word that was sent to `expect`."""
    steps = patch.chain("r steps", "qlist")
    sign = patch.chain("moses 0", below=(steps, 0))
    patch.chain("delay", "; steps next(", below=(sign, 1))
    # An answer may come before the wait for it begins, so the second of the two goes on.
    count = patch.chain("r arrived", "f", "+ 1", "mod 2")
    patch.connect(count, 0, count - 2, 1)
    patch.chain("sel 0", "delay 0", "; steps next(", below=(count, 0))
    patch.chain("; arrived bang(", below=(sign, 0))
    word = patch.chain("r status", "list", "list split 1", "sel nothing")
    patch.connect(patch.add("r expect"), 0, word, 1)
    patch.chain("; expect symbol nothing; arrived bang(", below=(word, 0))
    patch.chain("r status", "route error", "print error")


def longest_of_each(folder: Path, patch: Patch, steps: list[Step], *, has_windows: bool) -> dict[str, float]:
    """The same for each named step, all in one Pd with its sound on. An error in the console is a failure."""
    probed = copy.deepcopy(patch)
    _add_sequencer(probed)
    probed.chain("r ticks", "ticks", "text set log 1e9")
    probed.chain("r log", "text define log")
    lines = ["pd dsp 1", str(START_MS), "ticks bang"]
    for step in steps:
        lines += [f"expect symbol {step.answer}", *step.lines, "-1"] if step.answer else step.lines
        lines += [str(AFTER_ANSWER_MS), "ticks bang"]
    (folder / "steps.txt").write_text("".join(f"{line};\n" for line in [*lines, "log write log.txt", "pd quit"]))
    script = ["steps read steps.txt", "steps rewind", "steps next", "1e9 pd quit"]
    try:
        play(folder, probed, script, in_real_time=True, patience_s=PATIENCE_S, has_windows=has_windows)
    except Overdue:
        raise RuntimeError(f"an answer has not come:\n{(folder / 'console.txt').read_text()}") from None
    if errors := complaints(folder):
        raise RuntimeError(errors)
    times = records(folder / "log.txt")[1:]
    return {step.name: float(ms) for step, ms in zip(steps, times, strict=True) if step.name}
