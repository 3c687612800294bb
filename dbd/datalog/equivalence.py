"""An equivalence as a table of leaders, which is linear in its elements where the pairs are quadratic."""

from __future__ import annotations

from dbd.datalog._classes import Classes
from dbd.datalog._relation import Relation


class Leaders:
    """Call it when `pairs` has grown. Two elements are then linked by pairs just if `leaders` gives them a common one.

    An element keeps its former leaders, so the table only grows. It has at most a logarithmic number of them.
    """

    def __init__(self, pairs: Relation, leaders: Relation) -> None:
        self._pairs = pairs
        self._leaders = leaders
        self._classes = Classes()
        self._seen = 0

    def __call__(self) -> None:
        self._classes.unite_rows(self._pairs, self._seen)
        self._classes.publish(self._pairs, self._seen, self._leaders)
        self._seen = len(self._pairs)
