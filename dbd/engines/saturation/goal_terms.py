"""The goal transformation: each ground term of the goal is equated with a new constant, which it then rewrites to.

Clauses that mention those terms so become light, and are selected early.
"""

from __future__ import annotations

from functools import partial

from dbd.analysis.clausify.clause import Clause, Literal
from dbd.engines.saturation.inputs import InputClause, Inputs
from dbd.logic.derivation import Step
from dbd.logic.formulas import Exists, equation
from dbd.logic.problem import declaration
from dbd.logic.terms import EQUALITY, Application, Constant, Term, Variable, subterms, term_variables, typed_variable

MOST_NAMES = 60


def goal_definitions(inputs: Inputs, goals: list[InputClause]) -> list[InputClause]:
    wanted: dict[InputClause, None] = {}

    def name(term: Term, item: int) -> Term:
        if not isinstance(term, Application):
            return term
        flat = Application(term.function, tuple([name(part, item) for part in term.arguments]))
        if flat not in inputs.goal_names:
            inputs.goal_names[flat] = _definition(inputs, flat, item)
        constant, clause = inputs.goal_names[flat]
        wanted[clause] = None
        return constant

    for each in goals:
        for term in subterms(tuple([term for literal in each.clause.literals for term in literal.arguments])):
            if len(wanted) < MOST_NAMES and not term_variables((term,)):
                name(term, each.item)
    return list(wanted)


def _definition(inputs: Inputs, term: Application, item: int) -> tuple[Constant, InputClause]:
    signature = inputs.task.problem.signature
    constant, sort = signature.fresh_constant(), inputs.symbols.sort_of(term.function)
    if inputs.items.declarations is not None:
        inputs.items.declarations.append(declaration(signature.names.spelling(constant), (), sort))
    variable = typed_variable("X0", sort)
    clause = Clause((Literal(True, EQUALITY, (term, constant)),), partial(_step, term, variable, constant))
    return constant, InputClause(clause, inputs.symbols.encode(clause.literals), item)


def _step(term: Application, variable: Variable, constant: Constant) -> Step:
    exists = Step(Exists((variable,), equation(term, variable)), "tautology")
    return Step(equation(term, constant), "skolemize", (exists,), "esa", skolem=(variable, constant))
