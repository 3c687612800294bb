from collections.abc import Container, Iterable, Sequence

from dbd.logic._names import Names
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import Rows

PADDING: str
"""The characters that `intern_rows` trims from the cells of a sheet."""

class RowError(Exception):
    """`number` counts the rows from 1."""

    number: int
    cause: str

def intern_rows(
    names: Names, rows: Iterable[Sequence[object]], width: int, deadline: Deadline, margin: int = -1
) -> Rows:
    """The distinct objects for the cells. A cell is text, a number (as `str` writes it) or None (the empty text).

    With a `margin`, the rows are those of a sheet: cells are trimmed, blank rows are passed over, and the table
    starts after that many empty columns and may be followed by more.
    """

def intern_plain_lines(
    names: Names, text: bytes, start: int, delimiter: str, width: int, deadline: Deadline, integers: Container[int] = ()
) -> tuple[Rows, bytes, int]:
    """The rows from line `start` on, as long as they need no trimming or escaping; the rest; and the lines above it.

    In the columns of `integers`, a cell that is spelled as a numeral becomes that numeral.
    """

def text_cells(names: Names, rows: Rows, width: int, column: int) -> list[int]:
    """The distinct objects in a column, in order of first occurrence."""

def cells_below(rows: Rows, count: int) -> list[int]:
    """Those of the first so many constants that the rows hold."""
