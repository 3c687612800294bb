"""When a refutation under assumed UNA or DCA holds without the assumption.

Names: if equality occurs only negatively, any model can be unfolded into one in which all names differ, by giving
each name its own copy of its element. Closure: if all quantifiers are universal, the named elements of any model
are a model (Herbrand's theorem).

A defined predicate counts through the half of its definition that its polarity uses. So a table that is only ever
a premise contributes its facts, and not the equations of its only-if direction.
"""

from __future__ import annotations

from collections.abc import Iterable

from dbd.definitions.theory import CompleteTheory
from dbd.logic.formulas import Atom, Distinct, Exists, Forall, Formula, Iff, Implies, Not, OneOf
from dbd.logic.terms import EQUALITY, Symbol
from dbd.logic.traversal import children


def assumptions_are_free(theory: CompleteTheory, asserted: Iterable[Formula]) -> bool:
    """Whether the sentences, if they are false wherever the theory holds, contradict the problem as it is stated."""
    domain = theory.domain
    return domain.is_stated or _avoids(
        theory, asserted, equations=not domain.names_stated, witnesses=domain.closed and not domain.closure_stated
    )


def never_merges(theory: CompleteTheory, asserted: Iterable[Formula]) -> bool:
    """Whether equality occurs only negatively, so that unknown constants can be taken to be new elements."""
    return _avoids(theory, asserted, equations=True, witnesses=False)


def _avoids(theory: CompleteTheory, asserted: Iterable[Formula], equations: bool, witnesses: bool) -> bool:
    pending = [(formula, True) for formula in asserted]
    seen: set[tuple[Symbol | int, bool]] = set()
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
            if (id(formula), True) not in seen:
                seen.add((id(formula), True))
                pending += [(side, sign) for side in children(formula) for sign in (True, False)]
        elif isinstance(formula, Implies):
            pending += [(formula.left, not positive), (formula.right, positive)]
        elif witnesses and isinstance(formula, Exists if positive else Forall):
            return False
        else:
            pending += [(child, positive != isinstance(formula, Not)) for child in children(formula)]
    return True
