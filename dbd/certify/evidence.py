"""Evidence that stands on its own: a refutation from the input alone, or if possible a finite model."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from functools import cached_property

from dbd.certify.grounds import UnderivableError
from dbd.certify.refutation import with_lemmas
from dbd.deadline import Deadline, OutOfTimeError
from dbd.definitions.split import Split
from dbd.domain.domain import Domain, DomainAxioms
from dbd.logic.derivation import Step
from dbd.logic.sentences import facts_among, statements_among
from dbd.logic.structure import Structure
from dbd.outcome import Evidence, Finding
from dbd.prover.turns import Turns, Verdict, prepare
from dbd.task import Task

MODEL_SECONDS = 1.0  # to look for a finite model, which can be checked, before printing a saturation, which cannot


def complete_evidence(verdict: Verdict) -> Evidence | None:
    """The verdict's own evidence if that will do, or else another engine's. None if they all give up."""
    return _model(verdict) if verdict.outcome.finding is Finding.SATISFIED else _refutation(verdict)


def _model(verdict: Verdict) -> Evidence | None:
    problem, deadline = verdict.task.problem, verdict.task.final_deadline
    own = verdict.outcome.evidence() if verdict.outcome.evidence else None
    if isinstance(own, Structure):
        return own
    with suppress(OutOfTimeError):
        brief = Deadline(min(MODEL_SECONDS, deadline.remaining() / 2))
        for model in _evidence_of(prepare(problem, brief, "finite", wants_evidence=True), is_refuted=False):
            return model
    return own if own is not None else next(_evidence_of(prepare(problem, deadline, wants_evidence=True), False), None)


def _refutation(verdict: Verdict) -> Step | None:
    task = verdict.task
    if verdict.outcome.evidence:
        last = verdict.outcome.evidence()
        assert isinstance(last, Step)
        with suppress(UnderivableError):
            return with_lemmas(last, task)
    problem = copy(task.problem)
    if verdict.outcome.finding is Finding.AXIOMS_REFUTED:
        problem.conjectures = []
    # If an engine had no evidence the theory is still of use to the others; if a lemma had no derivation, it is not.
    for kind in (_TaskWithoutTheory,) if verdict.outcome.evidence else (Task, _TaskWithoutTheory):
        again = kind(problem, task.final_deadline, wants_evidence=True)
        # The model finder would look for ever, and keep the next kind of task from its turn.
        for evidence in _evidence_of(Turns(again, None, excluded=["finite"]), is_refuted=True):
            assert isinstance(evidence, Step)
            with suppress(UnderivableError):
                return with_lemmas(evidence, again)
    return None


def _evidence_of(turns: Turns, is_refuted: bool) -> Iterator[Evidence]:
    """The evidence of each engine that has some, as they finish."""
    while verdict := turns.run():
        assert (verdict.outcome.finding is not Finding.SATISFIED) == is_refuted, "two engines disagree"
        turns.entries.remove(verdict.entry)
        if verdict.outcome.evidence:
            yield verdict.outcome.evidence()


class _TaskWithoutTheory(Task):
    """Its theory has no names and no definitions, so engines reason about every axiom."""

    @cached_property
    def stated(self) -> Split:
        nothing = DomainAxioms(self.problem, [], self.deadline)
        split = Split(self.problem.signature, nothing, Domain(array("i"), False, -1, True, False), self.deadline)
        split.constraints = split.rest = split.rest + self.sentences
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
