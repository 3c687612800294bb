"""The engine that completes the theory and lets the datalog engine search the picks."""

from __future__ import annotations

from contextlib import suppress

from dbd.analysis.task import Task
from dbd.engines.grounding.completion.views import Bounds, Completion, TooLargeError
from dbd.engines.grounding.decision import Decider
from dbd.engines.outcome import Finding, Outcome
from dbd.engines.protocol import DEFAULTS, Engine, Offer, Settings

LARGEST = Bounds(picks=60, views=5000, options=1_000_000)
# Completion evaluates top-down and stores nothing, so it beats grounding on much data with few disjunctions.
PROMISING = Bounds(picks=4, views=200, options=100)
FEW_COMBINATIONS = 100


class TheoryCompletion(Engine):
    def __init__(self, task: Task, settings: Settings = DEFAULTS) -> None:
        super().__init__(task, settings)
        self._decider = Decider(task)
        self._completion: Completion | None = None

    def offer(self) -> Offer | None:
        if len(self.task.split.rest) <= PROMISING.views:
            self._completion = self._completed(PROMISING)
        if self._completion is None or self._completion.combinations > FEW_COMBINATIONS:
            return None
        return self._one_pass(cell=4)

    def _completed(self, bounds: Bounds) -> Completion | None:
        """None unless the problem is decided over a fixed universe, and completes within these bounds."""
        search = self._decider.decisive
        if search and not search.universe.optional:
            with suppress(TooLargeError):
                return Completion(search.rules, search.universe.database, bounds)
        return None

    def _advance(self) -> Outcome:
        completion = self._completion = self._completion or self._completed(LARGEST)
        if completion is None:
            return Outcome(Finding.UNKNOWN)
        statistics: dict[str, object] = {"combinations of picks": f"{completion.combinations:g}"}
        if completion.database.holds(completion.query):
            return Outcome(Finding.SATISFIED, self._decider.model, statistics)
        return self._decider.refuted(statistics)
