"""Steps between clauses: a short best-first search by resolution, factoring and paramodulation.

Each inference takes one clause of the search and one premise, until a clause subsumes the conclusion. Unlike
instantiation, this finds the terms that a unifier builds and the conclusion no longer shows.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush
from itertools import combinations, count
from typing import TypeAlias

from dbd.evidence.checker.steps.terms import (
    Bindings,
    Terms,
    match,
    orientations,
    replaced,
    replaced_once,
    resolved,
    size,
    unify,
)
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import And, Atom, Exists, Forall, Formula, Implies, Not, OneOf, Or
from dbd.logic.normal_forms import spelled_out
from dbd.logic.terms import EQUALITY, Symbol, Term, substitute_terms, subterms, term_variables
from dbd.logic.traversal import free_variables, substitute

Literal: TypeAlias = tuple[bool, Symbol, Terms]
Clause: TypeAlias = tuple[Literal, ...]

LONGEST_TABLE = 64
MATCHES = 500_000  # looked at, in one test of subsumption


def as_clause(sentence: Formula) -> Clause | None:
    """The one clause that a sentence is equivalent to, if its connectives show it."""
    while isinstance(sentence, Forall):
        sentence = sentence.body
    literals: list[Literal] = []
    pending: list[tuple[Formula, bool]] = [(sentence, True)]
    inner = count()
    while pending:
        part, positive = pending.pop()
        if isinstance(part, Atom):
            literals.append((positive, part.predicate, part.arguments))
        elif isinstance(part, Not):
            pending.append((part.body, not positive))
        elif isinstance(part, (And, Or)) and isinstance(part, Or) == positive:
            pending += [(each, positive) for each in part.parts]
        elif isinstance(part, Implies) and positive:
            pending += [(part.left, False), (part.right, True)]
        elif isinstance(part, (Forall, Exists)) and isinstance(part, Forall) == positive:
            pending.append((substitute(part.body, {v: f"#{next(inner)}" for v in part.variables}), positive))
        elif isinstance(part, OneOf) and len(part.rows) <= LONGEST_TABLE * (1 if free_variables(part) else 16):
            pending.append((spelled_out(part), positive))
        else:
            return None
    return tuple(reversed(literals))


def variable_count(clause: Clause) -> int:
    return len(term_variables(tuple([argument for literal in clause for argument in literal[2]])))


class ClauseSearch:
    def __init__(self, premises: list[Clause], conclusion: Clause, is_object: Callable[[Term], bool]) -> None:
        self._is_object = is_object
        self._premises = [_renamed(premise, "p") for premise in premises]
        self._targets: dict[tuple[bool, Symbol], list[Terms]] = {}
        for positive, predicate, arguments in conclusion:
            self._targets.setdefault((positive, predicate), []).extend(orientations(predicate, arguments))
        self._units: dict[tuple[bool, Symbol], list[Terms]] = {}
        for ((positive, predicate, arguments),) in [premise for premise in self._premises if len(premise) == 1]:
            self._units.setdefault((not positive, predicate), []).extend(orientations(predicate, arguments))
        self._seen: set[Clause] = set()
        self._queue: list[tuple[int, int, int, Clause]] = []
        self._order = count()
        self._work = 0
        self.is_proved = any(self._offer(premise, 0) for premise in premises)

    def succeeds(self, effort: int, deadline: Deadline) -> bool:
        """Search until `effort` clauses have been made in all."""
        while self._queue and not self.is_proved and self._work < effort:
            *_, depth, clause = heappop(self._queue)
            for inferred in self._inferences(clause):
                deadline.check()
                if self._offer(inferred, depth + 1):
                    self.is_proved = True
                    break
        return self.is_proved

    def _offer(self, literals: Iterable[Literal], depth: int) -> bool:
        """Queue a clause. True if it subsumes the conclusion."""
        self._work += 1
        clause = _renamed(tuple(dict.fromkeys([each for each in literals if not self._is_false(each)])), "c")
        if clause in self._seen:
            return False
        self._seen.add(clause)
        options = [self._options(literal) for literal in clause]
        strays = [literal for literal, found in zip(clause, options, strict=True) if not found]
        if not strays and _agree(options):
            return True
        cost = sum([3 + size(literal[2]) for literal in strays]) + 2 * depth if depth else 0
        heappush(self._queue, (cost, next(self._order), depth, clause))
        return False

    def _is_false(self, literal: Literal) -> bool:
        positive, predicate, arguments = literal
        if any(match(unit, arguments, {}) is not None for unit in self._units.get((positive, predicate), ())):
            return True
        if predicate != EQUALITY:
            return False
        return not positive if arguments[0] == arguments[1] else positive and all(map(self._is_object, arguments))

    def _options(self, literal: Literal) -> list[Bindings]:
        found = [match(literal[2], target, {}) for target in self._targets.get(literal[:2], ())]
        return [bindings for bindings in found if bindings is not None]

    def _inferences(self, clause: Clause) -> Iterator[Iterable[Literal]]:
        for premise in self._premises:
            yield from _resolvents(clause, premise)
        for place, (positive, predicate, arguments) in enumerate(clause):
            if not positive and predicate == EQUALITY:
                bindings = unify(arguments[:1], arguments[1:], {})
                if bindings is not None:
                    yield _applied(_without(clause, place), bindings)
        for premise in self._premises:
            yield from _paramodulants(premise, clause)
            yield from _paramodulants(clause, premise)
        for first, second in combinations(clause, 2):
            if first[:2] == second[:2]:
                yield from (_applied(clause, bindings) for bindings in _unifiers(first, second))


def _agree(options: list[list[Bindings]]) -> bool:
    """Whether one can choose bindings from each list so that they agree. Those of one list bind the same variables.

    Each choice thins out the other lists and the shortest goes next, so a chain of literals is followed link by link.
    """
    pending: list[tuple[Bindings, list[list[Bindings]]]] = [({}, options)]
    work = 0
    while pending and work < MATCHES:
        chosen, lists = pending.pop()
        if not lists:
            return True
        left = []
        for found in lists:
            is_touched = not chosen.keys().isdisjoint(found[0])
            work += len(found) if is_touched else 1
            left.append([each for each in found if _is_compatible(each, chosen)] if is_touched else found)
        first, *others = sorted(left, key=len)
        pending += [(bindings, others) for bindings in first]
    return False


def _is_compatible(bindings: Bindings, chosen: Bindings) -> bool:
    return all(chosen.get(variable, term) == term for variable, term in bindings.items())


def _renamed(clause: Clause, stem: str) -> Clause:
    variables = term_variables(tuple([argument for literal in clause for argument in literal[2]]))
    renaming = {variable: f"{stem}{number}" for number, variable in enumerate(variables)}
    return tuple([(sign, predicate, substitute_terms(terms, renaming)) for sign, predicate, terms in clause])


def _without(clause: Clause, place: int) -> Clause:
    return clause[:place] + clause[place + 1 :]


def _applied(clause: Clause, bindings: Bindings) -> Clause:
    return tuple([(sign, name, tuple([resolved(term, bindings) for term in terms])) for sign, name, terms in clause])


def _unifiers(first: Literal, second: Literal) -> Iterator[Bindings]:
    for arguments in orientations(first[1], first[2]):
        if (bindings := unify(arguments, second[2], {})) is not None:
            yield bindings


def _resolvents(left: Clause, right: Clause) -> Iterator[Clause]:
    for i, first in enumerate(left):
        for j, second in enumerate(right):
            if first[1] == second[1] and first[0] != second[0]:
                for bindings in _unifiers(first, second):
                    yield _applied(_without(left, i) + _without(right, j), bindings)


def _paramodulants(source: Clause, target: Clause) -> Iterator[Clause]:
    """Rewrite with an equation of `source`: all occurrences in `target`, those in one literal, or just one."""
    equations = [place for place, literal in enumerate(source) if literal[:2] == (True, EQUALITY)]
    if not equations:
        return
    inner = dict.fromkeys(term for literal in target for term in subterms(literal[2]) if not isinstance(term, str))
    for place in equations:
        for old, new in orientations(EQUALITY, source[place][2]):
            for term in inner:
                if (bindings := unify((term,), (old,), {})) is not None:
                    rest = _applied(_without(source, place), bindings)
                    rewritten = _rewritten(_applied(target, bindings), resolved(old, bindings), resolved(new, bindings))
                    yield from (rest + clause for clause in rewritten)


def _rewritten(clause: Clause, old: Term, new: Term) -> Iterator[Clause]:
    whole = tuple([(sign, predicate, replaced(terms, {old: new})) for sign, predicate, terms in clause])
    yield whole
    for place, (sign, predicate, terms) in enumerate(clause):
        for changed in dict.fromkeys([whole[place][2], *replaced_once(terms, old, new)]):
            variant = (*clause[:place], (sign, predicate, changed), *clause[place + 1 :])
            if changed != terms and variant != whole:
                yield variant
