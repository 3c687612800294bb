"""TPTP verdicts from the three-valued procedure V.

V supposes infinitely many names that all differ, and a TPTP problem need not. So the bounds that the tables give,
which hold in any structure, make a problem of pure equality, and the evaluation engine decides that: for every
number of unnamed elements that matters, and assuming unique names only where that is free.

If the bounds refute nothing, the most favourable completion of the tables is evaluated. In normal form it is a model.
"""

from __future__ import annotations

from dbd.engines.evaluation.proper.applicability import applies
from dbd.engines.outcome import Outcome
from dbd.engines.protocol import Engine, Offer
from dbd.logic.caching import cached_property
from dbd.logic.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from dbd.engines.evaluation.proper.reduction import Reduction


class ProperEvaluation(Engine):
    def offer(self) -> Offer | None:
        return self._one_pass(cell=4) if applies(self.task) else None

    def _advance(self) -> Outcome:
        return self._reduction.outcome()

    @cached_property
    def _reduction(self) -> Reduction:
        from dbd.engines.evaluation.proper.reduction import Reduction  # most problems only ask for an offer

        return Reduction(self.task)
