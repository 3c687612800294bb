"""Terms as sums of multiples."""

from __future__ import annotations

from collections.abc import Callable
from math import lcm

from dbd.logic.arithmetic import DIFFERENCE, MINUS, PRODUCT, QUOTIENT, SUM, Number, ratio
from dbd.logic.hints import TypeAlias
from dbd.logic.terms import Application, Term

Values: TypeAlias = "Callable[[Term], Number | None]"
"""The value of a term that is a numeral."""


class Linear:
    """`constant`, plus each term of `multiples` times its coefficient. The terms are no sums."""

    __slots__ = ("constant", "multiples")

    def __init__(self, multiples: dict[Term, Number] | None = None, constant: Number = 0) -> None:
        self.multiples = multiples or {}
        self.constant = constant

    def add(self, other: Linear, factor: Number = 1) -> Linear:
        self.constant += factor * other.constant
        for term, coefficient in other.multiples.items():
            if total := self.multiples.get(term, 0) + factor * coefficient:
                self.multiples[term] = total
            else:
                self.multiples.pop(term, None)
        return self

    def times(self, factor: Number) -> Linear:
        return Linear().add(self, factor)

    def whole(self) -> tuple[dict[Term, int], int]:
        """The multiples and the constant, scaled by the least positive factor that makes them integers."""
        scale = lcm(*[value.denominator for value in (self.constant, *self.multiples.values())])
        return {term: int(value * scale) for term, value in self.multiples.items()}, int(self.constant * scale)


def linear(term: Term, values: Values) -> Linear:
    if not isinstance(term, Application):
        value = values(term)
        return Linear({term: 1}) if value is None else Linear(None, value)
    function = term.function
    if function not in (SUM, DIFFERENCE, MINUS, PRODUCT, QUOTIENT):
        return Linear({term: 1})
    left, right = linear(term.arguments[0], values), None if function == MINUS else linear(term.arguments[1], values)
    if right is None:
        return left.times(-1)
    if function == SUM and len(left.multiples) < len(right.multiples) // 8:  # a long sum may lean either way
        return right.add(left)
    if function in (SUM, DIFFERENCE):
        return left.add(right, 1 if function == SUM else -1)
    if function == PRODUCT and not (left.multiples and right.multiples):
        return left.times(right.constant) if left.multiples else right.times(left.constant)
    if function == QUOTIENT and right.constant and not right.multiples:
        return left.times(ratio(1, right.constant))
    return Linear({term: 1})


def difference(left: Term, right: Term, values: Values) -> Linear:
    return linear(left, values).add(linear(right, values), -1)
