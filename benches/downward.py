"""Times the peer, Fast Downward, on what `gomax export` writes."""

import re
import statistics
import subprocess
import sysconfig
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from agent import COMMAND

OPTIMAL = ["astar(blind())", "astar(lmcut())", "astar(cpdbs(systematic(1)))", "astar(ipdb())"]
GREEDY = ["let(h,ff(),lazy_greedy([h],preferred=[h]))"]

#: Every search is tried on this many goals, and those within TRIAL_MARGIN times the best go on to the rest.
TRIAL_GOALS = 3
TRIAL_MARGIN = 3
PATIENCE_S = 10


@dataclass
class Result:
    search: str
    goal_ms: list[float]
    costs: list[int]
    #: The longest of its runs from start to end, reading the task included.
    longest_run_s: float = 0

    @property
    def median_ms(self) -> float:
        return statistics.median(self.goal_ms)


def _solve(task: Path, search: str, patience_s: float) -> tuple[float, int]:
    """The ms by its own timers, without reading the task and building the successor generator; and the cost."""
    program = next(Path(sysconfig.get_path("purelib"), "up_fast_downward").rglob("bin/downward"))
    with task.open() as text:
        log = subprocess.run(
            [program, "--search", search],
            stdin=text,
            cwd=task.parent,
            check=True,
            capture_output=True,
            text=True,
            timeout=patience_s,
        ).stdout

    def figure(pattern: str) -> float:
        return float(re.findall(pattern, log)[0])

    reading = figure(r"\[t=([\d.e-]+)s.*done reading input")
    building = figure(r"time for successor generation creation: ([\d.e-]+)s")
    return 1000 * (figure(r"Total time: ([\d.e-]+)s") - reading - building), int(figure(r"Plan cost: (\d+)"))


def best(model: Path, goals: list[str], searches: list[str]) -> Result | None:
    """The search with the least median time, or nothing if none finishes every goal in PATIENCE_S each."""
    with tempfile.TemporaryDirectory() as folder:
        tasks = [Path(folder, f"{place}.sas") for place in range(len(goals))]
        for goal, task in zip(goals, tasks, strict=True):
            subprocess.run([COMMAND, "export", model, goal, "-o", task], check=True)

        def extend(result: Result, more: list[Path], patience_s: float) -> bool:
            try:
                for task in more:
                    started = time.monotonic()
                    ms, cost = _solve(task, result.search, patience_s)
                    result.longest_run_s = max(result.longest_run_s, time.monotonic() - started)
                    result.goal_ms.append(ms)
                    result.costs.append(cost)
            except subprocess.TimeoutExpired:
                return False
            return True

        finalists: list[Result] = []
        for search in reversed(searches):
            to_beat_s = min((result.longest_run_s for result in finalists), default=PATIENCE_S)
            result = Result(search, [], [])
            if extend(result, tasks[:TRIAL_GOALS], min(PATIENCE_S, 2 + TRIAL_MARGIN * to_beat_s)):
                finalists.append(result)
        cut = TRIAL_MARGIN * min((result.median_ms for result in finalists), default=0)
        finished = [
            result
            for result in finalists
            if result.median_ms <= cut and extend(result, tasks[TRIAL_GOALS:], PATIENCE_S)
        ]
        return min(finished, key=lambda result: result.median_ms, default=None)
