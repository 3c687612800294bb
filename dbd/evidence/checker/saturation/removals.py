"""What preprocessing removed. After each removal, the clauses that are left have a model only if those before had.

Nothing that the solution says is taken on trust: a removal that does not fit leaves clauses that are still required.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from dbd.evidence.checker.results import RejectedError, UncheckedError
from dbd.evidence.checker.saturation.redundancy import subsumes
from dbd.evidence.checker.saturation.terms import (
    EQUALS,
    Bindings,
    Clause,
    Term,
    applied,
    both_ways,
    inner_terms,
    instance,
    renamed,
    unifier,
    variables,
)


def solved(clause: Clause) -> Clause | None:
    """An equivalent clause in which no variable is said to differ from a term without it. None if it is valid."""
    for place, (sign, atom) in enumerate(clause):
        is_plain = not sign and atom[0] == EQUALS and (atom[1] == atom[2] or int in map(type, atom[1:]))
        if is_plain and (bindings := unifier(*atom[1:])) is not None:
            return solved(_under(bindings, clause[:place] + clause[place + 1 :]))
    denied = {each for sign, atom in clause if not sign for each in both_ways(atom)}
    if any(sign and (atom in denied or (atom[0] == EQUALS and atom[1] == atom[2])) for sign, atom in clause):
        return None
    names: Bindings = {}
    return tuple(dict.fromkeys([(sign, renamed(atom, names)) for sign, atom in clause]))


def _under(bindings: Bindings, clause: Clause) -> Clause:
    return tuple([(sign, applied(atom, bindings)) for sign, atom in clause])


class Remainder:
    def __init__(self, clauses: Iterable[Clause]) -> None:
        self.clauses: dict[Clause, None] = {}
        self._users: dict[object, dict[Clause, None]] = defaultdict(dict)  # by function, or by sign and predicate
        self._add(clauses)

    def _keys(self, clause: Clause) -> set[object]:
        inner = (term[0] for _, atom in clause for part in atom[1:] for term in inner_terms(part))
        return {*((sign, atom[0]) for sign, atom in clause), *inner}

    def _add(self, clauses: Iterable[Clause]) -> None:
        for clause in map(solved, clauses):
            if clause is not None:
                self.clauses[clause] = None
                for key in self._keys(clause):
                    self._users[key][clause] = None

    def _remove(self, clauses: list[Clause]) -> None:
        for clause in clauses:
            del self.clauses[clause]
            for key in self._keys(clause):
                del self._users[key][clause]

    def unfold(self, definition: Clause, name: str) -> None:
        """Replace the function everywhere. Any model of the result can define it so."""
        (sign, (symbol, *sides)), *others = definition
        if others or not sign or symbol != EQUALS or type(sides[0]) is int:
            raise RejectedError(f"{name} is no equation that defines a function")
        (function, *parameters), body = sides
        is_plain = all(type(each) is int for each in parameters) and len(set(parameters)) == len(parameters)
        if (
            not is_plain
            or not set(variables(body)) <= set(parameters)
            or any(t[0] == function for t in inner_terms(body))
        ):
            raise RejectedError(f"{name} is no equation that defines a function")

        def unfolded(term: Term) -> Term:
            if type(term) is int:
                return term
            parts = list(map(unfolded, term[1:]))
            return (
                instance(body, dict(zip(parameters, parts, strict=True))) if term[0] == function else (term[0], *parts)
            )

        self._remove(users := list(self._users[function]))
        self._add(tuple([(sign, unfolded(atom)) for sign, atom in user]) for user in users)

    def block(self, clause: Clause, name: str) -> None:
        """Make the first literal true wherever the clause fails. The other clauses stay true if the resolvents are."""
        sign, (predicate, *_) = clause[0]
        if predicate == EQUALS:
            raise RejectedError(f"{name} cannot be blocked on an equation")
        alike, partners = list(self._users[sign, predicate]), list(self._users[not sign, predicate])
        if not partners:
            return self._remove(alike)
        if (own := solved(clause)) is None:
            return None
        is_free = not self._users[True, EQUALS] and all((s, atom[0]) != (True, EQUALS) for s, atom in own)
        resolvents = [each for partner in (*partners, own) for each in _resolvents(own, partner, is_free)]
        if any(atom[0] == predicate for each in resolvents for _, atom in each):
            raise UncheckedError(f"{name} was not seen to be blocked")
        self._remove([each for each in alike if subsumes(own, each)])
        return self._add(resolvents)


def _resolvents(clause: Clause, partner: Clause, is_free: bool) -> Iterator[Clause]:
    """Those that are not valid. If no equation is positive, the problem `is_free`: different terms may differ."""
    (sign, atom), names = clause[0], Bindings()
    apart = [(own, renamed(other, names, -1)) for own, other in partner]
    rest = (*clause[1:], *(literal for literal in apart if (literal[0], literal[1][0]) != (not sign, atom[0])))
    for other in (other for own, other in apart if (own, other[0]) == (not sign, atom[0])):
        if not is_free:
            found = solved((*((False, (EQUALS, *pair)) for pair in zip(atom[1:], other[1:], strict=True)), *rest))
        else:
            found = None if (bindings := unifier(atom, other)) is None else solved(_under(bindings, rest))
        if found is not None:
            yield found
