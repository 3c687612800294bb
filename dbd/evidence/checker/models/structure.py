"""A structure, as the checker holds it: finite sorts, and the numbers."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import repeat
from operator import itemgetter
from typing import Any, NamedTuple, TypeAlias

from dbd.evidence.checker.language import Language
from dbd.evidence.checker.results import UnsettledError
from dbd.logic.arithmetic import NUMBERS, RELATIONS
from dbd.logic.formulas import FALSE, Atom, Exists, Forall, Formula, OneOf, Rows
from dbd.logic.terms import EQUALITY, Symbol, Term, Variable
from dbd.logic.traversal import children, replace_atoms, substitute

Value: TypeAlias = Any
"""An element is a constant, and a number is itself. The sorts keep them apart."""
Tuple: TypeAlias = tuple[Value, ...]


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


class Case(NamedTuple):
    """A function has this value of its variables wherever the condition holds."""

    variables: tuple[Variable, ...]
    condition: Formula
    value: Term


class FiniteStructure:
    """`domains` has the elements of each sort but the numbers; `aliases` the sorts that are copies of the numbers.

    A function has its value from its graph, or else from its first case that applies. If the structure `is_total`, what
    is not given is false, or the first element. If not, a constant is itself, and nothing else may be missing.
    """

    def __init__(self, language: Language, domains: dict[str, list[int]], is_total: bool) -> None:
        self.language = language
        self.domains = domains
        self.is_total = is_total
        self.aliases: dict[str, str] = {}
        self.constants: dict[int, Value] = {element: element for each in domains.values() for element in each}
        self.functions: dict[Symbol, dict[Tuple, Value]] = {}
        self.cases: dict[Symbol, list[Case]] = {}
        self.predicates: dict[Symbol, tuple[tuple[Variable, ...], Formula]] = {}
        self.relations: dict[int, tuple[Rows, Relation]] = {}  # by the id of a table's rows

    def is_infinite(self, sort: str) -> bool:
        return sort in NUMBERS or sort in self.aliases

    def default(self, name: str) -> Value:
        if not self.is_total:
            raise UnsettledError(f"{name} has no value")
        sort = self.language.sorts.result(name)
        return 0 if self.is_infinite(sort) else self.domains[sort][0]

    def constant(self, constant: int) -> Value:
        if constant in self.constants:
            return self.constants[constant]
        if (number := self.language.number(constant)) is not None:
            return number
        return self.default(self.language.names.spelling(constant)) if self.is_total else constant

    def relation(self, table: OneOf) -> Relation:
        """The rows of a table, with each constant's value in its place."""
        if id(table.rows) not in self.relations:
            values = map({cell: self.constant(cell) for cell in set(table.rows)}.__getitem__, table.rows)
            rows = dict.fromkeys(zip(*[values] * len(table.arguments), strict=True))
            self.relations[id(table.rows)] = table.rows, Relation(rows)
        return self.relations[id(table.rows)][1]

    def inlined(self, formula: Formula) -> Formula:
        """The formula with the meaning of each predicate in its place, if that needs no other and no quantifier."""
        return replace_atoms(formula, self._meaning)

    def _meaning(self, atom: Atom) -> Formula:
        if is_built_in(atom):
            return atom
        if atom.predicate not in self.predicates and self.is_total:
            return FALSE
        variables, body = self.predicates[atom.predicate]
        return substitute(body, dict(zip(variables, atom.arguments, strict=True))) if _is_plain(body) else atom


def is_built_in(atom: Atom) -> bool:
    return atom.predicate == EQUALITY or atom.predicate in RELATIONS


def _is_plain(formula: Formula) -> bool:
    if isinstance(formula, Atom):
        return is_built_in(formula)
    return not isinstance(formula, (Exists, Forall)) and all(map(_is_plain, children(formula)))
