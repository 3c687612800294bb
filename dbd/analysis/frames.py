"""The models of a complete theory, found once for any number of queries.

They are the frames, one for each number of unnamed elements, in which the constraints hold. What is true in all of
them is a theorem, if the domain was stated or assuming it is free. What is false in one of them is not, if every
axiom could be evaluated.
"""

from __future__ import annotations

from dbd.analysis.definitions.reliance import assumptions_are_free
from dbd.analysis.definitions.split import Split
from dbd.logic.formulas import Formula, negate
from dbd.logic.traversal import Vocabulary


class Frames:
    """`is_whole`: every axiom was evaluated. `is_contradictory`: those that were have no model."""

    def __init__(self, split: Split) -> None:
        self.theory = theory = split.theory
        constraints = [s.formula for s in split.constraints if self.can_evaluate(s.vocabulary)]
        self.is_whole = len(constraints) == len(split.constraints)
        sizes = theory.sizes(constraints)
        self._most = sizes[-1]
        self._possible, self._unrefuted = set(sizes), set(sizes)
        for constraint in constraints:
            most = theory.sizes([constraint])[-1]
            failing = {size for size in sizes if not theory.holds(constraint, min(size, most))}
            self._possible -= failing
            if failing and assumptions_are_free(theory, [constraint]):
                self._unrefuted -= failing
        self.is_contradictory = not self._unrefuted

    def can_evaluate(self, vocabulary: Vocabulary) -> bool:
        return self.theory.can_evaluate(vocabulary) and not self.theory.domain.unknowns(vocabulary)

    def proving(self, formula: Formula) -> list[int] | None:
        """An instance with names is a theorem if it holds in all these frames. None if no frames would show that."""
        return self._sizes(formula, self._unrefuted) if assumptions_are_free(self.theory, [negate(formula)]) else None

    def refuting(self, formula: Formula) -> list[int]:
        """An instance with names is no theorem if it fails in one of these frames."""
        return self._sizes(formula, self._possible) if self.is_whole else []

    def _sizes(self, formula: Formula, allowed: set[int]) -> list[int]:
        own = self.theory.sizes([formula])
        sizes = range(own[0], max(own[-1], self._most) + 1)
        return sorted({min(size, own[-1]) for size in sizes if min(size, self._most) in allowed})
