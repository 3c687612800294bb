"""Axioms that stay loaded and analysed between requests, with the queries that they have been asked."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from threading import TIMEOUT_MAX, Lock

from dbd.analysis.task import Task
from dbd.logic.deadline import Deadline, OutOfTimeError
from dbd.logic.formulas import Formula
from dbd.logic.hints import TypeVar
from dbd.logic.nesting import has_room, with_room
from dbd.logic.problem import Problem, Statement, TypedProblem
from dbd.pipeline.loading import Loaded
from dbd.pipeline.request import Inputs
from dbd.pipeline.result import Recorder
from dbd.pipeline.theory.analysis import MOST_WEAR, PLAN_WEAR, Analysis
from dbd.pipeline.theory.queries import PATH, Form, parse_query, question_in

MOST_REMEMBERED = 10_000  # texts of queries, and as many verdicts

Kept = TypeVar("Kept")
Key = tuple[object, ...]


class Store:
    """`notes` has the warnings and assumptions that hold whatever is asked. Whoever uses it has it `reserved`."""

    def __init__(self, inputs: Inputs, deadline: Deadline) -> None:
        self.loaded = loaded = Loaded(inputs, deadline, Recorder())
        loaded.problem.conjectures = []
        if loaded.problem.typed:
            loaded.problem.typed.conjectures, loaded.problem.typed.objective = [], None
        self.is_typed = loaded.problem.typed is not None
        self._lock = Lock()
        self.verdicts: dict[Key, tuple[str, object, list[str]]] = {}
        self._with_numbers: Problem | None = None
        self._first_task: Task | None = None
        with_room(lambda: self._analyse(deadline), deadline)
        self.notes = loaded.warnings + self.assumptions

    def _analyse(self, deadline: Deadline) -> None:
        problem = self.loaded.copy(deadline)
        self.assumptions = self.loaded.assume(problem, deadline)
        if problem.numeric:
            self._with_numbers = self.loaded.problem
        else:
            self.analysis = Analysis(problem, deadline)
        self.is_deep = has_room()
        self._forms: dict[Key, tuple[Form, list[str]]] = {}
        self._texts: dict[Key, tuple[Form, list[str], list[str]]] = {}

    @contextmanager
    def reserved(self, deadline: Deadline) -> Iterator[None]:
        if not self._lock.acquire(timeout=max(0.0, min(deadline.remaining(), TIMEOUT_MAX))):
            raise OutOfTimeError
        try:
            yield
        finally:
            self._lock.release()

    def with_numbers(self, deadline: Deadline) -> Problem:
        """The axioms as a problem with numbers. If they had none, it has constants of its own for numerals to join."""
        if self._with_numbers is None:
            problem = self._with_numbers = self.loaded.copy(deadline)
            problem.typed = problem.typed or TypedProblem(problem, [], {self.loaded.inputs.path: b""})
            problem.typed.has_numbers = True
        return self._with_numbers

    def number_task(self, problem: Problem, deadline: Deadline) -> Task:
        """It shares the tables and their indexes with those before."""
        first = self._first_task
        task = Task(problem, deadline, splits=first.splits if first else None)
        task.stock, self._first_task = first.numbers.stock if first and first.numbers else None, first or task
        return task

    def begin(self, deadline: Deadline) -> None:
        """Ready the analysis for a request; it is made anew if it is worn."""
        if self.analysis.wear > MOST_WEAR:
            self._analyse(deadline)
        self.analysis.task.budget.deadline = deadline

    def read(self, text: str, given: tuple[str, ...], is_question: bool) -> tuple[Form, list[str], list[str]]:
        """The form of a query, the spellings of its constants, and warnings of the tables that it leaves unused."""
        if (found := self._texts.get((text, given, is_question))) is None:
            formula, signature = parse_query(text, given, self.is_typed)
            if (known := self._forms.get((formula, given, is_question))) is None:
                form = Form(formula, signature, given, is_question)
                if is_question:
                    question_in(form.formula)
                known = self._forms[formula, given, is_question] = form, [*self.loaded.unused_tables(form.predicates)]
                self.analysis.wear += PLAN_WEAR
            found = known[0], list(map(signature.names.spelling, range(len(signature.names)))), known[1]
            remember(self._texts, (text, given, is_question), found)
        return found

    def with_query(self, form: Form, spellings: list[str], deadline: Deadline) -> Problem:
        """What a file would give that held the axioms and the query. It shares nothing that engines change."""
        problem = self.loaded.copy(deadline)
        signature = problem.signature
        signature.predicates |= form.predicates
        signature.functions |= form.functions
        query = form.instance([signature.names.intern(spelling) for spelling in spellings])
        (problem.typed or problem).conjectures = [_statement(query)]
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
        typed.axioms, typed.facts, typed.conjectures = [], [], [_statement(query)]
        Typing(typed, deadline)


def _statement(query: Formula) -> Statement:
    return Statement("query", "conjecture", query, path=PATH)


def remember(memory: dict[Key, Kept], key: Key, value: Kept) -> None:
    if len(memory) >= MOST_REMEMBERED:
        memory.clear()
    memory[key] = value
