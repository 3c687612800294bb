"""Constants that are in none of the columns that they are looked for in, and joined columns that hardly meet."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import combinations

from dbd.analysis.doubts._cells import Cells
from dbd.analysis.doubts.sources import Sources
from dbd.analysis.table import Table
from dbd.logic._names import Names
from dbd.logic.arithmetic import numeral_sort
from dbd.logic.caching import cached_property
from dbd.logic.formulas import Atom, Exists, Forall, Formula, Iff, Implies, Not, OneOf, Or, Rows
from dbd.logic.hints import NamedTuple
from dbd.logic.terms import EQUALITY, Constant, Symbol, Term, Variable
from dbd.logic.traversal import children, leaves
from dbd.logic.words import counted, unquote

LOST_SHARE = 0.1  # of the values that would join, if spelling did not count
MOST_COMPARED = 400  # values that one column of a join has and the other lacks
MOST_LISTED = 120  # cells of a list of values in a formula


class Column(NamedTuple):
    table: Table
    number: int

    def __str__(self) -> str:
        return f"the column {self.table.title(self.number)} of {self.table.path}"


Origins = frozenset[Column] | None
"""The columns that all values of a place come from; None if there may be others."""


class Columns:
    def __init__(self, names: Names, tables: Mapping[Symbol, Table], sources: Sources, is_closed: bool) -> None:
        self._is_closed = is_closed
        self._names = names
        self._tables = tables
        self._sources = sources
        self._cells: dict[Column, Cells] = {}
        self._origins: dict[tuple[Symbol, int], Origins] = {}
        self._joins: dict[frozenset[Column], str | None] = {}

    def cells(self, column: Column) -> Cells:
        if column not in self._cells:
            self._cells[column] = Cells(self._names).add(column.table.rows, column.number, column.table.width)
        return self._cells[column]

    @cached_property
    def all_cells(self) -> Cells:
        cells = Cells(self._names)
        for table in self._tables.values():
            cells.add(table.rows)
        return cells

    def extend(self, table: Table, rows: Rows) -> None:
        """The table has gained these rows."""
        for column, cells in self._cells.items():
            if column.table is table:
                cells.add(rows, column.number, table.width)
        if "all_cells" in vars(self):
            self.all_cells.add(rows)

    # Where values come from

    def origins(self, predicate: Symbol, place: int) -> Origins:
        if predicate in self._tables:
            return frozenset([Column(self._tables[predicate], place)])
        if (predicate, place) not in self._origins:
            self._origins[predicate, place] = frozenset()  # recursion adds no value
            rules = [] if self._sources.is_crowded(predicate) else self._sources.rules_for(predicate)
            found = [self._of_variable(rule.arguments[place], rule.body) for rule in rules]
            self._origins[predicate, place] = frozenset().union(*found) if found and None not in found else None  # type: ignore[arg-type]
        return self._origins[predicate, place]

    def _of_variable(self, variable: Term, formula: Formula) -> Origins:
        """Where its values come from when the formula holds."""
        if not isinstance(variable, str) or isinstance(formula, (Not, Implies, Iff, Forall, OneOf)):
            return None
        if isinstance(formula, Atom):
            return (
                self.origins(formula.predicate, formula.arguments.index(variable))
                if variable in formula.arguments
                else None
            )
        if isinstance(formula, Exists) and variable in formula.variables:
            return None
        found = [self._of_variable(variable, child) for child in children(formula)]
        known = [origins for origins in found if origins is not None]
        return (
            frozenset().union(*known) if known and (len(known) == len(found) or not isinstance(formula, Or)) else None
        )

    def uses(self, formula: Formula) -> Iterator[tuple[Term, frozenset[Column]]]:
        """Each argument that is looked for in columns, and each side of an equation with a variable that is in some."""
        atoms = [leaf for leaf in leaves(formula) if isinstance(leaf, (Atom, OneOf))]
        places: dict[Term, frozenset[Column]] = {}
        for atom in [atom for atom in atoms if isinstance(atom, Atom) and atom.predicate != EQUALITY]:
            for place, term in enumerate(atom.arguments):
                if origins := self.origins(atom.predicate, place):
                    places[term] = places.get(term, frozenset()) | origins
                    yield term, origins
        for leaf in atoms:
            if isinstance(leaf, OneOf):
                width, rows = len(leaf.arguments), leaf.rows[:MOST_LISTED]
                pairs = [(leaf.arguments[at % width], Constant(cell)) for at, cell in enumerate(rows)]
            else:
                pairs = [leaf.arguments, leaf.arguments[::-1]] if leaf.predicate == EQUALITY else []  # type: ignore[list-item]
            yield from (
                (other, places[side])
                for side, other in pairs
                if isinstance(side, str) and side in places and other not in places
            )

    # Constants

    def stray(self, spelling: str, columns: frozenset[Column]) -> str | None:
        """A doubt, unless the constant is in those columns, or in one that has other values in common with them."""
        constant, used = self._names.find(spelling), sorted(columns, key=str)
        if constant is not None and any(constant in self.cells(column) for column in used):
            return None
        if numeral_sort(spelling) and all(self._holds_numbers(column) for column in used):
            return None
        text = unquote(spelling, spelling[0] if spelling[0] == '"' else "'")
        for column in used:
            if column.table.header_line and column.table.title(column.number) == text:
                return (
                    f"{spelling} was read as the header of {column.table.path}; if that row is data, give --no-header"
                )
        homes = (
            []
            if constant is None or constant not in self.all_cells
            else [c for c in self._all_columns() if constant in self.cells(c)]
        )
        for column in used:
            if (twin := self.cells(column).like(spelling)) is not None:
                return f"{spelling} is not in {column}; did you mean {self._names.spelling(twin)}?"
        is_unknown = spelling[0] != '"' and not self._is_closed  # it may stand for any cell
        if (is_unknown and (homes or not text.replace("_", "").isalpha())) or any(
            self.cells(home).shared(self.cells(column)) for home in homes for column in used
        ):
            return None
        if homes:
            return f"{spelling} is not in {used[0]}, but in {homes[0]}; are the arguments in the order of the columns?"
        near = next((found for column in used if (found := self.cells(column).nearest(spelling)) is not None), None)
        if near is None and is_unknown:
            return None
        advice = "check its spelling" if near is None else f"did you mean {self._names.spelling(near)}?"
        return f"{spelling} is not in {used[0]}; {advice}" if any(map(len, (column.table for column in used))) else None

    def _holds_numbers(self, column: Column) -> bool:
        return not column.table.rows or bool(numeral_sort(self._names.spelling(column.table.rows[column.number])))

    def _all_columns(self) -> list[Column]:
        return [Column(table, number) for table in self._tables.values() for number in range(table.width)]

    # Joins

    def join_doubts(self, formula: Formula) -> Iterator[str]:
        for places in self._joined(formula, {}):
            for left, right in combinations(places, 2):
                if left.isdisjoint(right) and len(left) == len(right) == 1:
                    if (pair := left | right) not in self._joins:
                        self._joins[pair] = self._join_doubt(*left, *right)
                    yield from filter(None, [self._joins[pair]])

    def _joined(
        self, formula: Formula, scope: dict[Variable, list[frozenset[Column]]]
    ) -> Iterator[list[frozenset[Column]]]:
        """For each variable, its places. Those in the alternatives of a disjunction do not meet."""
        if isinstance(formula, Atom):
            for place, term in enumerate(formula.arguments):
                if term in scope and (origins := self.origins(formula.predicate, place)):
                    scope[term].append(origins)
            if formula.predicate == EQUALITY and all(side in scope for side in formula.arguments):
                yield [origins for side in formula.arguments for origins in scope[side][:1]]  # type: ignore[index]
        elif isinstance(formula, (Exists, Forall)):
            own: dict[Variable, list[frozenset[Column]]] = {variable: [] for variable in formula.variables}
            yield from self._joined(formula.body, scope | own)
            yield from own.values()
        elif isinstance(formula, Or) and not any(isinstance(part, Not) for part in formula.parts):
            for part in formula.parts:
                own = {variable: [] for variable in scope}
                yield from self._joined(part, own)
                yield from own.values()
        else:
            for child in children(formula)[isinstance(formula, Iff) and self._is_head(formula.left) :]:
                yield from self._joined(child, scope)

    def _is_head(self, formula: Formula) -> bool:
        return isinstance(formula, Atom) and formula.predicate not in self._tables

    def _join_doubt(self, left: Column, right: Column) -> str | None:
        if self._holds_numbers(left) or self._holds_numbers(right):
            return None
        fewer, more = sorted((left, right), key=lambda column: (len(self.cells(column)), str(column)))
        shared = self.cells(fewer).shared(self.cells(more))
        if shared >= (1 - LOST_SHARE) * len(self.cells(fewer)):
            return None
        step = 1 + (len(self.cells(fewer)) - shared) // MOST_COMPARED
        sample = list(map(self._names.spelling, self.cells(fewer).outside(self.cells(more), step)))
        near = self.cells(more).narrowed(sample)
        twins = [(spelling, twin) for spelling in sample if (twin := near.like(spelling)) is not None]
        if (lost := step * len(twins)) > LOST_SHARE * (shared + lost):
            one, other = twins[0][0], self._names.spelling(twins[0][1])
            cause = f"{fewer} and {more} share {counted(shared, 'value')}, and {'about ' * (step > 1)}{lost:,} more "
            cause += "differ only in "
            cause += _difference(one, other)
            return f"{cause}, as {one} and {other} do; spell them alike, or declare the columns $int or $$date"
        if shared or left.table is right.table:
            return None
        one, other = (self._names.spelling(column.table.rows[column.number]) for column in (fewer, more))
        cause = f"{fewer} and {more} are joined, but share no value: one has {one}, the other {other}"
        return f"{cause}; are they the right columns?"


def _difference(one: str, other: str) -> str:
    if one.casefold() == other.casefold():
        return "case"
    if "".join(one.split()).casefold() == "".join(other.split()).casefold():
        return "blanks"
    is_date = sum(map(one.count, "-/.")) > 1
    return "the spelling of dates" if is_date else "zeros" if one.count("0") != other.count("0") else "spelling"
