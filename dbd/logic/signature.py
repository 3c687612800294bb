"""The symbols in use, and new ones that clash with none of them."""

from __future__ import annotations

from array import array

from dbd.logic._names import Names
from dbd.logic.terms import Constant, Symbol


class Signature:
    """`predicates` and `functions` list what the input holds; fresh symbols are only kept from clashing."""

    __slots__ = ("_counts", "functions", "introduced", "names", "predicates")

    def __init__(self) -> None:
        self.names = Names()
        self.predicates: dict[Symbol, None] = {}
        self.functions: dict[Symbol, None] = {}
        self.introduced: set[Constant] = set()  # by the reader, for terms that hold formulas
        self._counts: dict[str, int] = {}

    def with_first(self, count: int) -> Signature:
        """A copy that has only the first so many constants."""
        other = Signature()
        other.predicates, other.functions = dict(self.predicates), dict(self.functions)
        other.introduced = {constant for constant in self.introduced if constant < count}
        other.names.adopt(self.names, array("i", range(count)))
        return other

    def fresh_name(self, stem: str) -> str:
        """`stem` and a number: a word that is no symbol of the input and was never returned before."""
        if stem not in self._counts:
            suffixes = [s.name[len(stem) :] for s in (*self.predicates, *self.functions) if s.name.startswith(stem)]
            self._counts[stem] = max((int(s) for s in suffixes if s.isdecimal() and len(s) < 20), default=-1)
        while True:
            self._counts[stem] += 1
            name = f"{stem}{self._counts[stem]}"
            if self.names.find(name) is None:
                return name

    def fresh_constant(self, stem: str = "sK") -> Constant:
        return self.names.intern(self.fresh_name(stem))

    def fresh_symbol(self, stem: str, arity: int) -> Symbol:
        return Symbol(self.fresh_name(stem), arity)
