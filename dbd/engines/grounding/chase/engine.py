"""The `chase` engine. A conflict in an exact chase refutes the problem, and the end of any chase is a model.

If the rules are not weakly acyclic, the exact chase may never end. It then takes turns with folded ones, which
reuse their nulls after as many rounds as it has done.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from dbd.analysis.task import Task
from dbd.engines.grounding.chase.clauses import NotHornError
from dbd.engines.grounding.chase.dependencies import Dependencies, Translation
from dbd.engines.grounding.chase.run import Chase
from dbd.engines.outcome import Finding, Outcome
from dbd.engines.protocol import DEFAULTS, Engine, Offer, Settings
from dbd.logic.budget import MILLISECOND, UNLIMITED, OutOfWorkError
from dbd.logic.derivation import Step
from dbd.logic.structure import Structure

MOST_NULLS, NULLS_A_CELL = 200_000, 20  # an endless chase is left to the engines that have a goal
ROWS_A_NULL = 10  # in one table
MOST_WORK, WORK_A_CELL = 50 * MILLISECOND, 500
MOST_ROUNDS = 1 << 16


def attempts(dependencies: Dependencies) -> Iterator[tuple[Chase, int | None]]:
    """The chases to run in turn, each with the rounds after which to pause it."""
    if dependencies.is_weakly_acyclic:
        yield Chase(dependencies), None
        return
    most = MOST_NULLS + NULLS_A_CELL * dependencies.task.cells
    exact, rounds = Chase(dependencies, None, ROWS_A_NULL * most), 0
    for limit in range(MOST_ROUNDS):
        yield exact, limit
        if exact.is_overgrown or exact.next_null - exact.first_null > most:
            return
        if limit == rounds and dependencies.is_decisive:
            yield Chase(dependencies, rounds, ROWS_A_NULL * most), None
            rounds = 2 * rounds + 1


class Chasing(Engine):
    def __init__(self, task: Task, settings: Settings = DEFAULTS) -> None:
        super().__init__(task, settings)
        self._translation: Translation | None = None
        self._left = UNLIMITED
        self._attempts: Iterator[tuple[Chase, int | None]] | None = None
        self._attempt: tuple[Chase, int | None] | None = None

    def offer(self) -> Offer | None:
        return None if self.task.split.theory.closed else self._one_pass(cell=10)

    def _advance(self) -> Outcome:
        budget = self.task.budget
        if self._attempts is None:
            if self.task.split.theory.closed:
                return Outcome(Finding.UNKNOWN)
            self._translation = self._translation or Translation(self.task)
            try:
                dependencies = self._translation.finish()
            except NotHornError:
                return Outcome(Finding.UNKNOWN)
            self._attempts = attempts(dependencies)
            self._left = UNLIMITED if dependencies.is_weakly_acyclic else MOST_WORK + WORK_A_CELL * self.task.cells
        before = budget.spent
        try:
            with budget.allowing(self._left):
                return self._chase(self._attempts)
        except OutOfWorkError:
            self._left -= budget.spent - before
            if self._left > 0:
                raise
        return Outcome(Finding.UNKNOWN)

    def _chase(self, waiting: Iterator[tuple[Chase, int | None]]) -> Outcome:
        while attempt := self._attempt or next(waiting, None):
            chase, rounds = self._attempt = attempt
            if chase.run(rounds) and (chase.is_exact or not chase.has_conflict):
                return _outcome(chase)
            self._attempt = None
            self.task.budget.pause()
        return Outcome(Finding.UNKNOWN)


def _outcome(chase: Chase) -> Outcome:
    statistics = {"rounds": chase.rounds, "invented elements": chase.next_null - chase.first_null}
    if chase.has_conflict:
        return Outcome(Finding.REFUTED, partial(_refutation, chase) if chase.record else None, statistics)
    if chase.dependencies.is_decisive:
        return Outcome(Finding.SATISFIED, partial(_model, chase), statistics)
    return Outcome(Finding.UNKNOWN, None, statistics)


def _model(chase: Chase) -> Structure:
    from dbd.engines.grounding.chase.model import model_of

    return model_of(chase)


def _refutation(chase: Chase) -> Step:
    from dbd.engines.grounding.chase.proofs import refutation_of

    return refutation_of(chase)
