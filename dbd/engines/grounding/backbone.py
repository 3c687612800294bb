"""Certain answers by grounding: the backbone of an answer predicate.

With `body => answer(X)` added, a tuple is a certain answer exactly if `answer` holds of it in every model. The Horn
rules derive some of those atoms. Any other that is true in every model so far is assumed false, which gives a new
model or shows it to be forced. Clauses that share no variable are solved apart, so that a model costs little.

Sound because `~answer(t)` is a ground literal without equality: the universe that decides the problem decides it
with that literal too. Complete only for the tuples that have an atom, which `tested` lists.
"""

from __future__ import annotations

from collections.abc import Iterator

import pysolvers

from dbd.analysis.question import Question
from dbd.analysis.task import Task
from dbd.engines.grounding.decision import Decider
from dbd.engines.grounding.evidence.model import model_of
from dbd.engines.grounding.search import Search
from dbd.engines.grounding.solving._parts import components, divided
from dbd.engines.grounding.solving.cases import PART
from dbd.engines.grounding.solving.solvers import CaDiCaL, MiniSat, Solver
from dbd.logic.formulas import And, Atom, Exists, Not, Or, Row, each_row
from dbd.logic.structure import Structure
from dbd.logic.terms import Symbol

SMALL = 4 * PART  # variables; among more, each forced one that is preferred false costs a long backjump


class _Solver(MiniSat):
    """There is a call for each answer, and CaDiCaL spends time on every variable in every call."""

    assumptions: tuple[int, ...] = ()

    def avoid(self, values: bytearray) -> None:
        """Prefer the opposite of this model, so that the next one rules out many of the atoms that it has."""
        flipped = [-variable if values[variable] else variable for variable in range(1, len(values))]
        pysolvers.minisat22_setphases(self._handle, flipped)

    def _search(self, conflicts: int) -> bool | None:
        pysolvers.minisat22_cbudget(self._handle, conflicts)
        answer: bool | None = pysolvers.minisat22_solve_lim(self._handle, self.assumptions, 0, 0)
        return answer


class Backbone:
    def __init__(self, search: Search, answer: Symbol, task: Task) -> None:
        self._search = search
        self._answer = answer
        self._task = task
        self.is_contradictory = False
        self.tested: set[Row] = set()

    def answers(self) -> Iterator[Row]:
        """Certain answers. When it ends, `model` is ready unless `is_contradictory`."""
        search, count = self._search, self._task.domain_axioms.constant_count
        is_horn = self._solve()
        if self.is_contradictory:
            return
        atoms = search.bounds.atoms_of(self._answer)
        candidates: dict[int, Row] = {}
        for position, row in enumerate(each_row(atoms.relation.rows(), self._answer.arity)):
            if max(row) >= count:
                continue
            if is_horn or position < atoms.certain:
                self.tested.add(row)
                yield row
            elif variable := atoms.variable_at(position):
                self.tested.add(row)
                candidates[variable] = row
        if not is_horn:
            yield from (candidates[variable] for variable in self._forced(list(candidates)))

    def model(self) -> Structure:
        return model_of(self._search)

    def _solve(self) -> bool:
        """Find a model, and say whether the Horn rules settle everything.

        The search's own solver will not do: it breaks symmetry, and so loses models.
        """
        search = self._search
        search.bounds.find_certain()
        if search.bounds.conflict or not search.bounds.instances:
            self.is_contradictory = bool(search.bounds.conflict)
            return True
        search.ground()
        values = None if search.bounds.conflict else self._model_of(CaDiCaL(search.instantiation.clauses))
        search.values, self.is_contradictory = values or search.values, values is None
        return False

    def _model_of(self, solver: Solver) -> bytearray | None:
        while (values := solver.solve(self._task.budget)) and self._search.instantiation.add_violated(values):
            pass
        return values

    def _forced(self, variables: list[int]) -> Iterator[int]:
        instantiation, clauses = self._search.instantiation, self._search.instantiation.clauses
        variables = [variable for variable in variables if self._search.values[variable]]
        if instantiation.lazy:
            yield from self._forced_in(_Solver(clauses), variables)
        elif variables:
            clauses.add(variables)  # only to have them renumbered: no part gets this clause
            last = len(clauses) - 1
            for part, share, originals in divided(clauses, components(clauses, last, len(clauses)), last, PART):
                numbers = dict(zip(share, originals, strict=True))
                yield from map(numbers.__getitem__, self._forced_in(_Solver(part), share))

    def _forced_in(self, solver: _Solver, variables: list[int]) -> Iterator[int]:
        left = variables[::-1]
        while left:
            variable = left.pop()
            solver.assumptions = (-variable,)
            if values := self._model_of(solver):
                left = [other for other in left if values[other]]
                if len(values) < SMALL:
                    solver.avoid(values)
            else:
                yield variable


def backbone_of(task: Task, question: Question) -> Backbone | None:
    """None if grounding cannot decide the problem."""
    signature = task.problem.signature
    answer = Atom(signature.fresh_symbol("sP", len(question.variables)), question.variables)
    # Grounding keeps only what a constraint demands. This one demands every answer, and an atom that nothing
    # concludes satisfies it.
    demand = And((answer, Atom(signature.fresh_symbol("sP", 0), ())))
    cases = And((question.body, Not(answer))), demand
    inquiry = task.asking(Or(tuple([Exists(question.variables, case) for case in cases])))
    search = Decider(inquiry).decisive
    return Backbone(search, answer.predicate, inquiry) if search else None
