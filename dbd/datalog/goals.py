"""The bodies of datalog rules: goals over sources of rows."""

from __future__ import annotations

from dbd.datalog._join import Demand
from dbd.datalog._relation import Relation
from dbd.datalog.instructions import ALL
from dbd.logic.hints import TypeAlias
from dbd.logic.terms import Constant, Variable

Argument: TypeAlias = Constant | Variable


class Estimate:
    """The rows of a source, the different values in each column, and the work to compute it, in rows visited."""

    __slots__ = ("rows", "values", "work")

    def __init__(self, rows: float, values: list[float], work: float = 0.0) -> None:
        self.rows = rows
        self.values = values
        self.work = work

    def keys(self, columns: tuple[int, ...]) -> float:
        """How many combinations of values the columns allow."""
        keys = 1.0
        for column in columns:
            keys *= self.values[column]
        return min(max(keys, 1.0), 1e30)


class Source:
    """A stored relation. If it `grows`, the planner may not take its present rows for all of them."""

    def __init__(self, relation: Relation, grows: bool = False) -> None:
        self.relation = relation
        self.grows = grows
        self._estimate: Estimate | None = None

    def estimate(self) -> Estimate:
        relation = self.relation
        if self._estimate is None or len(relation) > 2 * self._estimate.rows:
            values = [float(relation.count_values(column)) for column in range(relation.arity)]
            self._estimate = Estimate(len(relation), values)
            if self.grows:  # few rows so far say little: expect several for each key
                self._estimate = Estimate(len(relation) + 4.0**relation.arity, [count + 4 for count in values])
        return self._estimate

    @property
    def is_confined(self) -> bool:
        """Whether its rows come from tables, and not from the whole domain."""
        return True

    @property
    def stands_alone(self) -> bool:
        """Whether it can give all its rows, with no column bound."""
        return True

    def demand(self, columns: tuple[int, ...]) -> Demand | None:
        """What must be told of a key before the rows with that key are read."""
        return None


class Goal:
    """A literal of a rule body. Without a source it is an equation between its two arguments."""

    __slots__ = ("arguments", "positive", "source", "variables", "window")

    def __init__(
        self, source: Source | None, arguments: tuple[Argument, ...], positive: bool = True, window: int = ALL
    ) -> None:
        self.source = source
        self.arguments = arguments
        self.positive = positive
        self.window = window
        self.variables = tuple({argument: None for argument in arguments if isinstance(argument, str)})


Head: TypeAlias = tuple[Relation, tuple[Argument, ...]]
