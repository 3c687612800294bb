"""What the engines that know numbers hand back."""

from __future__ import annotations

from collections.abc import Mapping

from dbd.analysis.numbers.valuation import Valuation
from dbd.analysis.task import Task
from dbd.engines.outcome import Finding, Outcome
from dbd.logic.structure import Structure


def satisfied_by(task: Task, valuation: Valuation, statistics: Mapping[str, object]) -> Outcome:
    """If there is an objective, no model may be better."""
    signature = task.problem.signature

    def structure() -> Structure:
        constants = range(task.domain_axioms.constant_count)
        found = valuation.structure(signature.predicates, signature.functions, constants)
        while len(signature.names) <= max(found.elements):  # the valuation has its own names for unnamed elements
            signature.fresh_constant("e")
        return found

    return Outcome(Finding.SATISFIED, (lambda: valuation) if task.has_numbers else structure, statistics)
