"""Certain answers by the chase: what an exact one derives is an answer, and what any model lacks is none."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from itertools import product

from dbd.analysis.question import Question
from dbd.analysis.task import Task
from dbd.engines.grounding.chase.clauses import NotHornError
from dbd.engines.grounding.chase.dependencies import Dependencies, Translation
from dbd.engines.grounding.chase.engine import attempts
from dbd.engines.grounding.chase.model import current
from dbd.engines.grounding.chase.run import Chase
from dbd.logic.formulas import And, Atom, Exists, Not, Row, each_row
from dbd.logic.terms import Constant, Symbol

IDLE_ROUNDS = 8  # without a new answer; after that the other engines get their turn


class ChasedAnswers:
    """When `answers` ends, no other tuple is an answer but those that are `open`. None stands for any."""

    def __init__(self, dependencies: Dependencies, answer: Symbol) -> None:
        self._dependencies = dependencies
        self._answer = answer
        self.is_contradictory = False
        self.open: list[Row] | None = None

    def answers(self) -> Iterator[Row]:
        found: set[Row] = set()
        last_news = 0
        for chase, rounds in attempts(self._dependencies):
            has_ended = chase.run(rounds)
            if chase.has_conflict:
                self.is_contradictory = chase.is_exact
            else:
                rows = [row for row in self._rows(chase) if row not in found]
                if chase.is_exact:
                    yield from rows
                    found.update(rows)
                    last_news = chase.rounds if rows else last_news
                if has_ended and self._dependencies.is_decisive:
                    self.open = rows
                self.open = self.open and [row for row in self.open if row not in found]
            if (has_ended and chase.is_exact) or self.open == [] or (rounds or 0) > last_news + IDLE_ROUNDS:
                return

    def _rows(self, chase: Chase) -> Iterator[Row]:
        count = self._dependencies.task.domain_axioms.constant_count
        rows = each_row(current(chase, self._answer).rows(), self._answer.arity)
        if not self._dependencies.merges:
            return (row for row in rows if max(row) < count)
        members: dict[int, list[Constant]] = {}
        for constant, leader in enumerate(chase.classes.leaders(array("i", range(count)))):
            members.setdefault(leader, []).append(Constant(constant))
        return (spelt for row in rows for spelt in product(*[members.get(cell, ()) for cell in row]))


def chased_answers(task: Task, question: Question) -> ChasedAnswers | None:
    """None unless the rules are Horn, and invent or merge elements. Grounding does the rest better."""
    answer = Atom(task.problem.signature.fresh_symbol("sP", len(question.variables)), question.variables)
    inquiry = task.asking(Exists(question.variables, And((question.body, Not(answer)))))
    if inquiry.split.theory.closed:
        return None
    try:
        dependencies = Translation(inquiry).finish()
    except NotHornError:
        return None
    return ChasedAnswers(dependencies, answer.predicate) if dependencies.invents or dependencies.merges else None
