"""The natural models, which are written as a newcomer would write them, and their goals."""

from dataclasses import dataclass
from pathlib import Path

import options
from pd import ROOT

FOLDER = ROOT / "benches/natural"


@dataclass(frozen=True)
class Goal:
    text: str
    #: The least cost that is known, or nothing if the goal is unreachable.
    cost: int | None
    #: Whether a cheaper plan may exist.
    is_upper_bound: bool

    def can_be_cheapest(self, cost: int) -> bool:
        return self.cost is not None and (cost <= self.cost if self.is_upper_bound else cost == self.cost)


def models() -> list[Path]:
    return [model for model in sorted(FOLDER.glob("*.gomax")) if options.is_chosen(model.stem)]


def goals(model: Path) -> list[Goal]:
    """Each line of a model's `.goals` file is `N`, `<=N` or `none`, then a tab and the goal."""
    lines = (line.split("\t") for line in model.with_suffix(".goals").read_text().splitlines())
    return [
        Goal(text, None if cost == "none" else int(cost.removeprefix("<=")), cost.startswith("<="))
        for cost, text in lines
    ]
