"""Running engines in turn, in one process. Turns are measured in work, so the clock never changes their order."""

from __future__ import annotations

from collections.abc import Container

from dbd.analysis.task import Task
from dbd.engines.outcome import Finding, Outcome, Verdict
from dbd.engines.protocol import DEFAULTS, Engine, Settings
from dbd.engines.registry import engine_named
from dbd.logic.budget import MILLISECOND, UNLIMITED, Work
from dbd.logic.deadline import Deadline
from dbd.logic.nesting import has_room
from dbd.logic.problem import Problem
from dbd.pipeline.schedule import EVALUATION, Entry, Share, entries_for

FIRST_TURN = 150 * MILLISECOND  # for a share of 1
FIRST_TURN_WITHOUT_DATA = 20 * MILLISECOND  # there the shape says little about which engine will answer
CONSTANTS_A_TURN = 100_000  # with more, one pass over the data would not fit, so turns grow in proportion


class Seat:
    """An engine's place in a run. `turn` is the work of its next turn, for each unit of its share."""

    def __init__(self, entry: Entry, task: Task, settings: Settings = DEFAULTS) -> None:
        self.entry = entry
        self.weight = entry.share.weight
        self.settings = settings
        self.engine: Engine | None = None
        self.expected: Work = 0
        self.spent: Work = 0
        self.turn: float = FIRST_TURN_WITHOUT_DATA
        if task.is_large or task.domain_axioms.closure:
            self.turn = FIRST_TURN * max(1.0, task.domain_axioms.constant_count / CONSTANTS_A_TURN)

    @property
    def due(self) -> float:
        """When its next turn would end, if all engines ran at once at the speeds of their shares."""
        return self.spent / self.weight + self.turn

    def opens(self, task: Task) -> bool:
        """Whether the engine makes an offer. Its first turn is then long enough for the cost that it expects."""
        if self.engine is None:
            engine = engine_named(self.entry.engine)(task, self.settings)
            if (offer := engine.offer()) is None:
                return False
            self.engine, self.expected = engine, offer.cost
            self.turn = max(self.turn, offer.cost / self.weight)
        return True

    def take_turn(self, task: Task, is_alone: bool) -> Outcome | None:
        assert self.engine is not None
        before = task.budget.spent
        outcome = self.engine.run(UNLIMITED if is_alone else int(self.turn * self.weight))
        self.spent += task.budget.spent - before
        # Doubling keeps repeated work to a constant factor. Short turns keep the shares fair at any time limit.
        self.turn = 2 * self.turn if self.engine.repeats_work else max(self.turn, self.spent / self.weight / 4)
        return outcome


class Turns:
    """Runs the named engine, or else the schedule. `seats` holds the engines that have not given up."""

    def __init__(
        self, task: Task, engine: str | None = None, settings: Settings = DEFAULTS, excluded: Container[str] = ()
    ) -> None:
        self.task = task
        self.given_up: dict[str, Outcome] = {}
        self._settings = settings
        self._excluded = excluded
        self._is_scheduled = engine is not None
        self._failure: Exception | None = None
        first = Seat(Entry((), engine, Share.BACKUP, "it was asked for") if engine else EVALUATION, task, settings)
        first.engine = engine_named(engine)(task, settings) if engine else None
        self.seats = [first]
        self.history = [first]  # every seat but those whose engine made no offer

    def run(self) -> Verdict | None:
        """None if every engine gives up. Raises OutOfTimeError at the deadline."""
        verdict = self.run_first_turn()
        while self.seats and not verdict:
            verdict = self._run(self._next())
        if self._failure and not verdict:
            raise self._failure
        return verdict

    def run_first_turn(self) -> Verdict | None:
        """Evaluate; then run the schedule until an engine has used up a full turn. A second call does nothing."""
        if self._is_scheduled:
            return None
        if verdict := self._run(self._next()):
            return verdict
        is_over, self._is_scheduled = bool(self.seats), True
        entries = [e for e in entries_for(self.task) if e is not EVALUATION and e.engine not in self._excluded]
        seats = [Seat(entry, self.task, self._settings) for entry in entries]
        self.seats[:0] = seats
        self.history += seats
        while not is_over and not verdict and (seat := self._next()):
            verdict = self._run(seat)
            is_over = seat in self.seats and seat.weight >= 1
        return verdict

    def open_seats(self) -> list[Seat]:
        """The seats, once every engine has been asked for its offer."""
        return [seat for seat in self.seats[:] if self._opens(seat)]

    def retire(self, engine: str) -> None:
        """Let `run` go on without an engine that has answered."""
        self.seats = [seat for seat in self.seats if seat.entry.engine != engine]

    def _opens(self, seat: Seat) -> bool:
        if not (is_open := seat.opens(self.task)):
            self.seats.remove(seat)
            self.history.remove(seat)
        return is_open

    def _next(self) -> Seat | None:
        """An engine is built only when it is due, since importing one takes longer than most problems do."""
        while self.seats:
            seat = min(self.seats, key=lambda seat: seat.due)
            if seat.engine is not None:
                return seat
            self._opens(seat)
        return None

    def _run(self, seat: Seat | None) -> Verdict | None:
        if seat is None:
            return None
        try:
            outcome = seat.take_turn(self.task, is_alone=self._is_scheduled and len(self.seats) == 1)
        except (MemoryError, RecursionError) as error:  # another engine may well get by
            if isinstance(error, RecursionError) and not has_room():
                raise
            self._failure, outcome = error.with_traceback(None), Outcome(Finding.UNKNOWN)
        if outcome is None:
            self.task.budget.spend(0)  # the allowance that ended may have been the caller's
            return None
        if outcome.finding is not Finding.UNKNOWN:
            return Verdict(self.task, seat.entry.engine, outcome)
        self.seats.remove(seat)
        self.given_up[seat.entry.engine], seat.engine = outcome, None
        return None


def prepare(problem: Problem, deadline: Deadline, engine: str | None = None, wants_evidence: bool = False) -> Turns:
    return Turns(Task(problem, deadline, wants_evidence), engine)
