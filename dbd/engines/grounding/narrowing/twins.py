"""Seeing that a conjunction is one half and a copy of it, with some variables renamed."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from dbd.logic.formulas import Formula
from dbd.logic.terms import Term, Variable
from dbd.logic.traversal import free_variables, substitute

MOST_PARTS = 14  # of a conjunction; finding its halves is a search
MOST_TRIES = 20

Twins = dict[Variable, Variable]


def half_of(parts: list[Formula], twins: Twins) -> list[Formula]:
    return [part for part in parts if set(twins.values()).isdisjoint(free_variables(part))]


def twins_of(parts: list[Formula], pairs: list[tuple[Variable, ...]]) -> Twins | None:
    """A renaming that maps the pairs, and under which the parts are one half and its copy."""
    for twins in islice(_matchings(parts, {pairs[0][0]: pairs[0][1]}), MOST_TRIES):
        half = half_of(parts, twins)
        is_whole = {*half, *(substitute(part, twins) for part in half)} == set(parts)
        if is_whole and all(twins.get(one) == other or twins.get(other) == one for one, other in pairs):
            return twins
    return None


def _matchings(parts: list[Formula], twins: Twins) -> Iterator[Twins]:
    """Extensions that give each part with a renamed variable a partner."""
    part = next((part for part in parts if not twins.keys().isdisjoint(free_variables(part))), None)
    if part is None:
        yield twins
        return
    own = free_variables(part)
    for partner in parts:
        if partner is part or len(own) != len(free_variables(partner)):
            continue
        renaming: dict[Variable, Term] = dict(zip(own, free_variables(partner), strict=True))
        wider = {a: b for a, b in zip(own, free_variables(partner), strict=True) if a != b} | twins
        is_apart = len({*wider, *wider.values()}) == 2 * len(wider)
        if is_apart and all(wider.get(a, a) == renaming[a] for a in own) and substitute(part, renaming) == partner:
            yield from _matchings([other for other in parts if other is not part and other is not partner], wider)
