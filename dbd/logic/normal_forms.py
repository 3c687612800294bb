"""Rewriting that keeps a formula's meaning in every structure."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from dbd.logic.formulas import (
    FALSE,
    TRUE,
    And,
    Atom,
    Distinct,
    Exists,
    Forall,
    Formula,
    Iff,
    Implies,
    Not,
    OneOf,
    Or,
    conjoin,
    disjoin,
    each_row,
    equation,
    negate,
    table_of,
)
from dbd.logic.terms import EQUALITY
from dbd.logic.traversal import LEAVES, children, quantify, with_children


def negation_normal_form(formula: Formula, positive: bool = True) -> Formula:
    """`formula`, or its negation, with `Not` on leaves only and no `Implies`, inner truth value or idle quantifier.

    `Iff` stays, because expanding it doubles the formula.
    """
    while isinstance(formula, Not):
        formula, positive = formula.body, not positive
    if isinstance(formula, LEAVES):
        if isinstance(formula, Atom) and formula.predicate == EQUALITY and len(set(formula.arguments)) == 1:
            return TRUE if positive else FALSE
        return formula if positive else Not(formula)
    if isinstance(formula, (And, Or)):
        parts = [negation_normal_form(part, positive) for part in formula.parts]
        return conjoin(parts) if isinstance(formula, And) == positive else disjoin(parts)
    if isinstance(formula, Implies):
        parts = [negation_normal_form(formula.left, not positive), negation_normal_form(formula.right, positive)]
        return disjoin(parts) if positive else conjoin(parts)
    if isinstance(formula, Iff):
        left, right = negation_normal_form(formula.left), negation_normal_form(formula.right, positive)
        for value, other in (left, right), (right, left):
            if isinstance(value, (And, Or)) and not value.parts:
                return other if isinstance(value, And) else negation_normal_form(other, False)
        return Iff(left, right)
    kind = Forall if isinstance(formula, Forall) == positive else Exists
    return quantify(kind, formula.variables, negation_normal_form(formula.body, positive))


def conjuncts(formula: Formula) -> Iterator[Formula]:
    """Formulas whose conjunction is `formula`: it is split as far as its outer connectives and `Forall`s allow."""
    if isinstance(formula, Not):
        body = formula.body
        if isinstance(body, Or):
            formula = And(tuple([negate(part) for part in body.parts]))
        elif isinstance(body, Implies):
            formula = And((body.left, negate(body.right)))
        elif isinstance(body, Exists):
            formula = Forall(body.variables, negate(body.body))
    if isinstance(formula, And):
        for part in formula.parts:
            yield from conjuncts(part)
    elif isinstance(formula, Forall):
        parts = list(conjuncts(formula.body))
        if len(parts) == 1 and parts[0] is formula.body:
            yield formula
        else:
            yield from (quantify(Forall, formula.variables, part) for part in parts)
    else:
        yield formula


def disjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.parts if isinstance(formula, Or) else (formula,)


def spelled_out(leaf: OneOf | Distinct) -> Formula:
    """The equations that a compact leaf stands for."""
    if isinstance(leaf, Distinct):
        return conjoin(Not(equation(left, right)) for left, right in combinations(leaf.arguments, 2))
    return disjoin(conjoin(map(equation, leaf.arguments, row)) for row in each_row(leaf.rows, len(leaf.arguments)))


def without_tables(formula: Formula) -> Formula:
    """The formula with equations in place of each table."""
    if isinstance(formula, OneOf):
        return spelled_out(formula)
    return with_children(formula, [without_tables(child) for child in children(formula)])


def in_order(formula: Formula) -> Formula:
    """With rows, distinct terms and the parts of junctions sorted."""
    if isinstance(formula, OneOf):
        return table_of(formula.arguments, sorted(each_row(formula.rows, len(formula.arguments))))
    if isinstance(formula, Distinct):
        return Distinct(tuple(sorted(formula.arguments, key=repr)))
    parts = [in_order(part) for part in children(formula)]
    return with_children(formula, sorted(parts, key=repr) if isinstance(formula, (And, Or)) else parts)
