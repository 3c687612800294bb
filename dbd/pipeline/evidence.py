"""Evidence that stands on its own: a refutation from the input alone, or if possible a finite model."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from contextlib import suppress

from dbd.analysis.definitions.split import Split, Splits
from dbd.analysis.definitions.theory import Inductive
from dbd.analysis.domain.domain import Domain, DomainAxioms
from dbd.analysis.task import Task
from dbd.engines.outcome import Evidence, Finding, Verdict
from dbd.evidence.certify.refutation import with_lemmas
from dbd.evidence.certify.solution import solution_text
from dbd.logic.budget import MILLISECOND, Budget, OutOfWorkError
from dbd.logic.caching import cached_property
from dbd.logic.deadline import OutOfTimeError
from dbd.logic.derivation import SaturatedSet, Step, UnderivableError
from dbd.logic.problem import Problem
from dbd.logic.sentences import facts_among, sentences_of, statements_among
from dbd.logic.structure import Structure
from dbd.pipeline.turns import Turns, prepare

MODEL_WORK = 1000 * MILLISECOND  # to look for a finite model, which can be checked, before printing a saturation


def solution_for(verdict: Verdict, name: str) -> str:
    return solution_text(verdict, complete_evidence(verdict), name)


def complete_evidence(verdict: Verdict) -> Evidence | None:
    """The verdict's own evidence if that will do, or else another engine's. None if they all give up."""
    if verdict.task.has_numbers:
        from dbd.pipeline.arithmetic import arithmetic_refutation

        return verdict.outcome.evidence() if verdict.outcome.evidence else arithmetic_refutation(verdict)
    return _model(verdict) if verdict.outcome.finding is Finding.SATISFIED else _refutation(verdict)


def _model(verdict: Verdict) -> Evidence | None:
    problem, budget = verdict.task.problem, verdict.task.budget
    spent, own = budget.spent, None
    with suppress(UnderivableError):
        own = verdict.outcome.evidence() if verdict.outcome.evidence else None
    if isinstance(own, Structure):
        return own
    finder = "finite" if verdict.engine == "models" or verdict.task.split.table_count else "models"
    early = budget.deadline.earlier_by(budget.remaining() / 2)  # leaves time to print what there is
    with suppress(OutOfWorkError, OutOfTimeError), budget.allowing(MODEL_WORK), budget.until(early):
        for model in _evidence_of(prepare(problem, budget, finder, wants_evidence=True), is_refuted=False):
            return model
    if isinstance(own, SaturatedSet) and own.theory:  # a set that is saturated by itself can be checked
        plain, work = Task(problem, budget, True, _NoTheory(problem, budget)), MODEL_WORK + 2 * spent
        early = budget.deadline.earlier_by(budget.remaining() / 3)
        with suppress(OutOfWorkError, OutOfTimeError), budget.allowing(work), budget.until(early):
            return next(_evidence_of(Turns(plain, "ctr"), is_refuted=False), own)
    return own if own is not None else next(_evidence_of(prepare(problem, budget, wants_evidence=True), False), None)


def _refutation(verdict: Verdict) -> Evidence | None:
    task = verdict.task
    if verdict.outcome.evidence:
        with suppress(UnderivableError):
            return _with_lemmas(verdict.outcome.evidence(), task)
    problem = task.problem.copied(task.problem.signature)
    if verdict.outcome.finding is Finding.AXIOMS_REFUTED:
        problem.conjectures = []
    # If an engine had no evidence the theory is still of use to the others; if a lemma had no derivation, it is not.
    is_inductive = any(isinstance(known, Inductive) for known in task.splits.stated.theory.definitions.values())
    for kind in (_NoTheory,) if verdict.outcome.evidence and not is_inductive else (_NoInduction, _NoTheory):
        again = Task(problem, task.budget, True, kind(problem, task.budget))
        # The model finders would look for ever, and keep the next kind of task from its turn.
        for evidence in _evidence_of(Turns(again, excluded=["finite", "models", "linear"]), is_refuted=True):
            with suppress(UnderivableError):
                return _with_lemmas(evidence, again)
    return None


def _with_lemmas(proof: Evidence, task: Task) -> Evidence:
    """A typed proof was found with no theory."""
    return with_lemmas(proof, task) if isinstance(proof, Step) else proof


def _evidence_of(turns: Turns, is_refuted: bool) -> Iterator[Evidence]:
    """The evidence of each engine that has some, as they finish."""
    while verdict := turns.run():
        assert (verdict.outcome.finding is not Finding.SATISFIED) == is_refuted, "two engines disagree"
        turns.retire(verdict.engine)
        if verdict.outcome.evidence:
            with suppress(UnderivableError):
                yield verdict.outcome.evidence()


class _NoInduction(Splits):
    BY_INDUCTION = False

    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem.signature, DomainAxioms(problem, sentences_of(problem), budget), budget)


class _NoTheory(_NoInduction):
    """One split, with no names and no definitions, so that engines reason about every axiom."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem, budget)
        self._nothing = DomainAxioms(problem, [], budget)

    @cached_property
    def stated(self) -> Split:
        split = Split(self._signature, self._nothing, Domain(array("i"), False, -1, True, False), self._budget)
        split.constraints = split.rest = split.rest + self.domain_axioms.sentences
        split.axioms, split.facts = statements_among(split.rest), facts_among(split.rest)
        return split

    @cached_property
    def without_names(self) -> Split:
        return self.stated

    @cached_property
    def with_unique_names(self) -> None:
        return None

    @cached_property
    def herbrand(self) -> None:
        return None
