"""Running engines in turn, in one process, in time slices that grow."""

from __future__ import annotations

from importlib import import_module

from dbd.deadline import Deadline, OutOfTimeError
from dbd.logic.problem import Problem
from dbd.outcome import Finding, Outcome
from dbd.prover.engines import ENGINES
from dbd.prover.schedule import Entry, choose_schedule
from dbd.task import Task

FIRST_SLICE = 0.25  # seconds, for a share of 1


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
    """`entries` holds the engines that have not given up."""

    def __init__(self, task: Task, entries: list[Entry], deadline: Deadline) -> None:
        self.task = task
        self.entries = entries
        self._deadline = deadline
        self._slice = FIRST_SLICE

    def run(self) -> Verdict | None:
        """None if every engine gives up. Raises OutOfTimeError at the deadline."""
        while self.entries:
            if verdict := self.run_round():
                return verdict
        return None

    def run_round(self, until_first_timeout: bool = False) -> Verdict | None:
        for entry in list(self.entries):
            outcome = self._give_turn(entry)
            if outcome is None:
                self._deadline.check()
                if until_first_timeout:
                    break
            elif outcome.finding is Finding.UNKNOWN:
                self.entries.remove(entry)
            else:
                return Verdict(self.task, entry, outcome)
        self._slice *= 2
        return None

    def _give_turn(self, entry: Entry) -> Outcome | None:
        solve = import_module(ENGINES[entry.engine]).solve
        turn = self.task.deadline
        if len(self.entries) > 1:
            # Near the end the slices shrink, so that each engine still gets its share of what is left.
            fair = self._deadline.remaining() / sum(other.share for other in self.entries)
            turn.at = self._deadline.within(entry.share * min(self._slice, max(fair, FIRST_SLICE))).at
        try:
            outcome: Outcome = solve(self.task, turn, entry.variant) if entry.variant else solve(self.task, turn)
        except OutOfTimeError:
            return None
        finally:
            turn.at = self._deadline.at
        return outcome


def prepare(problem: Problem, deadline: Deadline, engine: str | None = None, wants_evidence: bool = False) -> Turns:
    """Analyse the problem and schedule the engines, or the one that is named."""
    task = Task(problem, deadline.within(deadline.remaining()), wants_evidence)
    return Turns(task, [Entry(engine, "it was asked for")] if engine else choose_schedule(task), deadline)
