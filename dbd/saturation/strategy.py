"""The choices that steer a run, and the portfolio of runs that the engine interleaves."""

from __future__ import annotations

from enum import Enum, IntEnum
from typing import NamedTuple

from dbd.clausify.clausifier import NAMING_LIMIT


class Selection(IntEnum):
    """Which negative literal is selected. If none is, the maximal literals are eligible."""

    IF_MAXIMAL = 0  # a maximal one, if there is one
    UNLESS_ONE_MAXIMUM = 1  # any, but none if one literal is greater than all others
    GROUND_OR_LARGEST = 2  # the smallest ground one, else the largest
    LARGEST = 3
    AVOIDING_HEADS = 4  # maximal, ground or large; rather not of a predicate that is positive in the clause too
    FEWEST_PARTNERS = 5  # whichever leads to the fewest inferences with the active clauses


class Precedence(Enum):
    """Which symbols are the greater."""

    RARE = 0
    ARITY = 1
    EARLY = 2
    LATE = 3
    FAR_FROM_GOAL = 4


class Splitting(Enum):
    NEVER = 0
    WHEN_SELECTED = 1
    AT_ONCE = 2


class Queue(NamedTuple):
    """A passive queue gives up `turns` clauses in each round. The other fields are prices; the cheapest goes first."""

    turns: int
    symbol: int = 0
    variable: int = 0
    distance: int = 0  # more for a symbol that is not in the goal
    literal: int = 0
    positive_percent: int = 100  # of those four, for a positive literal
    age: int = 0  # for each generating inference in the longest path to the clause
    not_goal: int = 0  # if it does not descend from the goal
    not_ground: int = 0


class Strategy(NamedTuple):
    queues: tuple[Queue, ...]
    selection: Selection
    splitting: Splitting = Splitting.WHEN_SELECTED
    precedence: Precedence = Precedence.RARE
    ranks_predicates: bool = False  # compare atoms by predicate before weight
    weighs_by_precedence: bool = False  # else every symbol weighs 1 in the term ordering
    swaps_signs: bool = False  # select positive literals of predicates instead, and so reason backwards
    uses_extensionality: bool = True  # resolve the goal's disequations with clauses like `X = Y | C[X, Y]`
    defers_joins: bool = True  # let a clause with many instances in the theory make inferences as it is
    sine: tuple[float, int] | None = None  # tolerance and depth
    naming_limit: int = NAMING_LIMIT
    selects_any_sign: bool = False  # incomplete
    set_of_support: bool = False  # incomplete: only inferences with a goal clause, but on any literal of an axiom


_LAST = 1_000_000


def _oldest(turns: int) -> Queue:
    return Queue(turns, symbol=1, variable=1, age=1000)


BALANCED = (_oldest(1), Queue(4, symbol=2, variable=2))
BROAD = (_oldest(1), Queue(1, symbol=2, variable=2))
DEEP = (Queue(1), Queue(12, symbol=2, variable=1))
DIRECTED = (
    Queue(1),
    Queue(4, symbol=1, variable=2, distance=2, positive_percent=150, not_goal=_LAST),
    Queue(4, symbol=1, variable=4, distance=5),
    Queue(1, symbol=2, variable=1),
)
GROUNDED = (
    _oldest(1),
    Queue(3, symbol=2, variable=2, distance=1, not_ground=_LAST),
    Queue(2, symbol=2, variable=3, not_goal=10),
)
GOAL_FIRST = (_oldest(1), Queue(2, symbol=1, variable=1, age=3, not_goal=20), Queue(3, 2, 2, 2, not_goal=12))

PORTFOLIO = (
    Strategy(DIRECTED, Selection.AVOIDING_HEADS),
    Strategy(BROAD, Selection.FEWEST_PARTNERS, Splitting.AT_ONCE, defers_joins=False),
    Strategy(BALANCED, Selection.IF_MAXIMAL, Splitting.NEVER, ranks_predicates=True),
    Strategy(GOAL_FIRST, Selection.UNLESS_ONE_MAXIMUM, sine=(1.5, 3)),
    Strategy(GROUNDED, Selection.GROUND_OR_LARGEST, Splitting.AT_ONCE, Precedence.ARITY, defers_joins=False),
    Strategy(DEEP, Selection.LARGEST, Splitting.NEVER, weighs_by_precedence=True),
)
