"""The analyses of a problem with numbers that engines share, and the best model so far."""

from __future__ import annotations

from collections.abc import Callable

from dbd.analysis.numbers.theory import NumberTheory
from dbd.datalog.numbers.stock import Stock
from dbd.logic.arithmetic import OPERATIONS, Number
from dbd.logic.budget import Budget
from dbd.logic.caching import cached_property
from dbd.logic.hints import TYPE_CHECKING
from dbd.logic.problem import Problem, TypedProblem
from dbd.logic.signature import Signature
from dbd.logic.terms import Symbol

if TYPE_CHECKING:
    from dbd.analysis.numbers.valuation import Valuation


class Theories:
    """`best` is the objective's best value in any model so far. `listener` hears of each better one."""

    def __init__(self, problem: Problem, budget: Budget, stock: Stock | None = None) -> None:
        self.problem = problem
        self.stock = stock or Stock(problem.signature.names)
        self.sense = -1 if problem.typed and problem.typed.is_maximised else 1  # less is better after this factor
        self.best: tuple[Number, Valuation] | None = None
        self.listener: Callable[[Number, Valuation], None] | None = None
        self._budget = budget
        self._reopened: set[Symbol] = set()

    @cached_property
    def computing(self) -> NumberTheory:
        """The theory that leaves least to search, at the price of assumptions."""
        with self._budget.uninterrupted():
            return NumberTheory(self.problem, self.stock, self._budget, True, self._reopened)

    @cached_property
    def exact(self) -> NumberTheory:
        with self._budget.uninterrupted():
            return NumberTheory(self.problem, self.stock, self._budget, False, None)

    def reopen(self, function: Symbol) -> bool:
        """Stop taking a function's facts for all that is needed of it. False if that cannot help."""
        is_new = function not in self._reopened
        self._reopened.add(function)
        vars(self).pop("computing", None)
        return is_new and function not in OPERATIONS

    def offer(self, value: Number, valuation: Valuation) -> None:
        if self.best is None or self.sense * value < self.sense * self.best[0]:
            self.best = value, valuation
            if self.listener:
                self.listener(value, valuation)


def as_numeric(problem: Problem) -> Problem:
    """An unsorted problem without numerals, as one of a single sort. It has its own names, for numerals to join."""
    signature = Signature()
    signature.names, signature.introduced = problem.signature.names.copy(), problem.signature.introduced
    signature.predicates, signature.functions = problem.signature.predicates, problem.signature.functions
    copy = problem.copied(signature)
    copy.typed = TypedProblem(copy, [], {})
    copy.typed.has_numbers = True
    return copy
