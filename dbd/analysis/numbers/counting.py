"""First-order spellings of counts.

    ?[A,B,C]: (A != B & A != C & B != C & F(A) & F(B) & F(C))       at least 3 have F
    ![A,B,C]: ((F(A) & F(B) & F(C)) => (A = B | A = C | B = C))     at most 2: the negation of that
    ?[A,B]: ![X]: (F(X) => (X = A | X = B))                         at most 2
    the first and the last together                                 exactly

The witnesses may be told apart by `$distinct` or by a chain of `$less`, and be quantified one by one. Each may have
further variables of its own.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, count

from dbd.analysis.sorts.sorting import Sorts
from dbd.datalog.numbers.numerals import Numerals
from dbd.logic.arithmetic import AT_MOST, INT, LESS
from dbd.logic.compounds import Aggregate, Compound
from dbd.logic.formulas import And, Atom, Distinct, Exists, Forall, Formula, Not, conjoin, disjoin, equation, negate
from dbd.logic.hints import NamedTuple
from dbd.logic.normal_forms import disjuncts, negation_normal_form
from dbd.logic.terms import EQUALITY, Symbol, Variable, typed_variable, variable_sort
from dbd.logic.traversal import LEAVES, Vocabulary, children, free_variables, quantify, substitute, with_children

FEWEST_WITNESSES = 3  # two are as quick to join as to count


class Count(NamedTuple):
    """For some `others`, `rest` holds, and from `least` to `most` values of `variable` satisfy `body`."""

    others: tuple[Variable, ...]
    rest: list[Formula]
    variable: Variable
    body: Formula
    least: int
    most: int | None


def spells_count(formula: Formula) -> bool:
    if isinstance(formula, (Exists, Forall)) and count_in(formula):
        return True
    return any(map(spells_count, children(formula)))


def count_in(formula: Exists | Forall) -> Count | None:
    """The count that the formula claims if it is existential, and denies if it is universal."""
    variables: list[Variable] = []
    parts = list(
        _flattened(negation_normal_form(formula, isinstance(formula, Exists)), variables, set(free_variables(formula)))
    )
    if len(variables) < FEWEST_WITNESSES - 1:
        return None
    return _by_witnesses(variables, parts) or _by_slots(variables, parts)


def _flattened(formula: Formula, variables: list[Variable], taken: set[Variable]) -> Iterator[Formula]:
    """The conjuncts under all outer existential quantifiers, whose variables are renamed apart."""
    if isinstance(formula, Exists):
        fresh = {
            v: typed_variable(f"Witness'{len(taken) + i}", variable_sort(v))
            for i, v in enumerate(formula.variables)
            if v in taken
        }
        variables += [fresh.get(variable, variable) for variable in formula.variables]
        taken.update(variables)
        yield from _flattened(substitute(formula.body, fresh), variables, taken)
    elif isinstance(formula, And):
        for part in formula.parts:
            yield from _flattened(part, variables, taken)
    else:
        yield formula


def _told_apart(part: Formula, variables: list[Variable]) -> tuple[Variable, ...]:
    """The variables of which the part says only that they differ, or ascend."""
    leaf = part.body if isinstance(part, Not) else part
    is_unequal = isinstance(leaf, Atom) and leaf.predicate in (EQUALITY, AT_MOST) and leaf is not part
    if not (is_unequal or isinstance(part, Distinct) or (isinstance(part, Atom) and part.predicate == LESS)):
        return ()
    assert isinstance(leaf, (Atom, Distinct))
    own = tuple(dict.fromkeys(term for term in leaf.arguments if isinstance(term, str) and term in variables))
    return () if len(own) < len(leaf.arguments) else own[::-1] if is_unequal else own


def _witnesses(variables: list[Variable], parts: list[Formula]) -> tuple[list[Variable], list[Formula]]:
    """Variables that all differ, and the parts that say more than that."""
    links = {part: pair for part in parts if len(pair := _told_apart(part, variables)) > 1}
    group = list(next(iter(links.values()), ()))
    for variable in group:  # it grows meanwhile
        group += list({v: None for pair in links.values() if variable in pair for v in pair if v not in group})
    own = {part: pair for part, pair in links.items() if pair[0] in group}
    ascents = {pair for part, pair in own.items() if not {LESS, AT_MOST}.isdisjoint(Vocabulary([part]).predicates)}
    pairs = {pair for each in own.values() for pair in combinations(each, 2)} - ascents
    for middle in group:
        ascents |= {(a, d) for a, b in ascents if b == middle for c, d in ascents if c == middle}
    is_clique = all({(a, b), (b, a)} & (pairs | ascents) for a, b in combinations(group, 2))
    if not is_clique or any(a == b for a, b in ascents):
        return [], parts
    return group, [part for part in parts if part not in own]


def _by_witnesses(variables: list[Variable], parts: list[Formula]) -> Count | None:
    group, parts = _witnesses(variables, parts)
    if len(group) < FEWEST_WITNESSES:
        return None
    covers = [(part, slots) for part in parts if (slots := _slots(part, group)) and len(slots[0]) == len(group)]
    parts = [part for part in parts if part not in dict(covers)]
    owners = {witness: witness for witness in group}
    for variable in variables:
        near = {v for part in parts if variable in free_variables(part) for v in free_variables(part) if v in group}
        if len(near) == 1:
            owners.setdefault(variable, near.pop())
    claims: dict[Variable | None, list[Formula]] = {owner: [] for owner in (None, *group)}
    for part in parts:
        about = {owners[variable] for variable in free_variables(part) if variable in owners}
        if len(about) > 1:
            return None
        claims[about.pop() if about else None].append(part)
    bodies = [
        quantify(
            Exists, [v for v in free_variables(And(tuple(claims[w]))) if v != w and v in owners], conjoin(claims[w])
        )
        for w in group
    ]
    shapes = [_shape(body, w) for body, w in zip(bodies, group, strict=True)] + [_shape(s[2], s[1]) for _, s in covers]
    if len(set(shapes)) > 1:
        return None
    others = tuple([variable for variable in variables if variable not in owners])
    return Count(others, claims[None], group[0], bodies[0], len(group), len(group) if covers else None)


def _by_slots(variables: list[Variable], parts: list[Formula]) -> Count | None:
    for part in parts:
        if (found := _slots(part, variables)) and len(found[0]) >= FEWEST_WITNESSES - 1:
            rest = [other for other in parts if other is not part]
            if set(found[0]).isdisjoint(free_variables(And(tuple(rest)))):
                return Count(tuple([v for v in variables if v not in found[0]]), rest, *found[1:], 0, len(found[0]))
    return None


def _slots(part: Formula, variables: list[Variable]) -> tuple[list[Variable], Variable, Formula] | None:
    """If the part says that all with a body are among some variables: those, its own variable, and the body."""
    if not isinstance(part, Forall) or len(part.variables) != 1 or part.variables[0] in variables:
        return None
    (own,), cases = part.variables, disjuncts(part.body)
    slots = {case: v for case in cases for v in variables if case in (equation(own, v), equation(v, own))}
    body = negation_normal_form(disjoin(case for case in cases if case not in slots), False)
    named = list(dict.fromkeys(slots.values()))
    return (named, own, body) if set(named).isdisjoint(free_variables(body)) else None


def _shape(formula: Formula, witness: Variable) -> object:
    """Equal for formulas that differ in the witness, the names of bound variables, or the order of conjuncts."""

    def renamed(formula: Formula, depth: int) -> object:
        if isinstance(formula, (Exists, Forall)):
            names = {v: typed_variable(f"Bound'{n}", variable_sort(v)) for v, n in zip(formula.variables, count(depth))}
            return type(formula), renamed(substitute(formula.body, names), depth + len(names)), tuple(names.values())
        if isinstance(formula, Atom) and formula.predicate == EQUALITY:
            return frozenset(formula.arguments)
        parts = [renamed(child, depth) for child in children(formula)]
        return formula if isinstance(formula, LEAVES) else (type(formula), frozenset(parts))

    return renamed(substitute(formula, {witness: typed_variable("Counted'", variable_sort(witness))}), 0)


class Counting:
    """It adds the counts that it finds to `compounds`. They may be infinite, so they are only of use where guarded."""

    def __init__(self, compounds: dict[Symbol, Compound], sorts: Sorts, numerals: Numerals) -> None:
        self._compounds = compounds
        self._sorts = sorts
        self._numerals = numerals

    def rewritten(self, formula: Formula) -> Formula:
        vocabulary = Vocabulary([formula])
        may_count = vocabulary.equations >= FEWEST_WITNESSES - 1 or not {LESS, AT_MOST}.isdisjoint(
            vocabulary.predicates
        )
        return self._rewritten(formula) if may_count else formula

    def _rewritten(self, formula: Formula) -> Formula:
        if not (isinstance(formula, (Exists, Forall)) and (found := count_in(formula))):
            return with_children(formula, [self._rewritten(child) for child in children(formula)])
        body = self._rewritten(found.body)
        term = self._sorts.declare("$$count", parameters := free_variables(Exists((found.variable,), body)), INT)
        self._compounds[term.function] = Aggregate(parameters, "$$count", (found.variable,), body, ("", 0))
        limits = [Atom(AT_MOST, (self._numerals.constant(found.least, INT), term))] if found.least else []
        limits += [] if found.most is None else [Atom(AT_MOST, (term, self._numerals.constant(found.most, INT)))]
        claim = quantify(Exists, found.others, conjoin([*map(self._rewritten, found.rest), *limits]))
        return claim if isinstance(formula, Exists) else negate(claim)
