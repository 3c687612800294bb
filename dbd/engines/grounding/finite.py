"""Finite models of anything, by growing the domain. Failure at one size says nothing, so this never refutes."""

from __future__ import annotations

from dbd.analysis.features import FEW_UNKNOWNS
from dbd.analysis.task import MANY_CONSTANTS, Task
from dbd.engines.grounding.decision import satisfied
from dbd.engines.grounding.search import Search
from dbd.engines.grounding.singleton import one_element_model
from dbd.engines.grounding.translation.encoding import Encoding
from dbd.engines.grounding.translation.universe import Universe
from dbd.engines.outcome import Finding, Outcome
from dbd.engines.protocol import Engine, Offer
from dbd.logic.caching import cached_property
from dbd.logic.structure import Structure

ELEMENT_WORK = 500  # to name one, and to ground what a rule says of it
ONE_BY_ONE = 8  # unnamed elements; past that the steps grow, and each search covers the sizes that were skipped


class FiniteModels(Engine):
    def offer(self) -> Offer:
        return self._one_pass(cell=0)

    def _advance(self) -> Outcome:
        if model := self._smallest:
            return Outcome(Finding.SATISFIED, lambda: model, {"elements": 1})
        while search := self._growth.current():
            if search.is_satisfiable():
                return satisfied(search)
            self._growth.advance()
        return Outcome(Finding.UNKNOWN)

    @cached_property
    def _smallest(self) -> Structure | None:
        return one_element_model(self.task) if len(self.task.domain_axioms.stated.names) < 2 else None

    @cached_property
    def _growth(self) -> Growth:
        return Growth(self.task)


class Growth:
    def __init__(self, task: Task) -> None:
        split, assumed = task.splits.stated, task.splits.with_unique_names
        if assumed:
            unknowns = len(assumed.theory.names) - len(split.theory.names)
            if unknowns > (FEW_UNKNOWNS if assumed.theory.definitions else MANY_CONSTANTS):
                split = assumed  # finding a place for each of so many constants would be hopeless
        most = task.domain_axioms.most_elements
        self._encoding = Encoding(task, split, unguarded=True)
        self._unnamed = 0 if split.theory.names else 2
        self._most = most - len(split.theory.names) if most else None
        self._search: Search | None = None

    def current(self) -> Search | None:
        """The search at the present size; None once the axioms rule that size out."""
        if self._search is None and (self._most is None or self._unnamed <= self._most):
            encoding = self._encoding.finish()
            encoding.task.budget.spend(ELEMENT_WORK * self._unnamed)
            # Without positive equality a model can be padded to any larger size, so no element need be optional.
            optional = self._unnamed > ONE_BY_ONE and not encoding.never_merges()
            universe = Universe(encoding.task.problem.signature, encoding.theory, (), self._unnamed, optional)
            self._search = Search(encoding, universe)
        return self._search

    def advance(self) -> None:
        step = 1 if self._unnamed < ONE_BY_ONE else max(1, self._unnamed // 3)
        self._unnamed += step if self._most is None else max(1, min(step, self._most - self._unnamed))
        self._search = None
