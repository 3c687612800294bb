"""Refutation in access-limited logic. It finds no models, and reports how deeply it had to nest assumptions."""

from __future__ import annotations

from dbd.engines.access.applicability import applies
from dbd.engines.outcome import Outcome
from dbd.engines.protocol import Engine, Offer
from dbd.logic.caching import cached_property
from dbd.logic.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from dbd.engines.access.inquiry import Inquiry


class AccessLimited(Engine):
    def offer(self) -> Offer | None:
        return self._one_pass(cell=0) if applies(self.task) else None

    def _advance(self) -> Outcome:
        return self._inquiry.outcome()

    @cached_property
    def _inquiry(self) -> Inquiry:
        from dbd.engines.access.inquiry import Inquiry  # most problems only ask for an offer

        return Inquiry(self.task, self.settings.depth)
