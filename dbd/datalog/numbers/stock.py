"""What lasts from one query to the next, and how it follows a table that changes."""

from __future__ import annotations

from array import array
from collections.abc import Container

from dbd.datalog._join import Boxes, Numbers
from dbd.datalog._relation import Relation
from dbd.datalog.goals import Source
from dbd.datalog.numbers.numerals import Numerals
from dbd.datalog.program import Tables
from dbd.logic._names import Names
from dbd.logic.formulas import Rows
from dbd.logic.terms import Symbol

GAINED, LOST, UNTOLD = 1, -1, 0
MOST_PENDING = 200_000  # cells; after more changes than that, a least predicate is computed anew

Changes = dict[tuple[Symbol, int], Rows]
"""The rows that each predicate has gained and lost, and perhaps more. One that is UNTOLD may have changed anywhere."""


class Least:
    """The rows of a recursive predicate before the `pending` changes. `context` is all else that they rest on."""

    def __init__(self, rows: Rows, context: object) -> None:
        self.rows = rows
        self.context = context
        self.pending: Changes = {}


class Stock:
    """The values of the constants, the tables with their indexes, and the recursive predicates."""

    def __init__(self, names: Names) -> None:
        self.numerals = Numerals(names)
        self.numbers = Numbers(names, self.numerals.number)
        self.tables: Tables = {}
        self.boxes: dict[tuple[Source, tuple[int, ...], tuple[int, ...]], Boxes] = {}
        self.least: dict[Symbol, Least] = {}

    def change(self, predicate: Symbol, table: Rows, sign: int, rows: Rows) -> int:
        """Add rows to the predicate's table, or remove them, in place. Returns how many made a difference."""
        key = id(table), predicate.arity
        if key not in self.tables:
            self.tables[key] = table, Source(Relation(predicate.arity, table))
        source = self.tables[key][1]
        relation, before = source.relation, len(source.relation)
        if before * predicate.arity != len(table):  # it had repeats
            table[:] = relation.rows()
        if sign == GAINED:
            relation.add_rows(rows)
            table.extend(rows := relation.rows(before))
        elif before and rows:
            relation.remove_rows(rows, table)
            del table[len(relation) * predicate.arity :]
        if len(relation) != before:
            self.boxes = {key: boxes for key, boxes in self.boxes.items() if key[0] is not source}
            self.tell(predicate, sign, rows)
        return abs(len(relation) - before)

    def tell(self, predicate: Symbol, sign: int, rows: Rows) -> None:
        for least in self.least.values():
            pending = least.pending.setdefault((predicate, sign), array("i"))
            if len(pending) + len(rows) > MOST_PENDING:
                least.pending[predicate, UNTOLD] = array("i")
            else:
                pending.extend(rows)

    def keep(self, arrays: Container[int]) -> None:
        """Forget the tables of past queries: all but those with these ids, and the recursive predicates."""
        own = {id(least.rows) for least in self.least.values()}
        self.tables = {key: table for key, table in self.tables.items() if key[0] in arrays or key[0] in own}
        if self.boxes:
            sources = {source for _, source in self.tables.values()}
            self.boxes = {key: boxes for key, boxes in self.boxes.items() if key[0] in sources}
