"""Between constants and the numbers that they stand for."""

from __future__ import annotations

from dbd.logic._names import Names
from dbd.logic.arithmetic import Number, numeral_for, numeral_sort, value_of
from dbd.logic.terms import Constant, Term


class Numerals:
    def __init__(self, names: Names) -> None:
        self.names = names
        self._values: dict[int, Number | None] = {}

    def value(self, term: Term) -> Number | None:
        """None unless the term is a numeral."""
        if not isinstance(term, int):
            return None
        if term not in self._values:
            spelling = self.names.spelling(term)
            self._values[term] = value_of(spelling) if numeral_sort(spelling) else None
        return self._values[term]

    def number(self, constant: int) -> Number:
        value = self.value(Constant(constant))
        assert value is not None
        return value

    def constant(self, value: Number, sort: str) -> Constant:
        return self.names.intern(numeral_for(value, sort))
