"""[gomax] on the natural models: its canonical plans beside the best peer, and its plans under a deadline."""

import statistics
from dataclasses import dataclass
from pathlib import Path

import corpus
import options
import peers
import planning
import trial
from pd import BLOCK_MS
from report import bullets, require, row, table
from trial import shown

MAX_MEGABYTES = 256
DEADLINE_MS = 50
MAX_COST_RATIO = 1.5
#: Stands in for the beat when the peers are skipped.
USUAL_BEAT_MS = 500


@dataclass
class Result:
    model: str
    goal: corpus.Goal
    trial: trial.Trial

    @property
    def is_right(self) -> bool:
        """Whether a hopeless goal was refused, or another got a plan of the cheapest cost."""
        if self.goal.cost is None:
            return self.trial.is_refused
        return self.trial.plan is not None and self.goal.can_be_cheapest(self.trial.plan.cost)

    @property
    def is_wrong(self) -> bool:
        """Whether the answer is false, which is worse than none."""
        plan = self.trial.plan
        if plan and plan.is_rough and self.goal.cost is not None and plan.cost > self.goal.cost:
            return False
        return self.trial.is_wrong or (bool(plan or self.trial.is_refused) and not self.is_right)

    @property
    def cost_ratio(self) -> float | None:
        return self.trial.plan.cost / self.goal.cost if self.trial.plan and self.goal.cost else None

    def __str__(self) -> str:
        words = self.goal.text.split()
        goal = " ".join(words if len(words) <= 8 else [*words[:8], "..."])
        best = "unreachable" if self.goal.cost is None else f"best known cost {self.goal.cost:,}"
        return f"{self.model}, `{goal}` ({best}): {self.trial.outcome}"


def measure_beat_ms() -> float:
    """A beat is Fast Downward's median on the desk."""
    if not options.has_peers:
        return USUAL_BEAT_MS
    peer = planning.peer_on("desk")
    if peer is None:
        raise RuntimeError("Fast Downward did not finish the desk, so there is no beat to measure by")
    return peer.median_ms


def beat_line(beat_ms: float) -> str:
    return f"A beat is {beat_ms:,.0f} ms{'' if options.has_peers else ', assumed and not measured'}."


def _ask(model: Path, goals: list[corpus.Goal], deadline_ms: int = 0) -> list[Result]:
    results = [Result(model.stem, goal, trial.run(model, goal.text, deadline_ms)) for goal in goals]
    for result in results:
        require(not result.is_wrong, f"a true answer for {result}")
    return results


def _against_peers(model: Path, reachable: list[Result], median_ms: float) -> tuple[float, list[str | float]]:
    """How many times faster [gomax] is at least, and the peer's cells of the row."""
    plans = {result.goal.text: result.trial.plan for result in reachable if result.trial.plan}
    goals = {result.goal.text: result.goal for result in reachable}
    peer = peers.best(model, list(goals), {goal: len(plan.steps) for goal, plan in plans.items()})
    if peer is None:
        require(False, f"{model.stem}: a plan, to compare with a peer")
        return 0, ["not tried", "", ""]
    for name, goal, cost in peer.proofs:
        agrees = cost == plans[goal].cost if goal in plans else goals[goal].can_be_cheapest(cost)
        require(agrees, f"{model.stem}, `{goal}`: the same plan cost as {name}, which found {cost}")
    ratio = peer.median_ms / median_ms
    require(ratio >= 1, f"{model.stem}: at least as fast as the best peer")
    if peer.name is None:
        return ratio, ["none", f"over {peer.median_ms:,.0f}", f"over {ratio:,.1f}" if ratio else ""]
    return ratio, [peer.name, peer.median_ms, ratio or ""]


def canonical_plans() -> None:
    if not corpus.models():
        return
    beat_ms = measure_beat_ms()
    own_columns = ["Median ms", "Worst ms", "Hopeless, worst ms", "Parse ms", "MB"]
    peer_columns = ["Best peer", "Peer's median ms", "Times faster"] if options.has_peers else []
    table("Natural models", "Model", *own_columns, *peer_columns)
    results: list[Result] = []
    medians, ratios = [], []
    for model in corpus.models():
        asked = _ask(model, corpus.goals(model))
        reachable = [result for result in asked if result.goal.cost is not None]
        times = [result.trial.ms for result in reachable]
        refusal_ms = max(result.trial.ms for result in asked if result.goal.cost is None)
        median_ms, megabytes = statistics.median(times), max(result.trial.megabytes for result in asked)
        require(megabytes < MAX_MEGABYTES, f"{model.stem}: under {MAX_MEGABYTES} MB")
        theirs: list[str | float] = []
        if options.has_peers:
            ratio, theirs = _against_peers(model, reachable, median_ms)
            ratios.append(ratio)
        parse_ms = trial.parse_ms([result.trial for result in asked])
        row(model.stem, shown(median_ms), shown(max(times)), shown(refusal_ms), parse_ms, megabytes, *theirs)
        results += asked
        medians.append(median_ms)

    failures = [result for result in results if not result.is_right or result.trial.ms > beat_ms]
    totals = [beat_line(beat_ms)]
    for kind, is_hopeless, percent in [("reachable goals planned", False, 95), ("hopeless goals refused", True, 90)]:
        count = sum((result.goal.cost is None) == is_hopeless for result in results)
        passed = count - sum((result.goal.cost is None) == is_hopeless for result in failures)
        totals.append(f"{passed} of {count} {kind} within a beat.")
        require(100 * passed >= percent * count, f"natural models: {percent}% of {kind} within a beat")
    totals.append(f"{sum(ms <= BLOCK_MS for ms in medians)} of {len(medians)} models have a median within a block.")
    if ratios:
        totals.append(f"At the median of the models, at least {statistics.median(ratios):,.1f} times the peer's speed.")
        require(statistics.median(ratios) >= 10, "natural models: ten times as fast as the best peer at the median")
    bullets("In all", totals)
    bullets("Goals that fail", [str(result) for result in failures])


def deadline_plans() -> None:
    if not corpus.models():
        return
    beat_ms = measure_beat_ms()
    table(f"With `deadline {DEADLINE_MS}`", "Model", "Median ms", "Worst ms", "Rough plans", "Worst cost over the best")
    results: list[Result] = []
    for model in corpus.models():
        asked = _ask(model, [goal for goal in corpus.goals(model) if goal.cost is not None], DEADLINE_MS)
        times = [result.trial.ms for result in asked]
        row(model.stem, shown(statistics.median(times)), shown(max(times)), _rough_plans(asked), _worst_ratio(asked))
        results += asked

    failures = [
        result
        for result in results
        if result.is_wrong
        or not result.cost_ratio
        or result.cost_ratio > MAX_COST_RATIO
        or result.trial.ms > beat_ms / 4
    ]
    passed = len(results) - len(failures)
    target = f"a legal plan of at most {MAX_COST_RATIO} times the best cost within a quarter of a beat"
    require(100 * passed >= 98 * len(results), f"deadline {DEADLINE_MS}: 98% of the goals get {target}")
    totals = [beat_line(beat_ms), f"{passed} of {len(results)} goals get {target}."]
    if times := [result.trial.ms for result in results if result.trial.plan]:
        totals.append(f"{_rough_plans(results)} of {len(times)} plans are rough.")
        totals.append(
            f"The worst costs {_worst_ratio(results)} times the best. The slowest takes {max(times):,.1f} ms."
        )
    bullets("In all", totals)
    bullets("Goals that fail", [str(result) for result in failures])


def _rough_plans(results: list[Result]) -> int:
    return sum(result.trial.plan.is_rough for result in results if result.trial.plan)


def _worst_ratio(results: list[Result]) -> str:
    ratios = [result.cost_ratio for result in results if result.cost_ratio]
    return f"{max(ratios):.2f}" if ratios else ""
