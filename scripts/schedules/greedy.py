"""Greedy schedules: the next slice is the one that solves the most for its time.

Problems that were never seen get a say in two ways. A problem keeps some worth after it is solved, so that a second
strategy for it counts too; and each slice is longer than its last success needed.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from schedules.trials import Trial

KEPT_WORTH = 0.3
STARTING_TIME = 12  # milliseconds that a slice is charged beyond its work
SLACK, MARGIN = 1.3, 10


class Slice(NamedTuple):
    """`work` is in all, with the strategy's earlier slices. `time` is what this one is expected to take."""

    strategy: str
    work: int
    time: float
    gain: float


def greedy_slices(trials: Mapping[str, Mapping[str, Trial]], seconds: float) -> Iterator[Slice]:
    """`trials` are by strategy and problem."""
    solved = {s: sorted((t.work, t.problem) for t in own.values() if t.is_solved) for s, own in trials.items()}
    paces = {
        s: (50 + sum(t.time for t in own.values())) / (50 + sum(t.work for t in own.values()))
        for s, own in trials.items()
    }
    worth = {problem: 1.0 for own in solved.values() for _, problem in own}
    done, left = dict.fromkeys(solved, 0), 1000 * seconds

    def options(strategy: str) -> Iterator[Slice]:
        gain = 0.0
        for work, problem in solved[strategy]:
            if work > done[strategy]:
                gain += worth[problem]
                work = int(SLACK * work) + MARGIN
                yield Slice(strategy, work, STARTING_TIME + (work - done[strategy]) * paces[strategy], gain)

    while left > 0:
        best = max((each for s in solved for each in options(s)), key=lambda each: each.gain / each.time, default=None)
        if best is None:
            return
        yield best
        for work, problem in solved[best.strategy]:
            worth[problem] *= KEPT_WORTH if done[best.strategy] < work <= best.work else 1
        done[best.strategy], left = best.work, left - best.time
