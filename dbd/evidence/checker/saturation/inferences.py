"""The inferences of superposition with selection, between one clause and those that came before it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from dbd.evidence.checker.saturation.ordering import Ordering
from dbd.evidence.checker.saturation.terms import (
    EQUALS,
    Bindings,
    Clause,
    Index,
    Term,
    applied,
    both_ways,
    inner_terms,
    renamed,
    replaced,
    unifier,
)


class Place(NamedTuple):
    """A term in an eligible literal. `atom` is that literal's, with the side that holds the term first."""

    clause: Clause
    literal: int
    is_selected: bool
    atom: Term
    term: Term


class Inferences:
    def __init__(self, ordering: Ordering) -> None:
        self._ordering = ordering
        self._atoms = Index(), Index()  # by sign
        self._sources, self._targets = Index(), Index()

    def of(self, clause: Clause, is_selected: bool) -> Iterator[Clause]:
        """Its variables are not negative. If it `is_selected`, its first literal is, and that is negative."""
        names: Bindings = {}
        for place, index in self._places(
            tuple([(sign, renamed(atom, names, -1)) for sign, atom in clause]), is_selected
        ):
            index.add(place.term, place)
        for place, index in self._places(clause, is_selected):
            sign = clause[place.literal][0]
            if index is self._targets:
                yield from (c for other in self._sources.find(place.term, True) for c in self._superposed(other, place))
            elif index is self._sources:
                yield from (c for other in self._targets.find(place.term, True) for c in self._superposed(place, other))
            else:
                yield from (
                    c for other in self._atoms[not sign].find(place.term, True) for c in self._resolved(place, other)
                )
            if sign and index is not self._targets:
                yield from self._factors(place)
        for at, (sign, atom) in self._eligible(clause, is_selected):
            if not sign and atom[0] == EQUALS and (bindings := unifier(*atom[1:])) is not None:
                yield from self._rests(bindings, Place(clause, at, is_selected, atom, atom))

    def _eligible(self, clause: Clause, is_selected: bool) -> list[tuple[int, tuple[bool, Term]]]:
        places = [0] if is_selected else [at for at in range(len(clause)) if self._ordering.is_maximal(clause, at)]
        return [(at, clause[at]) for at in places]

    def _places(self, clause: Clause, is_selected: bool) -> Iterator[tuple[Place, Index]]:
        for at, (sign, written) in self._eligible(clause, is_selected):
            is_equation = written[0] == EQUALS
            for atom in both_ways(written):
                if is_equation and self._ordering.is_greater(atom[2], atom[1]):
                    continue
                if sign or not is_equation:
                    own = (atom[1], self._sources) if is_equation else (atom, self._atoms[sign])
                    yield Place(clause, at, is_selected, atom, own[0]), own[1]
                for term in {t: None for part in (atom[1:2] if is_equation else atom[1:]) for t in inner_terms(part)}:
                    yield Place(clause, at, is_selected, atom, term), self._targets

    def _under(self, bindings: Bindings, place: Place) -> Clause | None:
        """The instance of the clause, unless the ordering then rules the place out."""
        if place.atom[0] == EQUALS and place.term is not place.atom:
            near, far = applied(place.atom[1], bindings), applied(place.atom[2], bindings)
            if self._ordering.is_greater(far, near):
                return None
        clause = tuple([(sign, applied(atom, bindings)) for sign, atom in place.clause])
        return clause if place.is_selected or self._ordering.is_maximal(clause, place.literal) else None

    def _rests(self, bindings: Bindings, *places: Place) -> Iterator[Clause]:
        """The other literals of all the clauses, if the places are still eligible."""
        rest: Clause = ()
        for place in places:
            if (clause := self._under(bindings, place)) is None:
                return
            rest += clause[: place.literal] + clause[place.literal + 1 :]
        yield rest

    def _resolved(self, one: Place, other: Place) -> Iterator[Clause]:
        if (bindings := unifier(one.atom, other.atom)) is not None:
            yield from self._rests(bindings, one, other)

    def _superposed(self, source: Place, target: Place) -> Iterator[Clause]:
        """Every occurrence in the target's clause is replaced."""
        if (bindings := unifier(source.term, target.term)) is None:
            return
        old, new = applied(source.term, bindings), applied(source.atom[2], bindings)
        for rest in self._rests(bindings, source) if old != new else ():
            if (clause := self._under(bindings, target)) is not None:
                yield rest + tuple([(sign, replaced(atom, old, new)) for sign, atom in clause])

    def _factors(self, place: Place) -> Iterator[Clause]:
        is_equation = place.atom[0] == EQUALS
        for at, (sign, written) in enumerate(place.clause):
            for atom in both_ways(written) if sign and at != place.literal and written[0] == place.atom[0] else ():
                if (bindings := unifier(place.term, atom[1] if is_equation else atom)) is not None:
                    condition = ((False, applied((EQUALS, place.atom[2], atom[2]), bindings)),) if is_equation else ()
                    yield from (rest + condition for rest in self._rests(bindings, place))
