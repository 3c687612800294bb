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
from dbd.prover.engines import ENGINES
from dbd.prover.schedule import Entry, choose_schedule
from dbd.prover.turns import Turns, Verdict
from dbd.task import Task

MODEL_SECONDS = 1.0  # to look for a finite model, which can be checked, before printing a saturation, which cannot
MODEL_FINDERS = ("finite",)


def complete_evidence(verdict: Verdict) -> Evidence | None:
    """The verdict's own evidence if that will do, or else another engine's. None if they all give up."""
    return _model(verdict) if verdict.outcome.finding is Finding.SATISFIED else _refutation(verdict)


def _model(verdict: Verdict) -> Evidence | None:
    task = verdict.task
    own = verdict.outcome.evidence() if verdict.outcome.evidence else None
    if isinstance(own, Structure):
        return own
    if own is None:
        return next(_evidence_of(task, choose_schedule(task), task.deadline), None)
    finders = [Entry(engine, "a finite model can be checked") for engine in MODEL_FINDERS if engine in ENGINES]
    with suppress(OutOfTimeError):
        seconds = min(MODEL_SECONDS, task.deadline.remaining() / 2)
        return next(_evidence_of(task, finders, Deadline(seconds)), own)
    return own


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
    # An engine without evidence leaves the theory of use to the others; a lemma without a derivation does not.
    for kind in (_TaskWithoutTheory,) if verdict.outcome.evidence else (Task, _TaskWithoutTheory):
        again = kind(problem, task.deadline.within(task.deadline.remaining()), wants_evidence=True)
        for evidence in _evidence_of(again, choose_schedule(again), task.deadline):
            assert isinstance(evidence, Step), "two engines disagree"
            with suppress(UnderivableError):
                return with_lemmas(evidence, again)
    return None


def _evidence_of(task: Task, entries: list[Entry], deadline: Deadline) -> Iterator[Evidence]:
    """The evidence of each engine that has some, as they finish."""
    limit = task.deadline.at
    turns = Turns(task, entries, deadline.within(deadline.remaining()))
    while True:
        task.deadline.at = min(limit, deadline.at)
        try:
            verdict = turns.run()
        finally:
            task.deadline.at = limit
        if verdict is None:
            return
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
    def with_unique_names(self) -> None:
        return None

    @cached_property
    def herbrand(self) -> None:
        return None
