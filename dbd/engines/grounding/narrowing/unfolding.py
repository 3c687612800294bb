"""A rule with the small definitions in its guards spelt out, so that its shape shows."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, product

from dbd.analysis.assumptions.rules import opened
from dbd.analysis.definitions.theory import CompleteTheory
from dbd.engines.grounding.translation.rules import Rule
from dbd.logic.formulas import And, Atom, Exists, Formula, Not, OneOf, Or
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.terms import EQUALITY, Term, Variable, substitute_terms
from dbd.logic.traversal import Vocabulary, free_variables, substitute

MOST_CASES = 12
LARGEST_DEFINITION = 80  # symbols
DEEPEST = 3


def cases_of(rule: Rule, theory: CompleteTheory) -> list[Rule]:
    """Rules that together say what a rule without conclusions does. None if there is nothing to unfold, or too much."""
    cases = _cases(And(tuple(rule.guards)), theory, set(rule.variables), DEEPEST)
    if len(cases) > MOST_CASES or cases == [rule.guards]:
        return []
    return [_without_equations(guards, rule.premises).changed(account=rule.account) for guards in cases]


def _cases(formula: Formula, theory: CompleteTheory, taken: set[Variable], depth: int) -> list[list[Formula]]:
    """The first few conjunctions of a disjunctive normal form."""
    found: Iterator[list[Formula]]
    if isinstance(formula, Exists):
        return _cases(opened(formula, taken), theory, taken, depth)
    if isinstance(formula, (And, Or)):
        each = [_cases(part, theory, taken, depth) for part in formula.parts]
        if isinstance(formula, Or):
            found = (case for cases in each for case in cases)
        else:
            found = ([part for case in choice for part in case] for choice in product(*each))
        return list(islice(found, MOST_CASES + 1))
    meaning = _meaning(formula, theory) if depth and len(free_variables(formula)) > 1 else None
    return [[formula]] if meaning is None else _cases(meaning, theory, taken, depth - 1)


def _meaning(literal: Formula, theory: CompleteTheory) -> Formula | None:
    atom = literal.body if isinstance(literal, Not) else literal
    if not isinstance(atom, Atom) or (definition := theory.definitions.get(atom.predicate)) is None:
        return None
    vocabulary = Vocabulary([definition.sufficient])
    if isinstance(definition.sufficient, OneOf) or vocabulary.functions or vocabulary.size > LARGEST_DEFINITION:
        return None
    body = substitute(definition.sufficient, dict(zip(definition.variables, atom.arguments, strict=True)))
    return negation_normal_form(body, atom is literal)


def _without_equations(guards: list[Formula], premises: list[Atom]) -> Rule:
    for guard in guards:
        if isinstance(guard, Atom) and guard.predicate == EQUALITY:
            value, variable = sorted(guard.arguments, key=lambda side: isinstance(side, str))
            if isinstance(variable, str):
                same: dict[Variable, Term] = {variable: value}
                return _without_equations(
                    [substitute(other, same) for other in guards if other is not guard],
                    [Atom(atom.predicate, substitute_terms(atom.arguments, same)) for atom in premises],
                )
    return Rule(list(dict.fromkeys(guards)), list(dict.fromkeys(premises)), [])
