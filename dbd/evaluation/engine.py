"""Entailment as query evaluation.

The models of a complete theory differ only in their number of unnamed elements and in the values of unknown
constants. The constraints and the negated conjecture are evaluated for each number that they can tell apart, with
the unknowns as existential variables. If none is left, the problem is refuted; a domain that was only assumed
must then be shown to be free. If one is left and every sentence was evaluated, it is a model.

Source: Extensional Reasoning, Algorithm 3.
"""

from __future__ import annotations

from functools import partial

from dbd.deadline import Deadline
from dbd.definitions.reliance import assumptions_are_free
from dbd.definitions.split import Split
from dbd.definitions.theory import CompleteTheory
from dbd.domain.domain import Domain
from dbd.logic.derivation import Step, theory_step
from dbd.logic.formulas import FALSE, Exists, Formula, conjoin, negate
from dbd.logic.sentences import Sentence
from dbd.logic.structure import Structure
from dbd.logic.terms import Constant
from dbd.logic.traversal import replace_constants
from dbd.outcome import Finding, Outcome
from dbd.task import Task

MOST_UNKNOWNS = 6  # more make a search problem, which the SAT solver does better


def solve(task: Task, deadline: Deadline) -> Outcome:
    for split in task.splits():
        deadline.check()
        outcome = evaluate(task, split)
        if outcome.finding is not Finding.UNKNOWN:
            return outcome
    return Outcome(Finding.UNKNOWN)


class _Check:
    """Sentences that are evaluated together, as `formula`, because they share unknown constants."""

    def __init__(self, sentences: list[Sentence], domain: Domain) -> None:
        self.sentences = sentences
        self.variables = {c: f"Unknown'{c}" for sentence in sentences for c in domain.unknowns(sentence.vocabulary)}
        self.formula = self.body = conjoin(sentence.formula for sentence in sentences)
        if self.variables:
            self.body = replace_constants(self.body, self.variables)
            self.formula = Exists(tuple(self.variables.values()), self.body)


def evaluate(task: Task, split: Split) -> Outcome:
    theory = split.theory
    checks, is_everything = _checks(task, split)
    possible = set(theory.sizes(check.formula for check in checks))  # the sizes that no sentence rules out
    unrefuted = set(possible)  # those that no sentence rules out without relying on an assumption
    used: list[_Check] = []
    for check in checks:
        is_free = assumptions_are_free(theory, [check.formula])
        if not is_free and not is_everything:
            continue
        failing = _failing_sizes(theory, check.formula, unrefuted if is_free else possible)
        possible -= failing
        if is_free and failing:
            unrefuted -= failing
            used.append(check)
        if not unrefuted:
            finding = Finding.REFUTED if check.sentences[-1] in task.goals else Finding.AXIOMS_REFUTED
            return Outcome(finding, partial(_refutation, task, used), _statistics(theory))
    if possible and is_everything:
        return Outcome(Finding.SATISFIED, partial(_model, theory, min(possible), checks), _statistics(theory))
    return Outcome(Finding.UNKNOWN)


def _failing_sizes(theory: CompleteTheory, sentence: Formula, sizes: set[int]) -> set[int]:
    most = theory.sizes([sentence])[-1]
    holds = {size: theory.holds(sentence, size) for size in sorted({min(size, most) for size in sizes})}
    return {size for size in sizes if not holds[min(size, most)]}


def _checks(task: Task, split: Split) -> tuple[list[_Check], bool]:
    """What can be evaluated, the axioms first; and whether that is every sentence."""
    theory, domain = split.theory, split.theory.domain
    checks: list[_Check] = []
    linked: list[Sentence] = []
    unknowns: set[Constant] = set()
    is_everything = True
    for group in split.constraints, task.goals:
        already = len(linked)
        for sentence in group:
            own = domain.unknowns(sentence.vocabulary)
            if not theory.can_evaluate(sentence.vocabulary) or len(unknowns.union(own)) > MOST_UNKNOWNS:
                is_everything = False
            elif own:
                linked.append(sentence)
                unknowns.update(own)
            else:
                checks.append(_Check([sentence], domain))
        if len(linked) > already:
            checks.append(_Check(linked[:], domain))
    return checks, is_everything


def _statistics(theory: CompleteTheory) -> dict[str, object]:
    return {"defined predicates": len(theory.definitions), "rows visited": theory.database.planner.clock.ticks}


def _refutation(task: Task, used: list[_Check]) -> Step:
    parents = [task.step_for(sentence) for check in used for sentence in check.sentences]
    return Step(FALSE, "evaluate", (*parents, theory_step(negate(conjoin(step.formula for step in parents)))))


def _model(theory: CompleteTheory, unnamed: int, checks: list[_Check]) -> Structure:
    database = theory.frame(unnamed)
    structure = theory.structure(database)
    for check in checks:  # a later check repeats the unknowns of an earlier one, with more conditions
        if check.variables:
            values = database.query(check.body, (), list(check.variables.values())).rows(limit=1)
            structure.constants.update(zip(check.variables, map(Constant, values), strict=True))
    return structure
