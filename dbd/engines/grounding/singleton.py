"""Models with one element. There every equation holds and each predicate is a proposition, so data costs nothing."""

from __future__ import annotations

from dbd.analysis.clausify.clausifier import Clausifier
from dbd.analysis.task import Task
from dbd.engines.grounding.clauses._clauses import Clauses
from dbd.engines.grounding.solving.solvers import GuidedSolver
from dbd.logic.budget import SYMBOL, OutOfWorkError
from dbd.logic.derivation import Step
from dbd.logic.formulas import FALSE, TRUE, Atom, Distinct, Exists, Forall, Formula, OneOf
from dbd.logic.structure import Structure
from dbd.logic.terms import EQUALITY, Symbol
from dbd.logic.traversal import children, with_children


def one_element_model(task: Task) -> Structure | None:
    signature = task.problem.signature
    objects = signature.names.distinct_objects()
    if len(objects) > 1:
        return None
    clausifier, clauses = Clausifier(signature, None, task.budget), Clauses()
    variables: dict[Symbol, int] = {}
    for sentence in (*task.sentences, *task.goals):
        task.budget.spend(SYMBOL // 4 * sentence.vocabulary.size)
        for clause in clausifier.each_clause(Step(_collapsed(sentence.formula), "collapse")):
            for literal in clause.literals:
                variables[literal.predicate] = variables.get(literal.predicate) or clauses.new_variable()
            clauses.add(variables[predicate] * (1 if positive else -1) for positive, predicate, _ in clause.literals)
    try:
        values = GuidedSolver(clauses).solve(task.budget)
    except OutOfWorkError:
        raise OutOfWorkError(is_clean=False) from None  # this solver is not kept
    if values is None:
        return None
    structure = Structure(objects or [signature.fresh_constant("e")])
    structure.predicates = {p: TRUE for p in signature.predicates if values[variables.get(p, 0)]}
    return structure


def _collapsed(formula: Formula) -> Formula:
    """An atom keeps its predicate and loses its arguments."""
    if isinstance(formula, Atom):
        return TRUE if formula.predicate == EQUALITY else Atom(formula.predicate, ())
    if isinstance(formula, (OneOf, Distinct)):
        return TRUE if (formula.rows if isinstance(formula, OneOf) else len(formula.arguments) < 2) else FALSE
    if isinstance(formula, (Forall, Exists)):
        return _collapsed(formula.body)
    return with_children(formula, [_collapsed(child) for child in children(formula)])
