"""Certain answers by grounding: the backbone of an answer predicate.

With `body => answer(X)` added, a tuple is a certain answer exactly if `answer` holds of it in every model. The Horn
rules derive some of those atoms. Of the others that are true in every model so far, some are asked not all to hold,
which gives a new model or shows them to be forced. Parts that share no variable are solved apart.

Sound because `~answer(t)` is a ground literal without equality: the universe that decides the problem decides it
with that literal too. Complete only for the tuples that have an atom, which `tested` lists.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dbd.analysis.question import Question
from dbd.analysis.task import Task
from dbd.datalog._relation import Relation
from dbd.engines.grounding.decision import Decider
from dbd.engines.grounding.evidence.model import model_of
from dbd.engines.grounding.search import Search
from dbd.engines.grounding.solving._deductions import Division, failing_literals
from dbd.engines.grounding.solving.cases import PART, PROBING_EFFORT
from dbd.engines.grounding.solving.solvers import Solver
from dbd.logic.caching import cached_property
from dbd.logic.formulas import And, Atom, Exists, Not, Or, Row, Rows, each_row
from dbd.logic.structure import Structure
from dbd.logic.terms import Symbol

SMALL = 4 * PART  # variables; among more, each forced one that is preferred false costs a long backjump
AT_ONCE = 64  # candidates of which one call is to falsify any


class Backbone:
    def __init__(self, search: Search, answer: Symbol, task: Task) -> None:
        self._search = search
        self._answer = answer
        self._task = task
        self.is_contradictory = False
        self.tested: set[Row] = set()

    def derived(self) -> Rows | None:
        """All at once, if the Horn rules settle everything and every element is a constant of the input."""
        if not self._is_horn or self.is_contradictory:
            return None
        rows = self._search.bounds.atoms_of(self._answer).relation.rows()
        return rows if max(Relation(1, rows).rows(), default=0) < self._task.domain_axioms.constant_count else None

    def answers(self) -> Iterator[Row]:
        """Certain answers. When it ends, `model` is ready unless `is_contradictory`."""
        search, count = self._search, self._task.domain_axioms.constant_count
        is_horn = self._is_horn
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

    @cached_property
    def _is_horn(self) -> bool:
        """Find a model, and say whether the Horn rules settle everything.

        The search's own solver will not do: it breaks symmetry, and so loses models.
        """
        search = self._search
        search.bounds.find_certain()
        if search.bounds.conflict or not search.bounds.instances:
            self.is_contradictory = bool(search.bounds.conflict)
            return True
        search.ground()
        values = None if search.bounds.conflict else self._model_of(Solver(search.instantiation.clauses))
        search.values, self.is_contradictory = values or search.values, values is None
        return False

    def _model_of(self, solver: Solver, wanted: Sequence[int] = ()) -> bytearray | None:
        instantiation = self._search.instantiation
        while (values := solver.solve(self._task.budget, wanted=wanted)) and instantiation.add_violated(values):
            pass
        return values

    def _forced(self, variables: list[int]) -> Iterator[int]:
        instantiation, clauses = self._search.instantiation, self._search.instantiation.clauses
        denials = [-variable for variable in variables if self._search.values[variable]]
        failed = dict.fromkeys(failing_literals(clauses, denials, PROBING_EFFORT, False))
        yield from (-denial for denial in failed)
        denials = [denial for denial in denials if denial not in failed]
        if instantiation.lazy or clauses.edge_count:
            yield from (-denial for denial in self._impossible(Solver(clauses), denials))
            return
        for part, share, originals in Division(clauses, len(clauses) + clauses.group_count, clauses.size).parts(
            denials, PART
        ):
            numbers = dict(zip(share, originals, strict=True))
            yield from (-numbers[denial] for denial in self._impossible(Solver(part), share))

    def _impossible(self, solver: Solver, literals: list[int]) -> Iterator[int]:
        """Those of these negative literals that no model has."""
        while literals:
            if values := self._model_of(solver, literals[:AT_ONCE]):
                literals = [literal for literal in literals if values[-literal]]
                # The opposite of this model rules out many of the atoms that it has.
                solver.session.prefer(
                    [-v if values[v] else v for v in range(1, len(values))] if len(values) < SMALL else []
                )
                solver.session.prefer(literals)
            else:
                yield from literals[:AT_ONCE]
                del literals[:AT_ONCE]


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
