"""Times one goal that may never be answered, and checks the plan."""

import math
import statistics
from dataclasses import dataclass
from pathlib import Path

import agent
import interpreter
import language
from pd import Overdue

PATIENCE_S = 3
#: Allowed beyond the patience, for Pd to start and parse the model.
START_S = 1
RUNS = 3


@dataclass
class Trial:
    #: The last status, such as `done 4` or `error unreachable`, or else what went wrong.
    status: str
    megabytes: float
    #: The time to a legal plan or to `error unreachable`. It is infinite after any other end.
    ms: float = math.inf
    parse_ms: float | None = None
    #: Only a plan that the interpreter has replayed.
    plan: agent.Plan | None = None
    #: Whether Pd sent a plan that failed its check.
    is_wrong: bool = False

    @property
    def is_refused(self) -> bool:
        return self.status == "error unreachable"

    @property
    def outcome(self) -> str:
        if math.isinf(self.ms):
            return self.status
        return f"{f'cost {self.plan.cost:,}' if self.plan else self.status} in {self.ms:,.1f} ms"


def _checked_plan(model: Path, goal: str, answer: list[str], deadline_ms: int) -> agent.Plan:
    plan = agent.plan_of(model, goal, answer, ("--deadline", str(deadline_ms)) if deadline_ms else ())
    cost = interpreter.replay(language.read_model(model.read_text()), goal, plan.steps)
    if cost != plan.cost:
        raise interpreter.IllegalPlan(f"the plan costs {cost} and claims {plan.cost}")
    return plan


def run(model: Path, goal: str, deadline_ms: int = 0) -> Trial:
    """Asks for `goal` in a new Pd for each run. The times are medians, and the memory is the greatest."""
    settings = (f"deadline {deadline_ms}",) if deadline_ms else ()
    try:
        runs = [agent.time_goals(model, [goal], settings, PATIENCE_S + START_S) for _ in range(RUNS)]
    except Overdue as overdue:
        return Trial(f"no answer in {PATIENCE_S} s", overdue.megabytes - agent.idle_megabytes())
    [answer] = runs[0].answers
    status = "error parse" if answer[-1] == "error nomodel" else answer[-1]
    trial = Trial(status, max(run.megabytes for run in runs), parse_ms=statistics.median(run.parse_ms for run in runs))
    if status.startswith("done "):
        try:
            trial.plan = _checked_plan(model, goal, answer, deadline_ms)
        except (agent.Mismatch, interpreter.IllegalPlan) as error:
            trial.status, trial.is_wrong = str(error), True
    if trial.plan or trial.is_refused:
        trial.ms = statistics.median(run.goal_ms[0] for run in runs)
    return trial


def shown(ms: float) -> str | float:
    """A time as a cell of a table."""
    return "no answer" if math.isinf(ms) else ms


def parse_ms(trials: list[Trial]) -> str | float:
    """The median time to parse, as a cell of a table."""
    times = [trial.parse_ms for trial in trials if trial.parse_ms is not None]
    return statistics.median(times) if times else ""
