"""Runs the five example patches that learn, beside a random policy, and draws their run lengths."""

import math
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path
from statistics import mean, median

import pd
import report

SEEDS = range(1, 11)
MORE_SEEDS = range(11, 41)
RANDOM_POLICY = "epsilon 1"
FAR_START = "position 60"


@dataclass(frozen=True)
class Experiment:
    number: int
    name: str
    messages: tuple[str, ...] = ()
    counted: range = range(3000, 6000)
    """The steps that count, from 0. The run ends with the last."""
    step_ms: int = 50
    """The patch's own."""
    reporter: str = "report"
    required: int | None = None
    """The least median percentage of steps in range."""
    plot: str | None = None


@dataclass(frozen=True)
class Step:
    is_in_range: bool
    is_rewarded: bool


ONE_SLIDER = Experiment(1, "one slider", required=80)
TWO_SLIDERS = Experiment(2, "two sliders, sine", plot="runs-sine.svg")
HARMONICS = Experiment(2, "two sliders, harmonics", ("wave 2",), plot="runs-harmonics.svg")
TILES = Experiment(4, "tiles", counted=range(1000, 2000), required=95)
EXPERIMENTS = [
    ONE_SLIDER,
    TWO_SLIDERS,
    HARMONICS,
    Experiment(3, "deviation, harmonics", plot="runs-deviation.svg"),
    TILES,
    *(
        Experiment(5, f"duet, {voice}", counted=range(500, 1000), step_ms=150, reporter=voice)
        for voice in ("unison", "harmony")
    ),
    *(
        replace(near, name=f"{near.name}, from afar", messages=(*near.messages, FAR_START), required=None, plot=None)
        for near in (ONE_SLIDER, TWO_SLIDERS, HARMONICS, TILES)
    ),
]


def play(experiment: Experiment, seed: int, *messages: str) -> list[Step]:
    """Opens the shipped patch in a new Pd, starts it, and returns every step that it reports."""
    receiver = f"grains-{experiment.number}"
    (example,) = (pd.LIBRARY / "examples").glob(f"{receiver}-*.pd")
    listener = pd.Patch()
    listener.chain(f"r {receiver}-{experiment.reporter}", "route step", "text set steps 1e+09")
    listener.chain("r steps-file", "text define steps")
    examples = str(example.parent).replace(" ", r"\ ")
    script = [
        f"pd open {example.name} {examples}",
        *(f"{receiver} {message}" for message in (f"seed {seed}", *experiment.messages, *messages, "start")),
        f"{experiment.counted.stop * experiment.step_ms - 1} steps-file write steps.txt",
    ]
    with tempfile.TemporaryDirectory() as name:
        pd.play(Path(name), listener, script)
        records = [record.split() for record in pd.records(Path(name) / "steps.txt")]
    if len(records) != experiment.counted.stop:
        raise RuntimeError(f"{example.name} made {len(records)} steps, not {experiment.counted.stop}")
    return [Step(float(in_range) > 0, float(reward) > 0) for in_range, reward, _ in records]


def play_all(experiment: Experiment, seeds: range, *messages: str) -> list[list[Step]]:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(lambda seed: play(experiment, seed, *messages), seeds))


def in_range(experiment: Experiment, runs: list[list[Step]]) -> list[float]:
    """Of each run, the percentage of the counted steps."""
    return [100 * mean(steps[place].is_in_range for place in experiment.counted) for steps in runs]


def run_lengths(steps: list[Step]) -> list[int]:
    """How many rewards came in a row, each time. The last run may be unfinished."""
    return [len(list(run)) for is_rewarded, run in groupby(step.is_rewarded for step in steps) if is_rewarded]


def plot(title: str, lengths: list[int]) -> str:
    """An SVG with a bar for each run, on a scale of logarithms so that all plots can share it."""
    left, right, top, bottom = 48, 628, 32, 152

    def height(length: int) -> int:
        return round((bottom - top) * (math.log10(length) + 0.2) / 3.7)

    def label(x: float, y: float, anchor: str, text: object) -> str:
        return f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}">{text}</text>'

    bars = "".join(f"V-{height(length)}h1" for length in lengths)
    place = f"translate({left} {bottom}) scale({(right - left) / max(len(lengths), 1):.4g} 1)"
    lines = [
        '<svg xmlns="http://www.w3.org/2000/svg" width="640" height="180" font-family="sans-serif" font-size="12">',
        '<rect width="640" height="180" fill="#fff"/>',
        label(left, 20, "start", title),
    ]
    for length in (1, 10, 100, 1000):
        y = bottom - height(length)
        lines += [f'<path d="M{left} {y}H{right}" stroke="#d0dce6"/>', label(left - 6, y + 4, "end", length)]
    lines += [
        f'<path transform="{place}" d="M0 0{bars}V0z" fill="#2878b8"/>',
        label(left, bottom + 18, "start", 1),
        label((left + right) / 2, bottom + 18, "middle", "rewards in a row, run by run"),
        label(right, bottom + 18, "end", len(lengths)),
        "</svg>\n",
    ]
    return "\n".join(lines)


def draw_typical(experiment: Experiment, runs: list[list[Step]], file: Path) -> None:
    """Draws the better of the two middle seeds."""
    share, seed, steps = sorted(zip(in_range(experiment, runs), SEEDS, runs, strict=True))[len(runs) // 2]
    title = f"Experiment {experiment.number}: {experiment.name}. Seed {seed}, {share:.0f}% in range"
    file.write_text(plot(title, run_lengths(steps)))


def run() -> None:
    report.table(
        "Steps in range",
        *(
            "Experiment",
            "Steps",
            "Median",
            "Worst to best",
            "Random policy",
            "Seeds 11 to 40",
            "Rewarded",
            "Longest run",
        ),
    )
    for experiment in EXPERIMENTS:
        runs = play_all(experiment, SEEDS)
        shares, counted = in_range(experiment, runs), experiment.counted
        report.row(
            f"{experiment.number}: {experiment.name}",
            f"{counted.start:,} to {counted.stop:,}",
            f"{median(shares):.1f}%",
            f"{min(shares):.0f} to {max(shares):.0f}%",
            f"{median(in_range(experiment, play_all(experiment, SEEDS, RANDOM_POLICY))):.1f}%",
            f"{median(in_range(experiment, play_all(experiment, MORE_SEEDS))):.1f}%",
            f"{median(100 * mean(steps[place].is_rewarded for place in counted) for steps in runs):.1f}%",
            round(median(max(run_lengths(steps), default=0) for steps in runs)),
        )
        if experiment.required:
            target = f"experiment {experiment.number} is in range for {experiment.required}% of steps"
            report.require(median(shares) >= experiment.required, target)
        if experiment.plot:
            draw_typical(experiment, runs, pd.ROOT / "docs/images" / experiment.plot)
