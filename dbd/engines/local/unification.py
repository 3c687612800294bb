"""Most general unifiers."""

from __future__ import annotations

from collections.abc import Iterable

from dbd.logic.terms import Application, Term, Variable, substitute_terms, term_variables


def unify(pairs: Iterable[tuple[Term, Term]]) -> dict[Variable, Term] | None:
    """An idempotent substitution that makes the two terms of each pair equal, if there is one."""
    unifier: dict[Variable, Term] = {}
    pending = list(pairs)
    while pending:
        left, right = substitute_terms(pending.pop(), unifier)
        if isinstance(right, str):
            left, right = right, left
        if left == right:
            continue
        if isinstance(left, str) and left not in term_variables((right,)):
            values = substitute_terms(tuple(unifier.values()), {left: right})
            unifier = dict(zip(unifier, values, strict=True)) | {left: right}
        elif isinstance(left, Application) and isinstance(right, Application) and left.function == right.function:
            pending += zip(left.arguments, right.arguments, strict=True)
        else:
            return None
    return unifier
