"""Simplifying a clause by smaller instances of others. If nothing is left, it was redundant."""

from __future__ import annotations

from collections.abc import Iterator

from dbd.evidence.checker.saturation.ordering import Ordering
from dbd.evidence.checker.saturation.terms import (
    EQUALS,
    Bindings,
    Clause,
    Index,
    Literal,
    Term,
    both_ways,
    inner_terms,
    instance,
    match,
    variables,
)

MATCHES = 20_000  # in one test of subsumption


class Simplifier:
    def __init__(self, ordering: Ordering) -> None:
        self._ordering = ordering
        self._rules = Index()
        self._units = Index(), Index()  # by sign
        self._longer = Index(), Index()  # by the sign of one literal
        self._normal: dict[Term, Term] = {}

    def add(self, clause: Clause) -> None:
        sign, atom = max(clause, key=lambda literal: (literal[1][0] != EQUALS, len(list(inner_terms(literal[1])))))
        for each in both_ways(atom):
            (self._units if len(clause) == 1 else self._longer)[sign].add(each, each if len(clause) == 1 else clause)
            if len(clause) == 1 and sign and each[0] == EQUALS and set(variables(each[2])) <= set(variables(each[1])):
                if not self._ordering.is_greater(each[2], each[1]):
                    self._rules.add(each[1], (each[1], each[2], self._ordering.is_greater(each[1], each[2])))
                self._normal.clear()

    def simplified(self, clause: Clause) -> Clause | None:
        while True:
            shorter = self._tidied(clause)
            if shorter is None or self._is_subsumed(shorter):
                return None
            shorter = tuple([self._rewritten(literal, shorter) for literal in shorter])
            if shorter == clause and (shorter := self._cut(clause)) == clause:
                return clause
            clause = shorter

    def _tidied(self, clause: Clause) -> Clause | None:
        kept: dict[Literal, None] = {}
        for sign, atom in clause:
            if (atom[0] == EQUALS and atom[1] == atom[2] and sign) or self._is_unit(sign, atom):
                return None
            if any((not sign, each) in kept for each in both_ways(atom)):
                return None
            is_false = (atom[0] == EQUALS and atom[1] == atom[2]) or self._is_unit(not sign, atom)
            if not is_false and not any((sign, each) in kept for each in both_ways(atom)):
                kept[sign, atom] = None
        return tuple(kept)

    def _is_unit(self, sign: bool, atom: Term) -> bool:
        """Whether it is an instance of a unit, or such an equation within a context."""
        while not any(match(unit, atom, {}) is not None for unit in self._units[sign].find(atom)):
            if not sign or atom[0] != EQUALS or int in map(type, atom[1:]) or atom[1][0] != atom[2][0]:
                return False
            differing = [pair for pair in zip(atom[1][1:], atom[2][1:], strict=True) if pair[0] != pair[1]]
            if len(differing) != 1:
                return False
            atom = (EQUALS, *differing[0])
        return True

    def _is_subsumed(self, clause: Clause) -> bool:
        rivals = {other: None for sign, atom in clause for other in self._longer[sign].find(atom)}
        return any(len(other) <= len(clause) and subsumes(other, clause) for other in rivals)

    def _cut(self, clause: Clause) -> Clause:
        """Subsumption resolution, of one literal."""
        for place, (sign, atom) in enumerate(clause if len(clause) > 1 else ()):
            if self._is_subsumed((*clause[:place], (not sign, atom), *clause[place + 1 :])):
                return clause[:place] + clause[place + 1 :]
        return clause

    def _rewritten(self, literal: Literal, clause: Clause) -> Literal:
        sign, atom = literal
        if not sign or atom[0] != EQUALS or any(other[0] != EQUALS for _, other in clause):
            return sign, (atom[0], *map(self._normal_form, atom[1:]))
        sides = list(map(self._with_normal_parts, atom[1:]))
        for side in 0, 1:
            for reduct, is_renaming in self._reducts(sides[side]):
                rule = True, (EQUALS, sides[side], reduct)
                if not is_renaming or any(self._ordering.exceeds(other, rule) for other in clause):
                    sides[side] = self._normal_form(reduct)
                    break
        return sign, (EQUALS, *sides)

    def _with_normal_parts(self, term: Term) -> Term:
        return term if type(term) is int else (term[0], *map(self._normal_form, term[1:]))

    def _normal_form(self, term: Term) -> Term:
        if term not in self._normal:
            inner = self._with_normal_parts(term)
            self._normal[term] = next((self._normal_form(reduct) for reduct, _ in self._reducts(inner)), inner)
        return self._normal[term]

    def _reducts(self, term: Term) -> Iterator[tuple[Term, bool]]:
        """Each with whether the term is just the rule's side. If so, the rule may be no smaller than the clause."""
        for left, right, is_oriented in self._rules.find(term):
            if (bindings := match(left, term, {})) is not None:
                reduct, values = instance(right, bindings), set(bindings.values())
                if is_oriented or self._ordering.is_greater(term, reduct):
                    yield reduct, len(values) == len(bindings) and all(type(value) is int for value in values)


def subsumes(general: Clause, special: Clause) -> bool:
    """No two literals may go to the same one."""
    options = [
        (
            atom,
            [
                (n, each)
                for n, (s, own) in enumerate(special)
                if s == sign and own[0] == atom[0]
                for each in both_ways(own)
            ],
        )
        for sign, atom in general
    ]
    options.sort(key=lambda pair: len(pair[1]))
    pending: list[tuple[tuple[int, ...], Bindings]] = [((), {})]
    for _ in range(MATCHES):
        if not pending or len(pending[-1][0]) == len(options):
            return bool(pending)
        taken, bindings = pending.pop()
        atom, targets = options[len(taken)]
        found = [(place, match(atom, target, bindings)) for place, target in targets if place not in taken]
        pending += [((*taken, place), each) for place, each in found if each is not None]
    return False
