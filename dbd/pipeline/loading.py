"""The first stage: read the text and the tables once, say what is doubtful, and make any number of problems."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator

from dbd.formats.tptp.decoding import read_bytes
from dbd.formats.tptp.reader import parse_untranslated
from dbd.logic.deadline import Deadline
from dbd.logic.hints import TYPE_CHECKING
from dbd.logic.problem import Problem
from dbd.logic.signature import Signature
from dbd.logic.terms import Symbol
from dbd.pipeline.request import Inputs
from dbd.pipeline.result import WARNING, Recorder

if TYPE_CHECKING:
    from dbd.formats.tables.suspicions import Lookalikes


class Loaded:
    """`problem` is as it was read. Engines add to a signature, so only the first `copy` gets the original."""

    def __init__(self, inputs: Inputs, deadline: Deadline, recorder: Recorder) -> None:
        self.inputs = inputs._replace(text=None, tables=())
        self.warnings: list[str] = []  # those that hold whatever is asked
        self.lookalikes: Lookalikes | None = None
        text = read_bytes(inputs.path) if inputs.text is None else inputs.text
        self.problem = problem = parse_untranslated(text, inputs.path, None, deadline)
        del text
        if inputs.objective:
            from dbd.formats.tptp.typed import set_objective

            set_objective(problem, *inputs.objective, deadline)
        self._has_formulas = bool(problem.axioms or problem.facts or problem.conjectures or inputs.objective)
        self._text_predicates = list(problem.signature.predicates)
        self._table_names = [name for name, _ in inputs.tables]
        if inputs.tables:
            self._add_tables(inputs, deadline, recorder)
        if problem.typed:
            from dbd.analysis.sorts.relativisation import relativise

            relativise(problem, deadline)
        signature = problem.signature
        self._constant_count = len(signature.names)
        self._predicates, self._functions = dict(signature.predicates), dict(signature.functions)
        self._is_pristine = True

    def _add_tables(self, inputs: Inputs, deadline: Deadline, recorder: Recorder) -> None:
        from dbd.formats.tables.loading import declare, read_file, read_rows
        from dbd.formats.tables.suspicions import Lookalikes, table_warnings

        problem, names, tables = self.problem, self.problem.signature.names, []
        count = len(names)
        for name, source in inputs.tables:
            if isinstance(source, (str, os.PathLike)):
                table = read_file(problem, name, os.fspath(source), deadline, *inputs.layout)
            else:
                table = read_rows(problem, name, source, deadline)
            tables.append(declare(problem, name, table, inputs.notation))
            recorder.describe(table.description(name))
            self.warnings += as_warnings(table_warnings(names, table))
        exempt = (
            [c for c in range(count) if names.spelling(c)[0] in "'-0123456789" or names.spelling(c)[1:2].isdigit()]
            if problem.numeric
            else ()
        )
        self.lookalikes = Lookalikes(names, tables, count, exempt)
        self.warnings += as_warnings(self.lookalikes.in_text())

    def unused_tables(self, asked: Iterable[Symbol] = ()) -> Iterator[str]:
        """Warnings, where these predicates are in use beside those of the text."""
        used = [*self._text_predicates, *asked]
        for name in self._table_names:
            from dbd.analysis.assumptions.predicates import named_among, suggestion

            if not named_among(used, name):
                yield f"{WARNING}the problem does not use the table {name}{suggestion(used, name) or '.'}"

    def copy(self, deadline: Deadline) -> Problem:
        """The problem, to be changed at will."""
        is_first, self._is_pristine = self._is_pristine, False
        return self.problem.copied(self.problem.signature if is_first else self._signature(deadline))

    def _signature(self, deadline: Deadline) -> Signature:
        signature, spelling = Signature(), self.problem.signature.names.spelling
        signature.predicates, signature.functions = dict(self._predicates), dict(self._functions)
        signature.introduced = set(self.problem.signature.introduced)
        for constant in range(self._constant_count):
            if constant % 4096 == 0:
                deadline.check()
            signature.names.intern(spelling(constant))
        return signature

    def assume(self, problem: Problem, deadline: Deadline) -> list[str]:
        """Add the assumptions to a copy, and return a note on each."""
        notes = []
        if self.inputs.closed_domain:
            from dbd.analysis.assumptions.closed_domain import close_domain

            notes.append(close_domain(problem, deadline))
        if self.inputs.complete:
            from dbd.analysis.assumptions.completion import complete_predicates

            notes += complete_predicates(problem, self.inputs.complete, deadline)
        return notes

    def whole(self, deadline: Deadline, recorder: Recorder) -> Problem:
        """A copy with its own conjectures and the assumptions, and all that there is to say of it."""
        empty = [] if self._has_formulas else as_warnings(["the problem has no formula"])
        for warning in (*empty, *self.unused_tables(), *self.warnings):
            recorder.note(warning)
        problem = self.copy(deadline)
        for note in self.assume(problem, deadline):
            recorder.note(note)
        return problem


def as_warnings(causes: Iterable[str]) -> list[str]:
    return [f"{WARNING}{cause}." for cause in causes]


def load(inputs: Inputs, deadline: Deadline, recorder: Recorder) -> Problem:
    return Loaded(inputs, deadline, recorder).whole(deadline, recorder)
