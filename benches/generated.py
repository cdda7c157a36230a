"""Natural kinds of model at any size, with seeded goals that can be reached.

A generator takes `width`, which multiplies the number of controls, and `scale`, which multiplies their range. The size
of a step stays the same, so a larger range makes for longer plans.
"""

import itertools
import random
from collections.abc import Callable, Iterable
from typing import TypeVar

from larger import GOALS, Problem

T = TypeVar("T")
State = dict[str, int]


def _names(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{number}" for number in range(1, count + 1)]


def _facts(state: State, names: Iterable[str] | None = None) -> list[str]:
    return [f"{name}={state[name]}" for name in names or state]


def _problem(lines: list[str], start: list[str], goal: Callable[[], list[str]]) -> Problem:
    return "\n".join([*lines, f"state({', '.join(start)})"]), [" ".join(goal()) for _ in range(GOALS)]


def _draw_until(is_legal: Callable[[T], bool], draw: Callable[[], T]) -> T:
    while not is_legal(drawn := draw()):
        pass
    return drawn


def _control(name: str, by: str, rules: Iterable[str]) -> str:
    return (
        f"operator Set_{name}(by: {by}) pre({', '.join(rules)}) out({name} &({name} + by)) post({name} := {name} + by)"
    )


def synth(dice: random.Random, width: int, scale: int) -> Problem:
    """Each four controls share a headroom, and some neighbours may not both be high. A goal names a third of them."""
    names, top = _names("knob", 12 * width), 128 * scale - 1
    headroom, high, low = 300 * scale, 100 * scale, 60 * scale
    groups = [names[first : first + 4] for first in range(0, len(names), 4)]
    pairs = list(zip(names[1::2], names[2::2], strict=False))

    def rules(name: str) -> list[str]:
        after = {other: other for other in names} | {name: f"{name} + by"}
        sums = [f"{' + '.join(group)} + by <= {headroom}" for group in groups if name in group]
        return sums + [f"{after[a]} <= {high} || {after[b]} <= {low}" for a, b in pairs if name in (a, b)]

    def is_legal(state: State) -> bool:
        has_headroom = all(sum(state[name] for name in group) <= headroom for group in groups)
        return has_headroom and all(state[a] <= high or state[b] <= low for a, b in pairs)

    def sound() -> State:
        return _draw_until(is_legal, lambda: {name: dice.randint(0, top) for name in names})

    lines = [f"var {', '.join(names)}: 0..{top}", *(_control(name, "-8..8", rules(name)) for name in names)]
    return _problem(lines, _facts(sound()), lambda: _facts(sound(), dice.sample(names, len(names) // 3)))


def dimmers(dice: random.Random, width: int, scale: int) -> Problem:
    """Every cue uses nearly all of a budget of half the lamps' power. A goal names half of the dimmers."""
    names, top = _names("lamp", 8 * width), 255 * scale
    watts = dict(zip(names, itertools.cycle([1000, 1000, 750, 750, 575, 575, 1200, 2000])))
    budget = sum(watts.values()) // 2
    load = " + ".join(f"{name} * {watts[name]}" for name in names)

    def cue() -> State:
        return _draw_until(
            lambda state: 0.9 * budget <= sum(state[name] * watts[name] for name in names) // top <= budget,
            lambda: {name: dice.randrange(0, top + 1, 15) for name in names},
        )

    lines = [f"var {', '.join(names)}: 0..{top}"]
    lines += [_control(name, "{15, -15}", [f"({load} + by * {watts[name]}) / {top} <= {budget}"]) for name in names]
    return _problem(lines, _facts(cue()), lambda: _facts(cue(), dice.sample(names, len(names) // 2)))


def _knobs(dice: random.Random, count: int, scale: int, turn: str, is_smooth: bool) -> Problem:
    """All knobs move in every step, and must arrive together at the last."""
    names, top, steps, reach = _names("knob", count), 128 * scale - 1, 16 * scale, 100 * scale
    squares = "".join(f" + by_{name} * by_{name}" for name in names) if is_smooth else ""
    lines = [
        f"var {', '.join(names)}: 0..{top}",
        f"var step: 0..{steps}",
        f"operator Move({', '.join(f'by_{name}: {turn}' for name in names)})",
        f"out(knobs {' '.join(f'&({name} + by_{name})' for name in names)})",
        f"post({', '.join(f'{name} := {name} + by_{name}' for name in names)}, step := step + 1) cost(1{squares})",
    ]
    start = {name: dice.randint(0, top) for name in names}

    def goal() -> list[str]:
        ends = {name: dice.randint(max(0, value - reach), min(top, value + reach)) for name, value in start.items()}
        return _facts({"step": steps} | ends)

    return _problem(lines, _facts(start), goal)


def gliding_knobs(dice: random.Random, width: int, scale: int) -> Problem:
    return _knobs(dice, 4 * width, scale, "-8..8", is_smooth=False)


def smooth_knobs(dice: random.Random, width: int, scale: int) -> Problem:
    return _knobs(dice, 6 * width, scale, "{-8, -4, -1, 0, 1, 4, 8}", is_smooth=True)


def drums(dice: random.Random, width: int, _scale: int) -> Problem:
    """A pattern changes by single edits, while counters bound each drum's hits and their sum."""
    length, fewest, most = 16 * width, 10 * width, 20 * width
    counts = {"kick": (2 * width, 6 * width), "snare": (width, 5 * width), "hat": (4 * width, 12 * width)}
    cells = [cell for drum in counts for cell in _names(drum, length)]
    total = " + ".join(f"{drum}s" for drum in counts)
    lines = [f"literal {', '.join(cells)}", *(f"var {drum}s: {low}..{high}" for drum, (low, high) in counts.items())]
    for step, drum in itertools.product(range(1, length + 1), counts):
        cell, clash = f"{drum}{step}", {"kick": f", !snare{step}", "snare": f", !kick{step}", "hat": ""}[drum]
        lines += [
            f"operator On_{cell} pre(!{cell}{clash}, {total} < {most}) out({drum} {step} 1)",
            f"post({cell}, {drum}s := {drum}s + 1)",
            f"operator Off_{cell} pre({cell}, {total} > {fewest}) out({drum} {step} 0)",
            f"post(!{cell}, {drum}s := {drum}s - 1)",
        ]

    def pattern() -> dict[str, set[int]]:
        return _draw_until(
            lambda hits: fewest <= sum(map(len, hits.values())) <= most and not hits["kick"] & hits["snare"],
            lambda: {drum: set(dice.sample(range(1, length + 1), dice.randint(*counts[drum]))) for drum in counts},
        )

    def literals(hits: dict[str, set[int]]) -> list[str]:
        return [f"{'' if step in hits[drum] else '!'}{drum}{step}" for drum in hits for step in range(1, length + 1)]

    start = pattern()
    counters = [f"{drum}s={len(steps)}" for drum, steps in start.items()]
    return _problem(lines, literals(start) + counters, lambda: literals(pattern()))


def melody(dice: random.Random, width: int, scale: int) -> Problem:
    """One operator chooses a note's pitch, its length and its other controls. The range is the length of the piece."""
    controls, end = _names("control", 3 * width - 2), 64 * scale
    lines = [
        "domain scale: {0, 2, 4, 5, 7, 9, 11}; domain triad: {0, 4, 7}; domain change: {-10, -5, 0, 5, 10}",
        f"var pitch: 55..84; var time: 0..{end}; var notes: 0..{end // 2}; var {', '.join(controls)}: 30..120",
        f"operator Note(p: 55..84, d: {{1, 2, 3, 4, 6, 8}}, {', '.join(f'by_{name}: change' for name in controls)})",
        "pre(p % 12 in scale, p != pitch, abs(p - pitch) <= 7, time % 16 + d <= 16, time % 16 != 0 || p % 12 in triad)",
        f"out(note &(p) &(d) {' '.join(f'&({name} + by_{name})' for name in controls)}) cost(1 + abs(p - pitch) / 3)",
        "post(pitch := p, time := time + d, notes := notes + 1,",
        f"{', '.join(f'{name} := {name} + by_{name}' for name in controls)})",
    ]

    def goal() -> list[str]:
        ending = {"time": end, "pitch": dice.choice([60, 64, 67, 72, 76]), "notes": dice.randint(end // 4, end // 2)}
        return _facts(ending | {name: dice.randrange(30, 121, 5) for name in controls})

    return _problem(lines, _facts({"pitch": 60} | dict.fromkeys(controls, 70)), goal)


def ringing(dice: random.Random, width: int, _scale: int) -> Problem:
    """Each change swaps neighbours while at most two bells lie still. A goal is the row after twelve random changes."""
    places = _names("place", 10 * width)
    changes = []
    for still in [(), *itertools.combinations(range(len(places)), 2)]:
        moving = [index for index in range(len(places)) if index not in still]
        swaps = list(zip(moving[::2], moving[1::2], strict=True))
        if all(a + 1 == b for a, b in swaps):
            changes.append({places[a]: places[b] for swap in swaps for a, b in (swap, swap[::-1])})
    lines = [f"var {', '.join(places)}: 1..{len(places)}"]
    for number, change in enumerate(changes, 1):
        lines += [
            f"operator Change{number} out(row {' '.join(f'&({change.get(place, place)})' for place in places)})",
            f"post({', '.join(f'{place} := {source}' for place, source in change.items())})",
        ]
    rounds = {place: bell for bell, place in enumerate(places, 1)}

    def goal() -> list[str]:
        row = rounds
        for change in dice.choices(changes, k=12):
            row = {place: row[change.get(place, place)] for place in places}
        return _facts(row)

    return _problem(lines, _facts(rounds), goal)


def sources(dice: random.Random, width: int, scale: int) -> Problem:
    """Sound sources on a square grid keep apart, and avoid the audience in the middle."""
    numbers, side, middle = range(1, 4 * width + 1), 10 * scale, range(4 * scale, 6 * scale)
    lines = [f"domain middle: {middle[0]}..{middle[-1]}", *(f"var x{n}, y{n}: 0..{side - 1}" for n in numbers)]
    for n in numbers:
        apart = ", ".join(f"abs(x{n} + dx - x{m}) > 1 || abs(y{n} + dy - y{m}) > 1" for m in numbers if m != n)
        lines += [
            f"operator Move{n}(dx: -1..1, dy: -1..1)",
            f"pre(dx != 0 || dy != 0, !(x{n} + dx in middle && y{n} + dy in middle), {apart})",
            f"out(source {n} &(x{n} + dx) &(y{n} + dy)) post(x{n} := x{n} + dx, y{n} := y{n} + dy)",
        ]

    def is_legal(points: list[tuple[int, int]]) -> bool:
        are_apart = all(abs(x - u) > 1 or abs(y - v) > 1 for (x, y), (u, v) in itertools.combinations(points, 2))
        return are_apart and not any(x in middle and y in middle for x, y in points)

    def scene() -> list[str]:
        points = _draw_until(is_legal, lambda: [(dice.randrange(side), dice.randrange(side)) for _ in numbers])
        return [fact for n, (x, y) in enumerate(points, 1) for fact in (f"x{n}={x}", f"y{n}={y}")]

    return _problem(lines, scene(), scene)
