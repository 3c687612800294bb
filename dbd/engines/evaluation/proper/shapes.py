"""Conditions that differ only in their names become one table, so that they are looked up and not tried in turn.

(X = a & Y != c) | (X = b & Y != d) | ...      becomes      ?[N]: ((X,N) in {(a,c), (b,d), ...} & Y != N)
"""

from __future__ import annotations

from array import array

from dbd.logic.formulas import And, Atom, Exists, Forall, Formula, OneOf, conjoin, disjoin
from dbd.logic.normal_forms import disjuncts, negation_normal_form
from dbd.logic.terms import Constant, Term, numbered_variables
from dbd.logic.traversal import Vocabulary, children, quantify, replace_constants

FEWEST_ALIKE = 32  # fewer are cheap to try, and outside a table their names may be unknowns


def tabulated(condition: Formula) -> Formula:
    """An equivalent of a formula of equality in X0, X1, ..."""
    cases = disjuncts(condition)
    if len(cases) < FEWEST_ALIKE:
        return condition
    parts: list[Formula] = []
    alike: dict[tuple[Formula, tuple[Term, ...]], list[tuple[Formula, list[Constant]]]] = {}
    for case in cases:
        if columns := _columns(case) if _is_plain(case) else None:
            shape = negation_normal_form(replace_constants(case, columns))
            alike.setdefault((shape, tuple(columns.values())), []).append((case, list(columns)))
        else:
            parts.append(case)
    for (shape, variables), members in alike.items():
        if len(members) < FEWEST_ALIKE:
            parts += [case for case, _ in members]
        else:
            table = OneOf(variables, array("i", [name for _, row in members for name in row]))
            parts.append(quantify(Exists, numbered_variables(len(variables), "N"), conjoin([table, shape])))
    return disjoin(parts)


def _is_plain(formula: Formula) -> bool:
    return not isinstance(formula, (OneOf, Exists, Forall)) and all(map(_is_plain, children(formula)))


def _columns(case: Formula) -> dict[Constant, Term]:
    """A variable for each name: the argument that the case equates with it, or else a new one."""
    names = Vocabulary([case]).constants
    columns: dict[Constant, Term] = dict(zip(names, numbered_variables(len(names), "N"), strict=True))
    for part in case.parts if isinstance(case, And) else (case,):
        for variable, name in (part.arguments, part.arguments[::-1]) if isinstance(part, Atom) else ():
            if isinstance(variable, str) and isinstance(name, int):
                columns[name] = variable
    return columns
