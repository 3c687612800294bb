"""Relations that are computed, and so need some columns bound. Each `exact` is the plain twin of the kernel's code."""

from __future__ import annotations

from collections.abc import Callable, Collection
from math import ceil, floor

from dbd.datalog._relation import Relation
from dbd.datalog.goals import Estimate, Goal, Source
from dbd.datalog.numbers.numerals import Numerals
from dbd.logic.accounts import Account
from dbd.logic.arithmetic import INT, Number, computed, ratio
from dbd.logic.hints import NamedTuple, NoReturn
from dbd.logic.terms import Symbol, Variable

# The kinds of calculation, as in kernel/arithmetic.h.
AT_MOST, BELOW, EQUAL, UNEQUAL, SOLUTION = range(5)
KINDS = {"$product": 5} | {
    f"${n}_{w}": 6 + 3 * i + j for i, n in enumerate(("quotient", "remainder")) for j, w in enumerate("etf")
}
LIMITS, EXACT = 12, 13


class UnboundError(Exception):
    """Nothing confines the `variables` to finitely many known values."""

    def __init__(self, variables: list[Variable]) -> None:
        super().__init__(variables)
        self.variables = variables


class UnspecifiedError(Exception):
    """A value was needed that the problem leaves open: of `function` beyond its table, or of a division by zero."""

    def __init__(self, function: Symbol) -> None:
        super().__init__(function)
        self.function = function


class Builtin(Source):
    """Unless it says otherwise, the first column is a function of the others."""

    EFFORT = 3  # a partial function waits for the tests that may rule its arguments out

    def __init__(self, arity: int) -> None:
        super().__init__(Relation(arity))

    def can_run(self, bound: Collection[int]) -> bool:
        return all(column in bound for column in range(1, self.relation.arity))

    def estimate(self) -> Estimate:
        return Estimate(1.0, [1.0] * self.relation.arity)

    @property
    def is_confined(self) -> bool:
        return False

    @property
    def stands_alone(self) -> bool:
        return False


class Form(NamedTuple):
    """A constant, and a multiple of each column."""

    coefficients: tuple[int, ...]
    constant: int

    def total(self, row: list[int], numerals: Numerals, without: int = -1) -> Number:
        parts = (c * numerals.number(row[i]) for i, c in enumerate(self.coefficients) if c and i != without)
        return sum(parts, self.constant)

    @property
    def fits(self) -> bool:
        return all(abs(number) < 1 << 62 for number in (self.constant, *self.coefficients))


class Comparison(Builtin):
    """The form stands in the relation to 0. An equation gives any one column from the others, in its sort."""

    EFFORT = 0

    def __init__(self, relation: int, form: Form, sorts: tuple[str, ...]) -> None:
        super().__init__(len(sorts))
        self.kind = relation
        self.form = form
        self.sorts = sorts

    def can_run(self, bound: Collection[int]) -> bool:
        return len(self.sorts) - len(bound) <= (self.kind == EQUAL)

    def exact(self, numerals: Numerals, row: list[int], _: int) -> int | None:
        total = self.form.total(row, numerals)
        return 0 if (total <= 0, total < 0, total == 0, total != 0)[self.kind] else None


def solution(form: Form, sort: str, numerals: Numerals, row: list[int], _: int) -> int | None:
    """The first column, where the form is 0."""
    value = ratio(-form.total(row, numerals, 0), form.coefficients[0])
    return None if sort == INT and value.denominator != 1 else numerals.constant(value, sort)


class Interval(Builtin):
    """The integers in the first column that keep every form at most 0."""

    def __init__(self, forms: list[Form]) -> None:
        super().__init__(len(forms[0].coefficients))
        self.forms = forms

    def exact(self, numerals: Numerals, row: list[int], position: int) -> int | None:
        limits = [(f.coefficients[0] > 0, ratio(-f.total(row, numerals, 0), f.coefficients[0])) for f in self.forms]
        value = max(ceil(limit) for is_upper, limit in limits if not is_upper) + position
        greatest = min(floor(limit) for is_upper, limit in limits if is_upper)
        return numerals.constant(value, INT) if value <= greatest else None


class Operation(Builtin):
    def __init__(self, function: Symbol, sort: str) -> None:
        super().__init__(1 + function.arity)
        self.function = function
        self.sort = sort

    def exact(self, numerals: Numerals, row: list[int], _: int) -> int:
        value = computed(self.function.name, list(map(numerals.number, row[1:])))
        if value is None:
            raise UnspecifiedError(self.function)
        return numerals.constant(value, self.sort)


class Lookup(Builtin):
    """A function of which a table lists some values. Its rows end in the value, and `keys` has them without it.

    To the kernel it is a view of the keys, which is asked for a plan only when one is missing.
    """

    account: Account | None = None

    def __init__(self, function: Symbol, table: Source, keys: Relation) -> None:
        super().__init__(1 + function.arity)
        self.function = function
        self.table = table
        self.keys = keys

    def plan(self, number: int, columns: tuple[int, ...]) -> NoReturn:
        raise UnspecifiedError(self.function)

    def grow(self) -> NoReturn:
        raise UnspecifiedError(self.function)

    def consider_filling(self, work: int) -> None:
        return


class Aggregation(Builtin):
    """`bodies` give the tuples of `variables` for values of the `parameters`, which are the later columns."""

    def __init__(
        self,
        kind: str,
        sort: str,
        parameters: tuple[Variable, ...],
        variables: tuple[Variable, ...],
        bodies: list[list[Goal]],
    ) -> None:
        super().__init__(1 + len(parameters))
        self.kind = kind
        self.sort = sort
        self.parameters = parameters
        self.variables = variables
        self.bodies = bodies

    def exact(self, numerals: Numerals, cells: list[int]) -> int:
        folds: dict[str, Callable[[list[Number]], Number]] = {"$$sum": sum, "$$min": min, "$$max": max}
        return numerals.constant(folds[self.kind](list(map(numerals.number, cells)) or [0]), self.sort)
