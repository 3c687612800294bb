"""Negation normal form without `<=>`, equations that give a variable away, and Skolem functions."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from dbd.analysis.sorts.sorting import Sorts
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import And, Atom, Distinct, Exists, Forall, Formula, Iff, Not, Or, conjoin, disjoin
from dbd.logic.normal_forms import negation_normal_form, spelled_out
from dbd.logic.terms import EQUALITY, Term, Variable, term_variables, variable_sort
from dbd.logic.traversal import children, free_variables, quantify, substitute, with_children


def monotone(formula: Formula, stays: Callable[[Formula], bool], deadline: Deadline) -> Formula:
    """Negation normal form, with `<=>` and `$distinct` spelled out unless the part `stays`."""

    def expanded(formula: Formula) -> Formula:
        leaf = formula.body if isinstance(formula, Not) else formula
        if isinstance(leaf, Distinct):
            return negation_normal_form(spelled_out(leaf), leaf is formula)
        if isinstance(formula, Iff) and not stays(formula):
            deadline.check()
            left, right = formula.left, formula.right
            return expanded(negation_normal_form(And((Or((Not(left), right)), Or((left, Not(right)))))))
        if isinstance(formula, (And, Or)):
            return (conjoin if isinstance(formula, And) else disjoin)(map(expanded, formula.parts))
        return formula if isinstance(formula, Iff) else with_children(formula, list(map(expanded, children(formula))))

    return expanded(negation_normal_form(formula))


def parts_of(formula: Formula) -> tuple[Formula, ...]:
    return formula.parts if isinstance(formula, And) else (formula,)


def values_given(variable: Variable, claim: Formula) -> Iterator[Term]:
    """The terms without the variable that a conjunct of the claim equates it with."""
    for part in parts_of(claim):
        if isinstance(part, Atom) and part.predicate == EQUALITY:
            for side, other in part.arguments, part.arguments[::-1]:
                if side == variable and variable not in term_variables((other,)):
                    yield other


def skolemised(formula: Formula, sorts: Sorts, is_wanted: Callable[[Variable, Formula], bool]) -> Formula:
    """Of a monotone formula. `is_wanted` picks among the existential variables, given the body."""
    if isinstance(formula, Exists):
        free = free_variables(formula)
        chosen = [variable for variable in formula.variables if is_wanted(variable, formula.body)]
        kept = [variable for variable in formula.variables if variable not in chosen]
        body = substitute(formula.body, {v: sorts.declare("sK", free, variable_sort(v)) for v in chosen})
        return quantify(Exists, kept, skolemised(body, sorts, is_wanted))
    if isinstance(formula, (And, Or, Forall)):
        return with_children(formula, [skolemised(child, sorts, is_wanted) for child in children(formula)])
    return formula
