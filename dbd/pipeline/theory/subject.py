"""A query to a store of axioms, as the subject of a request."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import AbstractContextManager

from dbd.analysis.sorts.relativisation import relativise
from dbd.analysis.task import Task
from dbd.logic.arithmetic import numeral_sort
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import Exists, Forall, Formula
from dbd.logic.hints import TYPE_CHECKING
from dbd.logic.terms import variable_name
from dbd.logic.traversal import Vocabulary, children
from dbd.pipeline.doubting import UNUSED, as_warnings, warn
from dbd.pipeline.request import Request
from dbd.pipeline.result import Ending, Recorder, Result
from dbd.pipeline.subjects import Asked, Subject
from dbd.pipeline.theory.analysis import MOST_WEAR, PLAN_WEAR, SEARCH_WEAR, open_instance
from dbd.pipeline.theory.queries import PATH, cell_spellings, question_in
from dbd.pipeline.theory.store import Store, remember
from dbd.pipeline.theory.typed_queries import needs_types, put_query

if TYPE_CHECKING:
    from dbd.pipeline.theory.live import Evaluated


def query_to(store: Store, text: str, where: Mapping[str, object]) -> Subject:
    """`where` gives free variables of the formula cells as values."""
    if not isinstance(text, str):
        raise TypeError(f"expected a formula as text, not {type(text).__name__}")
    has_numbers = store.loaded.problem.numeric or ("$" in text and needs_types(text))
    return (NumberQuery if has_numbers else Query)(store, text, where)


class _Asking(Subject):
    name = "query"

    def __init__(self, store: Store, text: str, where: Mapping[str, object]) -> None:
        self.is_deep = store.is_deep
        self._store = store
        self._text = text
        self._where = where

    def reserved(self, deadline: Deadline) -> AbstractContextManager[object]:
        return self._store.reserved(deadline)

    def _report(self, doubts: list[str], assumptions: list[str], recorder: Recorder) -> None:
        """Other queries may use the tables that this one does not."""
        loaded = self._store.loaded
        for note in (*[doubt for doubt in doubts if doubt.startswith(UNUSED)], *loaded.warnings):
            recorder.note(note)
        warn([doubt for doubt in doubts if not doubt.startswith(UNUSED)], recorder, loaded.strict_path and PATH)
        for note in assumptions:
            recorder.note(note)


class NumberQuery(_Asking):
    def load(self, request: Request, deadline: Deadline, recorder: Recorder) -> None:
        store = self._store
        if store.has_numerals or store.loaded.inputs.closed_domain:
            store.renew(deadline)
        problem = (branches := store.branches(deadline)).branch()
        query, names = (
            put_query(problem, self._text, self._where, request.wants_answers, deadline),
            problem.signature.names,
        )
        relativise(problem, deadline)
        doubts = store.doubts_of(
            query, names, [s for s in map(names.spelling, Vocabulary([query]).constants) if not numeral_sort(s)]
        )
        self._report(doubts, store.loaded.assume(problem, deadline), recorder)
        self._task = branches.task(problem, deadline)

    def task(self) -> Task:
        return self._task

    def question(self) -> Asked:
        return question_in(self._task.problem.conjectures[0].formula), self._task, None


class Query(_Asking):
    def __init__(self, store: Store, text: str, where: Mapping[str, object]) -> None:
        super().__init__(store, text, where)
        self._given = tuple(where)
        self._cells = cell_spellings(where)

    def _key(self, request: Request) -> tuple[object, ...]:
        return self._text, request.engine, request.depth, *self._given, *self._cells

    def recall(self, request: Request) -> Result | None:
        if (
            request.wants_answers
            or request.wants_evidence
            or not (known := self._store.verdicts.get(self._key(request)))
        ):
            return None
        result = Result(known[0], known[2])
        result.statistics["engine"] = known[1]
        return result

    def remember(self, request: Request, result: Result) -> None:
        if result.is_decided and not (request.wants_answers or request.wants_evidence):
            known = result.status, result.statistics.get("engine"), result.notes[:]
            remember(self._store.verdicts, self._key(request), known)

    def spoil(self) -> None:
        self._store.analysis.wear += MOST_WEAR + 1

    def load(self, request: Request, deadline: Deadline, recorder: Recorder) -> None:
        store = self._store
        self._deadline, self._wants_evidence = deadline, request.wants_evidence
        self._live = self._evaluated(request, deadline) if store.is_changed else None
        if not self._live:
            store.renew(deadline)
            store.begin(deadline)
        self._form, spellings, doubts = store.read(self._text, self._given, request.wants_answers)
        self._spellings = spellings + self._cells
        self._values = [] if self._live else store.analysis.values(self._spellings)
        new = [value for value in self._values if isinstance(value, str)]
        if self._cells and (new or self._live):
            doubts = list(dict.fromkeys(doubts + as_warnings(store.loaded.doubts.lookalikes(self._cells))))
        if doubts or store.loaded.warnings or store.assumptions:
            self._report(doubts, store.assumptions, recorder)
        if self._live:
            return
        self._fits = self._fits_analysis(bool(new))
        self._may_look_up = self._fits and not request.wants_evidence and request.engine is None

    def _evaluated(self, request: Request, deadline: Deadline) -> Evaluated | None:
        from dbd.pipeline.theory.live import evaluated

        if request.wants_evidence or request.engine:
            return None
        form, spellings, _ = self._store.read(self._text, self._given, request.wants_answers)
        return evaluated(self._store, form, spellings + self._cells, request, deadline)

    def list_answers(self, status: str, limit: int | None, recorder: Recorder) -> None:
        if not self._live:
            return super().list_answers(status, limit, recorder)
        _, variables, cells = self._live
        words = map(self._store.loaded.problem.signature.names.spelling, cells)
        rows = list(zip(*[words] * len(variables), strict=True))
        recorder.open_answers(tuple([variable_name(variable) for variable in variables]))
        recorder.answer(rows[:limit])
        return recorder.close_answers((Ending.LIMIT if limit and len(rows) > limit else Ending.COMPLETE).value)

    def _fits_analysis(self, has_new_constants: bool) -> bool:
        """Whether the query leaves the axioms as they were analysed. Evidence that quotes it cannot generalise it."""
        store = self._store
        if not store.analysis.knows_symbols(self._form):
            return False
        if has_new_constants:
            return not (self._wants_evidence or store.is_typed or store.analysis.task.domain_axioms.closure)
        if store.is_typed:
            if _has_quantifier(self._form.formula):
                return False
            store.check_types(open_instance(self._form, self._values), self._deadline)
        return True

    def look_up(self) -> str | None:
        if self._live:
            return self._live.status
        return self._store.analysis.evaluate(self._form, self._values) if self._may_look_up else None

    def task(self) -> Task:
        analysis = self._store.analysis
        if self._fits:
            analysis.wear += SEARCH_WEAR
            return analysis.task.asking(analysis.sentence(self._form, self._values), self._wants_evidence)
        problem = self._store.with_query(self._form, self._spellings, self._deadline)
        self._own_task = Task(problem, self._deadline, self._wants_evidence)
        return self._own_task

    def question(self) -> Asked:
        if not self._fits:
            return question_in(self._own_task.problem.conjectures[0].formula), self._own_task, None
        analysis = self._store.analysis
        analysis.wear += PLAN_WEAR
        question = analysis.question(question_in(open_instance(self._form, self._values)), self._values)
        return question, analysis.task, analysis.frames()


def _has_quantifier(formula: Formula) -> bool:
    return isinstance(formula, (Exists, Forall)) or any(map(_has_quantifier, children(formula)))
