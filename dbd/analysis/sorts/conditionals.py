"""Formulas without `$ite` terms.

    A[$ite(C, s, t)]    becomes    (C => A[s]) & (~C => A[t])

Each one doubles its atom, so where an atom has many, they stay functions, with axioms that define them.
"""

from __future__ import annotations

from collections.abc import Mapping

from dbd.logic.compounds import Compound, Conditional
from dbd.logic.formulas import And, Distinct, Formula, Implies, equation, negate
from dbd.logic.problem import Implied, TypedProblem
from dbd.logic.terms import Application, Head, Term, applied, split, substitute_terms, subterms
from dbd.logic.traversal import LEAVES, children, replace_terms, substitute, universal_closure, with_children

MOST_CASES = 4  # conditionals for one atom


def remove_conditionals(problem: TypedProblem) -> None:
    lifting = _Lifting(problem.compounds)
    problem.axioms, problem.conjectures = (
        [statement.saying(lifting.lifted(statement.formula)) for statement in statements]
        for statements in (problem.axioms, problem.conjectures)
    )
    for head in lifting.kept:  # it grows meanwhile
        compound = problem.compounds[head]
        assert isinstance(compound, Conditional)
        term, condition = applied(head, compound.parameters), lifting.lifted(compound.condition)
        then, otherwise = (equation(term, side) for side in compound[2:])
        lifting.keep(Distinct(compound[2:]))
        formula = universal_closure(And((Implies(condition, then), Implies(negate(condition), otherwise))))
        problem.axioms.append(
            Implied(f"conditional_{len(problem.axioms)}", "axiom", formula, path=next(iter(problem.texts), None))
        )
    problem.compounds = {}


class _Lifting:
    def __init__(self, compounds: Mapping[Head, Compound]) -> None:
        self.kept: list[Head] = []
        self._seen: set[Head] = set()
        self._conditionals = {head: each for head, each in compounds.items() if isinstance(each, Conditional)}

    def _among(self, terms: tuple[Term, ...]) -> list[tuple[Head, tuple[Term, ...]]]:
        heads = (split(term) for term in subterms(terms) if not isinstance(term, str))
        return [found for found in dict.fromkeys(heads) if found[0] in self._conditionals]

    def keep(self, leaf: Distinct) -> None:
        self.kept += [head for head in dict(self._among(leaf.arguments)) if head not in self._seen]
        self._seen.update(self.kept[len(self._seen) :])

    def lifted(self, formula: Formula, room: int = MOST_CASES) -> Formula:
        if not isinstance(formula, LEAVES):
            return with_children(formula, [self.lifted(child, room) for child in children(formula)])
        found = self._among(formula.arguments)
        if not 0 < len(found) <= room:
            self.keep(Distinct(formula.arguments))
            return formula
        (head, arguments), compound = found[0], self._conditionals[found[0][0]]
        values = dict(zip(compound.parameters, arguments, strict=True))
        condition = self.lifted(substitute(compound.condition, values), room - 1)
        then, otherwise = (
            self.lifted(_replaced(formula, applied(head, arguments), side), room - 1)
            for side in substitute_terms(compound[2:], values)
        )
        return And((Implies(condition, then), Implies(negate(condition), otherwise)))


def _replaced(formula: Formula, old: Term, new: Term) -> Formula:
    def replaced(term: Term) -> Term:
        if term == old:
            return new
        return (
            Application(term.function, tuple(map(replaced, term.arguments))) if isinstance(term, Application) else term
        )

    return replace_terms(formula, replaced)
