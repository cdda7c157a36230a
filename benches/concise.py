"""The natural models beside their rewrites with arrays, tables, definitions and rules: size, plans and time."""

import math
import statistics
from dataclasses import dataclass, field
from pathlib import Path

import agent
import corpus
import trial
from pd import ROOT, Overdue
from report import bullets, require, row, table
from trial import shown

FOLDER = ROOT / "benches/concise"
RUNS = 7
#: While two times are far apart, either way, both get further runs, since one may only have been unlucky.
MOST_RUNS = 28
MAX_SLOWDOWN = 1.2
MAX_LINE_LENGTH = 120


@dataclass
class Timings:
    """A model's least times so far, which are the least disturbed, and its answers. Goals go by their index."""

    model: Path
    parse_ms: float = math.inf
    goal_ms: dict[int, float] = field(default_factory=dict)
    answers: dict[int, list[str]] = field(default_factory=dict)

    def ask(self, index: int) -> None:
        """Asks for one goal in a new Pd, unless it has been overdue before."""
        if self.goal_ms.get(index) == math.inf:
            return
        goal = corpus.goals(self.model)[index].text
        try:
            timing = agent.time_goals(self.model, [goal], patience_s=trial.PATIENCE_S + trial.START_S)
        except Overdue:
            self.goal_ms.setdefault(index, math.inf)
            return
        self.parse_ms = min(self.parse_ms, timing.parse_ms)
        self.goal_ms[index] = min(self.goal_ms.get(index, math.inf), timing.goal_ms[0])
        self.answers[index] = timing.answers[0]

    @property
    def median_ms(self) -> float:
        return statistics.median(self.goal_ms.values())

    @property
    def worst_ms(self) -> float:
        return max(self.goal_ms.values())


def _by_turns(original: Path) -> tuple[Timings, Timings]:
    """The two take turns at each goal, so that a slow spell of the machine does not fall on one alone."""
    old, new = Timings(original), Timings(FOLDER / original.name)
    for run in range(1, MOST_RUNS + 1):
        for index in range(len(corpus.goals(original))):
            old.ask(index)
            new.ask(index)
        ratios = (new.median_ms / old.median_ms, new.worst_ms / old.worst_ms)
        if run >= RUNS and all(1 / MAX_SLOWDOWN <= ratio <= MAX_SLOWDOWN for ratio in ratios):
            break
    return old, new


def _size(*models: Path) -> tuple[int, int]:
    """Lines and characters, with comments and blank lines."""
    text = "".join(model.read_text() for model in models)
    return len(text.splitlines()), len(text)


def _require_targets(name: str, old: Timings, new: Timings) -> None:
    for index, goal in enumerate(corpus.goals(new.model)):
        is_same = index in new.answers and new.answers[index] == old.answers.get(index)
        require(is_same, f"concise {name}, `{goal.text}`: the same messages as the original")
    longest = max(map(len, new.model.read_text().splitlines()))
    require(longest <= MAX_LINE_LENGTH, f"concise {name}: lines of at most {MAX_LINE_LENGTH} characters")
    require(new.median_ms <= MAX_SLOWDOWN * old.median_ms, f"concise {name}: a median at most a fifth slower")
    require(new.worst_ms <= MAX_SLOWDOWN * old.worst_ms, f"concise {name}: a worst goal at most a fifth slower")


def run() -> None:
    if not corpus.models():
        return
    measures = ["Lines", "Characters", "Median ms", "Worst ms", "Parse ms"]
    columns = [f"{measure}, {form}" for measure in measures for form in ("old", "new")]
    table("Natural models, rewritten", "Model", *columns)
    ratios = []
    for original in corpus.models():
        old, new = _by_turns(original)
        _require_targets(original.stem, old, new)
        cells = [(*_size(each.model), each.median_ms, each.worst_ms, each.parse_ms) for each in (old, new)]
        row(original.stem, *(shown(cell) for pair in zip(*cells, strict=True) for cell in pair))
        ratios.append(new.median_ms / old.median_ms)

    # The target on lines is for all the models together, whichever were timed.
    originals = sorted(corpus.FOLDER.glob("*.gomax"))
    old_lines, old_characters = _size(*originals)
    new_lines, new_characters = _size(*(FOLDER / original.name for original in originals))
    require(3 * new_lines <= old_lines, "concise models: at most a third of the lines")
    totals = [
        f"The {len(originals)} rewrites take {new_lines:,} lines for {old_lines:,} ({new_lines / old_lines:.0%}).",
        f"They take {new_characters:,} characters for {old_characters:,} ({new_characters / old_characters:.0%}).",
        f"A rewrite's median time is {min(ratios):.2f} to {max(ratios):.2f} times its original's,"
        f" and {statistics.median(ratios):.2f} at the median of the models.",
    ]
    bullets("In all", totals)
