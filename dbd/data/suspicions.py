"""Signs that a table, though it could be read, is not what its user meant."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import compress, filterfalse
from unicodedata import normalize

from dbd.data.tables import Table, counted
from dbd.logic._names import Names
from dbd.tptp.syntax import double_quoted, unquote

MOST_WARNINGS = 10
CHUNK = 1 << 16  # cells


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


def lookalike_warnings(names: Names, tables: Sequence[Table], constant_count: int) -> list[str]:
    """Warnings about those of the first `constant_count` constants that are no cells, but look like one."""
    strangers = set(range(constant_count))
    for rows in (table.rows[at : at + CHUNK] for table in tables for at in range(0, len(table.rows), CHUNK)):
        strangers.difference_update(rows)
        if not strangers:
            return []
    wanted: dict[str, list[str]] = {}
    for spelling in map(names.spelling, sorted(strangers)):
        (look,) = _looks([spelling if spelling.startswith('"') else double_quoted(unquote(spelling))])
        wanted.setdefault(look, []).append(spelling)
    cells = list(map(names.spelling, filterfalse(strangers.__contains__, range(len(names)))))
    warnings = [
        f"{spelling} is not the cell {cell}; write {cell}, in double quotes and just so, to mean it"
        for cell in compress(cells, map(wanted.__contains__, _looks(cells)))
        for spelling in wanted.pop(next(_looks([cell])))
    ]
    if len(warnings) > MOST_WARNINGS:
        warnings[MOST_WARNINGS:] = [f"{len(warnings) - MOST_WARNINGS:,} more constants are spelled like cells"]
    return warnings


def _looks(spellings: Iterable[str]) -> Iterator[str]:
    """The names without what the eye passes over: case, and the forms of a letter or a space."""
    return map(str.casefold, map(partial(normalize, "NFKC"), spellings))
