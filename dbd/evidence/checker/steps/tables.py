"""Sets of rows, shared and indexed, so that a step pays only for the rows of a large table that concern it."""

from __future__ import annotations

from collections.abc import Iterable

from dbd.evidence.checker.steps.terms import Terms
from dbd.logic._names import Names
from dbd.logic.terms import Term


class Table:
    """Tables with the same rows are the same object."""

    __slots__ = ("indexes", "members", "rows")

    def __init__(self, rows: list[Terms], members: frozenset[Terms]) -> None:
        self.rows = rows
        self.members = members
        self.indexes: dict[int, dict[Term, list[Terms]] | None] = {}


class Tables:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._known: dict[frozenset[Terms], Table] = {}

    def of(self, rows: Iterable[Terms]) -> Table:
        listed = list(dict.fromkeys(rows))
        members = frozenset(listed)
        return self._known.setdefault(members, Table(listed, members))

    def has_only_objects(self, table: Table) -> bool:
        return all(self._index(table, column) is not None for column in range(len(table.rows[0])))

    def select(self, table: Table, column: int, value: Term) -> Table | None:
        """The rows with this distinct object in the column, less the column; None if other constants are in it."""
        index = self._index(table, column)
        return None if index is None else self.of([row[:column] + row[column + 1 :] for row in index.get(value, ())])

    def _index(self, table: Table, column: int) -> dict[Term, list[Terms]] | None:
        if column not in table.indexes:
            index: dict[Term, list[Terms]] = {}
            for row in table.rows:
                index.setdefault(row[column], []).append(row)
            are_objects = all(isinstance(key, int) and self._names.is_distinct_object(key) for key in index)
            table.indexes[column] = index if are_objects else None
        return table.indexes[column]
