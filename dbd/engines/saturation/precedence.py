"""The parameters of the term ordering.

Whatever the strategy, names are the least terms, and equations lie below complete literals, which lie below all
other literals. Theory resolution is complete only so.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain

from dbd.engines.saturation.inputs import InputClause
from dbd.engines.saturation.kernel._kernel import Kernel
from dbd.engines.saturation.options import Precedence, Strategy, Weights
from dbd.engines.saturation.relevance import Choice, symbols_of
from dbd.engines.saturation.symbols import Kind, SymbolTable

_LEVELS = {Kind.EQUALITY: 0, Kind.COMPLETE_PREDICATE: 1}
_HEAVIEST = 8


class Declarations:
    """Tells a kernel about the symbols of a table, which may gain names later. `names` define terms of the goal."""

    def __init__(
        self, kernel: Kernel, table: SymbolTable, choice: Choice, strategy: Strategy, names: Sequence[InputClause] = ()
    ) -> None:
        self._kernel = kernel
        self._table = table
        self._strategy = strategy
        self.ordering: list[tuple[int, int, int]] = []  # the weight, rank and level of each symbol
        self._near_goal = symbols_of([*choice.goals, *names])
        self._counts = Counter(chain.from_iterable([each.code for each in choice.clauses]))
        self._most = max([count for number, count in self._counts.items() if number > 1], default=1)
        self._used = sorted([number for number in self._counts if number >= 0], key=self._key())
        unused = [number for number in range(len(table.kinds)) if number not in self._counts]
        self._ranks = {number: rank for rank, number in enumerate([*unused, *self._used])}

    def _key(self) -> Callable[[int], tuple[int, ...]]:
        arities, counts = self._table.arities, self._counts
        keys: dict[Precedence, Callable[[int], tuple[int, ...]]] = {
            Precedence.RARE: lambda n: (arities[n] > 0, -counts[n], arities[n], n),
            Precedence.ARITY: lambda n: (arities[n], -counts[n], n),
            Precedence.EARLY: lambda n: (-n,),
            Precedence.LATE: lambda n: (n,),
            Precedence.FAR_FROM_GOAL: lambda n: (n not in self._near_goal, -counts[n], n),
            Precedence.FREQUENT: lambda n: (arities[n] > 0, counts[n], n),
            Precedence.UNARY: lambda n: (arities[n] == 1, arities[n], -counts[n], n),
            Precedence.LOW_ARITY: lambda n: (arities[n] > 0, -arities[n], -counts[n], n),
            Precedence.NEAR_GOAL: lambda n: (arities[n] > 0, n in self._near_goal, -counts[n], n),
            Precedence.RARE_OF_ANY_ARITY: lambda n: (-counts[n], arities[n], n),
        }
        return keys[self._strategy.precedence]

    def _weight(self, number: int, rank: int) -> int:
        arity, scheme = self._table.arities[number], self._strategy.weights
        if scheme is Weights.RANK and arity:
            return 1 + _HEAVIEST * (rank - len(self._ranks) + len(self._used)) // len(self._used)
        if scheme is Weights.RARITY:
            return (self._most // self._counts[number]).bit_length()
        if scheme is Weights.HEAVY_CONSTANTS:
            return 1 if arity else 3
        return 1 + arity if scheme is Weights.ARITY else 1

    def update(self) -> None:
        """Declare the symbols that the kernel does not know yet."""
        table, strategy, rows = self._table, self._strategy, []
        for number in range(len(self.ordering), len(table.kinds)):
            kind, arity = table.kinds[number], table.arities[number]
            # Only names, numerals and their operations arrive after the ranks are fixed.
            rank = -number if kind is Kind.NAME else self._ranks.get(number, number if arity else -number)
            weight = self._weight(number, rank) if kind is Kind.FUNCTION and number in self._counts else 1
            level = _LEVELS.get(kind, 2 + rank if strategy.ranks_predicates else 2)
            distance = kind is not Kind.EQUALITY and number not in self._near_goal
            self.ordering.append((weight, rank, level))
            rows.append((arity, kind, weight, rank, level, distance, table.sorts[number]))
        self._kernel.add_symbols(rows)
