"""What an engine is given: a problem, and the analyses of it that engines share."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from dbd.deadline import Deadline
from dbd.definitions.reliance import assumptions_are_free
from dbd.definitions.split import Split
from dbd.domain.domain import Domain, DomainAxioms
from dbd.logic.derivation import Step, facts_step, input_step, negated_conjecture_step
from dbd.logic.formulas import conjoin, negate
from dbd.logic.gathering import ClauseTable
from dbd.logic.problem import Facts, Problem
from dbd.logic.sentences import Sentence, sentences_of

MANY_CONSTANTS = 1000  # a problem with so many is mostly data: an engine cannot afford an object for each


class Task:
    """Each analysis runs when it is first needed.

    `deadline` is the one that the datalog engine watches: a scheduler moves it from slice to slice, up to
    `final_deadline`. In `memo` an engine keeps what it needs to resume. If `wants_evidence`, a verdict is to come
    with a proof or a model.
    """

    def __init__(self, problem: Problem, deadline: Deadline, wants_evidence: bool = False) -> None:
        self.problem = problem
        self.final_deadline = deadline
        self.deadline = deadline = deadline.within(deadline.remaining())
        self.wants_evidence = wants_evidence
        self.depth: int | None = None  # the most assumptions that the access engine may nest
        self.memo: dict[object, Any] = {}
        self.sentences = sentences_of(problem, gather=not wants_evidence)
        self.domain_axioms = DomainAxioms(problem, self.sentences, deadline)

    @cached_property
    def goals(self) -> list[Sentence]:
        """The negated conjecture, if there is a conjecture."""
        conjectures = self.problem.conjectures
        return [Sentence(negate(conjoin(c.formula for c in conjectures)), conjectures[0])] if conjectures else []

    def step_for(self, sentence: Sentence) -> Step:
        """How one of `goals`, or a sentence of the axioms, comes from the input."""
        if sentence in self.goals:
            return negated_conjecture_step(self.problem.conjectures)
        source = sentence.source
        if isinstance(source, Facts):
            return facts_step(source)
        step = facts_step(source.clauses) if isinstance(source, ClauseTable) else input_step(source)
        return step if sentence.formula is source.formula else Step(sentence.formula, "split_conjunct", (step,))

    def _split_over(self, domain: Domain) -> Split:
        return Split(self.problem.signature, self.domain_axioms, domain, self.deadline)

    @cached_property
    def stated(self) -> Split:
        """The split that assumes nothing."""
        return self._split_over(self.domain_axioms.stated)

    @cached_property
    def with_unique_names(self) -> Split | None:
        domain = self.domain_axioms.with_unique_names()
        return self._split_over(domain) if domain else None

    @cached_property
    def herbrand(self) -> Split | None:
        domain = None if self.problem.signature.functions else self.domain_axioms.herbrand()
        return self._split_over(domain) if domain else None

    @cached_property
    def without_names(self) -> Split:
        """The split that leaves all that is said of equality among the rest."""
        return self._split_over(Domain(array("i"), False, self.domain_axioms.constant_count, True, False))

    def splits(self) -> Iterator[Split]:
        """Every split, fewest assumptions first. A model over any of them is a model of the problem."""
        yield self.stated
        if self.with_unique_names:
            yield self.with_unique_names
        if self.herbrand:
            yield self.herbrand

    def is_faithful(self, split: Split) -> bool:
        """Whether the split is unsatisfiable only if the problem is."""
        return assumptions_are_free(split.theory, [sentence.formula for sentence in (*self.goals, *split.rest)])

    @cached_property
    def split(self) -> Split:
        """The faithful split that leaves the least to search."""
        assumed = self.with_unique_names
        is_large = self.domain_axioms.constant_count >= MANY_CONSTANTS
        if assumed and (is_large or self._tables(assumed) > self._tables(self.stated)) and self.is_faithful(assumed):
            return assumed
        return self.stated

    @staticmethod
    def _tables(split: Split) -> int:
        return sum(map(split.theory.is_complete_for, split.theory.definitions))
