"""Signs that a table, though it could be read, is not what its user meant."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import compress, filterfalse
from unicodedata import normalize

from dbd.formats.tables._cells import cells_below
from dbd.formats.tables.table import Table
from dbd.logic._names import Names
from dbd.logic.caching import cached_property
from dbd.logic.words import counted, double_quoted, unquote

MOST_WARNINGS = 10


def table_warnings(names: Names, table: Table) -> Iterator[str]:
    for column, title in enumerate(table.header or ()):
        cell = names.find(double_quoted(title)) if title else None
        if cell is not None and cell in table.rows[column :: table.width]:
            yield f"the header of {table.path} occurs again among its cells; if it is data, give --no-header"
            break
    if table.header and not all(table.header[1:]):
        yield f"a column of {table.path} has no title; if the header takes two lines, give --skip-lines"
    empty = names.find('""')
    if empty is not None and (count := table.rows.count(empty)):
        start = table.rows.index(empty) // table.width * table.width
        row = ", ".join(map(names.spelling, table.rows[start : start + table.width]))
        yield f'{table.path} has {counted(count, "empty cell")}, read as the name "", first in the row {row[:100]}'


class Lookalikes:
    """Warnings about constants that are no cells, but look like one. The first `count` constants are the text's."""

    def __init__(self, names: Names, tables: Sequence[Table], count: int, exempt: Iterable[int] = ()) -> None:
        self._names = names
        self._end = len(names)
        self._strangers = set(range(count)).difference(exempt)
        for table in tables:
            self._strangers.difference_update(cells_below(table.rows, count) if self._strangers else ())

    def in_text(self) -> list[str]:
        """One pass over the cells, which keeps none of them."""
        wanted: dict[str, list[str]] = {}
        for spelling in map(self._names.spelling, sorted(self._strangers)):
            wanted.setdefault(_look_as_cell(spelling), []).append(spelling)
        cells = self._cells() if wanted else []
        found = compress(cells, map(wanted.__contains__, _looks(cells)))
        return _warnings([(spelling, cell) for cell in found for spelling in wanted.pop(_look_as_cell(cell))])

    def among(self, spellings: Iterable[str]) -> list[str]:
        """For constants that come later, again and again."""
        pairs = [(spelling, self._cell_like(_look_as_cell(spelling))) for spelling in dict.fromkeys(spellings)]
        return _warnings([(spelling, cell) for spelling, cell in pairs if cell])

    def _cells(self) -> list[str]:
        return list(map(self._names.spelling, filterfalse(self._strangers.__contains__, range(self._end))))

    @cached_property
    def _unlike_their_looks(self) -> dict[str, str]:
        cells = self._cells()[::-1]
        return {look: cell for look, cell in zip(_looks(cells), cells, strict=True) if look != cell}

    def _cell_like(self, look: str) -> str | None:
        plain = self._names.find(look)
        is_cell = plain is not None and plain < self._end and plain not in self._strangers
        return look if is_cell else self._unlike_their_looks.get(look)


def _warnings(pairs: list[tuple[str, str]]) -> list[str]:
    warnings = [f"{s} is not the cell {c}; write {c}, in double quotes and just so, to mean it" for s, c in pairs]
    if len(warnings) > MOST_WARNINGS:
        warnings[MOST_WARNINGS:] = [f"{len(warnings) - MOST_WARNINGS:,} more constants are spelled like cells"]
    return warnings


def _look_as_cell(spelling: str) -> str:
    return next(_looks([spelling if spelling.startswith('"') else double_quoted(unquote(spelling))]))


def _looks(spellings: Iterable[str]) -> Iterator[str]:
    """The names without what the eye passes over: case, and the forms of a letter or a space."""
    return map(str.casefold, map(partial(normalize, "NFKC"), spellings))
