"""The first stage: read the text and the tables once, say what is doubtful, and make any number of problems."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from dbd.formats.tptp.decoding import read_bytes
from dbd.formats.tptp.reader import parse_untranslated
from dbd.logic.caching import cached_property
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InputError
from dbd.logic.hints import TYPE_CHECKING
from dbd.logic.problem import Problem
from dbd.logic.sentences import Sentence, sentences_of
from dbd.logic.signature import Signature
from dbd.logic.terms import Symbol
from dbd.pipeline.doubting import UNUSED, as_warnings, role_warnings, warn
from dbd.pipeline.request import Inputs
from dbd.pipeline.result import Recorder

if TYPE_CHECKING:
    from dbd.analysis.doubts.doubts import Doubts
    from dbd.analysis.table import Table


class Loaded:
    """`problem` is as it was read. Engines add to a signature, so only the first `copy` gets the original."""

    def __init__(self, inputs: Inputs, deadline: Deadline, recorder: Recorder) -> None:
        self.inputs = inputs._replace(text=None, tables=())
        self.strict_path = inputs.path if inputs.is_strict else None
        self.warnings: list[str] = []  # those that hold whatever is asked
        self.tables: dict[Symbol, Table] = {}
        self.labels: dict[Symbol, str] = {}  # of the tables, as they were given
        text = read_bytes(inputs.path) if inputs.text is None else inputs.text
        self.problem = problem = parse_untranslated(text, inputs.path, None, deadline)
        del text
        self.warnings += role_warnings(problem)
        if inputs.objective:
            from dbd.formats.tptp.typed import set_objective

            set_objective(problem, *inputs.objective, deadline)
        self._has_formulas = bool(problem.axioms or problem.facts or problem.conjectures or inputs.objective)
        self._text = problem.copied(problem.signature)
        self._text_predicates, self.text_count = list(problem.signature.predicates), len(problem.signature.names)
        self._text_functions = dict(problem.signature.functions)
        self._table_names: list[str] = []
        if inputs.tables:
            self._add_tables(inputs, deadline, recorder)
        self._finish(deadline)
        if inputs.tables:
            spellings = map(problem.signature.names.spelling, range(self.text_count))
            self.warnings += as_warnings(
                [*self.doubts.lookalikes(spellings, bool(problem.numeric), True), *self.doubts.of_axioms()]
            )

    def _finish(self, deadline: Deadline) -> None:
        if self.problem.typed:
            from dbd.analysis.sorts.relativisation import relativise

            relativise(self.problem, deadline)
        signature = self.problem.signature
        self._constant_count = len(signature.names)
        self._predicates, self._functions = dict(signature.predicates), dict(signature.functions)
        self._is_pristine = True

    def _add_tables(self, inputs: Inputs, deadline: Deadline, recorder: Recorder) -> None:
        from dbd.analysis.assumptions.predicates import split_arity
        from dbd.analysis.doubts.rows import empty_cells, row_doubts
        from dbd.formats.tables.loading import declare, read_table

        for label, source in inputs.tables:
            name, table = read_table(self.problem, label, source, inputs.layout, deadline)
            doubts = list(row_doubts(self.problem.signature.names, table)) if table.width else []
            try:
                declare(self.problem, name, table, inputs.notation)
            except InputError as error:  # a bad cell may be in a row that is no data
                place = f"{error.path}:{error.line}: "
                causes = [doubt.removeprefix(place) for doubt in doubts if doubt.startswith(place)]
                raise InputError(error.path, error.line, error.column, next(iter(causes), error.cause)) from None
            recorder.describe(table.description(name))
            predicate = Symbol(split_arity(name)[0], table.width)
            self.tables[predicate], self.labels[predicate] = table, label
            self._table_names.append(name)
            self.warnings += as_warnings([*doubts, *empty_cells(self.problem.signature.names, table)])

    def renewed(self, deadline: Deadline) -> Loaded:
        """As if the text and the present rows of the tables were read now, with no constant that has left them."""
        from copy import copy

        from dbd.formats.tables.loading import declare

        new, old, signature = copy(self), self.problem.signature.names, self._signature(self.text_count, deadline)
        signature.predicates, signature.functions = dict.fromkeys(self._text_predicates), dict(self._text_functions)
        new.problem, new.tables = self._text.copied(signature), {}
        vars(new).pop("doubts", None)
        for name, (predicate, table) in zip(self._table_names, self.tables.items(), strict=True):
            deadline.check()
            new.tables[predicate] = own = copy(table)
            own.rows, own.remarks = signature.names.adopt(old, table.rows), table.remarks[:]
            declare(new.problem, name, own, self.inputs.notation)
        new._finish(deadline)
        return new

    @cached_property
    def doubts(self) -> Doubts:
        return self.doubts_from(sentences_of(self.problem.typed or self.problem, gather=True))

    def doubts_from(self, sentences: list[Sentence]) -> Doubts:
        from dbd.analysis.doubts.doubts import Doubts

        completed: list[Symbol] = []
        for name in self.inputs.complete:
            from dbd.analysis.assumptions.predicates import predicates_named

            completed += predicates_named(self.problem, name)
        return Doubts(self.problem.signature.names, sentences, self.tables, completed, self.inputs.closed_domain)

    def warn_of_questions(self, recorder: Recorder, sentences: list[Sentence] | None = None) -> None:
        """The `sentences` of a copy save finding them again."""
        written = self.problem.typed or self.problem
        if written.conjectures:
            is_changed = self.tables or self.problem.typed or self.inputs.complete or self.inputs.closed_domain
            doubts = self.doubts if sentences is None or is_changed else self.doubts_from(sentences)
            found = (doubt for each in written.conjectures for doubt in doubts.of_question(each.formula, each))
            warn(as_warnings(dict.fromkeys(found)), recorder, self.strict_path)

    def unused_tables(self, asked: Iterable[Symbol] = ()) -> Iterator[str]:
        """Warnings, where these predicates are in use beside those of the text."""
        used = [*self._text_predicates, *asked]
        for name in self._table_names:
            from dbd.analysis.assumptions.predicates import named_among, suggestion

            if not named_among(used, name):
                yield f"{UNUSED}{name}{suggestion(used, name) or '.'}"

    def copy(self, deadline: Deadline) -> Problem:
        """The problem, to be changed at will."""
        is_first, self._is_pristine = self._is_pristine, False
        return self.problem.copied(
            self.problem.signature if is_first else self._signature(self._constant_count, deadline)
        )

    def _signature(self, count: int, deadline: Deadline) -> Signature:
        deadline.check()
        signature = self.problem.signature.with_first(count)
        signature.predicates, signature.functions = dict(self._predicates), dict(self._functions)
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
        warn([*empty, *self.unused_tables(), *self.warnings], recorder, self.strict_path)
        problem = self.copy(deadline)
        for note in self.assume(problem, deadline):
            recorder.note(note)
        return problem


def load(inputs: Inputs, deadline: Deadline, recorder: Recorder) -> Problem:
    loaded = Loaded(inputs, deadline, recorder)
    problem = loaded.whole(deadline, recorder)
    loaded.warn_of_questions(recorder)
    return problem
