"""Miniscoping: move existential quantifiers inwards, so that Skolem functions take fewer arguments."""

from __future__ import annotations

from dbd.logic.formulas import And, Atom, Exists, Forall, Formula, Iff, Not, Or, conjoin, disjoin
from dbd.logic.terms import Variable
from dbd.logic.traversal import children, free_variables


def miniscoped(formula: Formula, positive: bool = True, under_exists: bool = False) -> Formula:
    """An equivalent of `formula`, or of its negation, with no `Iff` and with `Not` on atoms only.

    `formula` has no `Implies` and no compact leaf. A universal moves only to let an existential above it follow.
    """
    while isinstance(formula, Not):
        formula, positive = formula.body, not positive
    if isinstance(formula, Atom):
        return formula if positive else Not(formula)
    if isinstance(formula, Iff):
        left, right = formula.left, formula.right if positive else Not(formula.right)
        return miniscoped(And((Or((Not(left), right)), Or((left, Not(right))))), True, under_exists)
    if isinstance(formula, (Forall, Exists)):
        universal = isinstance(formula, Forall) == positive
        body = miniscoped(formula.body, positive, under_exists or not universal)
        if universal and not under_exists:
            return Forall(formula.variables, body)
        for variable in reversed(formula.variables):
            body = _pushed(Forall if universal else Exists, variable, body)
        return body
    parts = [miniscoped(part, positive, under_exists) for part in children(formula)]
    return conjoin(parts) if isinstance(formula, And) == positive else disjoin(parts)


def _pushed(kind: type[Forall] | type[Exists], variable: Variable, body: Formula) -> Formula:
    if variable not in free_variables(body):
        return body
    if isinstance(body, (And, Or)):
        join = conjoin if isinstance(body, And) else disjoin
        inside = [part for part in body.parts if variable in free_variables(part)]
        if isinstance(body, And) == (kind is Forall) or len(inside) == 1:
            return join([_pushed(kind, variable, part) for part in body.parts])
        outside = [part for part in body.parts if variable not in free_variables(part)]
        return join([*outside, kind((variable,), join(inside))])
    if isinstance(body, (Forall, Exists)) and isinstance(body, kind):
        return kind((variable, *body.variables), body.body)
    return kind((variable,), body)
