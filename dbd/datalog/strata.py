"""Rules evaluated one strongly connected component at a time.

What a lower component derived is a finished table to those above, with true statistics, so a rule that is not
recursive is planned and run once.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence

from dbd.datalog._relation import Relation
from dbd.datalog.fixpoint import Fixpoint
from dbd.datalog.goals import Goal, Head, Source
from dbd.datalog.views import Planner
from dbd.logic.accounts import Account
from dbd.logic.hints import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from dbd.datalog.journal import Journal

Node = TypeVar("Node", bound=Hashable)


class Derivation:
    """Add to the `heads` wherever the `reads`, which other derivations may fill, and the fixed `goals` all hold.

    An `urgent` derivation runs along with those that fill its reads, not after them. One with an `action` leaves
    it to that to fill its one head from its one read.
    """

    __slots__ = ("account", "action", "goals", "heads", "reads", "urgent")

    def __init__(self, heads: list[Head], reads: list[Head], goals: list[Goal], urgent: bool = False) -> None:
        self.heads = heads
        self.reads = reads
        self.goals = goals
        self.urgent = urgent
        self.account: Account | None = None
        self.action: Callable[[], None] | None = None


class Strata:
    def __init__(self, planner: Planner, derivations: list[Derivation], journal: Journal | None = None) -> None:
        self._journal = journal
        self._planner = planner
        self._sources: dict[tuple[Relation, bool], Source] = {}
        self._current: Fixpoint | None = None
        needs: dict[Derivation | Relation, list[Derivation | Relation]] = {}
        for derivation in derivations:
            needs[derivation] = [relation for relation, _ in derivation.reads]
            for relation, _ in derivation.heads + (derivation.reads if derivation.urgent else []):
                needs.setdefault(relation, []).append(derivation)
        self._components = deque(strong_components(needs))

    def run(self, until: Relation | None = None) -> None:
        """Derive everything, or stop when `until` has a row. After an interruption, another call goes on."""
        while self._components and not until:
            self._current = self._current or self._fixpoint(self._components[0])
            self._current.run(until)
            self._current = None
            self._components.popleft()

    def _fixpoint(self, component: list[Derivation | Relation]) -> Fixpoint:
        fixpoint, members = Fixpoint(self._planner, self._journal), set(component)
        for node in component:
            if isinstance(node, Derivation) and all(relation or relation in members for relation, _ in node.reads):
                reads = [Goal(self._source(relation, relation in members), row) for relation, row in node.reads]
                if node.action and reads[0].source:
                    fixpoint.add_action(node.action, node.heads[0][0], reads[0].source)
                else:
                    fixpoint.add_rule(node.heads, reads + node.goals, node.account)
        return fixpoint

    def _source(self, relation: Relation, grows: bool) -> Source:
        if (relation, grows) not in self._sources:
            self._sources[relation, grows] = Source(relation, grows)
        return self._sources[relation, grows]


def strong_components(needs: Mapping[Node, Sequence[Node]]) -> Iterator[list[Node]]:
    """The strongly connected components of a graph, each after all that it needs (Tarjan, without recursion)."""
    low: dict[Node, float] = {}
    unplaced: list[Node] = []
    for start in needs:
        path = [] if start in low else [(start, iter(needs[start]), 0)]
        while path:
            node, successors, position = path[-1]
            if node not in low:
                low[node] = position
                unplaced.append(node)
            for successor in successors:
                if successor not in low:
                    path.append((successor, iter(needs.get(successor, ())), len(unplaced)))
                    break
                low[node] = min(low[node], low[successor])
            else:
                path.pop()
                if low[node] == position:
                    component = unplaced[position:]
                    del unplaced[position:]
                    low.update(dict.fromkeys(component, float("inf")))
                    yield component
                else:
                    low[path[-1][0]] = min(low[path[-1][0]], low[node])
