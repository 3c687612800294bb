"""CSV and TSV files as spreadsheets save them. What a file marks is detected; what it leaves open is an error."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Container, Sequence
from contextlib import suppress
from itertools import islice, pairwise

from dbd.formats.tables._cells import PADDING, RowError, intern_plain_lines, intern_rows
from dbd.formats.tptp.decoding import read_bytes, to_utf8
from dbd.logic._names import Names
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InputError
from dbd.logic.formulas import Rows
from dbd.logic.hints import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from _csv import Reader

DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
SAMPLE_ROWS = 200
MOST_TITLES = 10
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class _Row(NamedTuple):
    """A row that is not blank, with the lines above it, and those down to its end."""

    cells: list[str]
    start: int
    end: int

    @property
    def filled(self) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if cell]


class Sheet:
    """The layout of a file. `arities` are the widths that the problem could use; they settle a doubtful delimiter."""

    def __init__(
        self,
        path: str,
        arities: Sequence[int],
        has_header: bool,
        encoding: str | None,
        delimiter: str | None,
        skip: int | None,
    ) -> None:
        self.remarks: list[str] = []
        self.header: list[str] | None = None
        self._path = path
        self._text = _decoded(path, encoding)
        self._start = skip or 0  # lines above the first row
        if hint := re.match(rb'"?sep=([ -~\t])"?[\r\n]', self._text):
            delimiter, self._start = delimiter or hint[1].decode(), skip or 1
        if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
            raise InputError(path, 0, 0, f"the delimiter must be one character, and no quote, not {delimiter!r}")
        self._delimiter = delimiter or self._detect_delimiter(arities)
        rows = self._sample(self._delimiter)
        if has_header and skip is None:
            rows = self._below_titles(rows)
        if not rows and (has_header or len(arities) != 1):
            raise InputError(path, 0, 0, "the file is empty: a table without rows needs a header")
        self._margin, self.width = _extent(rows, has_header, arities) if rows else (0, arities[0])
        if has_header:
            self.header = rows[0].cells[self._margin : self._margin + self.width]
            self._start = rows[0].end

    def intern(self, names: Names, deadline: Deadline, integers: Container[int] = ()) -> Rows:
        """In the columns of `integers`, cells that need no reading may come as numerals."""
        if self._margin:
            return self._intern_rest(names, self._text, self._start, 0, deadline)
        rows, rest, above = intern_plain_lines(
            names, self._text, self._start, self._delimiter, self.width, deadline, integers
        )
        rows += self._intern_rest(names, rest, 0, above, deadline)
        return rows

    @property
    def places(self) -> list[int]:
        return list(range(self._margin + 1, self._margin + self.width + 1))

    def line_of(self, row: int) -> int:
        reader, above = _reader(self._text, self._start, self._delimiter, strict=False), 0
        for cells in reader:
            row -= any(cell.strip(PADDING) for cell in cells)
            if row < 0:
                break
            above = reader.line_num
        return self._start + above + 1

    def _intern_rest(self, names: Names, text: bytes, start: int, above: int, deadline: Deadline) -> Rows:
        """The rows from line `start` of `text`, which has that many more lines of the file `above` it."""
        reader = _reader(text, start, self._delimiter)
        try:
            return intern_rows(names, reader, self.width, deadline, self._margin)
        except RowError as fault:
            cause = f"{fault.cause}; cells are separated by {_plural(self._delimiter)}, and may be in double quotes"
            line = reader.line_num
        except csv.Error as fault:
            if len(tight := _without_blanks_after_quotes(text, self._delimiter)) < len(text):
                return self._intern_rest(names, tight, start, above, deadline)
            cause, line = _explained(str(fault)), _first_faulty_line(_reader(text, start, self._delimiter))
        raise InputError(self._path, above + start + line, 0, cause)

    def _sample(self, delimiter: str) -> list[_Row]:
        reader, start = _reader(self._text, self._start, delimiter, strict=False), self._start
        rows: list[_Row] = []
        with suppress(csv.Error):  # the full reading will cite it
            for cells in reader:
                row = _Row([cell.strip(PADDING) for cell in cells], start, self._start + reader.line_num)
                start = row.end
                if any(row.cells):
                    rows.append(row)
                if len(rows) == SAMPLE_ROWS:
                    break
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
        preferred = "\t" if self._path.lower().endswith((".tsv", ".tab")) else ","
        if len(best) > 1 and not (preferred == "\t" and preferred in best):
            cause = f"the cells could be separated by {' or by '.join(map(_plural, best))}; say which with --delimiter"
            raise InputError(self._path, samples[best[0]][0].start + 1, 0, cause)
        return best[0] if len(best) == 1 else preferred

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


def _reader(text: bytes, start: int, delimiter: str, strict: bool = True) -> Reader:
    lines = islice(io.TextIOWrapper(io.BytesIO(text), "utf-8"), start, None)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _without_blanks_after_quotes(text: bytes, delimiter: str) -> bytes:
    cell = rb'((?:^|%b) *"(?:[^"]|"")*+") *' % re.escape(delimiter.encode())
    return re.sub(cell, rb"\1", text, flags=re.MULTILINE)


def _first_faulty_line(reader: Reader) -> int:
    """Where the row starts that the reader cannot finish."""
    lines = 0
    with suppress(csv.Error):
        for _ in reader:
            lines = reader.line_num
    return lines + 1


def _explained(fault: str) -> str:
    if "expected after" in fault:
        return "text follows a closing quote; a quote inside a quoted cell is written twice"
    limit = f", or a cell has more than {csv.field_size_limit():,} characters" if "limit" in fault else ""
    return f"a quote that opens in this row is never closed{limit}"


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


def _decoded(path: str, encoding: str | None) -> bytes:
    """The content as UTF-8. `encoding` is for files that are not Unicode."""
    content = read_bytes(path)
    if content.startswith(WORKBOOK_MARKS):
        raise InputError(path, 0, 0, "this is a workbook or an archive; save the sheet as CSV")
    text = content if content.startswith(b"BZh") and content[4:10] != b"1AY&SY" else to_utf8(content, path)
    try:
        if not text.isascii():
            text.decode()
    except UnicodeDecodeError as fault:
        text = _recoded(path, text, encoding, fault.start)
    if (at := text.find(b"\0")) >= 0:
        raise InputError(path, _line_at(text, at), 0, "a NUL byte: this is not a text file, or UTF-16 without a mark")
    return text


def _recoded(path: str, content: bytes, encoding: str | None, at: int) -> bytes:
    cause = f"the byte 0x{content[at]:02X} is not UTF-8, and its meaning depends on the code page"
    advice = "name it, as in --encoding cp1252, or save the file as UTF-8"
    try:
        if encoding:
            return content.decode(encoding).encode()
    except LookupError:
        raise InputError(path, 0, 0, f"there is no text encoding called {encoding}") from None
    except UnicodeError as fault:
        at = getattr(fault, "start", at)
        cause, advice = f"the text is neither UTF-8 nor {encoding}", "name its code page with --encoding"
    raise InputError(path, _line_at(content, at), 0, f"{cause}; {advice}")


def _line_at(text: bytes, offset: int) -> int:
    return len((text[:offset] + b".").splitlines())
