"""A refutation of a problem with numbers: by instances if they can be found, and else in one step."""

from __future__ import annotations

from contextlib import suppress

from dbd.engines.outcome import Finding, Verdict
from dbd.logic.budget import MILLISECOND, OutOfWorkError
from dbd.logic.deadline import OutOfTimeError
from dbd.logic.derivation import Step, TypedProof, input_step, negated_conjecture_step
from dbd.logic.formulas import FALSE

MOST_CELLS = 2000  # of tables, for a search that spells them out
LEAST_WORK, TIMES_THE_VERDICT = 1500 * MILLISECOND, 3


def arithmetic_refutation(verdict: Verdict) -> TypedProof:
    task, problem = verdict.task, verdict.task.problem
    assert problem.typed is not None
    statements = {facts.origin(row): None for facts in problem.facts for row in range(len(facts))}
    sentences = list(map(input_step, [*problem.axioms, *statements]))
    if problem.conjectures and verdict.outcome.finding is Finding.REFUTED:
        sentences.append(negated_conjecture_step(problem.conjectures))
    is_computed = verdict.engine == "datalog" and len(sentences) == 1
    if not (is_computed or problem.typed.compounds) and task.cells <= MOST_CELLS:
        from dbd.engines.instances.proofs import Proving
        from dbd.engines.instances.search import StuckError

        budget = task.budget
        early = budget.deadline.earlier_by(budget.remaining() / 5)
        work = LEAST_WORK + TIMES_THE_VERDICT * budget.spent
        with suppress(OutOfWorkError, OutOfTimeError, StuckError), budget.allowing(work), budget.until(early):
            if (search := Proving(problem.typed, sentences, budget)).model() is None and search.is_exact:
                return search.proof()
    return TypedProof(Step(FALSE, "evaluate_arithmetic", tuple(sentences)), problem.typed.declarations)
