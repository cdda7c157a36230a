"""Times [gomax] inside Pd."""

import json
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from interpreter import Step
from pd import ROOT, Patch, play, records

COMMAND = ROOT / "build/bin/gomax"


@dataclass
class Timing:
    parse_ms: float
    goal_ms: list[float]
    #: What Pd needed at its peak, beyond the same patch with no model.
    megabytes: float
    #: For each goal, the plan's messages and then the status.
    answers: list[list[str]]


@dataclass
class Plan:
    steps: list[Step]
    cost: int
    #: Whether it went out at a deadline, before it was proved to be the canonical plan.
    is_rough: bool


class Mismatch(Exception):
    """Pd and the command gave different answers."""


@contextmanager
def saved(text: str) -> Iterator[Path]:
    """A temporary file that holds a model."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.gomax")
        path.write_text(text)
        yield path


def _patch() -> Patch:
    """Whatever `timed` receives goes to the agent between two readings of [realtime]."""
    patch = Patch()
    order = patch.chain("r timed", "t b a b")
    agent = patch.chain("gomax", below=(order, 1))
    patch.connect(patch.add("r untimed"), 0, agent)
    clock = patch.chain("realtime", below=(order, 2))
    patch.connect(order, 0, clock, 1)
    # [text set] would look for the last line anew each time, and so be slower the longer a plan is.
    log = patch.chain("r log", "textfile")
    record = patch.chain("list prepend add")
    patch.connect(patch.chain("list trim", below=(record, 0)), 0, log)
    patch.connect(patch.chain("list prepend time", below=(clock, 0)), 0, record)
    for outlet in (0, 1):
        patch.connect(agent, outlet, record)
    return patch


@cache
def idle_megabytes() -> float:
    """Pd's peak memory with no model."""
    with tempfile.TemporaryDirectory() as folder:
        return play(Path(folder), _patch(), [])


def time_goals(
    model: Path,
    goals: list[str],
    settings: tuple[str, ...] = (),
    patience_s: float | None = None,
    after_parse: tuple[str, ...] = (),
) -> Timing:
    """Parses `model` in a new Pd and asks for each goal once, from the start state.

    `settings` are sent before the model is parsed, and `after_parse` after it.
    Raises Overdue if all that takes longer than `patience_s`.
    """
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "model.gomax").write_bytes(model.read_bytes())
        script = [*(f"untimed {setting}" for setting in settings), "timed parse model.gomax"]
        script += [f"untimed {message}" for message in after_parse]
        for goal in goals:
            script += ["untimed reset", f"timed goal {goal}"]
        peak = play(folder, _patch(), [*script, "log write log.txt"], patience_s=patience_s)
        log = records(folder / "log.txt")
    ends = [place for place, record in enumerate(log) if record.startswith("time ")]
    times = [float(log[end].split()[1]) for end in ends]
    answers = [log[start + 1 : end] for start, end in zip(ends, ends[1:], strict=False)]
    return Timing(times[0], times[1:], peak - idle_megabytes(), answers)


def plan_of(model: Path, goal: str, answer: list[str], flags: tuple[str, ...] = ()) -> Plan:
    """The plan that Pd sent. Messages do not tell its steps and cost, so the command makes the same plan again."""
    done = subprocess.run([COMMAND, "plan", "--json", *flags, model, goal], capture_output=True, text=True)
    if done.returncode != 0:
        raise Mismatch(f"Pd answered {answer[-1]}, and the command ended with code {done.returncode}")
    plan = json.loads(done.stdout)
    messages = [" ".join(map(_as_in_pd, message)) for step in plan["steps"] for message in step["messages"]]
    is_rough = answer[len(messages) : -1] == ["rough"]
    if answer != [*messages, *["rough"] * is_rough, f"done {len(plan['steps'])}"]:
        raise Mismatch(f"Pd answered {answer[-1]}, with other messages than the command's")
    return Plan([(step["operator"], step["arguments"]) for step in plan["steps"]], plan["cost"], is_rough)


def _as_in_pd(word: str | float) -> str:
    return word if isinstance(word, str) else f"{word:g}"
