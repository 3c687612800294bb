"""The `ctr` engine: runs of the given-clause loop under several strategies, taking turns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from dbd.analysis.task import Task
from dbd.engines.outcome import Finding, Outcome
from dbd.engines.protocol import Engine, Offer
from dbd.engines.saturation.inputs import InputClause, Inputs
from dbd.engines.saturation.relevance import near_goal, without_pure_predicates
from dbd.engines.saturation.run import Rewrite, Run
from dbd.engines.saturation.strategy import PORTFOLIO, Strategy
from dbd.logic.budget import MILLISECOND, STEP, SYMBOL
from dbd.logic.caching import cached_property
from dbd.logic.compounds import Aggregate

SHORTEST_TURN = 15 * MILLISECOND
WORK_PER_CLAUSE = STEP  # added to the shortest turn, so that a large problem is not loaded again and again
MOVES = 50  # of a run, between looks at whether its turn is over
HEAD_START = 10 * MILLISECOND  # that each strategy runs before the next one begins
LATER_COST = 0.15  # how much dearer work is for each next strategy; so variants differ in the long run too
MEMORY = 1 << 30  # bytes for all runs together; beyond it the largest is given up, unless it is the last
FEW_CLAUSES = 60  # for so few, selecting axioms is not worth losing completeness


class Saturation(Engine):
    """Each variant begins with other strategies, for another core."""

    KNOWS_NUMBERS = True

    def offer(self) -> Offer | None:
        if typed := self.task.problem.numeric:
            has_aggregates = any(isinstance(each, Aggregate) for each in typed.compounds.values())
            return None if self.task.is_large or has_aggregates else self._one_pass(cell=STEP)
        split = self.task.split
        return Offer(SYMBOL * sum(s.vocabulary.size for s in split.rest) + STEP * sum(map(len, split.facts)))

    def _advance(self) -> Outcome:
        outcome = self._portfolio.advance() if self._portfolio else Outcome(Finding.UNKNOWN)
        if self.task.has_numbers:  # its axioms are not the problem's, and they are not all of arithmetic
            return Outcome(
                Finding.UNKNOWN if outcome.finding is Finding.SATISFIED else outcome.finding, None, outcome.statistics
            )
        return outcome

    @cached_property
    def _portfolio(self) -> Portfolio | None:
        task, start = self.task, 4 * self.settings.variant % len(PORTFOLIO)
        strategies = PORTFOLIO[start:] + PORTFOLIO[:start]
        if not task.has_numbers:
            return Portfolio(task, strategies)
        from dbd.datalog.numbers.numerals import Numerals
        from dbd.engines.saturation.arithmetic import Rewriting, has_only_integers, with_axioms

        if not has_only_integers(task.problem):
            return None
        with task.budget.uninterrupted():
            unsorted = Task(with_axioms(task.problem, task.budget), task.budget)
        return Portfolio(unsorted, strategies, Rewriting(Numerals(task.problem.signature.names)).clause)


class Portfolio:
    def __init__(self, task: Task, strategies: Sequence[Strategy], rewrite: Rewrite | None = None) -> None:
        self._rewrite = rewrite
        self._task = task
        self._strategies = strategies
        self._inputs: dict[int, Inputs] = {}
        self._impure: dict[Inputs, list[InputClause]] = {}
        self._runs: dict[int, Run] = {}
        self._charged: dict[int, float] = {number: number * HEAD_START for number in range(len(strategies))}
        self._ended: Counter[str] = Counter()

    def advance(self) -> Outcome:
        """The run that has been charged the least goes next. After OutOfWorkError, another call goes on."""
        while self._charged:
            number = min(self._charged, key=self._charged.__getitem__)
            if number not in self._runs:
                self._runs[number] = self._start(self._strategies[number])
            outcome = self._give_turn(number)
            if outcome is None:
                self._limit_memory()
            elif outcome.finding is Finding.UNKNOWN:
                self._end(number)
            else:
                outcome.statistics = {"strategy": number, **self._counts()}
                return outcome
        return Outcome(Finding.UNKNOWN, statistics=self._counts())

    def _start(self, strategy: Strategy) -> Run:
        if strategy.naming_limit not in self._inputs:
            self._inputs[strategy.naming_limit] = Inputs(self._task, strategy.naming_limit)
        inputs = self._inputs[strategy.naming_limit]
        inputs.load()
        if strategy.sine and len(inputs.clauses) > FEW_CLAUSES:
            clauses = near_goal(inputs, *strategy.sine)
            if len(clauses) < len(inputs.clauses):
                return Run(inputs, without_pure_predicates(inputs, clauses), False, strategy, self._rewrite)
        if inputs not in self._impure:
            self._impure[inputs] = without_pure_predicates(inputs, inputs.clauses)
        return Run(inputs, self._impure[inputs], inputs.is_whole, strategy, self._rewrite)

    def _give_turn(self, number: int) -> Outcome | None:
        budget, run = self._task.budget, self._runs[number]
        started = budget.spent
        turn = max(SHORTEST_TURN + WORK_PER_CLAUSE * len(run.clauses), self._charged[number] / 4)
        try:
            while (outcome := run.advance(MOVES)) is None and budget.spent < started + turn:
                pass
            return outcome
        finally:
            self._charged[number] += (budget.spent - started) * (1 + number * LATER_COST)

    def _limit_memory(self) -> None:
        sizes = {number: run.kernel.memory() for number, run in self._runs.items()}
        if sum(sizes.values()) > MEMORY and len(self._charged) > 1:
            self._end(max(sizes, key=sizes.__getitem__))

    def _end(self, number: int) -> None:
        self._ended.update(self._runs.pop(number).kernel.counts())
        del self._charged[number]

    def _counts(self) -> dict[str, int]:
        total = self._ended.copy()
        for run in self._runs.values():
            total.update(run.kernel.counts())
        return {f"clauses {name}": count for name, count in total.items()}
