from collections.abc import Container, Iterable, Iterator, Sequence

from dbd.logic._names import Names
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import Rows

PADDING: str
"""The characters that are trimmed from a cell outside quotes."""

class RowError(Exception):
    """`number` counts the rows from 1."""

    number: int
    cause: str

class QuoteError(Exception):
    """`line` is where the row starts."""

    line: int
    cause: str

class Records(Iterator[list[str]]):
    """The rows of UTF-8 text without a NUL, below its first `start` lines. `line_num` is the last line that was read.

    Unless `quotes_hold` separators and line breaks, they count only around a whole cell.
    """

    @property
    def line_num(self) -> int: ...
    def __init__(self, text: bytes, start: int, delimiter: str, quotes_hold: bool) -> None: ...
    def __next__(self) -> list[str]: ...

def intern_rows(
    names: Names,
    rows: Iterable[Sequence[object]],
    width: int,
    deadline: Deadline,
    margin: int = -1,
    kept: Container[int] | None = None,
) -> Rows:
    """The distinct objects for the cells. A number or a date is as `str` writes it, and a null is the empty text.

    With a `margin`, the rows are those of a sheet: blank rows are passed over, the table starts after that many empty
    columns and may be followed by more, and only the `kept` columns are taken.
    """

def intern_plain_lines(
    names: Names,
    records: Records,
    width: int,
    deadline: Deadline,
    integers: Container[int] = (),
    kept: Container[int] | None = None,
) -> Rows:
    """The next rows, as long as they need no trimming or escaping.

    In the columns of `integers`, a cell that is spelled as a numeral becomes that numeral.
    """

def intern_texts(names: Names, offsets: memoryview, data: memoryview) -> Rows: ...
def intern_integers(names: Names, values: memoryview, as_numerals: bool) -> Rows: ...
def taken(constants: Rows, positions: memoryview) -> Rows: ...
def side_by_side(columns: list[Rows]) -> Rows: ...
def text_cells(names: Names, rows: Rows, width: int, column: int) -> list[int]:
    """The distinct objects in a column, in order of first occurrence."""
