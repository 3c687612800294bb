"""Bounds for rules that invent elements; see `translation.herbrand`."""

from __future__ import annotations

from functools import partial

from dbd.datalog._classes import add_nulls
from dbd.datalog._relation import Relation
from dbd.datalog.strata import Derivation
from dbd.engines.grounding.clauses.bounds import MOST_CELLS, Bounds, RecordingBounds
from dbd.engines.grounding.clauses.instances import Instances
from dbd.engines.grounding.translation.rules import Rule
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.formulas import Atom


class InventingBounds(Bounds):
    """A term has its value for certain as soon as it is possible. No rule is lazy, since it could ask for more."""

    def __init__(self, rules: list[Rule], universe: Universe) -> None:
        super().__init__(rules, universe)
        self._graphs = list(universe.graphs)
        self._next = len(universe.signature.names)
        self._done: dict[Rule, Relation] = {}

    def _plain(self, rule: Rule) -> Derivation:
        derivation = super()._plain(rule)
        if rule.invents:
            wanted, graph = derivation.reads[0][0], derivation.heads[0][0]
            derivation.action = partial(
                self._invent, wanted, self._done.setdefault(rule, Relation(wanted.arity)), graph
            )
        return derivation

    def _invent(self, wanted: Relation, done: Relation, graph: Relation) -> None:
        self._next = add_nulls(wanted, done, graph, self._next, False)
        done.add_relation(wanted)

    def _is_own(self, rule: Rule) -> bool:
        return rule.invents or super()._is_own(rule)

    def _may_assume(self, premise: Atom) -> bool:
        return False

    def _most_instances(self, instances: Instances) -> int:
        return MOST_CELLS // (instances.rows.arity + 8)

    def find_possible(self) -> None:
        super().find_possible()
        if any(instances.overflowed for instances in self.instances):
            raise MemoryError
        for atoms in map(self.atoms_of, self._graphs):
            atoms.certain = len(atoms.relation)


class RecordingInventions(InventingBounds, RecordingBounds):
    pass
