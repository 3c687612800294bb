"""Horn problems, function symbols included, decided within the terms that they mention.

A derivation of a contradiction is a refutation whatever the rules are. Its absence shows that there is a model only
if every clause is Horn and the rules are local.
"""

from __future__ import annotations

from dbd.engines.local.applicability import applies
from dbd.engines.outcome import Outcome
from dbd.engines.protocol import Engine, Offer
from dbd.logic.caching import cached_property
from dbd.logic.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from dbd.engines.local.closure import Closure


class LocalInference(Engine):
    def offer(self) -> Offer | None:
        return self._one_pass(cell=200) if applies(self.task) else None

    def _advance(self) -> Outcome:
        return self._closure.outcome

    @cached_property
    def _closure(self) -> Closure:
        from dbd.engines.local.closure import Closure  # most problems only ask for an offer

        return Closure(self.task)
