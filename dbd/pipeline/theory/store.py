"""Axioms that stay loaded and analysed between requests, with the queries that they have been asked."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from threading import TIMEOUT_MAX, Lock

from dbd.logic._names import Names
from dbd.logic.deadline import Deadline, OutOfTimeError
from dbd.logic.formulas import Formula
from dbd.logic.hints import TYPE_CHECKING, TypeVar
from dbd.logic.nesting import has_room, with_room
from dbd.logic.problem import Problem
from dbd.logic.traversal import universal_closure
from dbd.pipeline.doubting import as_warnings, warn
from dbd.pipeline.loading import Loaded
from dbd.pipeline.request import Inputs
from dbd.pipeline.result import Recorder
from dbd.pipeline.theory.analysis import MOST_WEAR, PLAN_WEAR, Analysis
from dbd.pipeline.theory.queries import Form, parse_query, query_statement, question_in

if TYPE_CHECKING:
    from dbd.pipeline.theory.branches import Branches

MOST_REMEMBERED = 10_000  # texts of queries, and as many verdicts
LEAST_PATIENCE, CELLS_FOR_A_QUERY = 8, 5000  # analysing so many cells costs what a query without an analysis does

Kept = TypeVar("Kept")
Key = tuple[object, ...]


class Store:
    """`notes` has the warnings and assumptions that hold whatever is asked. Whoever uses it has it `reserved`.

    If it `is_changed`, tables have changed since the `analysis`, and only `renew` makes that of use again.
    """

    def __init__(self, inputs: Inputs, deadline: Deadline) -> None:
        self._lock = Lock()
        self._texts: dict[Key, tuple[Form, list[str], list[str]]] = {}
        self.changes = 0
        self._has_doubts = False  # about a text, which new rows may remove
        self.verdicts: dict[Key, tuple[str, object, list[str]]] = {}
        loaded = Loaded(inputs, deadline, Recorder())
        warn(loaded.warnings, Recorder(), loaded.strict_path)
        self.is_typed = loaded.problem.typed is not None
        self.has_numerals = loaded.problem.signature.names.has_numeral(loaded.text_count)
        self._take(loaded, deadline)
        self.notes = loaded.warnings + self.assumptions

    def _take(self, loaded: Loaded, deadline: Deadline) -> None:
        loaded.problem.conjectures = []
        if loaded.problem.typed:
            loaded.problem.typed.conjectures, loaded.problem.typed.objective = [], None
        self.loaded = loaded
        self.is_changed = False
        self._patience = 0
        self._branches: Branches | None = None
        try:
            with_room(lambda: self._analyse(deadline), deadline)
        except BaseException:
            self.is_changed = True
            raise

    def renew(self, deadline: Deadline) -> None:
        if self.is_changed:
            self._take(self.loaded.renewed(deadline), deadline)

    def leave_analysis(self, branches: Branches) -> None:
        self.is_changed, self._branches = True, branches

    def note_change(self) -> None:
        self.verdicts.clear()
        self.changes += 1
        if self._has_doubts:
            self._texts, self._has_doubts = {key: known for key, known in self._texts.items() if not known[2]}, False
        cells = sum(len(table.rows) for table in self.loaded.tables.values())
        self._patience = LEAST_PATIENCE + cells // CELLS_FOR_A_QUERY

    def may_stay_changed(self) -> bool:
        """For one more query. Once the queries since the last change have cost what an analysis does, it is due."""
        self._patience -= 1
        return self._patience >= 0 and not (self.has_numerals or self.loaded.inputs.closed_domain)

    def _analyse(self, deadline: Deadline) -> None:
        problem = self.loaded.copy(deadline)
        self.assumptions = self.loaded.assume(problem, deadline)
        if not problem.numeric:
            self.analysis = Analysis(problem, deadline)
        self.is_deep = has_room()
        self._forms: dict[Key, tuple[Form, list[str]]] = {}
        self._texts = {}

    @contextmanager
    def reserved(self, deadline: Deadline) -> Iterator[None]:
        if not self._lock.acquire(timeout=max(0.0, min(deadline.remaining(), TIMEOUT_MAX))):
            raise OutOfTimeError
        try:
            yield
        finally:
            self._lock.release()

    def branches(self, deadline: Deadline) -> Branches:
        """Beside an analysis, they have constants of their own."""
        if self._branches is None:
            from dbd.pipeline.theory.branches import Branches

            is_free = self.is_changed or self.loaded.problem.numeric
            self._branches = Branches(
                self.loaded.problem if is_free else self.loaded.copy(deadline), self.loaded.inputs.path
            )
        return self._branches

    def begin(self, deadline: Deadline) -> None:
        """Ready the analysis for a request; it is made anew if it is worn."""
        if self.analysis.wear > MOST_WEAR:
            self._analyse(deadline)
        self.analysis.task.budget.deadline = deadline

    def read(self, text: str, given: tuple[str, ...], is_question: bool) -> tuple[Form, list[str], list[str]]:
        """The form of a query, the spellings of its constants, and the warnings about it."""
        if (found := self._texts.get((text, given, is_question))) is None:
            formula, signature = parse_query(text, given, self.is_typed)
            if (known := self._forms.get((formula, given, is_question))) is None:
                form = Form(formula, signature, given, is_question)
                if is_question:
                    question_in(form.formula)
                known = self._forms[formula, given, is_question] = form, [*self.loaded.unused_tables(form.predicates)]
                self.analysis.wear += PLAN_WEAR
            spellings = list(map(signature.names.spelling, range(len(signature.names))))
            found = known[0], spellings, known[1] + (doubts := self.doubts_of(formula, signature.names, spellings))
            self._has_doubts |= bool(doubts)
            remember(self._texts, (text, given, is_question), found)
        return found

    def doubts_of(self, query: Formula, names: Names, spellings: list[str]) -> list[str]:
        """Its free variables have values that are not looked at: a program may ask about anyone."""
        doubts = self.loaded.doubts
        lookalikes = doubts.lookalikes(spellings, self.loaded.problem.numeric is not None)
        return as_warnings([*lookalikes, *doubts.of_question(universal_closure(query), query_statement(query), names)])

    def with_query(self, form: Form, spellings: list[str], deadline: Deadline) -> Problem:
        """What a file would give that held the axioms and the query. It shares nothing that engines change."""
        problem = self.loaded.copy(deadline)
        signature = problem.signature
        signature.predicates |= form.predicates
        signature.functions |= form.functions
        query = form.instance([signature.names.intern(spelling) for spelling in spellings])
        (problem.typed or problem).conjectures = [query_statement(query)]
        if problem.typed:
            from dbd.analysis.sorts.relativisation import relativise

            relativise(problem, deadline)
        self.loaded.assume(problem, deadline)
        return problem

    def check_types(self, query: Formula, deadline: Deadline) -> None:
        """Of a sentence over the symbols of the axioms."""
        from dbd.analysis.sorts.type_check import Typing

        problem = self.loaded.problem
        assert problem.typed
        typed = problem.typed.copied(problem.signature)
        typed.axioms, typed.facts, typed.conjectures = [], [], [query_statement(query)]
        Typing(typed, deadline)


def remember(memory: dict[Key, Kept], key: Key, value: Kept) -> None:
    if len(memory) >= MOST_REMEMBERED:
        memory.clear()
    memory[key] = value
