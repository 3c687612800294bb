"""The decision procedure for closed domains and function-free problems.

It searches a universe in which the problem has a model if it has any:

    closed domain                             the names
    function-free, equality only negative     all constants, distinct (Herbrand)
    function-free, few unknown constants      the names, and an optional element for each unknown
    function-free, many                       all constants, with equality as an open predicate
    any other limit on the domain's size      the names, and optional elements up to the limit
    weakly acyclic, equality only negative    the terms that the rules can reach

An existential that ranges over a complete table needs no new element, so it does not count as a function.
"""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from dbd.analysis.definitions.split import Split
from dbd.analysis.features import FEW_UNKNOWNS
from dbd.analysis.task import Task
from dbd.engines.grounding.narrowing import splitting
from dbd.engines.grounding.narrowing.tabling import grouped_by_shape
from dbd.engines.grounding.recipes import CONFINED, FIXED, LISTED, MERGING
from dbd.engines.grounding.search import Search
from dbd.engines.grounding.translation.encoding import Encoding
from dbd.engines.grounding.translation.flattening import flattened
from dbd.engines.grounding.translation.ranges import confining, with_ranges
from dbd.engines.grounding.translation.universe import Universe
from dbd.engines.outcome import Finding, Outcome
from dbd.logic.budget import MILLISECOND, OutOfWorkError
from dbd.logic.caching import cached_property
from dbd.logic.deadline import OutOfTimeError
from dbd.logic.derivation import Step
from dbd.logic.structure import Structure

SECOND_LOOK = 50 * MILLISECOND  # at a tiny problem, to see if it fails without the conjecture


def satisfied(search: Search) -> Outcome:
    return Outcome(Finding.SATISFIED, partial(_model, search), search.statistics())


def refuted(search: Search | None, finding: Finding, statistics: dict[str, object]) -> Outcome:
    """`search` is one that a proof can follow, if there is any."""
    return Outcome(finding, partial(_refutation, search) if search else None, statistics)


class Decider:
    """The searches that say something of a task, or of its axioms alone."""

    def __init__(self, task: Task, with_goal: bool = True) -> None:
        self.task = task
        self.with_goal = with_goal
        self._signature = task.problem.signature
        self._encodings: dict[Split, Encoding] = {}

    def _encoding(self, split: Split) -> Encoding:
        if split not in self._encodings:
            self._encodings[split] = Encoding(self.task, split, split.theory.closed, self.with_goal)
        return self._encodings[split].finish()

    @cached_property
    def hopeful(self) -> Search | None:
        """With many constants that may merge, first look for a model in which they do not."""
        task, assumed = self.task, self.task.splits.with_unique_names
        if (
            not assumed
            or assumed is task.split
            or len(assumed.theory.names) - len(task.split.theory.names) <= FEW_UNKNOWNS
        ):
            return None
        if not assumed.theory.closed and (self._signature.functions or task.is_faithful(assumed)):
            return None
        encoding = self._encoding(assumed)
        return Search(
            encoding, Universe(self._signature, assumed.theory, () if assumed.theory.closed else encoding.unknowns())
        )

    @cached_property
    def listed(self) -> Search | None:
        """With much data about functions, first see if the values that are listed refute the problem."""
        if not self.task.split.lists_functions():
            return None
        encoding = self._encoding(self.task.split)
        return Search(encoding, Universe(self._signature, encoding.theory), LISTED)

    @cached_property
    def confined(self) -> Search | None:
        """Where tables confine functions, see if their values refute the problem. A model may need no more."""
        task = self.task
        if not (self._signature.functions and task.split.table_count) or task.domain_axioms.most_elements:
            return None
        encoding = self._encoding(task.split)
        universe = Universe(self._signature, encoding.theory)
        rules = with_ranges(flattened(encoding, universe), universe).rules
        is_confined = any(confining(rule, universe) for rule in rules)
        return Search(encoding, universe, CONFINED) if is_confined else None

    @cached_property
    def named(self) -> Search | None:
        """A model of the names alone, for a problem whose functions are `confined`."""
        search = self.confined
        return search and Search(search.encoding, Universe(self._signature, search.encoding.theory))

    @cached_property
    def free(self) -> Search | None:
        """A search over terms that decides the problem, where no other does."""
        if self.decisive or self.task.domain_axioms.most_elements:
            return None
        from dbd.engines.grounding.clauses.terms import InventingBounds
        from dbd.engines.grounding.translation.herbrand import FreeFunctions, NotFreeError

        encoding = self._encoding(self.task.split)
        recipe = FIXED._replace(
            statement=(grouped_by_shape, FreeFunctions), narrowing=(splitting.split,), bounds=InventingBounds
        )
        search = Search(encoding, Universe(self._signature, encoding.theory, encoding.unknowns(), 1), recipe)
        with suppress(NotFreeError):
            return search if search.rules else None
        return None

    @cached_property
    def decisive(self) -> Search | None:
        """A search whose failure refutes the problem, if there is one."""
        theory, most = self.task.split.theory, self.task.domain_axioms.most_elements
        if self._signature.functions and not most:
            return None
        encoding = self._encoding(self.task.split)
        if theory.closed:
            return Search(encoding, Universe(self._signature, theory))
        room = [max(0, most - len(theory.names))] if most else []
        if not encoding.has_functions():
            unknowns = encoding.unknowns()
            if not unknowns or encoding.never_merges():
                return Search(encoding, Universe(self._signature, theory, unknowns))
            room.append(len(unknowns))
            if min(room) > FEW_UNKNOWNS and len(unknowns) > len(theory.names) and (merging := self._merging()):
                return merging
        return Search(encoding, Universe(self._signature, theory, (), min(room), optional=True)) if room else None

    def _merging(self) -> Search | None:
        encoding = self._encoding(self.task.splits.without_names)
        if encoding.has_functions():
            return None
        return Search(encoding, Universe(self._signature, encoding.theory, encoding.unknowns()), MERGING)

    def refuted(self, statistics: dict[str, object]) -> Outcome:
        """The outcome, once the decisive search is known to fail."""
        assert self.decisive is not None
        budget, is_tiny = (
            self.task.budget,
            len(self.decisive.rules) <= 40 and len(self.decisive.universe.elements) <= 40,
        )
        with budget.uninterrupted():
            if self.with_goal and self.task.goals and is_tiny:
                axioms_only, is_contradictory = Decider(self.task, with_goal=False), False
                with suppress(OutOfWorkError, OutOfTimeError), budget.allowing(SECOND_LOOK):
                    is_contradictory = bool((search := axioms_only.decisive) and not search.is_satisfiable())
                if is_contradictory:
                    return axioms_only.refuted(statistics)
            return refuted(self._provable(), Finding.REFUTED if self.with_goal else Finding.AXIOMS_REFUTED, statistics)

    def _provable(self) -> Search | None:
        """A decisive search whose every element is a term of the problem, as an instance in a proof needs."""
        search = self.decisive
        if search and not search.universe.optional and (search.universe.theory.closed or not search.universe.graphs):
            return search
        return self._merging() if self.task.wants_evidence else None

    def model(self) -> Structure:
        """Of a problem that has a decisive search and is known to be satisfiable."""
        if self.decisive is None or not self.decisive.is_satisfiable():
            raise AssertionError("grounding finds no model")
        return _model(self.decisive)


def _model(search: Search) -> Structure:
    from dbd.engines.grounding.evidence.model import model_of

    return model_of(search)


def _refutation(search: Search) -> Step:
    from dbd.engines.grounding.evidence.refutation import refutation_of

    return refutation_of(search)
