"""[gomax] beside Fast Downward."""

import statistics
from functools import cache
from pathlib import Path

import agent
import competition
import downward
import hopeless
import larger
from pd import ROOT
from report import require, row, table

MODELS = ["meta-piano", "three-knobs", "chorale", "melody", "bells", "desk"]
COLUMNS = ["Median ms", "Worst ms", "Parse ms", "MB", "Peer's median ms", "Peer's search", "Times faster"]
#: Each run is a new Pd, so no goal has been asked before; a goal's time is its median over the runs.
RUNS = 3


def _shipped(name: str) -> tuple[Path, list[str]]:
    """One of MODELS, and its goals."""
    lines = (ROOT / "benches/goals" / f"{name}.goals").read_text().splitlines()
    return ROOT / "models" / f"{name}.gomax", [line.split(" ", 1)[1] for line in lines]


@cache
def peer_on(name: str) -> downward.Result | None:
    """The peer on one of MODELS. It is measured once, whichever sections ask."""
    return downward.best(*_shipped(name), downward.OPTIMAL)


def _compare(name: str, model: Path, goals: list[str], peer: downward.Result | None) -> tuple[float, float]:
    """Prints a row, and returns how many times faster [gomax] is and its memory."""
    runs = [agent.time_goals(model, goals) for _ in range(RUNS)]
    times = [statistics.median(run.goal_ms[goal] for run in runs) for goal in range(len(goals))]
    median, megabytes = statistics.median(times), max(run.megabytes for run in runs)
    own = [median, max(times), statistics.median(run.parse_ms for run in runs), megabytes]
    costs = [agent.plan_of(model, goal, answer).cost for goal, answer in zip(goals, runs[0].answers, strict=True)]
    if peer is None:
        row(name, *own, f"over {1000 * downward.PATIENCE_S:,}", "none", "")
        return 0, megabytes
    require(costs == peer.costs, f"{name}: the same plan costs as the peer")
    row(name, *own, peer.median_ms, peer.search.split("(")[1], peer.median_ms / median)
    return peer.median_ms / median, megabytes


def six_models() -> None:
    table("The six models", "Model", *COLUMNS)
    for name in MODELS:
        ratio, megabytes = _compare(name, *_shipped(name), peer_on(name))
        require(ratio >= 10, f"{name}: ten times faster than the peer")
        require(megabytes < 64, f"{name}: under 64 MB")


def ten_times_the_size() -> None:
    table("At ten times the size", "Model", *COLUMNS)
    for name, (text, goals) in larger.problems().items():
        with agent.saved(text) as model:
            ratio, _ = _compare(name, model, goals, downward.best(model, goals, downward.OPTIMAL))
        if name == "bells, 9":
            require(ratio >= 10, f"{name}: ten times faster than the peer")


def memory_per_state() -> None:
    table("A search that fills its limit", "Search", "States", "Seconds", "MB", "Bytes a state")
    with agent.saved(hopeless.MODEL) as model:
        for search, limit in [("bfs", 500_000), ("bfs", 5_000_000), ("astar", 5_000_000)]:
            timing = agent.time_goals(model, [hopeless.GOAL], (f"search {search}", f"limit {limit}"))
            require(timing.answers == [["error limit"]], f"{search} reaches its limit")
            row(search, limit, timing.goal_ms[0] / 1000, timing.megabytes, timing.megabytes * 1e6 / limit)


def _problems(title: str, search: str, tasks: dict[str, competition.Strips], peers: list[str]) -> None:
    table(title, "Problem", "Literals", "Operators", "Parse ms", "Goal ms", "Cost", "Peer's ms", "Peer's cost")
    for name, task in tasks.items():
        goal = " ".join(task.goal)
        with agent.saved(str(task)) as model:
            timing = agent.time_goals(model, [goal], (f"search {search}",))
            has_given_up = timing.answers[0] == ["error limit"]
            flags = ("--search", search)
            cost: int | str = "gave up" if has_given_up else agent.plan_of(model, goal, timing.answers[0], flags).cost
            peer = downward.best(model, [goal], peers)
        require(search == "ff" or peer is None or peer.costs == [cost], f"{name}: the same plan cost as the peer")
        if search != "ff":
            # A peer that does not finish counts at its patience.
            peer_ms = peer.median_ms if peer else 1000 * downward.PATIENCE_S
            require(not has_given_up and timing.goal_ms[0] <= 2 * peer_ms, f"{name}: at most twice the peer's time")
        theirs = (peer.median_ms, peer.costs[0]) if peer else (f"over {1000 * downward.PATIENCE_S:,}", "")
        row(name, len(task.literals), len(task.operators), timing.parse_ms, timing.goal_ms[0], cost, *theirs)


def optimal_problems() -> None:
    _problems("Planning problems, solved optimally", "astar", competition.optimal(), downward.OPTIMAL)


def large_problems() -> None:
    _problems("Far larger ones, with `search ff`", "ff", competition.large(), downward.GREEDY)
