"""Tables and views of SQLite databases."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import closing, suppress

from dbd.analysis.table import Table, picked
from dbd.formats.tables._cells import RowError, intern_rows
from dbd.formats.tables.scalars import text_of
from dbd.logic._names import Names
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InputError

MAGIC = b"SQLite format 3\0"
STEPS_BETWEEN_CHECKS = 100_000


def is_database(path: str) -> bool:
    if os.path.isfile(path):  # a pipe could not be read again
        with suppress(OSError), open(path, "rb") as file:
            return file.read(len(MAGIC)) == MAGIC
    return False


def read_database(
    path: str, table: str | None, default: str, picks: Sequence[str], names: Names, deadline: Deadline
) -> Table:
    """With no `table`, it is `default`, or the only one."""
    import sqlite3
    from pathlib import Path

    try:
        with closing(sqlite3.connect(f"{Path(path).absolute().as_uri()}?mode=ro", uri=True)) as connection:
            connection.set_progress_handler(lambda: deadline.remaining() <= 0, STEPS_BETWEEN_CHECKS)
            listing = "SELECT name FROM sqlite_master WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*'"
            table = _choose(path, [name for (name,) in connection.execute(listing)], table, default)
            cursor = connection.execute('SELECT * FROM "{}"'.format(table.replace('"', '""')))
            titles = [column[0] for column in cursor.description]
            places = picked(titles, len(titles), picks, path)
            rows = ([text_of(row[n]) if type(row[n]) is float else row[n] for n in places] for row in cursor)
            found = Table(path, len(places), intern_rows(names, rows, len(places), deadline))
            found.header, found.places = [titles[n] for n in places], [n + 1 for n in places]
            found.remarks.append(f"read the SQLite table {table}")
            return found
    except RowError as fault:
        raise InputError(path, 0, 0, f"row {fault.number} of {table}: {fault.cause}") from None
    except sqlite3.Error as fault:
        deadline.check()
        raise InputError(path, 0, 0, f"cannot read the database: {fault}") from None


def _choose(path: str, tables: list[str], wanted: str | None, default: str) -> str:
    for table in tables:
        if table.lower() == (wanted or default).lower() or (wanted is None and len(tables) == 1):
            return table
    advice = f"write {path}:TABLE with one of {', '.join(tables)}" if tables else "it has none at all"
    raise InputError(path, 0, 0, f"the database has no table {wanted or default}; {advice}")
