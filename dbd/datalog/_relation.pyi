from collections.abc import Sequence

from dbd.logic.formulas import Row, Rows

class Relation:
    """A set of rows that keeps the order of arrival: a hash table, or a bitset where that is smaller.

    A `numbered` relation can tell a row's position. A `bag` only collects: it keeps repeats and cannot be searched.
    """

    @property
    def arity(self) -> int: ...
    limit: int
    """A plan stops when its first head has this many rows."""
    old_end: int
    new_end: int
    """In a fixpoint, the rows from `old_end` up to `new_end` are those that the last round added."""

    def __init__(self, arity: int, rows: Rows | None = None, *, numbered: bool = False, bag: bool = False) -> None: ...
    def __len__(self) -> int: ...
    def __contains__(self, row: Sequence[int]) -> bool: ...
    def add_row(self, row: Sequence[int]) -> bool:
        """Add the row, and say whether it is new."""
    def add_rows(self, rows: Rows) -> None: ...
    def clear(self) -> None: ...
    def position(self, row: Sequence[int]) -> int:
        """Where the row is, or -1."""
    def row(self, position: int) -> Row: ...
    def rows(self) -> Rows: ...
    def count_values(self, column: int) -> int: ...
    def index(self, columns: tuple[int, ...]) -> Index:
        """The index on these columns. It is filled when a join first needs it, and follows the relation's growth."""

class Index: ...
