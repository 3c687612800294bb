"""The strategies for problems with complete tables or numbers. The search for a schedule starts from them too."""

from __future__ import annotations

from dbd.engines.saturation.options import Precedence, Queue, Selection, Splitting, Strategy, Weights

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
    Strategy(GOAL_LEANING, Selection.UNLESS_ONE_MAXIMUM, tolerance=150, depth=3),
    Strategy(BROAD, Selection.FEWEST_PARTNERS, Splitting.AT_ONCE, defers_joins=False),
    Strategy(BROAD, Selection.FEWEST_PARTNERS, Splitting.AT_ONCE, matches_triggers=True),
    Strategy(NEGATIVE_FIRST, Selection.LARGEST, Splitting.NEVER, weights=Weights.RANK, set_of_support=True),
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
        tolerance=100,
        depth=2,
        selects_any_sign=True,
    ),
    Strategy(
        POSITIVE_FIRST,
        Selection.GROUND_OR_LARGEST,
        Splitting.AT_ONCE,
        Precedence.EARLY,
        weights=Weights.RANK,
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
        weights=Weights.RANK,
        uses_extensionality=False,
        naming_limit=1,
    ),
    Strategy(
        GOAL_LEANING,
        Selection.LARGEST,
        Splitting.AT_ONCE,
        Precedence.FAR_FROM_GOAL,
        ranks_predicates=True,
        weights=Weights.RANK,
        tolerance=150,
        depth=1,
        selects_any_sign=True,
    ),
    Strategy(BALANCED, Selection.IF_MAXIMAL, Splitting.NEVER, ranks_predicates=True),
)
