"""All certain answers to a question: by evaluation, else by the chase or grounding, else by bisection."""

from __future__ import annotations

from array import array
from collections.abc import Generator, Iterable, Iterator
from itertools import chain

from dbd.analysis.definitions.theory import CompleteTheory
from dbd.analysis.frames import Frames
from dbd.analysis.question import Question, invented_constants
from dbd.analysis.task import Task
from dbd.datalog._relation import Relation
from dbd.logic.deadline import OutOfTimeError
from dbd.logic.formulas import OneOf, Row, Rows, conjoin, each_row
from dbd.logic.traversal import Vocabulary
from dbd.pipeline.result import Ending

ROWS_A_BLOCK = 50_000
MOST_CANDIDATES = 5_000_000  # a model with more true instances is no help


class Answers:
    """Iterate once, for at most `limit` different answers; `ending` then says whether they were all.

    It stops at the task's deadline. `frames` are those of the task's splits, if they are at hand.
    """

    def __init__(
        self, task: Task, question: Question, limit: int | None = None, frames: Iterable[Frames] | None = None
    ) -> None:
        self._task = task
        self._question = question
        self._limit = limit
        self._frames = map(Frames, task.splits) if frames is None else frames
        self._found = Relation(len(question.variables))
        self.ending = Ending.GAVE_UP

    def __iter__(self) -> Iterator[Row]:
        return (row for block in self.blocks() for row in each_row(block, self._found.arity))

    def blocks(self) -> Iterator[Rows]:
        found, width = self._found, self._found.arity
        invented = set() if self._task.has_numbers else invented_constants(self._task)
        try:
            for rows in self._search():
                if invented:
                    rows = _joined(row for row in each_row(rows, width) if invented.isdisjoint(row))
                for start in range(0, len(rows), ROWS_A_BLOCK * width):
                    before = len(found)
                    found.add_rows(rows[start : start + ROWS_A_BLOCK * width])
                    if self._limit is not None and len(found) > self._limit:
                        yield found.rows(before)[: (self._limit - before) * width]
                        self.ending = Ending.LIMIT
                        return
                    yield found.rows(before)
                    if len(found) // 4096 > before // 4096:
                        self._task.budget.check()
        except OutOfTimeError:
            self.ending = Ending.TIME

    def _search(self) -> Iterator[Rows]:
        if theories := self._task.numbers:
            from dbd.pipeline.answers.numbers import evaluated, narrowed

            ending = yield from evaluated(self._task, theories, self._question, self._limit)
            if not ending and self._task.has_numbers:
                ending = yield from narrowed(self._task, self._question)
            if ending:
                self.ending = ending
                return
        vocabulary = Vocabulary([self._question.body])
        for frames in self._frames:
            if frames.is_contradictory:
                self.ending = Ending.CONTRADICTORY
                return
            if frames.can_evaluate(vocabulary) and (yield from self._evaluate(frames)):
                self.ending = Ending.COMPLETE
                return
        yield from self._prove()

    def _evaluate(self, frames: Frames) -> Generator[Rows, None, bool]:
        """Returns whether no other tuple is an answer."""
        theory, body = frames.theory, self._question.body
        proving, refuting = frames.proving(body), frames.refuting(body)
        if proving:
            yield self._true_in(theory, proving, None if self._limit is None else self._limit + 1)
        if not refuting or not theory.domain.names_all:
            return False
        if proving == refuting:
            return True
        possible = self._true_in(theory, refuting, len(self._found) + 1)
        return all(row in self._found for row in each_row(possible, self._found.arity))

    def _true_in(self, theory: CompleteTheory, sizes: list[int], limit: int | None) -> Rows:
        """The tuples of names whose instance holds in all these frames: all of them, or at least `limit`."""
        variables, body = self._question.variables, self._question.body
        named = conjoin([body, *(OneOf((variable,), theory.names) for variable in variables if sizes[0])])
        query = theory.frame(sizes[0]).query(named, (), variables)
        others = [theory.frame(size).query(body, variables) for size in sizes[1:]]
        if not others:
            return query.rows(limit=limit)
        return _joined(row for row in each_row(query.rows(), len(variables)) if all(q.holds(row) for q in others))

    def _prove(self) -> Iterator[Rows]:
        from dbd.analysis.structures import answers_in
        from dbd.engines.grounding.backbone import backbone_of
        from dbd.engines.grounding.chase.answers import chased_answers
        from dbd.pipeline.answers.bisection import Bisection

        task, question, likely = self._task, self._question, None
        if chased := chased_answers(task, question):
            yield from _singly(chased.answers())
            if chased.is_contradictory:
                self.ending = Ending.CONTRADICTORY
                return
            likely = chased.open
        if likely is None and (backbone := backbone_of(task, question)):
            if task.is_large and (rows := backbone.derived()):  # a model may be far larger than the answers
                yield rows
                if Bisection(task, question).has_only(rows):
                    self.ending = Ending.COMPLETE
                    return
            yield from _singly(backbone.answers())
            if backbone.is_contradictory:
                self.ending = Ending.CONTRADICTORY
                return
            count = task.domain_axioms.constant_count
            likely = answers_in(backbone.model(), question, count, MOST_CANDIDATES, task.budget)
            likely = likely and [row for row in likely if row not in backbone.tested and row not in self._found]
        bisection = Bisection(task, question)
        yield from _singly(bisection.answers(likely))
        if bisection.is_contradictory:
            self.ending = Ending.CONTRADICTORY
        elif not bisection.gave_up:
            self.ending = Ending.COMPLETE


def _joined(rows: Iterable[Row]) -> Rows:
    return array("i", chain.from_iterable(rows))


def _singly(rows: Iterable[Row]) -> Iterator[Rows]:
    return (array("i", row) for row in rows)
