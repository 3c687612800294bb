"""Trials of strategies on problems, and the file that keeps them."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Container
from contextlib import suppress
from pathlib import Path
from time import process_time
from typing import NamedTuple

from dbd.analysis.task import Task
from dbd.engines.outcome import Finding
from dbd.engines.saturation.engine import Runs, consults_tables
from dbd.engines.saturation.options import Strategy
from dbd.engines.saturation.schedule import shape_of
from dbd.formats.tptp.reader import read_problem
from dbd.logic.budget import MILLISECOND, OutOfWorkError
from dbd.logic.deadline import Deadline, OutOfTimeError
from dbd.pipeline.turns import Turns
from schedules.collection import Rated

RIVALS_WORK = 150 * MILLISECOND  # a problem that the other engines solve with so much needs no schedule
PREPARING_SECONDS = 4
SLOWEST = 3  # a trial is stopped if its work takes so many times longer than it should


class Trial(NamedTuple):
    """`work` is what the run did, and `time` the CPU time that this took, both in milliseconds."""

    strategy: str
    problem: str
    shape: str
    is_solved: bool
    work: int
    time: int


class Subject:
    """A problem that stays in memory, with its clauses. `shape` is empty if it has no use for a learnt schedule."""

    def __init__(self, rated: Rated, shapes: Container[str], asks_rivals: bool) -> None:
        self.name, self.shape = rated.path.name, ""
        self._is_theorem = rated.is_theorem
        self.is_within_reach = rated.is_theorem and (rated.rating or 0) < 0.8
        self.is_promising = rated.is_theorem and (rated.rating or 0) < 0.65
        with suppress(OutOfTimeError):
            deadline = Deadline(PREPARING_SECONDS)
            self._task = task = Task(read_problem(str(rated.path), deadline), deadline)
            self._runs = Runs(task)
            is_wanted = not task.has_numbers and shape_of(task) in shapes and not consults_tables(task)
            if is_wanted and not (asks_rivals and self._falls_to_rivals()):
                self.shape = shape_of(task)

    def _falls_to_rivals(self) -> bool:
        with suppress(OutOfWorkError, OutOfTimeError), self._task.budget.allowing(RIVALS_WORK):
            return Turns(self._task, excluded={"ctr"}).run() is not None
        return False

    def trial(self, strategy: Strategy, most: int) -> Trial:
        """Making the clauses is not counted, since the runs of a schedule share them."""
        budget, outcome, work, started = self._task.budget, None, most, process_time()
        with suppress(OutOfTimeError):
            with budget.until(Deadline(PREPARING_SECONDS)):
                run = self._runs.start(strategy)
            started = process_time()
            with budget.until(Deadline(0.1 + SLOWEST * most / 1000)):
                outcome = run.advance(most * MILLISECOND)
            work = 1 + run.spent // MILLISECOND
        is_solved = outcome is not None and outcome.finding is not Finding.UNKNOWN
        if outcome and is_solved and (outcome.finding is Finding.SATISFIED) == self._is_theorem:
            raise RuntimeError(f"a wrong verdict on {self.name} under {strategy}")
        return Trial(str(strategy), self.name, self.shape, is_solved, work, round(1000 * (process_time() - started)))


class Records:
    """A file with a line for each trial. Several processes may add to it."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._read = 0
        self.by_problem: dict[str, list[Trial]] = defaultdict(list)
        self.by_shape: dict[str, dict[str, dict[str, Trial]]] = defaultdict(lambda: defaultdict(dict))
        path.touch()
        self.update()

    def add(self, trials: list[Trial]) -> None:
        with self._path.open("ab", buffering=0) as file:
            file.write("".join(json.dumps(trial) + "\n" for trial in trials).encode())
        self.update()

    def update(self) -> None:
        with self._path.open("rb") as file:
            file.seek(self._read)
            text = file.read()
        text = text[: text.rfind(b"\n") + 1]
        self._read += len(text)
        for trial in (Trial(*json.loads(line)) for line in text.splitlines()):
            self.by_problem[trial.problem].append(trial)
            self.by_shape[trial.shape][trial.strategy][trial.problem] = trial
