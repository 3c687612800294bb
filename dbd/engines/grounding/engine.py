"""The `sat` engine: the searches of `decision`, cheapest first."""

from __future__ import annotations

from dbd.analysis.features import DATA
from dbd.engines.grounding.decision import Decider, refuted, satisfied
from dbd.engines.outcome import Finding, Outcome
from dbd.engines.protocol import Engine, Offer
from dbd.logic.caching import cached_property


class Grounding(Engine):
    def offer(self) -> Offer | None:
        task = self.task
        is_limited = task.domain_axioms.most_elements or task.split.table_count or DATA.test(task)
        if task.problem.signature.functions and not (is_limited or task.split.lists_functions()):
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
        if (named := decider.named) and named.is_satisfiable():
            return satisfied(named)
        decider.named = None
        if (confined := decider.confined) and not confined.is_satisfiable():
            return refuted(confined, Finding.REFUTED, confined.statistics())
        decider.confined = None
        if (free := decider.free) is not None:
            return satisfied(free) if free.is_satisfiable() else refuted(free, Finding.REFUTED, free.statistics())
        search = decider.decisive
        if search is None:
            return Outcome(Finding.UNKNOWN)
        return satisfied(search) if search.is_satisfiable() else decider.refuted(search.statistics())
