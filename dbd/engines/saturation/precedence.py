"""The parameters of the term ordering.

Whatever the strategy, names are the least terms, and equations lie below complete literals, which lie below all
other literals. Theory resolution is complete only so.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from itertools import chain

from dbd.engines.saturation.inputs import InputClause
from dbd.engines.saturation.kernel._kernel import Kernel
from dbd.engines.saturation.relevance import symbols_of
from dbd.engines.saturation.strategy import Precedence, Strategy
from dbd.engines.saturation.symbols import Kind, SymbolTable

_LEVELS = {Kind.EQUALITY: 0, Kind.COMPLETE_PREDICATE: 1}
_HEAVIEST = 8


class Declarations:
    """Tells a kernel about the symbols of a table, which may gain names later."""

    def __init__(self, kernel: Kernel, table: SymbolTable, clauses: list[InputClause], strategy: Strategy) -> None:
        self._kernel = kernel
        self._table = table
        self._strategy = strategy
        self._declared = 0
        self.ordering: list[tuple[int, int, int]] = []  # the weight, rank and level of each symbol
        self._near_goal = symbols_of(each for each in clauses if each.is_goal)
        counts = Counter(chain.from_iterable([each.code for each in clauses]))
        self._ranks = {n: rank for rank, n in enumerate(sorted(range(len(table.kinds)), key=self._key(counts)))}

    def _key(self, counts: Counter[int]) -> Callable[[int], tuple[int, ...]]:
        arities = self._table.arities
        keys: dict[Precedence, Callable[[int], tuple[int, ...]]] = {
            Precedence.RARE: lambda n: (arities[n] > 0, -counts[n], arities[n]),
            Precedence.ARITY: lambda n: (arities[n], -counts[n]),
            Precedence.EARLY: lambda n: (-n,),
            Precedence.LATE: lambda n: (n,),
            Precedence.FAR_FROM_GOAL: lambda n: (n not in self._near_goal, -counts[n]),
        }
        return keys[self._strategy.precedence]

    def update(self) -> None:
        """Declare the symbols that the kernel does not know yet."""
        table, strategy = self._table, self._strategy
        for number in range(self._declared, len(table.kinds)):
            kind, arity = table.kinds[number], table.arities[number]
            # Only names, numerals and their operations arrive after the ranks are fixed.
            rank = -number if kind is Kind.NAME else self._ranks.get(number, number if arity else -number)
            weight = 1
            if strategy.weighs_by_precedence and kind is Kind.FUNCTION and arity:
                weight += _HEAVIEST * rank // len(self._ranks)
            level = _LEVELS.get(kind, 2 + rank if strategy.ranks_predicates else 2)
            distance = kind is not Kind.EQUALITY and number not in self._near_goal
            self.ordering.append((weight, rank, level))
            self._kernel.add_symbol(arity, kind, weight, rank, level, distance)
        self._declared = len(table.kinds)
