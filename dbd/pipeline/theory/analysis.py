"""Axioms that have been analysed, and the plans of the queries that they have been asked.

A constant that the axioms lack is generalised, so it need not join the signature:

    A |= F(c)      if and only if   A |= ![C]: F(C)
    A |= F("c")    if and only if   A |= ![C]: (C is none of the distinct objects of A => F(C))
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from dbd.analysis.definitions.split import Split
from dbd.analysis.frames import Frames
from dbd.analysis.question import Question
from dbd.analysis.task import Task
from dbd.datalog.database import Query
from dbd.datalog.program import Tables
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import Forall, Formula, Implies, Not, OneOf, conjoin, equation
from dbd.logic.problem import Problem
from dbd.logic.terms import Constant, Term, Variable
from dbd.logic.traversal import Vocabulary
from dbd.pipeline.theory.queries import Form

# Queries leave memoised rows, plans and fresh symbols behind. These say about how much, and how much is let be.
LOOKUP_WEAR, PLAN_WEAR, SEARCH_WEAR, MOST_WEAR = 1, 500, 2500, 1_000_000

Value = Constant | str
"""A constant of the axioms, or the spelling of a new one."""


class _Plan:
    """A formula with inputs, planned for the frames of one split."""

    def __init__(self, frames: Frames, formula: Formula, inputs: Sequence[Variable]) -> None:
        self._theory = frames.theory
        self._proving: list[int] | None = None
        self._refuting: list[int] = []
        if frames.can_evaluate(Vocabulary([formula])):
            self._proving, self._refuting = frames.proving(formula), frames.refuting(formula)
        sizes = sorted({*(self._proving or ()), *self._refuting})
        self._queries: dict[int, Query] = {size: self._theory.frame(size).query(formula, inputs) for size in sizes}

    def status(self, constants: Sequence[int]) -> str | None:
        if not self._theory.domain.are_names(constants):
            return None
        failing = [size for size, query in self._queries.items() if not query.holds(constants)]
        if self._proving and not any(size in self._proving for size in failing):
            return "Theorem"
        return "CounterSatisfiable" if any(size in self._refuting for size in failing) else None


class Analysis:
    """`wear` estimates what queries have left behind."""

    def __init__(self, problem: Problem, deadline: Deadline) -> None:
        self.task = Task(problem, deadline)
        self.wear = 0
        self._signature = problem.signature
        self._distinct_objects = problem.signature.names.distinct_objects()
        self._frames: dict[Split, Frames] = {}
        self._plans: dict[tuple[Frames, Form, tuple[object, ...]], _Plan] = {}
        next(self.frames())

    def frames(self) -> Iterator[Frames]:
        for split in self.task.splits:
            if split not in self._frames:
                self._frames[split] = Frames(split)
            yield self._frames[split]

    def tables(self) -> Tables:
        """Those that queries have read, with their indexes."""
        return {key: table for split in self._frames for key, table in split.theory.program.tables.items()}

    def knows_symbols(self, form: Form) -> bool:
        known = self._signature
        return form.predicates.keys() <= known.predicates.keys() and form.functions.keys() <= known.functions.keys()

    def values(self, spellings: Sequence[str]) -> list[Value]:
        """An engine's own constant is as new as any other."""
        find, count = self._signature.names.find, self.task.domain_axioms.constant_count
        return [c if (c := find(spelling)) is not None and c < count else spelling for spelling in spellings]

    def evaluate(self, form: Form, values: list[Value]) -> str | None:
        """The status of a query, if the complete theory settles it."""
        self.wear += LOOKUP_WEAR
        constants = [value for value in values if not isinstance(value, str)]
        pattern: tuple[object, ...] = ()
        if len(constants) < len(values):
            pattern = tuple([isinstance(v, str) and (values.index(v), _is_distinct_object(v)) for v in values])
        for frames in self.frames():
            if frames.is_contradictory:
                return "ContradictoryAxioms"
            if (plan := self._plans.get((frames, form, pattern))) is None:
                self.wear += PLAN_WEAR
                inputs = [v for v, value in zip(form.inputs, values, strict=True) if not isinstance(value, str)]
                formula = self._generalised(form.instance(_terms(values, form.inputs)), values)
                plan = self._plans[frames, form, pattern] = _Plan(frames, formula, inputs)
            if status := plan.status(constants):
                return status
        return None

    def sentence(self, form: Form, values: list[Value]) -> Formula:
        """A sentence over the constants of the axioms that they entail exactly if they entail the query."""
        return self._generalised(open_instance(form, values), values)

    def question(self, question: Question, values: list[Value]) -> Question:
        """Likewise for a question about an `open_instance`."""
        return Question(question.variables, self._generalised(question.body, values))

    def _generalised(self, formula: Formula, values: list[Value]) -> Formula:
        new = {value: _variable(values, value) for value in values if isinstance(value, str)}
        objects = [variable for spelling, variable in new.items() if _is_distinct_object(spelling)]
        apart: list[Formula] = [Not(equation(left, right)) for left, right in combinations(objects, 2)]
        apart += [Not(OneOf((variable,), self._distinct_objects)) for variable in objects if self._distinct_objects]
        if apart:
            formula = Implies(conjoin(apart), formula)
        return Forall(tuple(new.values()), formula) if new else formula


def open_instance(form: Form, values: list[Value]) -> Formula:
    """The query, with a free variable for each new constant."""
    return form.instance([_variable(values, value) if isinstance(value, str) else value for value in values])


def _terms(values: list[Value], inputs: Sequence[Variable]) -> list[Term]:
    return [_variable(values, v) if isinstance(v, str) else term for v, term in zip(values, inputs, strict=True)]


def _variable(values: list[Value], spelling: str) -> Variable:
    return f"New'{values.index(spelling)}"


def _is_distinct_object(spelling: str) -> bool:
    return spelling[0] in '"-0123456789'
