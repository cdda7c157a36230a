"""Phrases drawn by [gomax]: beside the same backward pass in SciPy, on larger models, and at ten times the steps."""

import itertools
import math
import random
import statistics
import time
from collections.abc import Callable
from dataclasses import astuple, dataclass, replace

import agent
import natural
import sparse_draw
from melodies import ANY_LEAP, WITHIN_AN_OCTAVE, Melody
from pd import BLOCK_MS, ROOT
from report import bullets, require, row, table

RUNS = 7
#: In each run, after the first.
FURTHER_DRAWS = 9
STEPS = 32
#: The mean cost is that of so many seeds, with so many draws each.
SEEDS, DRAWS_A_SEED = 20, 100
MAX_STANDARD_ERRORS = 4

HARMONY_START = [48, 55, 64, 72]
KNOBS_START = [0, 127, 64, 30, 90, 10, 45, 110]
KNOBS_END = [100, 20, 80, 90, 40, 50, 45, 15]
KNOBS = f"""
    var knob[1..8]: 0..127;
    operator Move(by[1..8]: -8..8) post( all(i: 1..8, knob[i] := knob[i] + by[i]) )
    out( knobs {" ".join(f"&(knob[{i}] + by[{i}])" for i in range(1, 9))} );
    state ( knob = {{{", ".join(map(str, KNOBS_START))}}} );
"""


@dataclass(frozen=True)
class Request:
    """A phrase to draw from a model that sends one message a step."""

    name: str
    model: str
    steps: int
    settings: tuple[str, ...]
    goal: str
    #: Takes a phrase's messages.
    is_legal: Callable[[list[str]], bool]


@dataclass
class Figures:
    first_ms: float
    further_ms: float
    parse_ms: float = 0
    megabytes: float = 0


def _least(runs: list[Figures]) -> Figures:
    """The least times, which are the least disturbed, and the greatest memory."""
    return Figures(
        min(run.first_ms for run in runs),
        min(run.further_ms for run in runs),
        min(run.parse_ms for run in runs),
        max(run.megabytes for run in runs),
    )


def _keys(messages: list[str]) -> list[int]:
    return [int(message.split()[1]) for message in messages]


def _melody(name: str, melody: Melody) -> Request:
    return Request(name, melody.model, STEPS, melody.settings, f"key={melody.end}", lambda m: melody.allows(_keys(m)))


def _moves_within(rows: list[list[int]], max_moves: list[int]) -> bool:
    return all(
        abs(new - old) <= max_move
        for before, after in itertools.pairwise(rows)
        for old, new, max_move in zip(before, after, max_moves, strict=True)
    )


def _voices_lead(messages: list[str]) -> bool:
    """A message is four voices from the bass up, and the chord. The bass leaps a fifth at most, the rest a fourth."""
    rows = [HARMONY_START, *([int(word) for word in message.split()[:4]] for message in messages)]
    return messages[-1].endswith(" 72 I") and _moves_within(rows, [7, 5, 5, 5])


def _knobs_glide(messages: list[str]) -> bool:
    rows = [KNOBS_START, *([int(word) for word in message.split()[1:]] for message in messages)]
    is_in_range = all(0 <= value <= 127 for values in rows for value in values)
    return rows[-1] == KNOBS_END and is_in_range and _moves_within(rows, [8] * 8)


def _draw(request: Request, count: int, seed: int) -> agent.Timing:
    """Draws so many phrases in a new Pd, and checks each."""
    settings = (f"seed {seed}", f"steps {request.steps}", *request.settings)
    with agent.saved(request.model) as model:
        timing = agent.time_goals(model, [request.goal] * count, after_parse=settings)
    for *messages, status in timing.answers:
        if status != f"done {request.steps}":
            raise RuntimeError(f"{request.name}: Pd answered `{status}` to a draw of {request.steps} steps")
        is_legal = len(messages) == request.steps and request.is_legal(messages)
        require(is_legal, f"draws, {request.name}: a legal phrase, and not {', '.join(messages)}")
    return timing


def _in_pd(request: Request, seed: int) -> Figures:
    timing = _draw(request, 1 + FURTHER_DRAWS, seed)
    first_ms, *further_ms = timing.goal_ms
    return Figures(first_ms, statistics.median(further_ms), timing.parse_ms, timing.megabytes)


def _in_scipy(graph: sparse_draw.Graph, melody: Melody, seed: int) -> Figures:
    dice, phrases = random.Random(seed), []
    clock = [time.perf_counter()]
    layers = sparse_draw.backward_pass(graph, STEPS)
    for _ in range(1 + FURTHER_DRAWS):
        phrases.append(sparse_draw.walk(graph, layers, dice))
        clock.append(time.perf_counter())
    require(all(len(phrase) == STEPS and melody.allows(phrase) for phrase in phrases), "draws: legal phrases by SciPy")
    first_ms, *further_ms = (1000 * (end - start) for start, end in itertools.pairwise(clock))
    return Figures(first_ms, statistics.median(further_ms))


def _beside_scipy(name: str, melody: Melody) -> str:
    """Prints the melody's rows, and returns a line on its mean cost."""
    request = _melody(name, melody)
    graphs = {kind: sparse_draw.graph(melody, is_collapsed=kind == "collapsed") for kind in ("plain", "collapsed")}
    rounds = [
        [_in_pd(request, seed), *(_in_scipy(graph, melody, seed) for graph in graphs.values())] for seed in range(RUNS)
    ]
    ours, *theirs = (_least(list(runs)) for runs in zip(*rounds, strict=True))
    row(name, "[gomax]", "", ours.first_ms, 1000 * ours.further_ms, "")
    for (kind, graph), peer in zip(graphs.items(), theirs, strict=True):
        ratio = peer.first_ms / ours.first_ms
        row(name, f"SciPy, {kind} graph", int(graph.weights.nnz), peer.first_ms, 1000 * peer.further_ms, ratio)
    if melody == ANY_LEAP:
        require(theirs[0].first_ms >= 5 * ours.first_ms, f"draws, {name}: a first draw 5 times as fast as SciPy's")
    require(ours.further_ms <= BLOCK_MS / 10, f"draws, {name}: a further draw within a tenth of a block")

    plain, collapsed = (sparse_draw.cost_moments(graph, melody, STEPS) for graph in graphs.values())
    require(all(map(math.isclose, plain, collapsed)), f"SciPy, {name}: the same costs from both graphs")
    return _check_mean_cost(request, melody, *plain)


def _check_mean_cost(request: Request, melody: Melody, expected: float, deviation: float) -> str:
    answers = [answer for seed in range(SEEDS) for answer in _draw(request, DRAWS_A_SEED, seed).answers]
    mean = statistics.mean(sum(map(melody.cost, melody.leaps(_keys(answer[:-1])))) for answer in answers)
    error = deviation / math.sqrt(len(answers))
    require(abs(mean - expected) <= MAX_STANDARD_ERRORS * error, f"draws, {request.name}: the exact mean cost")
    return (
        f"{request.name}: {len(answers):,} draws cost {mean:.2f} on average."
        f" The exact expectation is {expected:.2f}, with a standard error of {error:.2f}."
    )


def _as_steps_grow(request: Request) -> Figures:
    """Prints a row for each length, and returns the figures of the shortest.

    A short phrase hides the cost of its steps behind that of its graph, so the steps grow tenfold twice.
    """
    requests = [replace(request, steps=factor * request.steps) for factor in (1, 10, 100)]
    rounds = [[_in_pd(each, seed) for each in requests] for seed in range(RUNS)]
    figures = [_least(list(runs)) for runs in zip(*rounds, strict=True)]
    row(request.name, request.steps, *astuple(figures[0]), "", "")
    for longer, (short, long) in zip(requests[1:], itertools.pairwise(figures), strict=True):
        growth = {"time": long.first_ms / short.first_ms, "memory": long.megabytes / short.megabytes}
        row(request.name, longer.steps, *astuple(long), *growth.values())
        for measure, ratio in growth.items():
            target = f"{longer.steps:,} steps in at most 11 times the {measure} of a tenth of them"
            require(ratio <= 11, f"draws, {request.name}: {target}")
    return figures[0]


def run() -> None:
    columns = ["Drawn by", "Edges", "First draw ms", "Further draw µs", "First draw over ours"]
    table(f"{STEPS} steps over 88 keys, with a style of order 2", "Model", *columns)
    bullets("Costs", [_beside_scipy("any leap", ANY_LEAP), _beside_scipy("within an octave", WITHIN_AN_OCTAVE)])

    beat_ms = natural.measure_beat_ms()
    columns = ["Steps", "First draw ms", "Further draw ms", "Parse ms", "MB", "Times the time", "Times the memory"]
    table("Ten times the steps", "Model", *columns)
    _as_steps_grow(_melody("88 keys", ANY_LEAP))
    harmony = (ROOT / "models/harmony.gomax").read_text()
    knobs_goal = f"knob {' '.join(map(str, KNOBS_END))}"
    for request in [
        Request("four parts", harmony, 16, ("variety 1",), "chord=I voice[4]=72", _voices_lead),
        Request("eight knobs", KNOBS, 16, ("variety 1",), knobs_goal, _knobs_glide),
    ]:
        figures = _as_steps_grow(request)
        require(figures.first_ms <= beat_ms, f"draws, {request.name}: within a beat")
        require(figures.megabytes < natural.MAX_MEGABYTES, f"draws, {request.name}: under {natural.MAX_MEGABYTES} MB")
    bullets("Targets", [natural.beat_line(beat_ms), f"A tenth of a block is {100 * BLOCK_MS:.0f} µs."])
