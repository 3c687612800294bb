"""From whatever holds a table to its cells. A file's kind is told by its content."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence, Sized
from itertools import chain, islice

from dbd.analysis.assumptions.predicates import split_arity
from dbd.analysis.table import Table, picked
from dbd.formats.notation import Layout
from dbd.formats.tables._cells import RowError, intern_rows
from dbd.logic._names import Names
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InputError
from dbd.logic.hints import Any, NamedTuple
from dbd.logic.words import unquote


class Wanted(NamedTuple):
    """The predicate, the titles to pick, the widths that the problem could use, and the columns of integers."""

    name: str
    picks: Sequence[str]
    arities: Sequence[int]
    integers: Sequence[int]


def read_source(source: object, wanted: Wanted, layout: Layout, names: Names, deadline: Deadline) -> Table:
    is_file = isinstance(source, (str, os.PathLike))
    path = os.fspath(source) if isinstance(source, (str, os.PathLike)) else f"<table {wanted.name}>"
    try:
        if is_file:
            return _read_file(path, wanted, layout, names, deadline)
        if not isinstance(source, (list, tuple)):
            from dbd.formats.tables.frames import is_frame, read_frame

            if is_frame(source):
                return read_frame(source, path, wanted.picks, wanted.integers, names, deadline)
    except ImportError as error:
        raise InputError(path, 0, 0, str(error)) from None
    if not isinstance(source, Iterable):
        raise TypeError(f"the table {wanted.name} must be rows, a frame or a path, not {type(source).__name__}")
    return _read_rows(source, path, wanted, names, deadline)


def _read_rows(rows: Iterable[Any], path: str, wanted: Wanted, names: Names, deadline: Deadline) -> Table:
    first, header = list(islice(remaining := iter(rows), 1)), None
    rows = chain(first, remaining)
    if wanted.picks:
        keys = list(first[0]) if first and isinstance(first[0], Mapping) else None if first else list(wanted.picks)
        places = picked(keys and list(map(str, keys)), 0, wanted.picks, path)
        chosen = [(keys or [])[place] for place in places]
        header, width, rows = list(map(str, chosen)), len(chosen), ([row.get(key) for key in chosen] for row in rows)
    elif first:
        width = len(first[0]) if isinstance(first[0], Sized) and not isinstance(first[0], (str, bytes)) else 1
    elif len(wanted.arities) == 1:
        width = wanted.arities[0]
    else:
        raise InputError(path, 0, 0, f"there are no rows to tell the arity by; write it as in {wanted.name}/2")
    try:
        table = Table(path, width, intern_rows(names, rows, width, deadline))
    except RowError as fault:
        raise InputError(path, fault.number, 0, fault.cause) from None
    table.header = header
    return table


def _read_file(source: str, wanted: Wanted, layout: Layout, names: Names, deadline: Deadline) -> Table:
    from dbd.formats.tables.sheets import Sheet
    from dbd.formats.tables.sqlite import is_database, read_database
    from dbd.formats.tables.texts import decoded, unpacked
    from dbd.formats.tptp.decoding import read_bytes

    path, _, part = source.rpartition(":")
    path, part = (path, part) if not os.path.exists(source) and os.path.isfile(path) else (source, "")
    default = unquote(split_arity(wanted.name)[0])
    if is_database(path):
        table = read_database(path, part or None, default, wanted.picks, names, deadline)
        table.path = source
        return table
    content, arities = unpacked(read_bytes(path), path), () if wanted.picks else wanted.arities
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from dbd.formats.tables.workbooks import sheet_text

        text, title = sheet_text(content, path, part or None, default, wanted.picks)
        table = Sheet(source, text, arities, layout._replace(delimiter=","), wanted.picks).table(
            names, deadline, wanted.integers
        )
        table.remarks.insert(0, f"read the sheet {title}")
        table.has_own_notation = False
        return table
    if part:
        raise InputError(source, 0, 0, f"{path} is no database or workbook, so it has no part {part}")
    if content.startswith(b"PAR1") and (content.endswith(b"PAR1") or b"\0" in content):
        from dbd.formats.tables.frames import read_frame, read_parquet

        return read_frame(
            read_parquet(content, path, wanted.picks), path, wanted.picks, wanted.integers, names, deadline
        )
    sheet = Sheet(path, decoded(content, path, layout.encoding), arities, layout, wanted.picks)
    return sheet.table(names, deadline, wanted.integers)
