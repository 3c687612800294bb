"""Conditional equations that were written as units, turned back into clauses.

Given `f(X, X, Y, Z) = Y`, a unit `f(s, t, l, u) = r` says at least that `l = r` if `s = t`. With that clause in its
place, a run can select the condition, and need not rewrite inside a conclusion that may never apply.
"""

from __future__ import annotations

from collections import Counter
from functools import partial

from dbd.analysis.clausify.clause import Clause, Literal, clause_sentence, tidied
from dbd.engines.saturation.inputs import InputClause, Inputs
from dbd.logic.derivation import Step
from dbd.logic.terms import EQUALITY, Application, Symbol, numbered_variables, subterms


def with_conditions(inputs: Inputs, clauses: list[InputClause]) -> list[InputClause]:
    """Consequences of the clauses. The same list if no function is such a test."""
    axioms = {each: function for each in clauses if (function := _test_in(each.clause))}
    tests = {function: _conditional(function, each.clause) for each, function in axioms.items()}
    if not tests:
        return clauses
    terms = (term for each in clauses for literal in each.clause.literals for term in subterms(literal.arguments))
    uses = Counter(term.function for term in terms if isinstance(term, Application))
    result = []
    for each in clauses:
        clause = each.clause
        while each not in axioms and (opened := _opened(clause, tests) or _taken_apart(clause, uses)):
            clause = opened
        result.append(
            each if clause is each.clause else InputClause(clause, inputs.symbols.encode(clause.literals), each.item)
        )
    return result


def _test_in(clause: Clause) -> Symbol | None:
    match clause.literals:
        case [(True, predicate, sides)] if predicate == EQUALITY:
            for side, value in sides, sides[::-1]:
                match side:
                    case Application(function, (str(x), same, str(y), str(z))) if (same, value) == (x, y):
                        return function if len({x, y, z}) == 3 else None
    return None


def _conditional(function: Symbol, axiom: Clause) -> Clause:
    """The test's axiom, with the equation between its first arguments as a literal. An opening is one step from it."""
    variables = numbered_variables(4)
    literals = (
        Literal(False, EQUALITY, variables[:2]),
        Literal(True, EQUALITY, (Application(function, variables), variables[2])),
    )
    return Clause(literals, partial(_step, literals, (axiom,)))


def _opened(clause: Clause, tests: dict[Symbol, Clause]) -> Clause | None:
    for literal in clause.literals:
        for side, value in (literal.arguments, literal.arguments[::-1]) if literal[:2] == (True, EQUALITY) else ():
            if isinstance(side, Application) and side.function in tests:
                parts = (
                    Literal(False, EQUALITY, side.arguments[:2]),
                    Literal(True, EQUALITY, (side.arguments[2], value)),
                )
                return _following(
                    [*(other for other in clause.literals if other != literal), *parts], clause, tests[side.function]
                )
    return None


def _taken_apart(clause: Clause, uses: Counter[Symbol]) -> Clause | None:
    """Several denials are written as one, by a function that occurs nowhere else."""
    match clause.literals:
        case [(False, predicate, (Application(one, lefts), Application(other, rights)))] if predicate == EQUALITY:
            if one == other and uses[one] == 2:
                return _following([Literal(False, EQUALITY, pair) for pair in zip(lefts, rights, strict=True)], clause)
    return None


def _following(literals: list[Literal], *premises: Clause) -> Clause | None:
    kept = tidied(literals)
    return None if kept is None else Clause(kept, partial(_step, kept, premises))


def _step(literals: tuple[Literal, ...], premises: tuple[Clause, ...]) -> Step:
    return Step(clause_sentence(literals), "congruence", tuple([each.step for each in premises]))
