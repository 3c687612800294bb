"""The `ctr` engine: runs of the given-clause loop under several strategies, taking turns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from dbd.analysis.features import TABLES
from dbd.analysis.task import Task
from dbd.engines.outcome import Finding, Outcome
from dbd.engines.protocol import Engine, Offer
from dbd.engines.saturation.inputs import Inputs
from dbd.engines.saturation.options import Reading, Strategy
from dbd.engines.saturation.reading import Items, keeps_sorts
from dbd.engines.saturation.relevance import choose
from dbd.engines.saturation.run import Rewrite, Run
from dbd.engines.saturation.schedule import Slice, learnt_slices, shape_of, standard_slices
from dbd.logic.budget import MILLISECOND, STEP, SYMBOL
from dbd.logic.caching import cached_property
from dbd.logic.compounds import Aggregate

WORK_PER_CLAUSE = STEP  # added to each slice, so that a run of a large problem gets beyond loading it
TURN = 100 * MILLISECOND  # of a run, between looks at its memory
MEMORY = 1 << 30  # bytes; a run that needs more is given up
IDLE_MEMORY = 1 << 28  # for the other runs together; beyond it the largest is dropped, to start afresh in its turn
MANY_NAMES = 30  # that are stated to differ; as clauses, that takes one for each pair
MOST_SKIPPED = 1000  # slices in a row whose runs have ended; then all have


class Saturation(Engine):
    """Each variant begins with other strategies, for another core. Complete tables and numbers get a fixed list."""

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
        task, variant = self.task, self.settings.variant
        if not task.has_numbers:
            is_learnt = not consults_tables(task)
            return Portfolio(task, learnt_slices(shape_of(task), variant) if is_learnt else standard_slices(variant))
        from dbd.datalog.numbers.numerals import Numerals
        from dbd.engines.saturation.arithmetic import Rewriting, has_only_integers, with_axioms

        if not has_only_integers(task.problem):
            return None
        with task.budget.uninterrupted():
            unsorted = Task(with_axioms(task.problem, task.budget), task.budget)
        return Portfolio(unsorted, standard_slices(variant), Rewriting(Numerals(task.problem.signature.names)).clause)


def consults_tables(task: Task) -> bool:
    """Whether so much is left to the theory that a run without it would be at a loss."""
    has_many_names = len(task.domain_axioms.stated.names) > MANY_NAMES
    return bool(TABLES.test(task)) or task.split.theory.closed or has_many_names


class Runs:
    """Starts runs on one task. They share its items and their clauses."""

    def __init__(self, task: Task, rewrite: Rewrite | None = None) -> None:
        self._task = task
        self._rewrite = rewrite
        self._inputs: dict[Reading, Inputs] = {}

    def inputs(self, reading: Reading) -> Inputs:
        """A reading that has nothing to offer on this task shares those of the plain one."""
        if reading not in self._inputs:
            items = (
                Items(self._task, reading) if reading is not Reading.SORTS or keeps_sorts(self._task.problem) else None
            )
            is_own = items and (
                reading in (Reading.PLAIN, Reading.SORTS)
                or items.theory.definitions
                or len(items.theory.names) > 1
                or items.theory.closed
            )
            self._inputs[reading] = Inputs(items) if items and is_own else self.inputs(Reading.PLAIN)
        return self._inputs[reading]

    def start(self, strategy: Strategy) -> Run:
        """After OutOfWorkError, another call goes on."""
        inputs = self.inputs(strategy.reading)
        return Run(inputs, choose(inputs, strategy), strategy, self._rewrite)


class Portfolio:
    def __init__(self, task: Task, slices: Iterator[Slice], rewrite: Rewrite | None = None) -> None:
        self._starter = Runs(task, rewrite)
        self._slices = slices
        self._slice: Slice | None = None
        self._numbers: dict[Strategy, int] = {}
        self._runs: dict[Strategy, Run] = {}
        self._ended: set[Strategy] = set()
        self._dropped: Counter[str] = Counter()

    def advance(self) -> Outcome:
        """After OutOfWorkError, another call goes on."""
        while current := self._current():
            strategy, work = current
            run = self._runs[strategy] = self._runs.get(strategy) or self._starter.start(strategy)
            self._numbers.setdefault(strategy, len(self._numbers))
            left = work + WORK_PER_CLAUSE * len(run.clauses) - run.spent
            outcome = run.advance(min(left, TURN)) if left > 0 else None
            if outcome and outcome.finding is not Finding.UNKNOWN:
                outcome.statistics = {"strategy": self._numbers[strategy], **self.counts()}
                return outcome
            if outcome or not self._fits_memory(strategy):
                self._drop(strategy)
                self._ended.add(strategy)
            if left <= TURN or strategy not in self._runs:
                self._slice = None
        return Outcome(Finding.UNKNOWN, statistics=self.counts())

    def _current(self) -> Slice | None:
        if self._slice is None:
            coming = islice(self._slices, MOST_SKIPPED)
            self._slice = next((s for s in coming if s[0] not in self._ended), None)
        return self._slice

    def _fits_memory(self, current: Strategy) -> bool:
        """The last strategy that is left may take all there is."""
        sizes = {strategy: run.kernel.memory() for strategy, run in self._runs.items() if strategy != current}
        while sum(sizes.values()) > IDLE_MEMORY:
            self._drop(largest := max(sizes, key=sizes.__getitem__))
            del sizes[largest]
        return self._runs[current].kernel.memory() <= MEMORY or len(self._ended) + 1 == len(self._numbers)

    def _drop(self, strategy: Strategy) -> None:
        self._dropped.update(self._runs.pop(strategy).counts())

    def counts(self) -> dict[str, int]:
        total = self._dropped.copy()
        for run in self._runs.values():
            total.update(run.counts())
        return {f"clauses {name}": count for name, count in total.items()}
