"""From a derived row back to the rows that gave it, by their ranks."""

from __future__ import annotations

from collections.abc import Callable, Generator, Hashable, Sequence
from typing import Generic, TypeVar

from dbd.datalog._join import Plan
from dbd.datalog._relation import Relation
from dbd.datalog.goals import Argument, Goal, Head, Source
from dbd.datalog.journal import Journal
from dbd.datalog.views import NO_LIMIT, Planner
from dbd.logic.formulas import Row, each_row
from dbd.logic.terms import Constant, Variable

Node = TypeVar("Node", bound=Hashable)
Result = TypeVar("Result")
Values = dict[Variable, Constant]

FIRST_LIMIT = 200  # instances to choose from


def row_under(arguments: Sequence[Argument], values: Values) -> Row:
    return tuple([values[each] if isinstance(each, str) else each for each in arguments])


class Instances:
    """Those of one rule, for a given row of its head. It `reads` derived relations, and its other `goals` are fixed."""

    def __init__(self, head: Head, reads: list[Head], goals: list[Goal], planner: Planner, journal: Journal) -> None:
        self.reads = reads
        self._head, self._goals, self._planner, self._journal = head, goals, planner, journal
        self._plan: Plan | None = None

    def earliest(self, row: Row, wanted: Sequence[Variable]) -> Values | None:
        """Values for the wanted variables, with which all that is read came before the row. Always want the same."""
        (relation, arguments), journal, given = self._head, self._journal, Values()
        for argument, cell in zip(arguments, row, strict=True):
            if (given.setdefault(argument, cell) if isinstance(argument, str) else argument) != cell:
                return None
        if self._plan is None:
            read = (argument for _, own in self.reads for argument in own if isinstance(argument, str))
            self._others = tuple([variable for variable in dict.fromkeys([*read, *wanted]) if variable not in given])
            self._found = Relation(len(self._others))
            body = [Goal(Source(each), own) for each, own in self.reads] + self._goals
            self._plan = self._planner.plan(body, list(given), [(self._found, self._others)])
        before = journal.rank(relation, row) or journal.now + 1
        for self._found.limit in FIRST_LIMIT, NO_LIMIT:
            self._found.clear()
            self._plan.run(list(given.values()))
            rows = each_row(self._found.rows(), len(self._others)) if self._others else [()] * len(self._found)
            ranked: list[tuple[int, int, int, Values]] = []
            for values in (given | dict(zip(self._others, each, strict=True)) for each in rows):
                ranks = [journal.rank(each, row_under(own, values)) for each, own in self.reads]
                ranked += (
                    [(max(ranks, default=0), sum(ranks), len(ranked), values)] if max(ranks, default=0) < before else []
                )
            if ranked or len(self._found) < FIRST_LIMIT:
                return min(ranked)[-1] if ranked else None
        return None


class Resolver(Generic[Node, Result]):
    """A recursion with no stack. `explain` yields each node whose result it needs, and is sent that."""

    def __init__(self, explain: Callable[[Node], Generator[Node, Result, Result]], check: Callable[[], None]) -> None:
        self._explain = explain
        self._check = check
        self._known: dict[Node, Result] = {}

    def __call__(self, node: Node) -> Result:
        pending: list[tuple[Node, Generator[Node, Result, Result], Node | None]] = [(node, self._explain(node), None)]
        while node not in self._known:
            self._check()
            own, frame, awaited = pending.pop()
            try:
                asked = next(frame) if awaited is None else frame.send(self._known[awaited])
            except StopIteration as end:
                self._known[own] = end.value
                continue
            pending.append((own, frame, asked))
            if asked not in self._known:
                pending.append((asked, self._explain(asked), None))
        return self._known[node]


class Forest:
    """The links that first joined two classes, given all links in the order of their arrival."""

    def __init__(self, links: Sequence[tuple[int, int]]) -> None:
        leaders: dict[int, int] = {}
        neighbours: dict[int, list[tuple[int, int]]] = {}

        def leader(element: int) -> int:
            while (above := leaders.get(element, element)) != element:
                leaders[element] = element = leaders.get(above, above)
            return element

        for number, (one, other) in enumerate(links):
            if (kept := leader(one)) != (lost := leader(other)):
                leaders[lost] = kept
                neighbours.setdefault(one, []).append((other, number))
                neighbours.setdefault(other, []).append((one, number))
        self._places: dict[int, tuple[int, int, int, int]] = {}  # root, depth, parent, and the link to it
        for root in neighbours:
            pending = [(root, (root, 0, root, -1))] if root not in self._places else []
            for element, place in pending:
                self._places[element] = place
                pending += [(e, (root, place[1] + 1, element, n)) for e, n in neighbours[element] if n != place[3]]

    def root(self, element: int) -> int:
        return self._places[element][0] if element in self._places else element

    def path(self, start: int, end: int) -> list[tuple[int, int]]:
        """For each link in turn, its number and the element that it leads to. The two are in one class."""
        up, down = [], []
        while start != end:
            if self._places[start][1] >= self._places[end][1]:
                _, _, start, number = self._places[start]
                up.append((number, start))
            else:
                down.append((self._places[end][3], end))
                end = self._places[end][2]
        return up + down[::-1]
