"""In what order the strategies get their work. The learnt part is in schedule.txt; see scripts/learn_schedule.py."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from itertools import count

from dbd.analysis.task import Task
from dbd.engines.saturation.options import Strategy, read_strategy
from dbd.logic.budget import MILLISECOND, Work
from dbd.logic.hints import TypeAlias

Slice: TypeAlias = tuple[Strategy, Work]
"""The run of that strategy goes on until it has done so much work in all."""

PATH = os.path.join(os.path.dirname(__file__), "schedule.txt")
SHAPES = "equations", "relations", "large", "general"
LANES = 4  # schedules for each shape. One core takes them in turn; of several, each begins with another
MANY_SENTENCES = 300
SHORTEST_TURN = 15 * MILLISECOND
FIXED_TURNS = 10  # for the fixed list after a lane. It was chosen on other problems, and has complete strategies
LATER_COST = 0.15  # how much less work each next strategy of a fixed list gets


def shape_of(task: Task) -> str:
    """`equations` has no predicate, `relations` no equation, and `large` many sentences."""
    if len(task.sentences) + task.cells // 2 > MANY_SENTENCES:
        return "large"
    words = [sentence.vocabulary for sentence in (*task.sentences, *task.goals)]
    if not any(each.predicates for each in words):
        return "equations"
    return "general" if any(each.equations for each in words) else "relations"


def learnt_slices(shape: str, variant: int) -> Iterator[Slice]:
    """The lanes, from that of this variant on, and the fixed list after each. Then again, with twice the work.

    A variant beyond the lanes begins with that.
    """
    with open(PATH) as file:
        rows = [line.split("\t") for line in file if line.startswith(shape)]
    for number in count(variant // LANES * LANES):
        doublings, lane = number // LANES, str((variant + number) % LANES)
        own = (row for row in rows if row[1] == lane)
        yield from ((read_strategy(text), int(time) * MILLISECOND << doublings) for _, _, time, text in own)
        yield from even_slices(_standard(), variant, FIXED_TURNS * (1 + number % LANES / LANES) * 2**doublings)


def standard_slices(variant: int) -> Iterator[Slice]:
    return growing(_standard(), variant)


def growing(strategies: Sequence[Strategy], variant: int = 0) -> Iterator[Slice]:
    """Round after round, each with half as much work again."""
    return (each for round in count() for each in even_slices(strategies, variant, 1.5**round))


def even_slices(strategies: Sequence[Strategy], variant: int, turns: float) -> Iterator[Slice]:
    start = 4 * variant % len(strategies)
    for place, strategy in enumerate([*strategies[start:], *strategies[:start]]):
        yield strategy, int(turns * SHORTEST_TURN / (1 + place * LATER_COST))


def _standard() -> Sequence[Strategy]:
    from dbd.engines.saturation.strategy import PORTFOLIO

    return PORTFOLIO
