"""A universal sentence with terms in place of its variables. With arithmetic, no search would find those terms."""

from __future__ import annotations

from dbd.analysis.sorts.sorting import Sorts
from dbd.evidence.checker.steps.terms import Bindings, match, orientations
from dbd.logic.formulas import Atom, Forall, Formula
from dbd.logic.normal_forms import negation_normal_form, without_tables
from dbd.logic.terms import EQUALITY, variable_sort
from dbd.logic.traversal import leaves, replace_atoms, substitute


def is_instance(general: Formula, special: Formula, sorts: Sorts) -> bool:
    pattern, target = (without_tables(each.body if isinstance(each, Forall) else each) for each in (general, special))
    bindings: Bindings = {}
    pairs = [pair for pair in zip(leaves(pattern), leaves(target), strict=False) if isinstance(pair[0], Atom)]
    for atom, other in sorted(pairs, key=lambda pair: getattr(pair[0], "predicate", None) == EQUALITY):
        if not isinstance(other, Atom) or len(other.arguments) != len(atom.arguments):
            return False
        found = (match(atom.arguments, each, bindings) for each in orientations(other.predicate, other.arguments))
        bindings = next((each for each in found if each is not None), bindings)
    own = general.variables if isinstance(general, Forall) else ()
    if not all(
        variable in own and sorts.may_stand(term, variable_sort(variable)) for variable, term in bindings.items()
    ):
        return False
    return _normal(substitute(pattern, bindings)) == _normal(target)


def _normal(formula: Formula) -> Formula:
    def oriented(atom: Atom) -> Atom:
        return Atom(EQUALITY, tuple(sorted(atom.arguments, key=repr))) if atom.predicate == EQUALITY else atom

    return negation_normal_form(replace_atoms(formula, oriented))
