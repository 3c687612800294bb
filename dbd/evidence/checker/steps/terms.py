"""Matching and unification, kept apart from the engines' on purpose."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from dbd.logic.terms import EQUALITY, Application, Symbol, Term, Variable

Bindings: TypeAlias = dict[Variable, Term]
Terms: TypeAlias = tuple[Term, ...]


def orientations(predicate: Symbol, arguments: Terms) -> tuple[Terms, ...]:
    return (arguments, arguments[::-1]) if predicate == EQUALITY else (arguments,)


def match(patterns: Terms, terms: Terms, bindings: Bindings) -> Bindings | None:
    """Extend the bindings so that the patterns become the terms, whose own variables count as constants."""
    bindings = dict(bindings)
    pending = list(zip(patterns, terms, strict=True))
    while pending:
        pattern, term = pending.pop()
        if isinstance(pattern, str):
            if bindings.setdefault(pattern, term) != term:
                return None
        elif isinstance(pattern, int):
            if pattern != term:
                return None
        elif isinstance(term, Application) and term.function == pattern.function:
            pending += zip(pattern.arguments, term.arguments, strict=True)
        else:
            return None
    return bindings


def unify(lefts: Terms, rights: Terms, bindings: Bindings) -> Bindings | None:
    """Extend the bindings to a most general unifier. A value may hold bound variables: apply it with `resolved`."""
    bindings = dict(bindings)
    pending = list(zip(lefts, rights, strict=True))
    while pending:
        left, right = pending.pop()
        while isinstance(left, str) and left in bindings:
            left = bindings[left]
        while isinstance(right, str) and right in bindings:
            right = bindings[right]
        if isinstance(right, str):
            left, right = right, left
        if left == right:
            continue
        if isinstance(left, str):
            if _occurs(left, right, bindings):
                return None
            bindings[left] = right
        elif isinstance(left, Application) and isinstance(right, Application) and left.function == right.function:
            pending += zip(left.arguments, right.arguments, strict=True)
        else:
            return None
    return bindings


def _occurs(variable: Variable, term: Term, bindings: Bindings) -> bool:
    if isinstance(term, str):
        return term == variable or (term in bindings and _occurs(variable, bindings[term], bindings))
    return isinstance(term, Application) and any(_occurs(variable, part, bindings) for part in term.arguments)


def resolved(term: Term, bindings: Bindings) -> Term:
    if isinstance(term, str):
        return resolved(bindings[term], bindings) if term in bindings else term
    if isinstance(term, int):
        return term
    return Application(term.function, tuple([resolved(part, bindings) for part in term.arguments]))


def replaced(terms: Terms, replacements: dict[Term, Term]) -> Terms:
    """Replace every outermost occurrence of some terms."""
    result = []
    for term in terms:
        if term in replacements:
            term = replacements[term]
        elif isinstance(term, Application):
            term = Application(term.function, replaced(term.arguments, replacements))
        result.append(term)
    return tuple(result)


def replaced_once(terms: Terms, old: Term, new: Term) -> Iterator[Terms]:
    """Each way to replace one occurrence."""
    for place, term in enumerate(terms):
        if term == old:
            yield (*terms[:place], new, *terms[place + 1 :])
        elif isinstance(term, Application):
            for arguments in replaced_once(term.arguments, old, new):
                yield (*terms[:place], Application(term.function, arguments), *terms[place + 1 :])


def size(terms: Terms) -> int:
    return sum([1 + size(term.arguments) if isinstance(term, Application) else 1 for term in terms])
