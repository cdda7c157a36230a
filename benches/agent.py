"""Times [gomax] inside Pd."""

import json
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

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


def _patch() -> Patch:
    """Whatever `timed` receives goes to the agent between two readings of [realtime]."""
    patch = Patch()
    order = patch.chain("r timed", "t b a b")
    agent = patch.chain("gomax", below=(order, 1))
    patch.connect(patch.add("r untimed"), 0, agent)
    clock = patch.chain("realtime", below=(order, 2))
    patch.connect(order, 0, clock, 1)
    patch.chain("list prepend time", "text set log 1e+09", below=(clock, 0))
    for outlet in (0, 1):
        patch.chain("list", "text set log 1e+09", below=(agent, outlet))
    patch.chain("r log", "text define log")
    return patch


def time_goals(model: Path, goals: list[str], settings: tuple[str, ...] = ()) -> Timing:
    """Parses `model` in a new Pd and asks for each goal once, from the start state."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "model.gomax").write_bytes(model.read_bytes())
        idle = play(folder, _patch(), [])
        script = [*(f"untimed {setting}" for setting in settings), "timed parse model.gomax"]
        for goal in goals:
            script += ["untimed reset", f"timed goal {goal}"]
        peak = play(folder, _patch(), [*script, "log write log.txt"])
        log = records(folder / "log.txt")
    ends = [place for place, record in enumerate(log) if record.startswith("time ")]
    times = [float(log[end].split()[1]) for end in ends]
    answers = [log[start + 1 : end] for start, end in zip(ends, ends[1:], strict=False)]
    return Timing(times[0], times[1:], peak - idle, answers)


def cost_of(model: Path, goal: str, answer: list[str], search: str = "astar") -> int:
    """What the plan that Pd sent costs. Messages do not tell, so the command makes the same plan again."""
    done = subprocess.run([COMMAND, "plan", "--json", "--search", search, model, goal], check=True, capture_output=True)
    plan = json.loads(done.stdout)
    messages = [" ".join(map(str, message)) for step in plan["steps"] for message in step["messages"]]
    if answer != [*messages, f"done {len(plan['steps'])}"]:
        raise RuntimeError(f"{model.name}, goal {goal}: Pd answered {answer}")
    return int(plan["cost"])
