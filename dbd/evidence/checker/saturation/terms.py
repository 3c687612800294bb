"""Terms of a saturation. A variable is a number, and any other term a tuple: its symbol, then its parts."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, TypeAlias

Term: TypeAlias = Any
Bindings: TypeAlias = dict[int, Term]
Literal: TypeAlias = tuple[bool, Term]
Clause: TypeAlias = tuple[Literal, ...]

EQUALS = 0  # the symbol


def mirrored(atom: Term) -> Term:
    return EQUALS, atom[2], atom[1]


def both_ways(atom: Term) -> tuple[Term, ...]:
    return (atom, mirrored(atom)) if atom[0] == EQUALS else (atom,)


def applied(term: Term, bindings: Bindings) -> Term:
    """All the way, as a unifier needs."""
    if type(term) is int:
        return applied(bindings[term], bindings) if term in bindings else term
    return term if len(term) == 1 else (term[0], *[applied(part, bindings) for part in term[1:]])


def instance(term: Term, bindings: Bindings) -> Term:
    """Once, as a match needs."""
    if type(term) is int:
        return bindings.get(term, term)
    return term if len(term) == 1 else (term[0], *[instance(part, bindings) for part in term[1:]])


def renamed(term: Term, names: Bindings, step: int = 1) -> Term:
    """Variables become 0, 1, ... as they come, or with a `step` of -1 the negative numbers."""
    if type(term) is int:
        return names.setdefault(term, len(names) if step > 0 else ~len(names))
    return term if len(term) == 1 else (term[0], *[renamed(part, names, step) for part in term[1:]])


def replaced(term: Term, old: Term, new: Term) -> Term:
    if term == old:
        return new
    return term if type(term) is int else (term[0], *[replaced(part, old, new) for part in term[1:]])


def inner_terms(term: Term) -> Iterator[Term]:
    """Those that are no variables, and the term itself."""
    pending = [term]
    while pending:
        if type(term := pending.pop()) is not int:
            yield term
            pending += term[1:]


def variables(term: Term) -> list[int]:
    """With their repeats."""
    return (
        [term]
        if type(term) is int
        else [part for inner in inner_terms(term) for part in inner[1:] if type(part) is int]
    )


def match(pattern: Term, term: Term, bindings: Bindings) -> Bindings | None:
    bindings, pending = dict(bindings), [(pattern, term)]
    while pending:
        pattern, term = pending.pop()
        if type(pattern) is int:
            if bindings.setdefault(pattern, term) != term:
                return None
        elif type(term) is int or pattern[0] != term[0]:
            return None
        else:
            pending += zip(pattern[1:], term[1:], strict=True)
    return bindings


def unifier(left: Term, right: Term) -> Bindings | None:
    bindings: Bindings = {}
    pending = [(left, right)]
    while pending:
        left, right = pending.pop()
        while type(left) is int and left in bindings:
            left = bindings[left]
        while type(right) is int and right in bindings:
            right = bindings[right]
        if type(right) is int:
            left, right = right, left
        if left == right:
            continue
        if type(left) is int:
            if type(right) is not int and left in variables(applied(right, bindings)):
                return None
            bindings[left] = right
        elif left[0] != right[0]:
            return None
        else:
            pending += zip(left[1:], right[1:], strict=True)
    return bindings


class Index:
    """A discrimination tree. What it finds may still fail to match or to unify."""

    def __init__(self) -> None:
        self._root: dict[Any, Any] = {}

    def add(self, term: Term, item: object) -> None:
        node, pending = self._root, [term]
        while pending:
            term = pending.pop()
            node = node.setdefault(None if type(term) is int else (term[0], len(term) - 1), {})
            pending += () if type(term) is int else term[:0:-1]
        node.setdefault((), []).append(item)

    def find(self, term: Term, unifiable: bool = False) -> list[Any]:
        """The items of the terms that are more general, or that are `unifiable`."""
        found: list[Any] = []
        pending: list[tuple[Any, Any]] = [(self._root, (term, None))]
        while pending:
            node, waiting = pending.pop()
            if waiting is None:
                found += node.get((), ())
                continue
            term, rest = waiting
            if type(term) is int and unifiable:
                for key, child in node.items():
                    more = rest
                    for _ in range(key[1] if key else 0):
                        more = 0, more
                    pending.append((child, more))
                continue
            if None in node:
                pending.append((node[None], rest))
            if type(term) is not int and (child := node.get((term[0], len(term) - 1))):
                for part in term[:0:-1]:
                    rest = part, rest
                pending.append((child, rest))
        return found
