"""The choices that steer a run, and the portfolio of runs that the engine interleaves."""

from __future__ import annotations

from enum import Enum, IntEnum

from dbd.analysis.clausify.clausifier import NAMING_LIMIT
from dbd.logic.hints import NamedTuple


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
    matches_triggers: bool = False  # incomplete: resolve only with ground literals, as SMT solvers instantiate

    @property
    def is_complete(self) -> bool:
        return not (self.selects_any_sign or self.set_of_support or self.matches_triggers)


_LAST = 1_000_000
_FIRST_COME = Queue(1)
_OLDEST = Queue(1, symbol=1, variable=1, age=1000)

BALANCED = (_OLDEST, Queue(4, symbol=2, variable=2))
BROAD = (_OLDEST, Queue(1, symbol=2, variable=2))
DEEP = (_FIRST_COME, Queue(12, symbol=2, variable=1))
LIGHTEST = (_OLDEST, Queue(20, symbol=2, variable=1))
DIRECTED = (
    _FIRST_COME,
    Queue(4, symbol=1, variable=2, distance=2, positive_percent=150, not_goal=_LAST),
    Queue(4, symbol=1, variable=4, distance=5),
    Queue(1, symbol=2, variable=1),
)
GOAL_SYMBOLS = (_OLDEST, Queue(8, symbol=1, variable=3, distance=5))
GOAL_LEANING = (
    _OLDEST,
    Queue(2, symbol=1, variable=1, age=3, not_goal=20),
    Queue(3, symbol=2, variable=2, distance=2, not_goal=12),
)
GOAL_FIRST = (_FIRST_COME, Queue(8, symbol=1, variable=2, distance=2, positive_percent=300, not_goal=_LAST))
GROUND_FIRST = (_OLDEST, Queue(3, symbol=2, variable=2, positive_percent=150, not_ground=_LAST))
NEGATIVE_FIRST = (_OLDEST, Queue(1, symbol=1, variable=2, positive_percent=300))
POSITIVE_FIRST = (_OLDEST, Queue(3, symbol=1, variable=3, distance=5, positive_percent=50))
SHORT_FIRST = (_OLDEST, Queue(12, symbol=1, variable=2, literal=4))

# Picked greedily from a pool of mostly random strategies, by how many more TPTP problems each solved.
PORTFOLIO = (
    Strategy(DIRECTED, Selection.AVOIDING_HEADS),
    Strategy(GOAL_SYMBOLS, Selection.FEWEST_PARTNERS, swaps_signs=True, selects_any_sign=True),
    Strategy(GOAL_LEANING, Selection.UNLESS_ONE_MAXIMUM, sine=(1.5, 3)),
    Strategy(BROAD, Selection.FEWEST_PARTNERS, Splitting.AT_ONCE, defers_joins=False),
    Strategy(BROAD, Selection.FEWEST_PARTNERS, Splitting.AT_ONCE, matches_triggers=True),
    Strategy(NEGATIVE_FIRST, Selection.LARGEST, Splitting.NEVER, weighs_by_precedence=True, set_of_support=True),
    Strategy(
        BALANCED,
        Selection.GROUND_OR_LARGEST,
        Splitting.AT_ONCE,
        Precedence.FAR_FROM_GOAL,
        ranks_predicates=True,
        uses_extensionality=False,
        defers_joins=False,
    ),
    Strategy(LIGHTEST, Selection.LARGEST, Splitting.NEVER, Precedence.ARITY),
    Strategy(GOAL_FIRST, Selection.AVOIDING_HEADS, Splitting.NEVER, Precedence.ARITY),
    Strategy(
        BALANCED,
        Selection.GROUND_OR_LARGEST,
        precedence=Precedence.LATE,
        ranks_predicates=True,
        swaps_signs=True,
        uses_extensionality=False,
    ),
    Strategy(
        GROUND_FIRST,
        Selection.FEWEST_PARTNERS,
        Splitting.AT_ONCE,
        ranks_predicates=True,
        sine=(1.0, 2),
        selects_any_sign=True,
    ),
    Strategy(
        POSITIVE_FIRST,
        Selection.GROUND_OR_LARGEST,
        Splitting.AT_ONCE,
        Precedence.EARLY,
        weighs_by_precedence=True,
        uses_extensionality=False,
        selects_any_sign=True,
        set_of_support=True,
    ),
    Strategy(SHORT_FIRST, Selection.FEWEST_PARTNERS, Splitting.NEVER, Precedence.LATE, ranks_predicates=True),
    Strategy(
        DEEP,
        Selection.FEWEST_PARTNERS,
        Splitting.AT_ONCE,
        Precedence.EARLY,
        ranks_predicates=True,
        weighs_by_precedence=True,
        uses_extensionality=False,
        naming_limit=1,
    ),
    Strategy(
        GOAL_LEANING,
        Selection.LARGEST,
        Splitting.AT_ONCE,
        Precedence.FAR_FROM_GOAL,
        ranks_predicates=True,
        weighs_by_precedence=True,
        sine=(1.5, 1),
        selects_any_sign=True,
    ),
    Strategy(BALANCED, Selection.IF_MAXIMAL, Splitting.NEVER, ranks_predicates=True),
)
