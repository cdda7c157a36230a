"""Finds the fastest of Fast Downward, SymK and CP-SAT on a model, and spends little time on the others."""

import math
import statistics
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import cpsat
import downward
import language
import symk
from agent import COMMAND

PATIENCE_S = 2
SEARCHES = [*downward.OPTIMAL, "astar(cegar())"]
#: A larger task takes the planners longer to read than their patience.
MAX_EXPORT_BYTES = 32_000_000

#: Takes the patience in seconds, and gives the ms and the cheapest cost, or nothing if the time runs out.
Attempt = Callable[[float], tuple[float, int] | None]


@dataclass
class Standing:
    """The best peer so far. Until one has a median within the patience, that is a lower bound for them all."""

    name: str | None = None
    median_ms: float = 1000 * PATIENCE_S
    is_contested: bool = False
    #: Each cost that any peer has proved, as the peer, the goal and the cost.
    proofs: list[tuple[str, str, int]] = field(default_factory=list)

    def challenge(self, name: str, attempts: dict[str, Attempt]) -> None:
        """Gives each goal as long as the best median, and stops once most of them have needed longer."""
        if not attempts:
            return
        self.is_contested = True
        times: list[float] = []
        for goal, attempt in attempts.items():
            ms = math.inf
            if solved := attempt(self.median_ms / 1000):
                ms, cost = solved
                self.proofs.append((name, goal, cost))
            times.append(ms)
            if sum(each >= self.median_ms for each in times) > len(attempts) / 2:
                return
        # Of an even number of goals, the lower middle one counts.
        self.name, self.median_ms = name, statistics.median_low(times)


def _export(model: Path, goals: list[str], folder: Path) -> dict[str, Path]:
    """The task of each goal, or none at all if one is too large."""
    tasks = {goal: folder / f"{index}.sas" for index, goal in enumerate(goals)}
    for goal, task in tasks.items():
        try:
            command: list[str | Path] = [COMMAND, "export", model, goal, "-o", task]
            done = subprocess.run(command, capture_output=True, text=True, timeout=2 * PATIENCE_S)
        except subprocess.TimeoutExpired:
            return {}
        if "over the limit" in done.stderr:
            return {}
        done.check_returncode()
        if task.stat().st_size > MAX_EXPORT_BYTES:
            return {}
    return tasks


def _contenders(
    model: Path, tasks: dict[str, Path], horizons: dict[str, int]
) -> Iterator[tuple[str, dict[str, Attempt]]]:
    for search in SEARCHES:
        name = f"Fast Downward, {search.split('(')[1]}"
        yield name, {goal: partial(downward.solve, task, search) for goal, task in tasks.items()}
    parsed = language.read_model(model.read_text())
    yield "CP-SAT", {goal: partial(cpsat.solve, parsed, goal, horizon) for goal, horizon in horizons.items()}
    yield "SymK", {goal: partial(symk.solve, task) for goal, task in tasks.items()}
    yield "SymK, h2", {goal: partial(symk.solve_with_mutexes, task) for goal, task in tasks.items()}


def best(model: Path, goals: list[str], horizons: dict[str, int]) -> Standing | None:
    """The peer with the least median time on reachable `goals`, or nothing if none can be given them.

    CP-SAT is spared the goals that have no horizon.
    """
    standing = Standing()
    with tempfile.TemporaryDirectory() as folder:
        for name, attempts in _contenders(model, _export(model, goals, Path(folder)), horizons):
            standing.challenge(name, attempts)
    return standing if standing.is_contested else None
