"""Arithmetic that remembers itself.

A formula is written once, with `Step` operands. That one expression yields the value, the
formula that the report prints and the numbers substituted into it, so they cannot disagree.
"""

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from sismica.language import Message
from sismica.units import ACCELERATION, RATIO, G, Kind

Status = Literal["recalled", "secondary", "inferred", "choice"]

# Marks a field of a result that reports read, but that is neither public nor stored.
INTERNAL = {"internal": True}


@dataclass(frozen=True, slots=True)
class Assumption:
    """Something a result rests on that no primary source confirms."""

    status: Status
    text: Message
    key: str | None = None  # the key of the building file that overrides it


Source = str | Message | Assumption


class Term:
    """A value with the operation that made it."""

    __slots__ = ("args", "op", "value")

    def __init__(self, value: float, op: str, args: tuple["Term", ...] = ()) -> None:
        self.value = value
        self.op = op
        self.args = args

    def __add__(self, other: "Operand") -> "Term":
        return _binary("+", self, other)

    def __radd__(self, other: float) -> "Term":
        return _binary("+", other, self)

    def __sub__(self, other: "Operand") -> "Term":
        return _binary("-", self, other)

    def __rsub__(self, other: float) -> "Term":
        return _binary("-", other, self)

    def __mul__(self, other: "Operand") -> "Term":
        return _binary("*", self, other)

    def __rmul__(self, other: float) -> "Term":
        return _binary("*", other, self)

    def __truediv__(self, other: "Operand") -> "Term":
        return _binary("/", self, other)

    def __rtruediv__(self, other: float) -> "Term":
        return _binary("/", other, self)

    def __neg__(self) -> "Term":
        return Term(-self.value, "neg", (self,))

    def __pow__(self, other: "Operand") -> "Term":
        return _binary("^", self, other)

    def __lt__(self, other: "Operand") -> "Comparison":
        return _compare("<", self, other)

    def __le__(self, other: "Operand") -> "Comparison":
        return _compare("<=", self, other)

    def __gt__(self, other: "Operand") -> "Comparison":
        return _compare(">", self, other)

    def __ge__(self, other: "Operand") -> "Comparison":
        return _compare(">=", self, other)


Operand = Term | float


class Constant(Term):
    """A number in a formula. One with a `kind` changes with the units of the report."""

    __slots__ = ("kind",)

    def __init__(self, value: float, kind: Kind = RATIO) -> None:
        self.value, self.op, self.args, self.kind = value, "constant", (), kind


@dataclass(frozen=True, slots=True)
class Comparison:
    """The outcome of a test, with the relation that really holds between its two sides."""

    holds: bool
    left: Term
    relation: str
    right: Term

    def __bool__(self) -> bool:
        return self.holds


class Step(Term):
    """One line of a calculation report. Without a formula it is an input."""

    __slots__ = ("formula", "kind", "label", "source", "symbol", "when")

    def __init__(
        self,
        symbol: str,
        definition: Operand,
        kind: Kind = RATIO,
        label: Message | None = None,
        source: Source | None = None,
        when: Sequence[Comparison] = (),
    ) -> None:
        """`symbol` is TeX; `when` holds the tests that chose this branch of a formula."""
        self.formula = definition if isinstance(definition, Term) else None
        self.value = definition.value if isinstance(definition, Term) else float(definition)
        self.op, self.args = "step", ()
        self.symbol, self.kind, self.label, self.source = symbol, kind, label, source
        self.when = tuple(when)

    def quoted(self) -> "Step":
        """The value without its working, for a calculation that continues another."""
        return Step(self.symbol, self.value, self.kind, self.label)

    def __repr__(self) -> str:
        return f"Step({self.symbol!r}, {self.value!r})"


Scale = Literal["member", "building"]


@dataclass(frozen=True, slots=True)
class Calculation:
    """A titled piece of working. Its `scale` picks centimetres or metres for display."""

    title: Message
    results: tuple[Step, ...]
    scale: Scale = "member"

    def steps(self) -> list[Step]:
        """Every step behind the results, each after those it uses."""
        return _in_order(self.results)


def _in_order(results: Iterable[Step]) -> list[Step]:
    ordered: dict[int, Step] = {}

    def visit(term: Term) -> None:
        if id(term) in ordered:
            return
        for part in _parts(term):
            visit(part)
        if isinstance(term, Step):
            ordered[id(term)] = term

    for result in results:
        visit(result)
    return list(ordered.values())


def _parts(term: Term) -> Iterator[Term]:
    yield from term.args
    if isinstance(term, Step):
        for test in term.when:
            yield test.left
            yield test.right
        if term.formula is not None:
            yield term.formula


def assumptions_behind(calculations: Iterable[Calculation]) -> tuple[Assumption, ...]:
    steps = _in_order(step for calculation in calculations for step in calculation.results)
    return tuple(dict.fromkeys(s.source for s in steps if isinstance(s.source, Assumption)))


_OPERATIONS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "min": min,
    "max": max,
}
_RELATIONS = {
    "<": (operator.lt, ">="),
    "<=": (operator.le, ">"),
    ">": (operator.gt, "<="),
    ">=": (operator.ge, "<"),
}


def _binary(op: str, left: Operand, right: Operand) -> Term:
    a = left if isinstance(left, Term) else Constant(left)
    b = right if isinstance(right, Term) else Constant(right)
    return Term(_OPERATIONS[op](a.value, b.value), op, (a, b))


def _compare(relation: str, left: Term, other: Operand) -> Comparison:
    right = other if isinstance(other, Term) else Constant(other)
    test, opposite = _RELATIONS[relation]
    holds = bool(test(left.value, right.value))
    return Comparison(holds, left, relation if holds else opposite, right)


def sqrt(term: Term) -> Term:
    return Term(math.sqrt(term.value), "sqrt", (term,))


_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "exp": math.exp,
    "ln": math.log,
    "arcsin": math.asin,
}


def applied(name: Literal["exp", "ln", "arcsin"], term: Term) -> Term:
    return Term(_FUNCTIONS[name](term.value), name, (term,))


def magnitude(term: Term) -> Term:
    return Term(abs(term.value), "abs", (term,))


def least(left: Operand, right: Operand) -> Term:
    return _binary("min", left, right)


def greatest(left: Operand, right: Operand) -> Term:
    return _binary("max", left, right)


def within(term: Term, low: Operand, high: Operand) -> Term:
    return least(greatest(term, low), high)


def total(terms: Iterable[Term]) -> Term:
    first, *rest = terms
    return sum(rest, first)


def interpolate(
    x: Term, points: Sequence[tuple[float, float]]
) -> tuple[Operand, tuple[Comparison, ...]]:
    """Linear interpolation that holds its end values, and the tests that chose the piece."""
    if before := x <= points[0][0]:
        return points[0][1], (before,)
    for (x0, y0), (x1, y1) in pairwise(points):
        if inside := x < x1:
            line = y0 + (Constant(y1) - y0) * (x - x0) / (Constant(x1) - x0)
            return line, (x >= x0, inside)
    return points[-1][1], (x >= points[-1][0],)


PI = Step(r"\pi", math.pi)
GRAVITY = Step("g", G, ACCELERATION)
