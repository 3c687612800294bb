"""A derivation of falsehood from a search that failed."""

from __future__ import annotations

from contextlib import suppress

from dbd.engines.grounding.evidence.counting import counting_refutation
from dbd.engines.grounding.evidence.ground_proof import GroundProof
from dbd.engines.grounding.evidence.ranks import horn_refutation
from dbd.engines.grounding.search import Search
from dbd.engines.grounding.solving.solvers import EffortSpentError, Solver
from dbd.logic.budget import MILLISECOND
from dbd.logic.derivation import Step, UnderivableError

FIRST_TRY = 30 * MILLISECOND  # before symmetry is looked for


def refutation_of(failed: Search) -> Step:
    """From its own record if that will do. If not, it is made again, by the stages that a proof can follow.

    Raises UnderivableError if it takes the others to refute the problem.
    """
    if failed.bounds.journal and (failed.bounds.is_horn or not failed.needs_solver):
        search = failed if failed.is_justified else failed.following(failed.recipe.for_horn_proof())
        search.bounds.find_certain()
        if not search.needs_solver:
            with suppress(UnderivableError):
                return horn_refutation(search)
    search = failed.following(failed.recipe.for_proof())
    with suppress(UnderivableError):
        if step := counting_refutation(search):
            return step
    search.ground()
    instantiation, budget = search.instantiation, search.budget
    solver = Solver(instantiation.clauses)
    while instantiation.lazy and (values := solver.solve(budget)) is not None:
        if not instantiation.add_violated(values):
            raise UnderivableError
    del solver
    proof = GroundProof(search)
    if not failed.has_used_symmetry:
        return proof.refutation()[0]
    with suppress(EffortSpentError):
        return proof.refutation(until=FIRST_TRY)[0]
    from dbd.engines.grounding.evidence.symmetry import use_symmetry

    use_symmetry(proof)
    return proof.refutation()[0]
