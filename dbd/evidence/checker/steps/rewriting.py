"""A clause that is an instance of another, once one equation has been applied at some of its places."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from dbd.evidence.checker.steps.resolution import Clause
from dbd.evidence.checker.steps.terms import Bindings, Terms, match, orientations
from dbd.logic.terms import EQUALITY, Application, Term, substitute_terms, term_variables

Pairs: TypeAlias = tuple[tuple[Term, Term], ...]
"""Terms of the premise, each with the term of the conclusion that it must become."""

MOST_TRIES = 5000


def follows_by_rewriting(premise: Clause, unit: Clause, conclusion: Clause) -> bool:
    """The literals must keep their order."""
    if [each[:2] for each in unit] != [(True, EQUALITY)] or [e[:2] for e in premise] != [e[:2] for e in conclusion]:
        return False
    sides = substitute_terms(unit[0][2], {variable: f"={variable}" for variable in term_variables(unit[0][2])})
    starts: list[Pairs] = [()]
    for (_, predicate, old), (_, _, new) in zip(premise, conclusion, strict=True):
        ways = list(orientations(predicate, new)) if len(starts) < 4 else [new]
        starts = [(*pairs, *zip(old, way, strict=True)) for pairs in starts for way in ways]
    pending: list[tuple[Pairs, Bindings]] = [(pairs, {}) for pairs in starts]
    for _ in range(MOST_TRIES):
        if not pending:
            break
        pairs, bindings = pending.pop()
        if not pairs:
            return True
        pending += [((*inner, *pairs[1:]), found) for inner, found in _ways(*pairs[0], sides, bindings)]
    return False


def _ways(old: Term, new: Term, sides: Terms, bindings: Bindings) -> Iterator[tuple[Pairs, Bindings]]:
    """The likeliest comes last. Each has what remains to be shown."""
    if isinstance(old, Application) and isinstance(new, Application) and old.function == new.function:
        yield tuple(zip(old.arguments, new.arguments, strict=True)), bindings
    for left, right in sides, sides[::-1]:
        instance = match((left,), (old,), {})
        found = None if instance is None else match(substitute_terms((right,), instance), (new,), bindings)
        if found is not None:
            yield (), found
    if (found := match((old,), (new,), bindings)) is not None:
        yield (), found
