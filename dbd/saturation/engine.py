"""The `ctr` engine: runs of the given-clause loop under several strategies, taking turns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from time import monotonic

from dbd.deadline import Deadline
from dbd.outcome import Finding, Outcome
from dbd.saturation.inputs import InputClause, Inputs
from dbd.saturation.relevance import near_goal, without_pure_predicates
from dbd.saturation.run import Run
from dbd.saturation.strategy import PORTFOLIO, Strategy
from dbd.task import Task

SHORTEST_TURN = 0.015  # seconds
SECONDS_PER_CLAUSE = 2e-5  # added to the shortest turn, so that a large problem is not loaded again and again
MOVES = 50  # of a run, between looks at whether its turn is over
HEAD_START = 0.01  # seconds that each strategy runs before the next one begins
LATER_COST = 0.15  # how much dearer time is for each next strategy; so variants differ in the long run too
MEMORY = 1 << 30  # bytes for all runs together; beyond it the largest is given up, unless it is the last
FEW_CLAUSES = 60  # for so few, selecting axioms is not worth losing completeness


def solve(task: Task, deadline: Deadline, variant: int = 0) -> Outcome:
    """Go on where the last call stopped. Each `variant` begins with other strategies, for another core."""
    key = (__name__, variant)
    if key not in task.memo:
        start = 4 * variant % len(PORTFOLIO)
        task.memo[key] = Portfolio(task, PORTFOLIO[start:] + PORTFOLIO[:start])
    portfolio: Portfolio = task.memo[key]
    return portfolio.advance(deadline)


class Portfolio:
    def __init__(self, task: Task, strategies: Sequence[Strategy]) -> None:
        self._task = task
        self._strategies = strategies
        self._inputs: dict[int, Inputs] = {}
        self._impure: dict[Inputs, list[InputClause]] = {}
        self._runs: dict[int, Run] = {}
        self._seconds = {number: number * HEAD_START for number in range(len(strategies))}
        self._ended: Counter[str] = Counter()

    def advance(self, deadline: Deadline) -> Outcome:
        """The run that has been charged the least time goes next. Raises OutOfTimeError at the deadline."""
        while self._seconds:
            number = min(self._seconds, key=self._seconds.__getitem__)
            if number not in self._runs:
                self._runs[number] = self._start(self._strategies[number], deadline)
            outcome = self._give_turn(number, deadline)
            if outcome is None:
                self._limit_memory()
            elif outcome.finding is Finding.UNKNOWN:
                self._end(number)
            else:
                outcome.statistics = {"strategy": number, **self._counts()}
                return outcome
        return Outcome(Finding.UNKNOWN, statistics=self._counts())

    def _start(self, strategy: Strategy, deadline: Deadline) -> Run:
        if strategy.naming_limit not in self._inputs:
            self._inputs[strategy.naming_limit] = Inputs(self._task, strategy.naming_limit)
        inputs = self._inputs[strategy.naming_limit]
        inputs.load(deadline)
        if strategy.sine and len(inputs.clauses) > FEW_CLAUSES:
            clauses = near_goal(inputs, *strategy.sine)
            if len(clauses) < len(inputs.clauses):
                return Run(inputs, without_pure_predicates(inputs, clauses), False, strategy)
        if inputs not in self._impure:
            self._impure[inputs] = without_pure_predicates(inputs, inputs.clauses)
        return Run(inputs, self._impure[inputs], inputs.is_whole, strategy)

    def _give_turn(self, number: int, deadline: Deadline) -> Outcome | None:
        started = monotonic()
        run = self._runs[number]
        turn = Deadline(max(SHORTEST_TURN + SECONDS_PER_CLAUSE * len(run.clauses), self._seconds[number] / 4))
        try:
            while (outcome := run.advance(MOVES, deadline)) is None and turn.remaining() > 0:
                pass
            return outcome
        finally:
            self._seconds[number] += (monotonic() - started) * (1 + number * LATER_COST)

    def _limit_memory(self) -> None:
        sizes = {number: run.kernel.memory() for number, run in self._runs.items()}
        if sum(sizes.values()) > MEMORY and len(self._seconds) > 1:
            self._end(max(sizes, key=sizes.__getitem__))

    def _end(self, number: int) -> None:
        self._ended.update(self._runs.pop(number).kernel.counts())
        del self._seconds[number]

    def _counts(self) -> dict[str, int]:
        total = self._ended.copy()
        for run in self._runs.values():
            total.update(run.kernel.counts())
        return {f"clauses {name}": count for name, count in total.items()}
