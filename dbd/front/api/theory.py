"""Axioms that are loaded once and asked many things."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias, TypedDict, Unpack

from dbd.evidence.explain.report import Explanation
from dbd.front.api.inputs import Empty, Source, Tables, inputs_of, notation_of
from dbd.logic.deadline import Deadline
from dbd.pipeline.doubting import UNUSED
from dbd.pipeline.request import Extent, Limits, Request, TableSource
from dbd.pipeline.result import WARNING, Recorder, Result
from dbd.pipeline.run import run
from dbd.pipeline.theory.store import Store
from dbd.pipeline.theory.subject import query_to
from dbd.pipeline.usage import deadline_within

Where: TypeAlias = Mapping[str, object]


class LimitArguments(TypedDict, total=False):
    """As for `dbd.prove`."""

    time_limit: float | None
    cpu_limit: float | None
    memory_limit: float | None
    cores: int


class UndecidedError(Exception):
    """A plain answer was asked for, and `result` has none."""

    def __init__(self, message: str, result: Result) -> None:
        super().__init__(message)
        self.result = result


class Theory:
    """TPTP axioms, as text or a path, with tables. Conjectures among them are ignored.

    A query is a formula. `where` gives its free variables values, which are cells: `{"U": "Ann"}` makes U the distinct
    object `"Ann"`. Threads may share a theory; their queries take turns. Bad input raises `ProblemError`. Loading
    raises `OutOfTimeError` after `time_limit` seconds, and `MemoryError` once it has taken `memory_limit` MiB.
    """

    def __init__(
        self,
        source: Source = "",
        *,
        tables: Tables | None = None,
        complete: Iterable[str] = (),
        closed_domain: bool = False,
        time_limit: float | None = None,
        memory_limit: float | None = None,
        date_order: str | None = None,
        decimal: str | None = None,
        empty: Empty = None,
        strict: bool = False,
    ) -> None:
        deadline = deadline_within(Limits(time_limit, None, memory_limit).checked())
        inputs = inputs_of(source, tables, complete, closed_domain, notation_of(date_order, decimal, empty))
        self._store = Store(inputs._replace(is_strict=strict), deadline)
        self.notes = self._store.notes

    def add(self, table: str, rows: TableSource) -> int:
        """Add rows to a table, in any form that `tables` takes. Returns how many were new."""
        return self._change(table, rows, True)

    def remove(self, table: str, rows: TableSource) -> int:
        """Remove rows from a table. Returns how many were there."""
        return self._change(table, rows, False)

    def _change(self, table: str, rows: TableSource, adds: bool) -> int:
        from dbd.pipeline.theory.changes import change

        with self._store.reserved(deadline := Deadline()):
            return change(self._store, table, rows, adds, deadline)

    def ask(
        self,
        query: str,
        where: Where | None = None,
        *,
        answers: bool = False,
        answer_limit: int | None = None,
        proof: bool = False,
        engine: str | None = None,
        depth: int | None = None,
        **limits: Unpack[LimitArguments],
    ) -> Result:
        """Decide whether the axioms entail the query.

        With `answers`, find the certain values of its free variables, or else of the variables of its outermost `?`.
        """
        subject = query_to(self._store, query, where or {})
        return run(Request(subject, Limits(**limits), engine, depth, proof, answers, answer_limit).checked())

    def entails(self, query: str, where: Where | None = None, **limits: Unpack[LimitArguments]) -> bool:
        """True if the query follows from the axioms, False if it does not; otherwise it raises `UndecidedError`."""
        result = _warned(self.ask(query, where, **limits), 3)
        if not result.is_decided:
            raise UndecidedError(f"the query ended in {result.status}", result)
        return bool(result)

    def answers(
        self, query: str, where: Where | None = None, *, limit: int | None = None, **limits: Unpack[LimitArguments]
    ) -> list[tuple[str, ...]]:
        """The certain answers as rows of cells: all, or `limit` of them; otherwise it raises `UndecidedError`."""
        return self._answered(query, where, limit, limits).rows

    def _answered(self, query: str, where: Where | None, limit: int | None, limits: LimitArguments) -> Result:
        result = _warned(self.ask(query, where, answers=True, answer_limit=limit, **limits), 4)
        if not result.has_all_answers and len(result.answers) != limit:
            raise UndecidedError(
                " ".join([f"the answers cannot all be listed: {result.status}.", *result.notes]), result
            )
        return result

    def frame(
        self, query: str, where: Where | None = None, *, library: str = "pandas", **limits: Unpack[LimitArguments]
    ) -> Any:
        """All certain answers, sorted, as a frame of "pandas", "polars" or "pyarrow"; or it raises `UndecidedError`."""
        return self._answered(query, where, None, limits).frame(library=library)

    def explain(self, query: str, where: Where | None = None, **limits: Unpack[LimitArguments]) -> Explanation:
        """The answer and the reason for it, as `dbd explain` ends; or it raises `UndecidedError`. It is a `str`."""
        request = Request(query_to(self._store, query, where or {}), Limits(**limits), explanation=Extent.REASON)
        result = run(request.checked(), recorder := Recorder())
        if not result.is_decided or not recorder.is_whole or result.explanation is None:
            raise UndecidedError(" ".join([f"the query ended in {result.status}.", *result.notes]), result)
        return result.explanation


def _warned(result: Result, level: int) -> Result:
    """A plain answer has no notes, so its warnings become Python's."""
    for warning in result.warnings if result.notes else ():
        if not warning.startswith(UNUSED):
            warnings.warn(warning.removeprefix(WARNING), stacklevel=level)
    return result
