"""Horn rules, read as definitions. What follows from them is what holds in their least model."""

from __future__ import annotations

from dbd.analysis.assumptions.completion import complete_predicates
from dbd.analysis.assumptions.rules import Reading
from dbd.analysis.numbers.polarity import signed_leaves
from dbd.analysis.task import Task
from dbd.evidence.explain.world import World
from dbd.logic.errors import ProblemError
from dbd.logic.formulas import Atom, Distinct, Formula
from dbd.logic.problem import Statement
from dbd.logic.terms import EQUALITY, Constant
from dbd.logic.traversal import Vocabulary


def least_world(task: Task, conjecture: Formula) -> World | None:
    """None unless all that is open has only facts and rules, and neither they nor the conjecture deny it."""
    split, problem = task.split, task.problem.copied(task.problem.signature)
    readings = list(map(Reading, split.axioms))
    if problem.signature.functions or any(reading.says_more for reading in readings):
        return None
    if not all(isinstance(facts.pattern, Atom) and facts.pattern.predicate != EQUALITY for facts in split.facts):
        return None
    bodies = [conjecture, *(rule.body for reading in readings for rule in reading.rules)]
    chosen = [p for p in problem.signature.predicates if p not in split.theory.definitions]
    for leaf, sign in (pair for body in bodies for pair in signed_leaves(body, 1)):
        is_open = (
            leaf.predicate in chosen
            if isinstance(leaf, Atom) and leaf.predicate != EQUALITY
            else not split.theory.domain.names_all
        )
        if is_open and (sign != 1 or isinstance(leaf, Distinct)):
            return None
    count = task.domain_axioms.constant_count
    problem.signature = problem.signature.with_first(count)
    if not task.domain_axioms.stated.names_all:
        problem.axioms.append(Statement("assumed_unique_names", "axiom", Distinct(tuple(map(Constant, range(count))))))
    try:
        complete_predicates(problem, [f"{p.name}/{p.arity}" for p in chosen], task.budget)
    except ProblemError:
        return None
    theory = Task(problem, task.budget).splits.stated.theory
    is_decided = theory.covers(conjecture) and not theory.program.guards(conjecture).rank
    return World(theory, theory.database) if is_decided and Vocabulary([conjecture]).predicates else None
