"""What each part of the prover adds: the problems that a schedule solves, and no longer solves without that part.

Any change upsets a search, and so loses a few problems that were barely solved. The first row shows how many.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

from dbd.engines.saturation.options import (
    Layer,
    Precedence,
    Reading,
    Splitting,
    Strategy,
    Unfolding,
    Weights,
    read_strategy,
)
from schedules.greedy import Slice
from schedules.trials import Records, Subject


def _with(**options: Any) -> Callable[[Strategy], Strategy]:
    return lambda strategy: strategy._replace(**options)


def _priced(**prices: Any) -> Callable[[Strategy], Strategy]:
    return lambda strategy: strategy._replace(queues=tuple(queue._replace(**prices) for queue in strategy.queues))


PARTS: dict[str, Callable[[Strategy], Strategy]] = {
    "Nothing: the solver's first guess is reversed": lambda s: s._replace(assumes_true=not s.assumes_true),
    "Axiom selection": _with(tolerance=0, depth=0),
    "Sorts and taxonomies": _with(reading=Reading.PLAIN),
    "Removal of definitions": _with(drops_definitions=False, unfolding=Unfolding.NONE),
    "Blocked clauses and predicate elimination": _with(removes_blocked=False, eliminates_predicates=False),
    "Splitting": _with(splitting=Splitting.NEVER),
    "LPO, precedences and weights": _with(orders_by_paths=False, precedence=Precedence.RARE, weights=Weights.ONE),
    "Prices by the goal": _priced(distance=0, novel=0, not_goal=0, level=0),
    "Layers, and guidance by a model": _priced(layer=Layer.ALL),
    "Set of support": _with(set_of_support=False),
    "Limited resources": _with(horizon=0),
    "Ground joinability and skipped overlaps": _with(joins_ground=False, skips_reducible=False),
    "Opening conditional equations": _with(opens_conditions=False),
    "Goal transformation": _with(names_goal_terms=False),
    "Unit-resulting resolution": _with(resolves_to_units=False),
    "Instantiation": _with(instantiates=False),
}


def losses(subjects: Iterable[Subject], slices: list[Slice], records: Records) -> Counter[str]:
    """By part, and under "" the number that is solved."""
    found, allowed = Counter[str](), {each.strategy: each.work for each in slices}
    for subject in subjects:
        trials = [t for t in records.by_problem[subject.name] if t.is_solved and t.work <= allowed.get(t.strategy, 0)]
        solvers = [(read_strategy(t.strategy), allowed[t.strategy]) for t in sorted(trials, key=lambda t: t.work)]
        found[""] += bool(solvers)
        for part, without in PARTS.items():
            if solvers and all(without(strategy) != strategy for strategy, _ in solvers):
                found[part] += not any(subject.trial(without(s), work).is_solved for s, work in solvers)
    return found
