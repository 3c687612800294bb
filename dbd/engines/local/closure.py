"""The Horn rules run over the mentioned terms, first without the conjecture, and what follows from that."""

from __future__ import annotations

from contextlib import suppress

from dbd.analysis.task import Task
from dbd.engines.local.models import finite_model
from dbd.engines.local.proofs import Refutation
from dbd.engines.local.recogniser import Locality, recognise
from dbd.engines.local.restriction import Restriction
from dbd.engines.local.rules import ABSURD, HornTheory
from dbd.engines.outcome import Finding, Outcome
from dbd.logic.budget import OutOfWorkError
from dbd.logic.caching import cached_property
from dbd.logic.deadline import OutOfTimeError
from dbd.logic.derivation import Step
from dbd.logic.terms import Constant


class Closure:
    """Keeps its progress from one turn to the next."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._theory = HornTheory(task)
        self._restriction = self._restrict(is_timed=False)
        self._denies_conjecture = False

    @cached_property
    def outcome(self) -> Outcome:
        """Kept once it is known, because the search for a model spoils the restriction."""
        theory, restriction = self._theory, self._restriction
        if not self._denies_conjecture:
            if theory.may_be_contradictory and restriction.derives(ABSURD):
                return Outcome(Finding.AXIOMS_REFUTED, self._refutation, self._statistics())
            self._deny_conjecture(restriction)
            self._denies_conjecture = True
        if restriction.derives(ABSURD):
            return Outcome(Finding.REFUTED, self._refutation, self._statistics())
        if not theory.is_whole:
            return Outcome(Finding.UNKNOWN, statistics={"locality": "not tested: some clauses are not Horn"})
        signature = self._task.problem.signature
        statistics = self._statistics() | {"locality": self._locality.describe(signature.names)}
        if not self._locality.is_local:
            return Outcome(Finding.UNKNOWN, statistics=statistics)
        if self._task.wants_evidence:
            with suppress(OutOfTimeError, OutOfWorkError):
                if model := finite_model(restriction, signature):
                    return Outcome(Finding.SATISFIED, lambda: model, statistics)
        return Outcome(Finding.SATISFIED, statistics=statistics)

    @cached_property
    def _locality(self) -> Locality:
        if not any(rule.clause for rule in self._theory.schemas):
            return Locality(True, 0)  # the axioms of equality alone, at any arity: this is congruence closure
        return recognise(self._theory.schemas, self._task.budget)

    def _restrict(self, is_timed: bool) -> Restriction:
        """The rules and the axioms' facts, with all the problem's terms mentioned."""
        task = self._task
        restriction = Restriction(self._theory.rules, task.budget, is_timed)
        for number in range(task.domain_axioms.constant_count):
            restriction.mention(Constant(number))
        for atom in self._theory.facts:
            task.budget.check()
            restriction.add_fact(atom)
        for atom in self._theory.goal_facts:
            restriction.row_of(atom)
        if not restriction.terms:
            restriction.mention(task.problem.signature.fresh_constant())
        return restriction

    def _deny_conjecture(self, restriction: Restriction) -> None:
        for atom in self._theory.goal_facts:
            restriction.add_fact(atom)

    def _refutation(self) -> Step:
        restriction, given = self._restrict(is_timed=True), self._theory.facts
        if self._denies_conjecture:
            self._deny_conjecture(restriction)
            given = self._theory.goal_facts | given
        restriction.derives(ABSURD)
        return Refutation(restriction, given).last_step()

    def _statistics(self) -> dict[str, object]:
        restriction = self._restriction
        return {"mentioned terms": len(restriction.terms), "rows visited": restriction.planner.clock.ticks}
