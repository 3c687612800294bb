"""Whom to blame when time runs out: the work is booked to the axioms that cause it."""

from __future__ import annotations

from collections.abc import Sized

from dbd.logic.problem import Statement


class Account:
    """The `work` done for one statement, and the collections of rows that it has `made`."""

    __slots__ = ("made", "statement", "work")

    def __init__(self, statement: Statement) -> None:
        self.statement = statement
        self.work = 0
        self.made: list[Sized] = []
