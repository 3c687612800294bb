"""The least predicates that some rules allow.

`--complete` assumes them. They are also free where a predicate is asserted by nothing but its rules: a model stays
one when such a predicate shrinks to what the rules force.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Mapping

from dbd.analysis.assumptions.rules import Rule, alternatives
from dbd.analysis.sorts.sorting import Sorts, typed_variables
from dbd.datalog.fixpoint import Fixpoint, growing_source
from dbd.datalog.numbers.database import NumberDatabase
from dbd.logic.formulas import Exists, Formula, Or, Rows, conjoin, disjoin, equation
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.terms import Symbol, Term, Variable
from dbd.logic.traversal import free_variables, quantify, substitute

Body = tuple[tuple[Variable, ...], Formula]
"""The variables of a head, and when it holds."""


def completion(predicate: Symbol, rules: Iterable[Rule], sorts: Sorts) -> Body:
    variables, cases = typed_variables(sorts.arguments(predicate), "Head'"), []
    for rule in rules:
        renaming: dict[Variable, Term] = {}
        for argument, variable in zip(rule.head.arguments, variables, strict=True):
            if isinstance(argument, str):
                renaming.setdefault(argument, variable)
        equations = map(equation, variables, rule.head.arguments)
        case = negation_normal_form(substitute(conjoin([*equations, rule.body]), renaming))
        cases.append(quantify(Exists, [v for v in free_variables(case) if v not in variables], case))
    return variables, disjoin(cases)


def least_rows(
    bodies: Mapping[Symbol, Body], first: Rule, database: NumberDatabase, is_apart: bool = False
) -> dict[Symbol, Rows]:
    """Of recursive completions. Raises InappropriateError, citing `first`, unless the recursion is positive.

    If `is_apart`, each disjunct of a body is planned on its own. A proposition that holds has one cell.
    """
    sources = {predicate: growing_source(predicate.arity) for predicate in bodies}
    fixpoint, growing = Fixpoint(database.planner), database.program.growing
    growing.update(sources)
    try:
        for predicate, (variables, body) in bodies.items():
            for case in body.parts if is_apart and isinstance(body, Or) else [body]:
                for parts in alternatives(negation_normal_form(case), set(variables), bodies, first):
                    fixpoint.add_rule(
                        [(sources[predicate].relation, variables)], database.translator.goals(conjoin(parts))
                    )
        fixpoint.run()
    finally:
        growing.clear()
    return {p: own.relation.rows() if p.arity else array("i", [0] * len(own.relation)) for p, own in sources.items()}
