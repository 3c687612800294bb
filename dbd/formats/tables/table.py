"""A table as it was loaded."""

from __future__ import annotations

from collections.abc import Callable

from dbd.logic.errors import InputError
from dbd.logic.formulas import Rows
from dbd.logic.words import counted


class Table:
    """`header` has the titles of the columns, and `remarks` say how the file was read.

    `line_of` gives the line of a row, and `places` the number in the file of each column, from 1.
    """

    def __init__(self, path: str, width: int, rows: Rows) -> None:
        self.path = path
        self.width = width
        self.rows = rows
        self.header: list[str] | None = None
        self.remarks: list[str] = []
        self.line_of: Callable[[int], int] = lambda row: row + 1
        self.places = list(range(1, width + 1))

    def __len__(self) -> int:
        return len(self.rows) // self.width

    def title(self, column: int) -> str:
        return (self.header and self.header[column]) or str(column + 1)

    def error(self, cell: int, column: int, cause: str) -> InputError:
        """About the first row that has this cell in the column."""
        line = self.line_of(self.rows[column :: self.width].index(cell))
        return InputError(self.path, line, self.places[column], f"in row {line}, column {self.title(column)}: {cause}")

    def description(self, name: str) -> str:
        header = f"header: {', '.join(self.header)}" if self.header else "no header"
        return "; ".join([f"Table {name}: {counted(len(self), 'row')} from {self.path}", *self.remarks, header])
