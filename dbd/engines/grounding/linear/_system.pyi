from collections.abc import Sequence

from dbd.datalog._join import Numbers
from dbd.datalog._relation import Relation
from dbd.engines.grounding.clauses._clauses import Clauses
from dbd.logic.arithmetic import Number
from dbd.logic.formulas import Rows

class Column:
    """A literal or a position for each row of a relation."""

    def __len__(self) -> int: ...
    def at(self, places: Column) -> Column: ...
    def as_literals(self, first: int, sign: int) -> Column:
        """Of positions: the variables from `first` on, or truth if that is 0. A missing position is false."""
    def negated(self) -> Column: ...

def positions(rows: Relation, slots: list[int], target: Relation) -> Column:
    """Where each row's cells are in the target, or -1. A slot `i` is column i, and `-c - 1` the constant c."""

def true_rows(atoms: Relation, first: int, values: bytes | bytearray) -> tuple[Rows, bool]:
    """The rows whose variables are true, and whether there is any."""

class Sums:
    """A linear expression for each row. A number that needs more than 61 bits raises OverflowError."""

    def __init__(self, rows: int) -> None: ...
    def add_ones(self) -> Sums: ...
    def add_elements(self, rows: Relation, slot: int) -> Sums:
        """An element that is no number counts as the number of its constant."""
    def add_integers(self, places: Column, first: int) -> Sums: ...
    def add_truths(self, under: Column, over: Column) -> Sums:
        """1 where a formula holds. `under` implies it, and it implies `over`."""
    def add_multiple(self, other: Sums, factor: Number, numbers: Numbers, rows: Relation, slots: list[int]) -> None:
        """The other, times the factor and the numbers in these columns."""
    def totals(self, owners: Column, count: int) -> Sums: ...
    def at(self, places: Column) -> Sums: ...

class System:
    """See kernel/system.h. What `is_asserted` is added as a fact, and its literals mean nothing."""

    @property
    def clauses(self) -> Clauses: ...
    @property
    def constraint_count(self) -> int: ...
    @property
    def integer_count(self) -> int: ...
    @property
    def size(self) -> int: ...
    @property
    def magnitude(self) -> float:
        """The sum of the constants of all constraints."""
    def new_variables(self, count: int) -> int:
        """The first of them."""
    def new_integers(self, count: int, domain: Sequence[int]) -> int:
        """Likewise. A domain has the ends of intervals; an empty one is all integers."""
    def join(self, columns: list[Column], count: int, owners: Column | None, is_and: bool, is_asserted: bool) -> Column:
        """The conjunction or disjunction of the literals of each row, or of all rows with one owner."""
    def compare(self, sums: Sums, relation: int, is_asserted: bool) -> Column: ...
    def mark_defined(self, first: int, count: int, start: int) -> None:
        """The constraints from `start` on make each of these integers one of some sums, or a quotient of one."""
    def minimise(self, sums: Sums) -> None: ...
    def limit_objective(self, most: int) -> None:
        """In the units that the solver sees."""
    def ranges(self) -> tuple[list[int], list[int]]:
        """Bounds that every solution keeps, from integer 1 on. Where there is none it is 2^63 - 1, or minus that."""
    def as_clauses(self, lows: list[int], highs: list[int], counter_room: int, ladder_room: int) -> Clauses | None:
        """None if counts need more variables than `counter_room`, or other constraints more clauses than `ladder_room`.

        The first new variables say of each integer in turn, and each value but its highest, that it is at most that.
        """
    def cp_text(self, lows: list[int], highs: list[int]) -> str: ...
