"""Reads the GO/Max language, independently of the product's compiler.

It expects a model that `gomax check` accepts, and skips the messages. Truth values and named values become numbers.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

T = TypeVar("T")
Domain = Sequence[int]

TOKEN = re.compile(r"//[^\n]*|/\*.*?\*/|(\d+|\w[\w#]*|:=|\.\.|[=!<>]=|&&|\|\||\S)", re.DOTALL)
COMPARISONS = ("=", "==", "!=", "<", "<=", ">", ">=")
#: The binary signs, from the loosest binding to the tightest.
PRECEDENCE = [("||",), ("&&",), (*COMPARISONS, "in"), ("+", "-"), ("*", "/", "%")]


@dataclass(frozen=True)
class Call:
    """A sign or a function, with its operands."""

    function: str
    operands: tuple["Expression", ...]


@dataclass(frozen=True)
class Member:
    """`operand in domain`."""

    operand: "Expression"
    domain: Domain


#: A string is the name of a variable or a parameter.
Expression = int | str | Call | Member


@dataclass
class Operator:
    parameters: dict[str, Domain] = field(default_factory=dict)
    preconditions: list[Expression] = field(default_factory=list)
    effects: dict[str, Expression] = field(default_factory=dict)
    cost: Expression = 1


@dataclass
class Model:
    domains: dict[str, Domain] = field(default_factory=dict)
    variables: dict[str, Domain] = field(default_factory=dict)
    operators: dict[str, Operator] = field(default_factory=dict)
    start: dict[str, int] = field(default_factory=dict)
    #: The number that stands for each named value.
    symbols: dict[str, int] = field(default_factory=dict)


class _Parser:
    """Recursive descent, by the grammar in docs/language.md."""

    def __init__(self, text: str, model: Model) -> None:
        self.tokens: list[str] = ["", *reversed([token for token in TOKEN.findall(text) if token])]
        self.model = model
        self.parameters: dict[str, Domain] = {}

    def peek(self) -> str:
        return self.tokens[-1]

    def take(self) -> str:
        return self.tokens.pop()

    def accept(self, token: str) -> bool:
        if self.peek().lower() != token:
            return False
        self.take()
        return True

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise ValueError(f"expected {token!r} and found {self.peek()!r}")

    def separated(self, item: Callable[[], T]) -> list[T]:
        items = [item()]
        while self.accept(","):
            items.append(item())
        return items

    def bracketed(self, item: Callable[[], T], brackets: str = "()") -> list[T]:
        self.expect(brackets[0])
        items = [] if self.peek() == brackets[1] else self.separated(item)
        self.expect(brackets[1])
        return items

    def declaration(self) -> None:
        match self.take().lower():
            case "literal":
                self.variables(self.separated(self.take), range(2))
            case "var":
                names = self.separated(self.take)
                self.expect(":")
                self.variables(names, self.domain())
            case "domain":
                self.model.domains.update([self.named_domain()])
            case "operator":
                name = self.take()
                self.model.operators[name] = self.operator()
            case "state":
                self.model.start.update(self.bracketed(lambda: self.assignment("=", self.value)))
            case other:
                raise ValueError(f"expected a declaration and found {other!r}")
        self.accept(";")

    def variables(self, names: list[str], domain: Domain) -> None:
        for name in names:
            self.model.variables[name] = domain
            self.model.start[name] = domain[0]

    def named_domain(self) -> tuple[str, Domain]:
        name = self.take()
        self.expect(":")
        return name, self.domain()

    def domain(self) -> Domain:
        if self.peek() in self.model.domains:
            return self.model.domains[self.take()]
        if self.peek() == "{":
            return tuple(self.bracketed(self.value, "{}"))
        low = self.value()
        self.expect("..")
        return range(low, self.value() + 1)

    def value(self) -> int:
        if self.accept("-"):
            return -self.value()
        token = self.take()
        return int(token) if token.isdigit() else self.model.symbols.setdefault(token, len(self.model.symbols))

    def assignment(self, sign: str, value: Callable[[], T]) -> tuple[str, T | int]:
        if self.accept("!"):
            return self.take(), 0
        name = self.take()
        return name, value() if self.accept(sign) else 1

    def operator(self) -> Operator:
        self.parameters = dict(self.bracketed(self.named_domain)) if self.peek() == "(" else {}
        operator = Operator(self.parameters)
        while True:
            if self.accept("pre"):
                operator.preconditions = self.bracketed(self.expression)
            elif self.accept("post"):
                operator.effects = dict(self.bracketed(lambda: self.assignment(":=", self.expression)))
            elif self.accept("cost"):
                [operator.cost] = self.bracketed(self.expression)
            elif self.accept("out"):
                self.skip_brackets()
            else:
                return operator

    def skip_brackets(self) -> None:
        self.expect("(")
        while not self.accept(")"):
            if self.peek() == "(":
                self.skip_brackets()
            else:
                self.take()

    def expression(self, level: int = 0) -> Expression:
        if level == len(PRECEDENCE):
            return self.operand()
        left = self.expression(level + 1)
        while self.peek().lower() in PRECEDENCE[level]:
            if self.accept("in"):
                left = Member(left, self.domain())
            else:
                sign = self.take()
                left = Call("=" if sign == "==" else sign, (left, self.expression(level + 1)))
        return left

    def operand(self) -> Expression:
        if self.accept("-"):
            return Call("-", (0, self.operand()))
        if self.accept("!"):
            return Call("!", (self.operand(),))
        if self.peek() == "(":
            [inner] = self.bracketed(self.expression)
            return inner
        if self.tokens[-2] == "(":
            return Call(self.take().lower(), tuple(self.bracketed(self.expression)))
        if self.peek() in self.parameters or self.peek() in self.model.variables:
            return self.take()
        return self.value()


def read_model(text: str) -> Model:
    parser = _Parser(text, Model())
    while parser.peek():
        parser.declaration()
    return parser.model


def read_goal(model: Model, goal: str) -> list[Expression]:
    """The conditions of a goal that has one in each word, such as `key>60 !muted`."""
    return [_Parser(word, model).expression() for word in goal.split()]
