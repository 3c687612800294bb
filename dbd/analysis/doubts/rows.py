"""Rows of a table that are no data, and a header that is."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dbd.analysis.doubts._cells import occurrences
from dbd.analysis.table import Table
from dbd.logic._names import Names
from dbd.logic.formulas import position
from dbd.logic.words import counted, double_quoted, unquote

SAMPLE = 50  # rows
MOST_ADDED = 10_000  # rows, to see whether the last is their sum
FEWEST_ADDED = 4
_TOTAL = re.compile(r"(?i)((grand|sub|overall) ?-?)?(totals?|sum|summe|gesamt|totaal|totale|somme)( result)?:?")
_NUMBER = re.compile(r"[-+\u2212]?[$€£]?[0-9][0-9.,/ \xa0]*%?")
_UNKNOWN = re.compile(r"(?i)n/?a|#n/a|null|none|nan|unknown|tbd|-*|\?")


def row_doubts(names: Names, table: Table) -> Iterator[str]:
    rows = _Rows(names, table)
    yield from rows.header()
    if table.header_line:  # only a sheet has anything but data
        yield from rows.units()
    yield from rows.totals()


def empty_cells(names: Names, table: Table) -> Iterator[str]:
    empty = names.find('""')
    if empty is not None and (at := position(table.rows, empty)) is not None:
        start = at - at % table.width
        row = ", ".join(map(names.spelling, table.rows[start : start + table.width]))
        count = counted(occurrences(table.rows, empty), "empty cell")
        yield f'{table.path} has {count}, read as the name "", first in the row {row[:100]}'


class _Rows:
    def __init__(self, names: Names, table: Table) -> None:
        self._names = names
        self._table = table
        self._first = [self._row(number) for number in range(min(SAMPLE, len(table)))]

    def _row(self, number: int) -> list[str]:
        width = self._table.width
        return [
            unquote(self._names.spelling(cell), '"') for cell in self._table.rows[number * width : (number + 1) * width]
        ]

    def _place(self, number: int) -> str:
        return f"{self._table.path}:{self._table.line_of(number)}: the row {', '.join(self._row(number))[:80]}"

    def _numeric(self, rows: list[list[str]]) -> list[int]:
        """The columns in which all these rows have numbers or nothing."""
        filled = ([row[column] for row in rows if row[column]] for column in range(self._table.width))
        return [column for column, cells in enumerate(filled) if len(cells) > 1 and all(map(_NUMBER.fullmatch, cells))]

    def header(self) -> Iterator[str]:
        table, header = self._table, self._table.header or []
        for column, title in enumerate(header if table.header_line else ()):
            cell = self._names.find(double_quoted(title)) if title else None
            if cell is not None and (at := position(table.rows, cell, column, table.width)) is not None:
                is_repeat = self._row(number := at // table.width) == header and table.width > 1
                advice = "remove that row" if is_repeat else "if it is data, give --no-header"
                line = table.line_of(number)
                yield f"the header of {table.path} occurs again among its cells, on line {line}; {advice}"
                return
        numbers = [header[column] for column in self._numeric(self._first)] if table.header_line else []
        if numbers and all(_NUMBER.fullmatch(title) and not re.fullmatch(r"(19|20)\d\d", title) for title in numbers):
            yield f"{table.path}:{table.header_line}: the header has numbers too; if it is data, give --no-header"
        if table.header_line and not all(header[1:]):
            yield f"a column of {table.path} has no title; if the header takes two lines, give --skip-lines"

    def units(self) -> Iterator[str]:
        cells = [self._first[0][column] for column in self._numeric(self._first[1:])]
        if (
            not any(map(_NUMBER.fullmatch, cells))
            and not all(map(_UNKNOWN.fullmatch, cells))
            and self._first[0] != self._table.header
        ):
            yield f"{self._place(0)} has text where all others have numbers; if it gives units, remove it"

    def totals(self) -> Iterator[str]:
        count = len(self._table)
        for number in dict.fromkeys([*range(1, len(self._first)), *range(max(1, count - 3), count)]):
            row = self._first[number] if number < len(self._first) else self._row(number)
            labels = [cell for cell in row if cell and not _NUMBER.fullmatch(cell)]
            is_named = len(labels) == 1 and _TOTAL.fullmatch(labels[0]) and len(row) > 1
            if is_named or (number == count - 1 and len(labels) < 2 and self._is_sum(row)):
                yield f"{self._place(number)} looks like a total, and was read as data; remove it"
                return

    def _is_sum(self, last: list[str]) -> bool:
        """Whether the last row has whole numbers that are the sums of those above, and no other."""
        count, columns = len(self._table) - 1, [n for n, cell in enumerate(last) if _NUMBER.fullmatch(cell)]
        if (
            not columns
            or not FEWEST_ADDED <= count <= MOST_ADDED
            or not all(last[n].isdecimal() and len(last[n]) < 19 for n in columns)
        ):
            return False
        sums = dict.fromkeys(columns, 0)
        for row in map(self._row, range(count)):
            for n in columns:
                if (
                    not row[n].isdecimal()
                    or len(row[n]) > 18
                    or not 0 < (total := sums[n] + int(row[n])) <= int(last[n])
                ):
                    return False
                sums[n] = total
        return all(sums[n] == int(last[n]) for n in columns)
