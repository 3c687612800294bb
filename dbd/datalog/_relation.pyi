from collections.abc import Sequence

from dbd.logic.formulas import Row, Rows

class Relation:
    """A set of rows that keeps the order of arrival: a hash table, or a bitset where that is smaller.

    A `numbered` one is ready to tell a row's position. A `bag` only collects: it keeps repeats and cannot be searched.
    """

    @property
    def arity(self) -> int: ...
    @property
    def is_bag(self) -> bool: ...
    limit: int
    """A plan stops when its first head has this many rows."""

    def __init__(self, arity: int, rows: Rows | None = None, *, numbered: bool = False, bag: bool = False) -> None: ...
    def __len__(self) -> int: ...
    def __contains__(self, row: Sequence[int]) -> bool: ...
    def add_row(self, row: Sequence[int]) -> bool:
        """Add the row, and say whether it is new."""
    def add_rows(self, rows: Rows) -> None: ...
    def add_relation(self, other: Relation) -> None: ...
    def remove_rows(self, rows: Rows, mirror: Rows | None = None) -> int:
        """How many were there. The last row takes the place of each, also in a `mirror` of all the rows."""
    def begin_rounds(self) -> None:
        """Have the next round of a fixpoint take all rows for new."""
    def clear(self) -> None: ...
    def position(self, row: Sequence[int]) -> int:
        """Where the row is, or -1."""
    def row(self, position: int) -> Row: ...
    def rows(self, start: int = 0) -> Rows: ...
    def count_values(self, column: int) -> int: ...

def replaced(rows: Rows, width: int, column: int, replacements: dict[int, int]) -> Rows:
    """A copy, with other constants in place of some in one column."""

def has_loop(pairs: Rows) -> bool:
    """Whether the two cells of some pair are equal."""
