"""CSV and TSV files as spreadsheets save them. What a file marks is detected; what it leaves open is an error."""

from __future__ import annotations

import re
from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from dbd.analysis.table import Table, picked
from dbd.formats.notation import Layout
from dbd.formats.tables._cells import (
    PADDING,
    QuoteError,
    Records,
    RowError,
    intern_plain_lines,
    intern_rows,
    side_by_side,
)
from dbd.logic._names import Names
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InputError
from dbd.logic.hints import NamedTuple

DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
SAMPLE_ROWS = 200
MOST_TITLES = 10
TABS_ALONE = (".tsv", ".tab", ".facts")


class _Row(NamedTuple):
    """A row that is not blank, with the lines above it, and those down to its end."""

    cells: list[str]
    start: int
    end: int

    @property
    def filled(self) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if cell]


class Sheet:
    """The layout of a text. `arities` are the widths that the problem could use; they settle a doubtful delimiter."""

    def __init__(self, path: str, text: bytes, arities: Sequence[int], layout: Layout, picks: Sequence[str]) -> None:
        self.remarks: list[str] = []
        self.header: list[str] | None = None
        self._path = path
        self._text = text
        self._picks = picks
        self._start = layout.skip or 0  # lines above the first row
        name, delimiter = re.sub(r"\.(gz|bz2|xz)$", "", path.lower()), layout.delimiter
        if hint := re.match(rb'"?sep=([ -~\t])"?[\r\n]', text):
            delimiter, self._start = delimiter or hint[1].decode(), layout.skip or 1
        if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
            raise InputError(path, 0, 0, f"the delimiter must be one character, and no quote, not {delimiter!r}")
        self._quotes_hold = not (name.endswith(TABS_ALONE) and delimiter in (None, "\t"))
        self._delimiter = delimiter or (self._detect_delimiter(arities) if self._quotes_hold else "\t")
        rows, has_header = self._sample(self._delimiter), layout.header and not name.endswith(".facts")
        if has_header and layout.skip is None:
            rows = self._below_titles(rows)
        if not rows and (has_header or len(arities) != 1):
            raise InputError(path, 0, 0, "the file is empty: a table without rows needs a header")
        self._margin, self._width = _extent(rows, has_header, arities) if rows else (0, arities[0])
        self._header_line = rows[0].start + 1 if has_header else 0
        if has_header:
            self.header = rows[0].cells[self._margin : self._margin + self._width]
            self._start = rows[0].end

    def table(self, names: Names, deadline: Deadline, integers: Iterable[int] = ()) -> Table:
        """In the columns of `integers`, cells that need no reading may come as numerals."""
        columns = picked(self.header, self._width, self._picks, self._path, self._header_line)
        records, kept = self._records(self._delimiter), sorted(set(columns))
        own = {columns[place] for place in integers if place < len(columns) and columns.count(columns[place]) == 1}
        rows = array("i") if self._margin else intern_plain_lines(names, records, self._width, deadline, own, kept)
        try:
            rows += intern_rows(names, records, self._width, deadline, self._margin, kept)
        except RowError as fault:
            quotes = ", and may be in double quotes" * self._quotes_hold
            cause = f"{fault.cause}; cells are separated by {_plural(self._delimiter)}{quotes}"
            raise InputError(self._path, records.line_num, 0, cause) from None
        except QuoteError as fault:
            raise InputError(self._path, fault.line, 0, fault.cause) from None
        if columns != kept:
            rows = side_by_side([rows[kept.index(column) :: len(kept)] for column in columns])
        table = Table(self._path, len(columns), rows)
        table.header, table.header_line = self.header and [self.header[column] for column in columns], self._header_line
        self._lines = array("i")
        table.remarks, table.line_of, table.has_own_notation = self.remarks, self._line_of, True
        table.places = [self._margin + column + 1 for column in columns]
        return table

    def _records(self, delimiter: str) -> Records:
        return Records(self._text, self._start, delimiter, self._quotes_hold)

    def _line_of(self, row: int) -> int:
        lines = self._lines
        if row >= len(lines):  # read on to twice as far, so that all calls together take linear time
            records, above = self._records(self._delimiter), self._start
            del lines[:]
            for cells in records:
                if any(cells):
                    lines.append(above + 1)
                if len(lines) > 2 * row:
                    break
                above = records.line_num
        return lines[min(row, len(lines) - 1)]

    def _sample(self, delimiter: str) -> list[_Row]:
        """From a faulty quote on, quotes hold nothing; the full reading will cite it."""
        records, start = self._records(delimiter), self._start
        rows: list[_Row] = []
        for _ in range(50 * SAMPLE_ROWS):
            try:
                cells = next(records, None)
            except QuoteError as fault:
                records = Records(self._text, fault.line - 1, delimiter, False)
                continue
            if cells is None or len(rows) == SAMPLE_ROWS:
                break
            row = _Row([cell.strip(PADDING) for cell in cells], start, start := records.line_num)
            rows += [row] if any(row.cells) else []
        return rows

    def _detect_delimiter(self, arities: Sequence[int]) -> str:
        """The one that cuts most rows into the same number of cells."""
        samples = {delimiter: self._sample(delimiter) for delimiter in DELIMITERS}
        ranks: dict[str, tuple[int, bool]] = {}
        for delimiter, rows in samples.items():
            width = _usual_width(rows)
            if width > 1:
                regular = [row for row in rows if len(row.cells) == width]
                ranks[delimiter] = len(regular), _extent(regular, False, arities)[1] in arities
        best = [delimiter for delimiter, rank in ranks.items() if rank == max(ranks.values())]
        if len(best) > 1:
            cause = f"the cells could be separated by {' or by '.join(map(_plural, best))}; say which with --delimiter"
            raise InputError(self._path, samples[best[0]][0].start + 1, 0, cause)
        return best[0] if best else ","

    def _below_titles(self, rows: list[_Row]) -> list[_Row]:
        """Pass over the rows at the top that are too short to be the header."""
        width = _usual_width(rows)
        margin = min([row.filled[0] for row in rows[-1:]], default=0)
        fullest = max([len(row.filled) for row in rows], default=0)
        for number, row in enumerate(rows[:MOST_TITLES]):
            is_lone = fullest > 1 and len(row.filled) == 1 and row.filled[0] <= margin
            is_apart = len(rows) > number + 1 and row.end < rows[number + 1].start
            if not is_lone and (len(row.cells) >= width or not is_apart):
                self._check_header(rows[number:])
                self.remarks += [f"skipped the title on line {r.start + 1}: {_shown(r)}" for r in rows[:number]]
                return rows[number:]
        return rows

    def _check_header(self, rows: list[_Row]) -> None:
        """A row that a gap sets apart from the rest, or a comment, may be a header or a title."""
        gaps = [above.end < below.start for above, below in pairwise(rows[:4])]
        is_comment = len(rows[0].filled) == 1 and _shown(rows[0]).startswith(("#", "```"))
        if gaps and (is_comment or (gaps[0] and not all(gaps))):
            cause = (
                f"'{_shown(rows[0])}' stands apart from the rest, so it may be the header or a title; "
                f"give --skip-lines {rows[0].start} if it is the header, or --skip-lines {rows[1].start} if not"
            )
            raise InputError(self._path, rows[0].start + 1, 0, cause)


def _usual_width(rows: list[_Row]) -> int:
    """The commonest number of cells; of several, the one that occurs last, since titles come first."""
    return Counter([len(row.cells) for row in reversed(rows)]).most_common(1)[0][0] if rows else 0


def _extent(rows: list[_Row], has_header: bool, arities: Sequence[int]) -> tuple[int, int]:
    """The number of empty columns left of the table, and its width."""
    count = len(rows[0].cells)
    filled = [column for row in rows for column in row.filled if column < count]
    margin, end = min(filled), max(filled) + 1
    if end - margin not in arities and count in arities and not has_header:
        return 0, count
    return margin, end - margin


def _shown(row: _Row) -> str:
    return ", ".join(filter(None, row.cells))[:80]


def _plural(delimiter: str) -> str:
    return DELIMITERS.get(delimiter, repr(delimiter))
