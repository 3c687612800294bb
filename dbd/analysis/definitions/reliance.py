"""When a refutation under assumed UNA or DCA holds without the assumption.

Names: if equality occurs only negatively, any model can be unfolded into one in which all names differ, by giving
each name its own copy of its element. Closure: if all quantifiers are universal, the named elements of any model
are a model (Herbrand's theorem).

A defined predicate counts through the half of its definition that its polarity uses. So a table that is only ever
a premise contributes its facts, and not the equations of its only-if direction. Nor does
`?[Y]: (table(Y) & F)` need an equation: it is the disjunction of F for each row.
"""

from __future__ import annotations

from collections.abc import Iterable

from dbd.analysis.definitions.theory import CompleteTheory
from dbd.logic.formulas import Atom, Distinct, Exists, Forall, Formula, Iff, Implies, Not, OneOf, negate
from dbd.logic.normal_forms import conjuncts
from dbd.logic.terms import EQUALITY, Symbol, Term, Variable
from dbd.logic.traversal import children


def assumptions_are_free(theory: CompleteTheory, asserted: Iterable[Formula]) -> bool:
    """Whether the sentences, if they are false wherever the theory holds, contradict the problem as it is stated."""
    domain = theory.domain
    witnesses = domain.closed and not domain.closure_stated
    return domain.is_stated or _avoids(theory, asserted, not domain.names_stated, witnesses, by_cases=True)


def never_merges(theory: CompleteTheory, asserted: Iterable[Formula]) -> bool:
    """Whether equality occurs only negatively, so that unknown constants can be taken to be new elements."""
    return _avoids(theory, asserted, equations=True, witnesses=False, by_cases=False)


def _avoids(
    theory: CompleteTheory, asserted: Iterable[Formula], equations: bool, witnesses: bool, by_cases: bool
) -> bool:
    pending = [(formula, True) for formula in asserted]
    seen: set[tuple[Symbol, bool]] = set()
    equivalences: dict[int, Formula] = {}
    while pending:
        formula, positive = pending.pop()
        if isinstance(formula, Atom) and formula.predicate != EQUALITY:
            definition = theory.definitions.get(formula.predicate)
            if definition and (formula.predicate, positive) not in seen:
                seen.add((formula.predicate, positive))
                pending.append((definition.excluded if positive else definition.sufficient, False))
        elif isinstance(formula, (Atom, OneOf, Distinct)):
            if equations and positive != isinstance(formula, Distinct):
                return False
        elif isinstance(formula, Iff):
            if id(formula) not in equivalences:
                equivalences[id(formula)] = formula
                pending += [(side, sign) for side in children(formula) for sign in (True, False)]
        elif isinstance(formula, Implies):
            pending += [(formula.left, not positive), (formula.right, positive)]
        elif witnesses and isinstance(formula, Exists if positive else Forall):
            return False
        elif by_cases and isinstance(formula, (Exists, Forall)) and isinstance(formula, Exists) == positive:
            parts = _without_listing(theory, formula.variables, formula.body if positive else negate(formula.body))
            pending += [(part, True) for part in parts]
        else:
            pending += [(child, positive != isinstance(formula, Not)) for child in children(formula)]
    return True


def _without_listing(theory: CompleteTheory, variables: tuple[Variable, ...], body: Formula) -> list[Formula]:
    """The conjuncts of an existential's body, less the tables that only list values for variables of their own."""
    unlisted, kept = set(variables), []
    for part in conjuncts(body):
        if isinstance(part, Atom) and _is_table(theory, part.predicate) and _are_among(part.arguments, unlisted):
            unlisted.difference_update(part.arguments)
        else:
            kept.append(part)
    return kept


def _is_table(theory: CompleteTheory, predicate: Symbol) -> bool:
    definition = theory.definitions.get(predicate)
    if definition is None or not isinstance(table := negate(definition.excluded), OneOf):
        return False
    return len(table.arguments) == predicate.arity and _are_among(table.arguments, set(definition.variables))


def _are_among(terms: tuple[Term, ...], variables: set[Variable]) -> bool:
    """Whether the terms are different ones of the variables."""
    return len(variables.intersection(terms)) == len(terms)
