"""Seeded problems of the kinds that the planning competitions use, written with literals alone."""

import itertools
import random
from collections.abc import Iterable


class Strips:
    def __init__(self) -> None:
        self.operators: list[str] = []
        self.literals: dict[str, None] = {}
        self.start: list[str] = []
        self.goal: list[str] = []

    def operator(self, pre: Iterable[str], add: Iterable[str], remove: Iterable[str], cost: int = 1) -> None:
        pre, post = list(pre), [*add, *(f"!{literal}" for literal in remove)]
        self.literals.update(dict.fromkeys(literal.lstrip("!") for literal in pre + post))
        name = f"A{len(self.operators)}"
        self.operators.append(f"operator {name} pre({', '.join(pre)}) out({name}) post({', '.join(post)}) cost({cost})")

    def move(self, source: str, target: str, *needs: str, cost: int = 1) -> None:
        self.operator([source, *needs], [target], [source], cost)

    def __str__(self) -> str:
        return "\n".join([f"literal {', '.join(self.literals)}", *self.operators, f"state({', '.join(self.start)})"])


def gripper(balls: int) -> Strips:
    task = Strips()
    task.move("in_a", "in_b")
    task.move("in_b", "in_a")
    for ball, room, hand in itertools.product(range(balls), "ab", "lr"):
        lies, held, free = f"{room}{ball}", f"{hand}{ball}", f"free_{hand}"
        task.operator([f"in_{room}", lies, free], [held], [lies, free])
        task.operator([f"in_{room}", held], [lies, free], [held])
    task.start = ["in_a", "free_l", "free_r", *(f"a{ball}" for ball in range(balls))]
    task.goal = [f"b{ball}" for ball in range(balls)]
    return task


def blocks(count: int) -> Strips:
    task, dice = Strips(), random.Random(count)
    for a in range(count):
        down = ["empty", f"clear{a}"]
        task.operator([*down, f"table{a}"], [f"held{a}"], [*down, f"table{a}"])
        task.operator([f"held{a}"], [*down, f"table{a}"], [f"held{a}"])
        for b in (b for b in range(count) if b != a):
            up = [f"held{a}", f"clear{b}"]
            task.operator(up, [*down, f"on{a}_{b}"], up)
            task.operator([*down, f"on{a}_{b}"], up, [*down, f"on{a}_{b}"])

    def towers() -> list[str]:
        order = dice.sample(range(count), count)
        cuts = [0, *sorted(dice.sample(range(1, count), count // 4)), count]
        stacks = [order[start:end] for start, end in itertools.pairwise(cuts)]
        ends = [literal for stack in stacks for literal in (f"clear{stack[0]}", f"table{stack[-1]}")]
        return ends + [f"on{a}_{b}" for stack in stacks for a, b in itertools.pairwise(stack)]

    task.start = ["empty", *towers()]
    task.goal = [literal for literal in towers() if literal.startswith("on")]
    return task


def logistics(cities: int, parcels: int) -> Strips:
    task, dice = Strips(), random.Random(parcels)
    places = {f"truck{city}": [f"port{city}", f"town{city}", f"farm{city}"] for city in range(cities)}
    everywhere = [place for stops in places.values() for place in stops]
    places["plane"] = [f"port{city}" for city in range(cities)]
    for vehicle, stops in places.items():
        task.start.append(f"{vehicle}_{dice.choice(stops)}")
        for source, target in itertools.permutations(stops, 2):
            task.move(f"{vehicle}_{source}", f"{vehicle}_{target}")
        for parcel, stop in itertools.product(range(parcels), stops):
            task.move(f"p{parcel}_{stop}", f"p{parcel}_{vehicle}", f"{vehicle}_{stop}")
            task.move(f"p{parcel}_{vehicle}", f"p{parcel}_{stop}", f"{vehicle}_{stop}")
    task.start += [f"p{parcel}_{dice.choice(everywhere)}" for parcel in range(parcels)]
    task.goal = [f"p{parcel}_{dice.choice(everywhere)}" for parcel in range(parcels)]
    return task


def lift(passengers: int) -> Strips:
    task, dice = Strips(), random.Random(passengers)
    floors = [f"floor{floor}" for floor in range(2 * passengers)]
    for source, target in itertools.permutations(floors, 2):
        task.move(source, target)
    for passenger in range(passengers):
        origin, destination = dice.sample(floors, 2)
        task.operator([origin], [f"aboard{passenger}"], [])
        task.move(f"aboard{passenger}", f"served{passenger}", destination)
    task.start, task.goal = floors[:1], [f"served{passenger}" for passenger in range(passengers)]
    return task


def transport(towns: int, parcels: int) -> Strips:
    """Two trucks with room for two parcels each, on roads of different lengths."""
    task, dice = Strips(), random.Random(towns)
    roads = {(town, (town + 1) % towns) for town in range(towns)}
    roads |= {(town, (town + dice.randint(2, towns // 2 - 1)) % towns) for town in range(towns)}
    lengths = {road: dice.randint(10, 50) for road in sorted(roads)}
    for truck in ("t0", "t1"):
        task.start += [f"{truck}_{dice.randrange(towns)}", f"{truck}_load0"]
        for (a, b), length in lengths.items():
            task.move(f"{truck}_{a}", f"{truck}_{b}", cost=length)
            task.move(f"{truck}_{b}", f"{truck}_{a}", cost=length)
        for parcel, town, load in itertools.product(range(parcels), range(towns), range(2)):
            out, aboard = (
                [f"p{parcel}_{town}", f"{truck}_load{load}"],
                [f"p{parcel}_{truck}", f"{truck}_load{load + 1}"],
            )
            task.operator([f"{truck}_{town}", *out], aboard, out)
            task.operator([f"{truck}_{town}", *aboard], out, aboard)
    task.start += [f"p{parcel}_{dice.randrange(towns)}" for parcel in range(parcels)]
    task.goal = [f"p{parcel}_{dice.randrange(towns)}" for parcel in range(parcels)]
    return task


def visit_all(side: int) -> Strips:
    task = Strips()
    cells = list(itertools.product(range(side), repeat=2))
    for (x, y), (u, v) in itertools.product(cells, cells):
        if abs(x - u) + abs(y - v) == 1:
            task.operator([f"at{x}_{y}"], [f"at{u}_{v}", f"seen{u}_{v}"], [f"at{x}_{y}"])
    task.start, task.goal = ["at0_0", "seen0_0"], [f"seen{x}_{y}" for x, y in cells]
    return task


def optimal() -> dict[str, Strips]:
    return {
        "gripper, 12 balls": gripper(12),
        "blocks, 10": blocks(10),
        "logistics, 8 parcels": logistics(4, 8),
        "lift, 20 passengers": lift(20),
        "transport, 4 parcels": transport(16, 4),
        "visit-all, 5 by 5": visit_all(5),
    }


def large() -> dict[str, Strips]:
    return {
        "gripper, 200 balls": gripper(200),
        "blocks, 40": blocks(40),
        "logistics, 80 parcels": logistics(12, 80),
        "lift, 100 passengers": lift(100),
        "transport, 20 parcels": transport(40, 20),
        "visit-all, 20 by 20": visit_all(20),
    }
