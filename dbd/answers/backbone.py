"""Certain answers by grounding: the backbone of an answer predicate.

With `body => answer(X)` added, a tuple is a certain answer exactly if `answer` holds of it in every model. The Horn
rules derive some of those atoms. For the others, models are sought that differ as much as they can, and each atom
that is true in all of these is then assumed false.

Sound because `~answer(t)` is a ground literal without equality: the universe that decides the problem decides it
with that literal too. Complete only for the tuples that have an atom, which `tested` lists.
"""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

import pysolvers

from dbd.answers.inquiry import Inquiry
from dbd.answers.question import Question
from dbd.grounding.engine import decider_of
from dbd.grounding.model import model_of
from dbd.grounding.sat import CaDiCaL
from dbd.grounding.search import Search
from dbd.logic.formulas import And, Atom, Exists, Not, Or, Row, each_row
from dbd.logic.structure import Structure
from dbd.logic.terms import Symbol
from dbd.task import Task


class _Solver(CaDiCaL):
    assumptions: tuple[int, ...] = ()

    def prefer(self, literals: list[int]) -> None:
        pysolvers.cadical195_setphases(self._handle, literals)

    def _search(self, conflicts: int) -> bool | None:
        pysolvers.cadical195_cbudget(self._handle, conflicts)
        answer: int = pysolvers.cadical195_solve_lim(self._handle, self.assumptions, 0)
        return answer > 0 if answer else None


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
        solver = self._solved()
        if self.is_contradictory:
            return
        atoms = search.bounds.atoms_of(self._answer)
        candidates: dict[int, Row] = {}
        for position, row in enumerate(each_row(atoms.relation.rows(), self._answer.arity)):
            if max(row) >= count:
                continue
            if solver is None or position < atoms.certain:
                self.tested.add(row)
                yield row
            elif variable := atoms.variable_at(position):
                self.tested.add(row)
                candidates[variable] = row
        if solver:
            yield from self._forced(solver, candidates)

    def model(self) -> Structure:
        return model_of(self._search)

    def _solved(self) -> _Solver | None:
        """None if the Horn rules settle everything. `Search`'s own solver would break symmetry, and so lose models."""
        search = self._search
        search.bounds.find_certain()
        if not search.bounds.conflict and search.bounds.instances:
            search.ground()
            solver = _Solver(search.instantiation.clauses)
            self.is_contradictory = bool(search.bounds.conflict) or not self._find_model(solver)
            return solver
        self.is_contradictory = bool(search.bounds.conflict)
        return None

    def _find_model(self, solver: _Solver, *assumptions: int) -> bool:
        solver.assumptions = assumptions
        while values := solver.solve(self._task.deadline):
            if not self._search.instantiation.add_violated(values):
                self._search.values = values
                return True
        return False

    def _forced(self, solver: _Solver, candidates: dict[int, Row]) -> Iterator[Row]:
        left = self._true_in_many_models(solver, list(candidates))
        while left:
            variable = left.pop()
            if self._find_model(solver, -variable):
                left = self._true(left)
            else:
                yield candidates[variable]

    def _true_in_many_models(self, solver: _Solver, variables: list[int]) -> list[int]:
        """Independent choices all change at once, so a round or two rules out what would take a model for each."""
        random, left = Random(0), self._true(variables)[::-1]
        idle_rounds = 0
        while left and idle_rounds < 2 and not self._search.instantiation.lazy:
            values = self._search.values
            coins = random.randbytes(len(values))
            solver.prefer([-v if values[v] or coins[v] & 1 else v for v in range(1, len(values))])
            solver.prefer([-variable for variable in left])
            self._find_model(solver)
            before, left = len(left), self._true(left)
            idle_rounds = idle_rounds + 1 if len(left) == before else 0
        return left

    def _true(self, variables: list[int]) -> list[int]:
        values = self._search.values
        return [variable for variable in variables if values[variable]]


def backbone_of(task: Task, question: Question) -> Backbone | None:
    """None if grounding cannot decide the problem."""
    signature = task.problem.signature
    answer = Atom(signature.fresh_symbol("sP", len(question.variables)), question.variables)
    # Grounding keeps only what a constraint demands. This one demands every answer, and an atom that nothing
    # concludes satisfies it.
    demand = And((answer, Atom(signature.fresh_symbol("sP", 0), ())))
    cases = And((question.body, Not(answer))), demand
    inquiry = Inquiry(task, Or(tuple([Exists(question.variables, case) for case in cases])))
    search = decider_of(inquiry).decisive
    return Backbone(search, answer.predicate, inquiry) if search else None
