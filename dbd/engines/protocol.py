"""What every engine is."""

from __future__ import annotations

from abc import ABC, abstractmethod

from dbd.analysis.task import Task
from dbd.engines.outcome import Finding, Outcome
from dbd.logic.budget import SYMBOL, UNLIMITED, OutOfWorkError, Work
from dbd.logic.hints import NamedTuple


class Settings(NamedTuple):
    """`depth` is the most assumptions that may nest. Engines of one kind on several cores differ in `variant`."""

    depth: int | None = None
    variant: int = 0


DEFAULTS = Settings()


class Offer(NamedTuple):
    """An engine applies, and expects to need at least so much work before it can answer."""

    cost: Work


class Engine(ABC):
    """One way to a verdict. All of its state is in the object, so a turn is just another call. Building it is free."""

    KNOWS_NUMBERS = False  # if not, it gives up on a problem that has any

    def __init__(self, task: Task, settings: Settings = DEFAULTS) -> None:
        self.task = task
        self.settings = settings
        self.repeats_work = False  # whether the last turn ended in a step that the next must begin again

    @abstractmethod
    def offer(self) -> Offer | None:
        """None if the engine is no use for the task. It may still be run, and is as sound as ever."""

    @abstractmethod
    def _advance(self) -> Outcome:
        """Work towards an outcome, and charge the task's budget. After OutOfWorkError, another call goes on."""

    def run(self, budget: Work = UNLIMITED) -> Outcome | None:
        """None if it needs more work. The finding is UNKNOWN only if more would not help."""
        if self.task.has_numbers and not self.KNOWS_NUMBERS:
            return Outcome(Finding.UNKNOWN)
        try:
            with self.task.budget.allowing(budget):
                return self._advance()
        except OutOfWorkError as stop:
            self.repeats_work = not stop.is_clean
            return None

    def _one_pass(self, cell: Work, symbol: Work = SYMBOL) -> Offer:
        """The cost of going once over the data and the sentences, at these prices."""
        return Offer(
            symbol * sum(sentence.vocabulary.size for sentence in self.task.sentences) + cell * self.task.cells
        )
