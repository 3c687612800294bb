"""The quick ways for steps between clauses, which are most steps: propagation, one instance, and congruence.

Each takes the conclusion's literals to be false. Its variables count as constants, and so do those of a premise
unless that is matched.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from dbd.evidence.checker.steps.congruence import Congruence
from dbd.evidence.checker.steps.resolution import Clause, Literal, as_clause, variable_count
from dbd.evidence.checker.steps.terms import Bindings, Terms, match, orientations, size
from dbd.logic.formulas import Formula
from dbd.logic.terms import EQUALITY, Symbol, Term, subterms

MATCHES = 2000
CONGRUENCE_ROUNDS = 3


class Propagation:
    """A literal is a number here, and its negation is minus that."""

    def __init__(self, is_object: Callable[[Term], bool]) -> None:
        self.clause = cache(as_clause)
        self._is_object = is_object
        self._numbers: dict[tuple[Symbol, Terms], int] = {}
        self._atoms: list[tuple[Symbol, Terms]] = [(EQUALITY, ())]
        self._numbered = cache(self._numbers_of)
        self._is_general = cache(lambda formula: bool(variable_count(self.clause(formula) or ())))

    def _number(self, literal: Literal) -> int:
        if (atom := literal[1:]) not in self._numbers:
            self._numbers[atom] = len(self._atoms)
            if literal[1] == EQUALITY:
                self._numbers[EQUALITY, literal[2][::-1]] = len(self._atoms)
            self._atoms.append(atom)
        return self._numbers[atom] if literal[0] else -self._numbers[atom]

    def _numbers_of(self, formula: Formula) -> frozenset[int] | None:
        if (clause := self.clause(formula)) is None:
            return None
        return frozenset([self._number(literal) for literal in clause if not self._is_false(literal)])

    def _is_false(self, literal: Literal) -> bool:
        positive, predicate, terms = literal
        if predicate != EQUALITY:
            return False
        return not positive if terms[0] == terms[1] else positive and all(map(self._is_object, terms))

    def shows(self, premises: list[Formula], conclusion: Formula) -> bool:
        if (literals := self._numbered(conclusion)) is None:
            return False
        false, clauses = set(literals), [each for each in map(self._numbered, premises) if each is not None]
        if _ends_in_conflict(clauses, false):
            return True
        if general := [self.clause(each) or () for each in premises if self._is_general(each)]:
            targets: dict[tuple[bool, Symbol], list[Terms]] = {}
            for number in false:
                predicate, terms = self._atoms[abs(number)]
                targets.setdefault((number > 0, predicate), []).extend(orientations(predicate, terms))
            return any(self._has_false_instance(clause, targets) for clause in general)
        return self._is_congruent(clauses, false)

    def _has_false_instance(self, clause: Clause, targets: dict[tuple[bool, Symbol], list[Terms]]) -> bool:
        """An equation may also be false because it is one between distinct objects."""
        literals = sorted(clause, key=lambda literal: (literal[1] == EQUALITY, len(targets.get(literal[:2], ()))))
        pending: list[tuple[int, Bindings]] = [(0, {})]
        for _ in range(MATCHES):
            if not pending or pending[-1][0] == len(literals):
                return bool(pending)
            done, bindings = pending.pop()
            positive, predicate, terms = literals[done]
            found = [match(terms, each, bindings) for each in targets.get((positive, predicate), ())]
            if predicate == EQUALITY and all(term in bindings or isinstance(term, int) for term in terms):
                values = tuple([bindings[term] if isinstance(term, str) else term for term in terms])
                found += [bindings] if self._is_false((positive, predicate, values)) else []
            pending += [(done + 1, each) for each in found if each is not None]
        return False

    def _is_congruent(self, clauses: list[frozenset[int]], false: set[int]) -> bool:
        """Whether the true equations make a literal both true and false, or a clause false."""
        atoms = {abs(number): self._atoms[abs(number)] for clause in (false, *clauses) for number in clause}
        for _ in range(CONGRUENCE_ROUNDS):
            equations = [(0, *atoms[-n][1]) for n in false if n < 0 and atoms[-n][0] == EQUALITY]
            if not equations:
                return False
            terms = dict.fromkeys(subterms(tuple([term for _, own in atoms.values() for term in own])))
            normal = Congruence(terms, equations, self._rank).representative  # type: ignore[arg-type]
            if any(self._is_object(term) and normal[term] != term for term in terms):
                return True
            forms = {n: (p, tuple([normal[term] for term in own])) for n, (p, own) in atoms.items()}
            known = {sign * self._number((True, *forms[n])) for n in atoms for sign in (1, -1) if sign * n in false}
            before = len(false)
            for n, form in forms.items():
                signs = [
                    s for s in (1, -1) if s * self._number((True, *form)) in known or self._is_false((s > 0, *form))
                ]
                false.update(sign * n for sign in signs)
            if any(-number in false for number in false) or _ends_in_conflict(clauses, false):
                return True
            if len(false) == before:
                break
        return False

    def _rank(self, term: Term) -> tuple[int, ...]:
        return not self._is_object(term), size((term,))


def _ends_in_conflict(clauses: list[frozenset[int]], false: set[int]) -> bool:
    while True:
        before, waiting = len(false), []
        for clause in clauses:
            left = clause - false
            if not left:
                return True
            if len(left) == 1:
                false.add(-min(left))
            else:
                waiting.append(clause)
        if len(false) == before:
            return False
        clauses = waiting
