"""The `sat` engine: the searches of `decision`, cheapest first."""

from __future__ import annotations

from dbd.engines.grounding.decision import Decider, refuted, satisfied
from dbd.engines.outcome import Finding, Outcome
from dbd.engines.protocol import Engine, Offer
from dbd.logic.caching import cached_property


class Grounding(Engine):
    def offer(self) -> Offer | None:
        task = self.task
        if task.problem.signature.functions and not (task.domain_axioms.most_elements or task.split.lists_functions()):
            return None
        return self._one_pass(cell=4)

    @cached_property
    def _decider(self) -> Decider:
        return Decider(self.task)

    def _advance(self) -> Outcome:
        decider = self._decider
        if (hopeful := decider.hopeful) and hopeful.is_satisfiable():
            return satisfied(hopeful)
        decider.hopeful = None
        if (listed := decider.listed) and not listed.is_satisfiable():
            return refuted(listed, Finding.REFUTED, listed.statistics())
        decider.listed = None
        search = decider.decisive
        if search is None:
            return Outcome(Finding.UNKNOWN)
        return satisfied(search) if search.is_satisfiable() else decider.refuted(search.statistics())
