"""A table as it was loaded."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from dbd.logic.errors import InputError
from dbd.logic.formulas import Rows
from dbd.logic.words import counted


class Table:
    """`header` has the titles of the columns, and `remarks` say how the file was read.

    `line_of` gives the line of a row, and `places` the number in the file of each column, from 1. If it
    `has_own_notation`, its numbers are text that people or spreadsheets wrote.
    """

    def __init__(self, path: str, width: int, rows: Rows) -> None:
        self.path = path
        self.width = width
        self.rows = rows
        self.header: list[str] | None = None
        self.header_line = 0
        self.has_own_notation = False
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


def picked(header: Sequence[str] | None, width: int, picks: Sequence[str], path: str, line: int = 0) -> list[int]:
    """The columns with these titles, or all. Case and blanks count only where they tell two titles apart."""
    if picks and not header:
        raise InputError(path, 0, 0, "columns can be picked by name only where there is a header")
    columns, titles = [], header or ()
    for pick in picks:
        found = [n for n, title in enumerate(titles) if title == pick]
        found = found or [n for n, title in enumerate(titles) if look_of(title) == look_of(pick)]
        if len(found) != 1:
            from difflib import get_close_matches

            close = get_close_matches(pick, titles, 1)
            advice = f"did you mean {close[0]}?" if close and not found else f"the titles are {', '.join(titles)}"
            raise InputError(path, line, 0, f"there are {len(found) or 'no'} columns called {pick}; {advice}")
        columns += found
    return columns or list(range(width))


def look_of(title: str) -> str:
    return "".join(title.casefold().replace("_", " ").split())
