"""Ground clauses: from the instances that the bounds found, and lazily from the rules that a SAT model violates.

A SAT model is a complete theory, so the datalog engine can find the instances that are false in it. Lazy instances
may mention new atoms, so from then on the rules that read their predicates are checked in the same way.
"""

from __future__ import annotations

from collections import deque

from dbd.datalog._join import Plan
from dbd.datalog._relation import Relation
from dbd.datalog.goals import Goal, Source
from dbd.engines.grounding.clauses._clauses import Clauses
from dbd.engines.grounding.clauses._constraints import add_edges, add_groups
from dbd.engines.grounding.clauses.bounds import Bounds
from dbd.engines.grounding.clauses.instances import Instances
from dbd.engines.grounding.translation.constraints import Acyclic
from dbd.engines.grounding.translation.rules import row_of
from dbd.logic.budget import STEP
from dbd.logic.formulas import Atom
from dbd.logic.terms import Symbol, Variable

LITERAL_WORK = 2
VIOLATIONS_A_ROUND = 20_000  # of one rule


class Batch:
    """The clauses from number `start` on were made from these rows."""

    __slots__ = ("instances", "options", "rows", "start")

    def __init__(self, start: int, instances: Instances, rows: Relation, options: Relation | None) -> None:
        self.start = start
        self.instances = instances
        self.rows = rows
        self.options = options


class Instantiation:
    def __init__(self, bounds: Bounds) -> None:
        self.clauses = Clauses()
        self.batches: list[Batch] = []
        self.lazy = {instances: None for instances in bounds.instances if instances.overflowed}
        self._bounds = bounds
        self._eager = deque(instances for instances in bounds.instances if not instances.overflowed)
        self._edges: dict[Instances, int] = {}  # how many have been added
        self._nodes = Relation(2, numbered=True)
        self._sizes: dict[Symbol, int] = {}
        self._model: dict[Symbol, Source] = {}
        self._searches: dict[Instances, tuple[Plan, Relation]] = {}
        if any(i.options is not None and len(i.options) >= i.options.limit for i in bounds.instances):
            raise MemoryError

    def ground_eagerly(self) -> None:
        while self._eager:
            instances, made = self._eager.popleft(), self.clauses.size
            if instances.rule.constraint:
                self._constrain(instances)
            else:
                self._add(instances, instances.rows, instances.options)
            work = STEP + LITERAL_WORK * (self.clauses.size - made)
            self._bounds.planner.clock.deadline.spend(work, instances.rule.account)
        self._sizes = self._sizes or {p: len(atoms.relation) for p, atoms in self._bounds.atoms.items()}

    def _constrain(self, instances: Instances) -> None:
        constraint, rows = instances.rule.constraint, instances.rows
        assert constraint is not None
        atoms = self._bounds.atoms_of(constraint.atom.predicate)
        if isinstance(constraint, Acyclic):
            start, self._edges[instances] = self._edges.get(instances, 0), len(rows)
            add_edges(self.clauses, rows, start, atoms, self._nodes, self._bounds.instances.index(instances))
        else:
            widths = len(constraint.context), len(constraint.key), len(constraint.key + constraint.members)
            add_groups(self.clauses, rows, *widths, atoms, _slots(constraint.atom, constraint.columns))

    def _add_new_edges(self, instances: Instances, constraint: Acyclic) -> bool:
        """The rule that stands for this constraint says too little to be checked in its place."""
        relation, row = self._bounds.head(constraint.atom)
        body = [Goal(Source(relation), row), *self._bounds.goals(constraint.guards)]
        self._bounds.planner.plan(body, (), [(instances.rows, instances.columns)]).run()
        if has_new := len(instances.rows) > self._edges[instances]:
            self._constrain(instances)
        return has_new

    def _add(self, instances: Instances, rows: Relation, options: Relation | None) -> None:
        if not rows:
            return
        columns = instances.variables + instances.rule.chosen
        literals = [(sign, self._bounds.atoms_of(a.predicate), _slots(a, columns)) for sign, a in instances.literals]
        self.batches.append(Batch(len(self.clauses), instances, rows, options))
        self.clauses.add_instances(rows, literals, options)

    def add_violated(self, values: bytearray) -> bool:
        """Add instances that are false under these values of the variables, or new edges; False if there is none."""
        if not self.lazy:
            return False
        grown = {p for p, atoms in self._bounds.atoms.items() if len(atoms.relation) > self._sizes.get(p, 0)}
        for instances in self._bounds.instances if grown else ():
            if any(atom.predicate in grown for atom in instances.rule.premises):
                self.lazy[instances] = None
                if isinstance(cycles := instances.rule.constraint, Acyclic) and self._add_new_edges(instances, cycles):
                    return True
        searches = [(instances, *self._search(instances)) for instances in self.lazy]
        for predicate, source in self._model.items():
            self._bounds.atoms_of(predicate).collect_true(values, source.relation)
        found = []
        for instances, plan, violated in searches:
            violated.clear()
            with self._bounds.planner.booking(instances.rule.account):
                plan.run()
            if violated:
                found.append((instances, _copy(violated), self._options(instances, violated)))
        for instances, rows, options in found:  # only now, since a deadline may cut the searches short
            if options is not None:
                instances.rows.add_relation(rows)
            self._add(instances, rows, options)
        return bool(found)

    def _true(self, atom: Atom, positive: bool) -> Goal:
        predicate = atom.predicate
        if predicate not in self._bounds.open:
            return Goal(Source(self._bounds.atoms_of(predicate).relation), row_of(atom), positive)
        if predicate not in self._model:
            self._model[predicate] = Source(Relation(predicate.arity), grows=True)
        return Goal(self._model[predicate], row_of(atom), positive)

    def _search(self, instances: Instances) -> tuple[Plan, Relation]:
        """A plan that finds the rule's false instances, and where it puts them."""
        if instances not in self._searches:
            rule, violated = instances.rule, Relation(len(instances.variables))
            violated.limit = VIOLATIONS_A_ROUND
            body = [self._true(atom, True) for atom in rule.premises] + instances.goals
            if rule.chosen:
                body.append(Goal(Source(instances.rows, grows=True), instances.variables, False))
            else:
                body += [self._true(atom, False) for atom in rule.conclusions]
            self._searches[instances] = self._bounds.planner.plan(body, (), [(violated, instances.variables)]), violated
        return self._searches[instances]

    def _options(self, instances: Instances, rows: Relation) -> Relation | None:
        if instances.options is None:
            return None
        options = Relation(instances.options.arity)
        body = [Goal(Source(rows), instances.variables), *self._bounds.goals(instances.option_guards)]
        self._bounds.planner.plan(body, (), [(options, instances.variables + instances.rule.chosen)]).run()
        return options


def _slots(atom: Atom, columns: tuple[Variable, ...]) -> list[int]:
    return [columns.index(term) if isinstance(term, str) else -term - 1 for term in row_of(atom)]


def _copy(rows: Relation) -> Relation:
    copy = Relation(rows.arity)
    copy.add_relation(rows)
    return copy
