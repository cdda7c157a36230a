"""Times the peer, Fast Downward, on what `gomax export` writes."""

import re
import signal
import statistics
import subprocess
import sysconfig
import tempfile
import threading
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
#: Allowed beyond the patience, for the planner to write its plan and exit.
EXIT_S = 0.1
#: The line of the log from which a search is timed.
READ = "done reading input"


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


def program(package: str, name: str) -> Path:
    return next(Path(sysconfig.get_path("purelib"), package).rglob(f"bin/{name}"))


def run(package: str, task: Path, search: str, patience_s: float, ready: str) -> str | None:
    """The log of the planner in a Python package, or nothing if it runs `patience_s` beyond the line with `ready`."""
    command: list[str | Path] = [program(package, "downward"), "--search", search]
    with (
        task.open() as text,
        subprocess.Popen(command, stdin=text, stdout=subprocess.PIPE, cwd=task.parent, text=True) as planner,
    ):
        assert planner.stdout
        log = ""
        while ready not in log and (line := planner.stdout.readline()):
            log += line
        # Building the successor generator is not timed either, and takes less than reading the task.
        timer = threading.Timer(patience_s + time_of(log, READ) + EXIT_S, planner.kill)
        timer.start()
        log += planner.stdout.read()
        timer.cancel()
    if planner.returncode == -signal.SIGKILL:
        return None
    if planner.returncode != 0:
        raise RuntimeError(f"{package}, {search}: exit code {planner.returncode}\n{log}")
    return log


def time_of(log: str, line: str) -> float:
    """The seconds on the planner's clock when it logged `line`."""
    return float(re.findall(rf"\[t=([\d.e-]+)s.*{line}", log)[0])


def outcome(log: str) -> tuple[float, int]:
    """The ms by its own timers, without reading the task and building the successor generator; and the cost."""

    def figure(pattern: str) -> float:
        return float(re.findall(pattern, log)[0])

    building = figure(r"time for successor generation creation: ([\d.e-]+)s")
    return 1000 * (figure(r"Total time: ([\d.e-]+)s") - time_of(log, READ) - building), int(figure(r"Plan cost: (\d+)"))


def solve(task: Path, search: str, patience_s: float) -> tuple[float, int] | None:
    """The outcome of a search, or nothing if it is too slow."""
    log = run("up_fast_downward", task, search, patience_s, READ)
    return None if log is None else outcome(log)


def best(model: Path, goals: list[str], searches: list[str]) -> Result | None:
    """The search with the least median time, or nothing if none finishes every goal in PATIENCE_S each."""
    with tempfile.TemporaryDirectory() as folder:
        tasks = [Path(folder, f"{place}.sas") for place in range(len(goals))]
        for goal, task in zip(goals, tasks, strict=True):
            subprocess.run([COMMAND, "export", model, goal, "-o", task], check=True)

        def extend(result: Result, more: list[Path], patience_s: float) -> bool:
            for task in more:
                started = time.monotonic()
                solved = solve(task, result.search, patience_s)
                if solved is None:
                    return False
                result.longest_run_s = max(result.longest_run_s, time.monotonic() - started)
                result.goal_ms.append(solved[0])
                result.costs.append(solved[1])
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
