"""Times a peer, CP-SAT with one worker, on a model unrolled for a fixed number of steps.

Two things favour the peer. It is handed the horizon, which is the number of steps in the plan of [gomax], so it neither
looks for the length nor rules out a longer and cheaper plan. And only the solver is timed, not the encoding.
"""

from dataclasses import dataclass

from interpreter import FUNCTIONS
from language import Call, Domain, Expression, Member, Model, Operator, read_goal
from ortools.sat.python import cp_model

LOWEST, HIGHEST = cp_model.INT_MIN, cp_model.INT_MAX
#: For each comparison, the intervals in which the left side less the right must lie.
DIFFERENCES = {
    "=": [[0, 0]],
    "!=": [[LOWEST, -1], [1, HIGHEST]],
    "<": [[LOWEST, -1]],
    "<=": [[LOWEST, 0]],
    ">": [[1, HIGHEST]],
    ">=": [[0, HIGHEST]],
}


@dataclass(frozen=True, eq=False)
class Term:
    """A linear expression with its bounds. A truth value is a literal. Terms are equal only to themselves."""

    value: cp_model.LinearExprT
    low: int
    high: int


Scope = dict[str, Term]


class _Encoder:
    """Turns expressions into constraints. Equal subexpressions are encoded once."""

    def __init__(self) -> None:
        self.problem = cp_model.CpModel()
        self.known: dict[object, Term] = {}

    def constant(self, value: int) -> Term:
        return self.known.setdefault(int(value), Term(int(value), int(value), int(value)))

    def between(self, low: int, high: int) -> Term:
        return Term(self.problem.new_int_var(low, high, ""), low, high)

    def among(self, domain: Domain) -> Term:
        variable = self.problem.new_int_var_from_domain(cp_model.Domain.from_values(list(domain)), "")
        return Term(variable, min(domain), max(domain))

    def require(self, condition: Expression, scope: Scope, when: list[cp_model.IntVar]) -> None:
        """Makes `condition` hold if all the literals of `when` do."""
        match condition:
            case Call("&&", operands):
                for operand in operands:
                    self.require(operand, scope, when)
            case Call(sign, (left, right)) if sign in DIFFERENCES:
                difference = self.term(Call("-", (left, right)), scope)
                self._confine(difference, cp_model.Domain.from_intervals(DIFFERENCES[sign]), when)
            case Member(operand, domain):
                self._confine(self.term(operand, scope), cp_model.Domain.from_values(list(domain)), when)
            case _:
                self.problem.add_bool_or([self.term(condition, scope).value]).only_enforce_if(when)

    def term(self, expression: Expression, scope: Scope) -> Term:
        match expression:
            case int():
                return self.constant(expression)
            case str():
                return scope[expression]
            case Member(operand, domain):
                inner = self.term(operand, scope)
                if (inner, domain) not in self.known:
                    self.known[inner, domain] = self._reify(inner, cp_model.Domain.from_values(list(domain)))
                return self.known[inner, domain]
            case Call(function, operands):
                return self._call(function, *(self.term(operand, scope) for operand in operands))

    def _call(self, function: str, *operands: Term) -> Term:
        if function in FUNCTIONS and all(operand.low == operand.high for operand in operands):
            return self.constant(FUNCTIONS[function](*(operand.low for operand in operands)))
        if (function, operands) not in self.known:
            encode = self._unary if len(operands) == 1 else self._binary
            self.known[function, operands] = encode(function, *operands)
        return self.known[function, operands]

    def _unary(self, function: str, a: Term) -> Term:
        if function == "!":
            return Term(~a.value, 0, 1)
        result = self.between(0, max(-a.low, a.high))
        self.problem.add_abs_equality(result.value, a.value)
        return result

    def _binary(self, function: str, a: Term, b: Term) -> Term:
        match function:
            case "+":
                return Term(a.value + b.value, a.low + b.low, a.high + b.high)
            case "-":
                return Term(a.value - b.value, a.low - b.high, a.high - b.low)
            case "*":
                return self._product(a, b)
            case "/":
                return self._quotient(a, b)
            case "%":
                remainder = self.between(0, b.high - 1)
                self.problem.add(remainder.value == a.value - self._call("*", self._call("/", a, b), b).value)
                return remainder
            case "min" | "&&":
                result = self.between(min(a.low, b.low), min(a.high, b.high))
                self.problem.add_min_equality(result.value, [a.value, b.value])
                return result
            case "max" | "||":
                result = self.between(max(a.low, b.low), max(a.high, b.high))
                self.problem.add_max_equality(result.value, [a.value, b.value])
                return result
            case _:
                return self._reify(self._call("-", a, b), cp_model.Domain.from_intervals(DIFFERENCES[function]))

    def _product(self, a: Term, b: Term) -> Term:
        corners = [x * y for x in (a.low, a.high) for y in (b.low, b.high)]
        if a.low == a.high or b.low == b.high:
            return Term(a.low * b.value if a.low == a.high else a.value * b.low, min(corners), max(corners))
        result = self.between(max(0, min(corners)) if a is b else min(corners), max(corners))
        self.problem.add_multiplication_equality(result.value, [a.value, b.value])
        return result

    def _quotient(self, a: Term, b: Term) -> Term:
        """Rounds down, where the solver's own division rounds toward zero."""
        if b.low < 1:
            raise ValueError("only division by a positive number can be encoded")
        corners = [x // y for x in (a.low, a.high) for y in (b.low, b.high)]
        quotient = self.between(min(corners), max(corners))
        remainder = a.value - self._call("*", quotient, b).value
        self.problem.add(remainder >= 0)
        self.problem.add(remainder < b.value)
        return quotient

    def _reify(self, term: Term, domain: cp_model.Domain) -> Term:
        """A literal that is true just when `term` is in `domain`."""
        literal = self.problem.new_bool_var("")
        self._confine(term, domain, [literal])
        self._confine(term, domain.complement(), [~literal])
        return Term(literal, 0, 1)

    def _confine(self, term: Term, domain: cp_model.Domain, when: list[cp_model.IntVar]) -> None:
        self.problem.add_linear_expression_in_domain(term.value, domain).only_enforce_if(when)


def _operator(encoder: _Encoder, operator: Operator, before: Scope, after: Scope) -> tuple[cp_model.IntVar, Term]:
    """A literal that is true if `operator` leads from one state to the other, and its cost in that case."""
    problem = encoder.problem
    chosen = problem.new_bool_var("")
    scope = dict(before)
    for name, domain in operator.parameters.items():
        scope[name] = encoder.among(domain)
        # Left free, the parameters of an unused operator would only add symmetry.
        problem.add(scope[name].value == domain[0]).only_enforce_if(~chosen)
    for condition in operator.preconditions:
        encoder.require(condition, scope, [chosen])
    for name, effect in operator.effects.items():
        problem.add(after[name].value == encoder.term(effect, scope).value).only_enforce_if(chosen)
    return chosen, encoder.term(operator.cost, scope)


def _step(encoder: _Encoder, model: Model, before: Scope, after: Scope) -> tuple[cp_model.IntVar, Term]:
    """Lets at most one operator apply. Returns a literal that is true if none does, and the step's cost."""
    problem = encoder.problem
    operators = list(model.operators.values())
    choices = [_operator(encoder, operator, before, after) for operator in operators]
    idle = problem.new_bool_var("")
    problem.add_exactly_one([idle, *(chosen for chosen, _ in choices)])
    for name in model.variables:
        untouched = [~chosen for each, (chosen, _) in zip(operators, choices, strict=True) if name in each.effects]
        problem.add(after[name].value == before[name].value).only_enforce_if(untouched)
    total = encoder.between(0, max(cost.high for _, cost in choices))
    problem.add(total.value == 0).only_enforce_if(idle)
    for chosen, cost in choices:
        problem.add(total.value == cost.value).only_enforce_if(chosen)
    problem.add(total.value >= sum(max(1, cost.low) * chosen for chosen, cost in choices))
    return idle, total


def _unroll(model: Model, goal: str, horizon: int) -> cp_model.CpModel:
    encoder = _Encoder()
    state = {name: encoder.constant(value) for name, value in model.start.items()}
    was_idle, costs = False, []
    for _ in range(horizon):
        after = {name: encoder.among(domain) for name, domain in model.variables.items()}
        idle, cost = _step(encoder, model, state, after)
        # A shorter plan idles only at its end.
        encoder.problem.add_implication(was_idle, idle)
        costs.append(cost.value)
        state, was_idle = after, idle
    for condition in read_goal(model, goal):
        encoder.require(condition, state, [])
    encoder.problem.minimize(sum(costs))
    return encoder.problem


def solve(model: Model, goal: str, horizon: int, patience_s: float) -> tuple[float, int] | None:
    """The solver's ms and the least cost in `horizon` steps or fewer, or nothing if that is not proved in time."""
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = patience_s
    status = solver.solve(_unroll(model, goal, horizon))
    if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
        raise RuntimeError(f"goal {goal}: CP-SAT answered {solver.status_name(status)} for {horizon} steps")
    return (1000 * solver.wall_time, round(solver.objective_value)) if status == cp_model.OPTIMAL else None
