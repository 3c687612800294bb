"""The decision procedure for closed domains and function-free problems.

It searches a universe in which the problem has a model if it has any:

    closed domain                             the names
    function-free, equality only negative     all constants, distinct (Herbrand)
    function-free, few unknown constants      the names, and an optional element for each unknown
    function-free, many                       all constants, with equality as an open predicate
    any other limit on the domain's size      the names, and optional elements up to the limit

An existential that ranges over a complete table needs no new element, so it does not count as a function.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial

from dbd.deadline import Deadline, OutOfTimeError
from dbd.definitions.split import Split
from dbd.grounding.encoding import Encoding
from dbd.grounding.search import Search
from dbd.grounding.universe import Universe
from dbd.logic.derivation import Step
from dbd.logic.structure import Structure
from dbd.outcome import Finding, Outcome
from dbd.task import Task

FEW_UNKNOWNS = 40


def solve(task: Task, deadline: Deadline) -> Outcome:
    decider = decider_of(task)
    if (hopeful := decider.hopeful) and hopeful.is_satisfiable(deadline):
        return satisfied(hopeful)
    decider.hopeful = None
    if (listed := decider.listed) and not listed.is_satisfiable(deadline):
        return Outcome(Finding.REFUTED, partial(_refutation, listed.recorded), listed.statistics())
    decider.listed = None
    search = decider.decisive
    if search is None:
        return Outcome(Finding.UNKNOWN)
    if search.is_satisfiable(deadline):
        return satisfied(search)
    return refuted(task, search.statistics())


def decider_of(task: Task) -> Decider:
    decider: Decider = task.memo.setdefault(Decider, Decider(task))
    return decider


def satisfied(search: Search) -> Outcome:
    return Outcome(Finding.SATISFIED, partial(_model, search), search.statistics())


def refuted(task: Task, statistics: dict[str, object]) -> Outcome:
    decider = decider_of(task)
    if task.goals and decider.is_tiny:
        axioms_only = Decider(task, with_goal=False)
        with suppress(OutOfTimeError):
            if (search := axioms_only.decisive) and not search.is_satisfiable(task.deadline.within(0.02)):
                decider = axioms_only
    finding = Finding.REFUTED if decider.with_goal else Finding.AXIOMS_REFUTED
    return Outcome(finding, partial(_refutation, decider.recording) if decider.can_record else None, statistics)


class Decider:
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
        task, assumed = self.task, self.task.with_unique_names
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
        search = Search(encoding, Universe(self._signature, encoding.theory))
        search.total = False
        return search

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
            if min(room) > FEW_UNKNOWNS and len(unknowns) > len(theory.names) and (merging := self._merging(False)):
                return merging
        return Search(encoding, Universe(self._signature, theory, (), min(room), optional=True)) if room else None

    def _merging(self, recording: bool) -> Search | None:
        encoding = self._encoding(self.task.without_names)
        if encoding.has_functions():
            return None
        return Search(encoding, Universe(self._signature, encoding.theory, encoding.unknowns()), True, recording)

    @property
    def is_tiny(self) -> bool:
        """Whether solving it once more costs next to nothing."""
        search = self.decisive
        return search is not None and len(search.rules) <= 40 and len(search.universe.elements) <= 40

    @property
    def _is_instantiable(self) -> bool:
        """Whether every element of the decisive search is a term of the problem, as an instance in a proof needs."""
        search = self.decisive
        if search is None or search.universe.optional:
            return False
        return search.universe.theory.closed or not search.universe.graphs

    @property
    def can_record(self) -> bool:
        return self._is_instantiable or (self.task.wants_evidence and self._merging(True) is not None)

    def recording(self) -> Search:
        search = self.decisive
        found = search.recorded() if search and self._is_instantiable else self._merging(True)
        assert found is not None
        return found


def model_by_grounding(task: Task) -> Structure:
    """A model of a problem that has a decisive search and is known to be satisfiable."""
    search = decider_of(task).decisive
    if search is None or not search.is_satisfiable(task.deadline):
        raise AssertionError("grounding finds no model")
    return _model(search)


def _model(search: Search) -> Structure:
    from dbd.grounding.model import model_of

    if search.is_redirected:
        search = Search(search.encoding, search.universe)
        search.may_redirect = False
        search.is_satisfiable(search.encoding.task.deadline)
    return model_of(search)


def _refutation(recording: Callable[[], Search]) -> Step:
    from dbd.grounding.refutation import refutation_of

    search = recording()
    return refutation_of(search, search.encoding.task.deadline)
