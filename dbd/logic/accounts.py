"""Whom to blame when time runs out: the work of joins and of grounding is booked to the sentences that cause it."""

from __future__ import annotations

from _weakref import ref
from collections.abc import Sized

from dbd.logic.problem import Source, statement_of


class Account:
    __slots__ = ("_made", "_source", "work")

    def __init__(self, source: Source) -> None:
        self._source = source
        self._made: list[ref[Sized]] = []
        self.work = 0

    def count_rows_of(self, relation: Sized) -> None:
        """For as long as something else needs them."""
        if len(self._made) % 256 == 255:
            self._made = [reference for reference in self._made if reference() is not None]
        self._made.append(ref(relation))

    def __str__(self) -> str:
        statement = statement_of(self._source)
        place = f" ({statement.path}:{statement.line})" if statement.path else ""
        alive = [reference() for reference in self._made]  # a dead reference cannot be hashed
        rows = sum({id(made): len(made or ()) for made in alive}.values())
        return f"The dearest formula to join was {statement.name}{place}: {self.work:,} steps or more, {rows:,} rows."
