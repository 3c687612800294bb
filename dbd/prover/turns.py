"""Running engines in turn, in one process, in time slices that grow."""

from __future__ import annotations

from collections.abc import Container
from importlib import import_module

from dbd.deadline import Deadline, OutOfTimeError
from dbd.logic.problem import Problem
from dbd.outcome import Finding, Outcome
from dbd.prover.engines import ENGINES
from dbd.prover.schedule import Entry, choose_schedule, evaluation_entry
from dbd.task import MANY_CONSTANTS, Task

FIRST_SLICE = 0.15  # seconds, for a share of 1
FIRST_SLICE_WITHOUT_DATA = 0.02  # there the shape says little about which engine will answer, so all get a turn soon
CONSTANTS_A_SLICE = 100_000  # with more, one pass over the data would not fit, so slices grow in proportion


class Verdict:
    """The outcome that settled a task, and the entry of the schedule that found it."""

    __slots__ = ("entry", "outcome", "task")

    def __init__(self, task: Task, entry: Entry, outcome: Outcome) -> None:
        self.task = task
        self.entry = entry
        self.outcome = outcome

    @property
    def status(self) -> str:
        """The SZS status."""
        finding = self.outcome.finding
        if not self.task.problem.conjectures:
            return "Satisfiable" if finding is Finding.SATISFIED else "Unsatisfiable"
        if finding is Finding.SATISFIED:
            return "CounterSatisfiable"
        return "Theorem" if finding is Finding.REFUTED else "ContradictoryAxioms"


class Turns:
    """Runs the named engine, or else the schedule. `entries` holds the engines that have not given up."""

    def __init__(self, task: Task, engine: str | None, excluded: Container[str] = ()) -> None:
        self.task = task
        self._excluded = excluded
        self.entries = [Entry(engine, "it was asked for") if engine else evaluation_entry()]
        self.given_up: dict[str, Outcome] = {}
        self._is_scheduled = engine is not None
        self._deadline = task.final_deadline
        self._slices: dict[Entry, float] = {}
        self._failure: Exception | None = None

    def run(self) -> Verdict | None:
        """None if every engine gives up. Raises OutOfTimeError at the deadline."""
        verdict = self.run_first_slice()
        while self.entries and not verdict:
            verdict = self._run_next()
        if self._failure and not verdict:
            raise self._failure
        return verdict

    def run_first_slice(self) -> Verdict | None:
        """Evaluate; then run the schedule until an engine has used up a full slice. A second call does nothing."""
        if self._is_scheduled:
            return None
        if verdict := self._run_next() if self.entries else None:
            return verdict
        is_over, self._is_scheduled = bool(self.entries), True
        self.entries[:0] = [entry for entry in choose_schedule(self.task) if entry.engine not in self._excluded]
        while self.entries and not is_over and not verdict:
            entry = self.entries[0]
            verdict = self._run_next()
            is_over = entry in self.entries and entry.share >= 1
        return verdict

    def _run_next(self) -> Verdict | None:
        """Give the first entry a turn, and send it to the back unless it gives up."""
        entry = self.entries[0]
        try:
            outcome = self._give_turn(entry)
        except (MemoryError, RecursionError) as error:  # another engine may well get by
            self._failure, outcome = error.with_traceback(None), Outcome(Finding.UNKNOWN)
        del self.entries[0]
        if outcome is not None and outcome.finding is Finding.UNKNOWN:
            self.given_up[entry.engine] = outcome
            return None
        self.entries.append(entry)
        if outcome is None:
            self._deadline.check()
            return None
        return Verdict(self.task, entry, outcome)

    def _give_turn(self, entry: Entry) -> Outcome | None:
        solve = import_module(ENGINES[entry.engine]).solve
        turn = self.task.deadline
        first = _first_slice(self.task)
        length = self._slices[entry] = 2 * self._slices.get(entry, first / 2)
        if len(self.entries) > 1 or not self._is_scheduled:
            # Near the end the slices shrink, so that each engine still gets its share of what is left.
            fair = self._deadline.remaining() / sum(other.share for other in self.entries)
            turn.at = self._deadline.within(entry.share * min(length, max(fair, FIRST_SLICE))).at
        try:
            outcome: Outcome = solve(self.task, turn, entry.variant) if entry.variant else solve(self.task, turn)
        except OutOfTimeError:
            return None
        finally:
            turn.at = self._deadline.at
        return outcome


def _first_slice(task: Task) -> float:
    constants = task.domain_axioms.constant_count
    if constants < MANY_CONSTANTS and not task.domain_axioms.closure:
        return FIRST_SLICE_WITHOUT_DATA
    return FIRST_SLICE * max(1.0, constants / CONSTANTS_A_SLICE)


def prepare(problem: Problem, deadline: Deadline, engine: str | None = None, wants_evidence: bool = False) -> Turns:
    return Turns(Task(problem, deadline, wants_evidence), engine)
