"""Whether a problem looks like a few shallow Horn rules about functions, with ground data and a ground question."""

from __future__ import annotations

from itertools import chain

from dbd.analysis.task import Task
from dbd.logic.formulas import And, Atom, Distinct, Exists, Forall, Formula, Not, Or
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.problem import Facts
from dbd.logic.terms import EQUALITY, Application, term_variables
from dbd.logic.traversal import leaves

MOST_RULES = 200
MOST_FACTS = 100_000


def applies(task: Task) -> bool:
    problem = task.problem
    if not problem.signature.functions or sum(map(len, problem.facts)) > MOST_FACTS:
        return False
    rules, builds_terms = 0, False
    for sentence in chain(task.goals, task.sentences):
        if isinstance(sentence.source, Facts):
            continue
        formula = negation_normal_form(sentence.formula)
        while isinstance(formula, Exists):
            formula = formula.body
        for part in formula.parts if isinstance(formula, And) else (formula,):
            if _most_conclusions(part) > 1:
                return False
            if isinstance(part, Forall):
                atoms = [leaf for leaf in leaves(part) if isinstance(leaf, Atom) and _has_pattern(leaf)]
                rules += 1
                builds_terms |= bool(atoms)
                if sentence in task.goals or rules > MOST_RULES or not all(map(_is_shallow, atoms)):
                    return False
    return builds_terms


def _most_conclusions(formula: Formula) -> int:
    """The most positive literals in one clause of a formula in negation normal form; 2 if it is not plainly Horn."""
    if isinstance(formula, Forall):
        return _most_conclusions(formula.body)
    if isinstance(formula, And):
        return max(map(_most_conclusions, formula.parts), default=0)
    if isinstance(formula, Or):
        return sum(map(_most_conclusions, formula.parts))
    if isinstance(formula, Not):
        return 2 if isinstance(formula.body, Distinct) else 0
    return 0 if isinstance(formula, Distinct) else 1 if isinstance(formula, Atom) else 2


def _has_pattern(atom: Atom) -> bool:
    """Whether a function is applied to a variable."""
    return any(isinstance(term, Application) and term_variables((term,)) for term in atom.arguments)


def _is_shallow(atom: Atom) -> bool:
    """Equations between such terms, and nested ones, are hardly ever part of a local rule set."""
    inner = [Atom(atom.predicate, term.arguments) for term in atom.arguments if isinstance(term, Application)]
    return atom.predicate != EQUALITY and not any(map(_has_pattern, inner))
