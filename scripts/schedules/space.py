"""Random strategies, and random changes to good ones. A value that is listed twice is drawn twice as often."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import Any

from dbd.engines.saturation.options import (
    Layer,
    Precedence,
    Queue,
    Reading,
    Selection,
    Simplifiers,
    Splitting,
    Strategy,
    Unfolding,
    Weights,
)

SELDOM, SOMETIMES, EVEN, MOSTLY = (
    (*[False] * 7, True),
    (False, False, False, True),
    (False, True),
    (False, True, True, True),
)
LAST = 1_000_000

OPTIONS: dict[str, Sequence[Any]] = {
    "selection": list(Selection),
    "splitting": list(Splitting),
    "precedence": list(Precedence),
    "weights": [Weights.ONE, Weights.ONE, *Weights],
    "orders_by_paths": SOMETIMES,
    "ranks_predicates": EVEN,
    "swaps_signs": SELDOM,
    "simplifiers": [Simplifiers.ACTIVE, Simplifiers.ACTIVE, *Simplifiers],
    "uses_extensionality": EVEN,
    "condenses": SOMETIMES,
    "resolves_to_units": SOMETIMES,
    "assumes_true": EVEN,
    "ages_by_level": SOMETIMES,
    "names_goal_terms": SOMETIMES,
    "aims_at_hypotheses": SOMETIMES,
    "naming_limit": (1, 4, 12, 12, 12, 64),
    "solves_variables": MOSTLY,
    "unfolding": list(Unfolding),
    "removes_blocked": EVEN,
    "eliminates_predicates": SOMETIMES,
    "reading": (Reading.THEORY, Reading.FACTS, *[Reading.SORTS] * 6),
    "drops_definitions": EVEN,
    "opens_conditions": MOSTLY,
    "tolerance": (0, 0, 0, 0, 100, 120, 150, 200, 300, 500),
    "depth": (0, 0, 1, 2, 2, 3, 4),
    "horizon": (0, 0, 0, 300, 1000),
    "joins_ground": EVEN,
    "skips_reducible": EVEN,
    "selects_any_sign": SOMETIMES,
    "set_of_support": SELDOM,
    "instantiates": SELDOM,
    "matches_triggers": (*[False] * 12, True),
}
PRICES: dict[str, Sequence[Any]] = {
    "turns": (1, 2, 3, 5, 8, 12, 20),
    "symbol": (0, 1, 1, 2, 2, 2, 4),
    "variable": (1, 1, 2, 2, 3, 4),
    "distance": (0, 0, 0, 1, 2, 5),
    "literal": (0, 0, 0, 2, 6),
    "positive_percent": (50, 100, 100, 100, 150, 300),
    "age": (0, 0, 0, 0, 1, 3),
    "not_goal": (0, 0, 0, 0, 6, 20, LAST),
    "not_ground": (0, 0, 0, 0, 0, 0, 8, LAST),
    "novel": (0, 0, 0, 1, 3, 6),
    "distinct": (0, 0, 0, 0, 2, 6),
    "larger_side": (0, 0, 0, 1, 3),
    "level": (0, 0, 0, 0, 2, 8),
    "assumption": (0, 0, 0, 0, 1, 4),
    "layer": [*[Layer.ALL] * 10, *Layer],
}
BY_AGE = Queue(1), Queue(1, symbol=1, variable=1, age=1000), Queue(1, symbol=1, variable=1, age=12)


def random_queue(rng: Random) -> Queue:
    return Queue(**{name: rng.choice(values) for name, values in PRICES.items()})


def random_strategy(rng: Random) -> Strategy:
    queues = rng.choice(BY_AGE), *(random_queue(rng) for _ in range(rng.choice((1, 2, 2, 3))))
    return Strategy(queues, **{name: rng.choice(values) for name, values in OPTIONS.items()})


def changed(strategy: Strategy, rng: Random) -> Strategy:
    """About a quarter of its options are drawn again, and one of its queues is changed, replaced or joined."""
    queues = list(strategy.queues)
    place, choice = rng.randrange(1, len(queues)), rng.random()
    if choice < 0.5:
        queues[place] = queues[place]._replace(
            **{name: rng.choice(PRICES[name]) for name in rng.sample(list(PRICES), 4)}
        )
    elif choice < 0.75 or len(queues) > 3:
        queues[place] = random_queue(rng)
    else:
        queues.append(random_queue(rng))
    options = {name: rng.choice(OPTIONS[name]) for name in rng.sample(list(OPTIONS), len(OPTIONS) // 4)}
    return strategy._replace(queues=tuple(queues), **options)
