"""A finite structure, as the checker holds it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import repeat
from operator import itemgetter
from typing import TypeAlias

from dbd.logic.formulas import FALSE, Atom, Formula, OneOf, Rows
from dbd.logic.terms import EQUALITY, Symbol, numbered_variables
from dbd.logic.traversal import replace_atoms, substitute

Tuple: TypeAlias = tuple[int, ...]


class Relation:
    def __init__(self, rows: dict[Tuple, None]) -> None:
        self.rows = rows
        self._indexes: dict[tuple[Tuple, Tuple], dict[Tuple, list[Tuple]]] = {}
        self._fan_outs: dict[Tuple, float] = {}

    def _projected(self, columns: Tuple) -> Iterator[Tuple]:
        if not columns:
            return repeat((), len(self.rows))
        return zip(*[map(itemgetter(column), self.rows) for column in columns], strict=True)

    def index(self, keys: Tuple, wanted: Tuple) -> dict[Tuple, list[Tuple]]:
        """The `wanted` columns of the rows, by their values in the columns `keys`."""
        if (keys, wanted) not in self._indexes:
            index = self._indexes[keys, wanted] = {}
            for key, row in zip(self._projected(keys), self._projected(wanted), strict=True):
                index.setdefault(key, []).append(row)
        return self._indexes[keys, wanted]

    def fan_out(self, keys: Tuple) -> float:
        """The mean number of rows for a value of these columns."""
        if keys not in self._fan_outs:
            values = len(set(self._projected(keys))) if keys else 1
            self._fan_outs[keys] = len(self.rows) / max(1, values)
        return self._fan_outs[keys]


class FiniteStructure:
    """Elements are constants. What is not given is false, or the first element.

    A predicate is a formula in X0, X1, ... with no predicate but equality.
    """

    def __init__(self, elements: list[int]) -> None:
        self.elements = elements
        self.constants = {element: element for element in elements}
        self.functions: dict[Symbol, dict[Tuple, int]] = {}
        self.predicates: dict[Symbol, Formula] = {}
        self._relations: dict[int, tuple[Rows, Relation]] = {}

    def constant(self, constant: int) -> int:
        return self.constants.get(constant, self.elements[0])

    def function(self, function: Symbol) -> Callable[[Tuple], int]:
        graph, default = self.functions.get(function, {}), self.elements[0]
        return lambda arguments: graph.get(arguments, default)

    def relation(self, table: OneOf) -> Relation:
        """The rows of a table, with each constant's element in its place."""
        if id(table.rows) not in self._relations:
            values = map(self.constants.get, table.rows, repeat(self.elements[0]))
            self._relations[id(table.rows)] = (
                table.rows,
                Relation(dict.fromkeys(zip(*[values] * len(table.arguments), strict=True))),
            )
        return self._relations[id(table.rows)][1]

    def inlined(self, formula: Formula) -> Formula:
        """The formula with the meaning of each predicate in its place."""
        return replace_atoms(formula, self._meaning)

    def _meaning(self, atom: Atom) -> Formula:
        if atom.predicate == EQUALITY:
            return atom
        arguments = dict(zip(numbered_variables(len(atom.arguments)), atom.arguments, strict=True))
        return substitute(self.predicates.get(atom.predicate, FALSE), arguments)
