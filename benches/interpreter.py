"""A plain interpreter of GO/Max, which checks a plan by replaying it."""

import operator
from collections.abc import Callable

from language import Call, Expression, Member, Model, read_goal

#: An operator's name and its arguments.
Step = tuple[str, list[int | str]]

#: Division is Euclidean: the remainder is never negative.
FUNCTIONS: dict[str, Callable[..., int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: (a - a % abs(b)) // b,
    "%": lambda a, b: a % abs(b),
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "!": operator.not_,
    "abs": abs,
    "min": min,
    "max": max,
}


class IllegalPlan(Exception):
    pass


def evaluate(expression: Expression, values: dict[str, int]) -> int:
    match expression:
        case int():
            return expression
        case str():
            return values[expression]
        case Member(operand, domain):
            return evaluate(operand, values) in domain
        case Call("&&", (left, right)):
            return evaluate(left, values) and evaluate(right, values)
        case Call("||", (left, right)):
            return evaluate(left, values) or evaluate(right, values)
        case _:
            return FUNCTIONS[expression.function](*(evaluate(operand, values) for operand in expression.operands))


def _apply(model: Model, state: dict[str, int], step: Step) -> tuple[dict[str, int], int]:
    """The state after a step, and what the step costs."""
    name, words = step
    applied = model.operators[name]
    numbers = [model.symbols[word] if isinstance(word, str) else word for word in words]
    arguments = dict(zip(applied.parameters, numbers, strict=True))
    if any(arguments[parameter] not in domain for parameter, domain in applied.parameters.items()):
        raise IllegalPlan("an argument is outside its domain")
    values = state | arguments
    if not all(evaluate(condition, values) for condition in applied.preconditions):
        raise IllegalPlan("a precondition is false")
    changes = {variable: evaluate(effect, values) for variable, effect in applied.effects.items()}
    if any(value not in model.variables[variable] for variable, value in changes.items()):
        raise IllegalPlan("a variable leaves its domain")
    cost = evaluate(applied.cost, values)
    if cost < 1:
        raise IllegalPlan("its cost is below 1")
    return state | changes, cost


def replay(model: Model, goal: str, steps: list[Step]) -> int:
    """What the steps cost. Raises IllegalPlan unless they lead from the start state to the goal."""
    state, total = model.start, 0
    for number, step in enumerate(steps, 1):
        try:
            state, cost = _apply(model, state, step)
        except (IllegalPlan, ZeroDivisionError) as error:
            raise IllegalPlan(f"step {number}, {step[0]}, does not apply: {error}") from None
        total += cost
    if not all(evaluate(condition, state) for condition in read_goal(model, goal)):
        raise IllegalPlan("the plan ends short of the goal")
    return total
