"""The ranks of derived rows. A relation keeps its rows in order, so its size after each round says it all."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Sequence

from dbd.datalog._relation import Relation


class Journal:
    """What a row was derived from has a lower rank. A relation that no recursive rule reads needs none, and has 0."""

    def __init__(self) -> None:
        self.now = 1
        self._entries: dict[Relation, tuple[array[int], array[int]]] = {}

    def note(self, relations: Iterable[Relation]) -> None:
        for relation in relations:
            if relation not in self._entries:
                self._entries[relation] = array("q"), array("q")
            sizes, times = self._entries[relation]
            if not sizes or sizes[-1] < len(relation):
                sizes.append(len(relation))
                times.append(self.now)
        self.now += 1

    def knows(self, relation: Relation) -> bool:
        return relation in self._entries

    def rank(self, relation: Relation, row: Sequence[int]) -> int:
        return self.rank_at(relation, relation.position(row)) if relation in self._entries else 0

    def rank_at(self, relation: Relation, position: int) -> int:
        sizes, times = self._entries.get(relation, ((), ()))
        at = bisect_right(sizes, position)
        return times[at] if at < len(times) else self.now
