"""Certain answers from any engine, by bisecting the candidates.

Tuples that were true in a model are likely answers, so a batch of them is first proved as a whole. Without a model,
a box of tuples is dropped as a whole if there is a model in which none of them is an answer. A proof attempt gets an
allowance of work, so one instance that no engine can decide does not hold up the others.
"""

from __future__ import annotations

from array import array
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import product
from math import prod

from dbd.analysis.question import Question
from dbd.analysis.task import Task
from dbd.engines.outcome import Finding
from dbd.logic.budget import MILLISECOND, OutOfWorkError, Work
from dbd.logic.formulas import Exists, Formula, Not, OneOf, Row, Rows, conjoin, disjoin
from dbd.logic.terms import Constant
from dbd.pipeline.turns import Turns

FIRST_WORK = 250 * MILLISECOND
BATCH = 64  # instances in one conjecture


class Bisection:
    """`gave_up`: some tuple is neither yielded nor ruled out. `is_contradictory`: every tuple is an answer."""

    def __init__(self, task: Task, question: Question) -> None:
        self._task = task
        self._question = question
        self._put_off: deque[tuple[Row, Work]] = deque()
        self.gave_up = False
        self.is_contradictory = False

    def answers(self, likely: Sequence[Row] | None) -> Iterator[Row]:
        """The answers among `likely`, or among all tuples of constants if that is None."""
        if likely is None:
            constants = range(self._task.domain_axioms.constant_count)
            yield from self._in_box([constants] * len(self._question.variables))
        else:
            for start in range(0, len(likely), BATCH):
                yield from self._in_batch(likely[start : start + BATCH])
        while self._put_off and not self.is_contradictory:
            yield from self._alone(*self._put_off.popleft())

    def has_only(self, rows: Rows) -> bool:
        """Whether there is a model in which the question holds of nothing else."""
        variables, body = self._question.variables, self._question.body
        verdict = Turns(self._task.asking(Exists(variables, conjoin([body, Not(OneOf(variables, rows))]))), "sat").run()
        return verdict is not None and verdict.outcome.finding is Finding.SATISFIED

    def _in_box(self, box: list[range]) -> Iterator[Row]:
        size = prod(map(len, box))
        if size == 1:
            yield from self._alone(tuple([Constant(side[0]) for side in box]), FIRST_WORK)
        elif size and self._attempt(self._some_in(box, size), FIRST_WORK) is not Finding.SATISFIED:
            column = next(i for i, side in enumerate(box) if len(side) > 1)
            middle = len(box[column]) // 2
            for half in box[column][:middle], box[column][middle:]:
                if not self.is_contradictory:
                    yield from self._in_box([*box[:column], half, *box[column + 1 :]])

    def _some_in(self, box: list[range], size: int) -> Formula:
        question = self._question
        if size <= BATCH:
            return disjoin(question.instance(tuple(map(Constant, row))) for row in product(*box))
        sides = [OneOf((variable,), array("i", side)) for variable, side in zip(question.variables, box, strict=True)]
        return Exists(question.variables, conjoin([*sides, question.body]))

    def _in_batch(self, rows: Sequence[Row]) -> Iterator[Row]:
        if self.is_contradictory:
            return
        if len(rows) == 1:
            yield from self._alone(rows[0], FIRST_WORK)
        elif self._attempt(conjoin(map(self._question.instance, rows)), FIRST_WORK) is Finding.REFUTED:
            yield from rows
        else:
            yield from self._in_batch(rows[: len(rows) // 2])
            yield from self._in_batch(rows[len(rows) // 2 :])

    def _alone(self, row: Row, work: Work) -> Iterator[Row]:
        finding = self._attempt(self._question.instance(row), work)
        if finding is None:
            self._put_off.append((row, 4 * work))
        elif finding is Finding.REFUTED:
            yield row
        elif finding is Finding.UNKNOWN:
            self.gave_up = True

    def _attempt(self, conjecture: Formula, work: Work) -> Finding | None:
        """None if the allowance ran out."""
        try:
            with self._task.budget.allowing(work):
                verdict = Turns(self._task.asking(conjecture)).run()
        except OutOfWorkError:
            return None
        finding = verdict.outcome.finding if verdict else Finding.UNKNOWN
        self.is_contradictory |= finding is Finding.AXIOMS_REFUTED
        return finding
