"""From the arguments of the library to the inputs of a request."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import TypeAlias

from dbd.formats.notation import Notation
from dbd.pipeline.request import Inputs, TableSource

Source: TypeAlias = str | bytes | os.PathLike[str]
Empty: TypeAlias = str | int | Mapping[str, str | int] | None
Tables: TypeAlias = Mapping[str, TableSource]


def inputs_of(
    source: Source, tables: Tables | None, complete: Iterable[str], closed_domain: bool, notation: Notation
) -> Inputs:
    path, names = path_of(source), [complete] if isinstance(complete, str) else list(complete)
    inputs = Inputs(
        "<text>", None, list((tables or {}).items()), closed_domain=closed_domain, complete=names, notation=notation
    )
    if path is None:
        assert isinstance(source, (str, bytes))
        return inputs._replace(text=source)
    return inputs._replace(path=os.path.join(".", path) if path == "-" else path)


def notation_of(date_order: str | None, decimal: str | None, empty: Empty) -> Notation:
    meanings = empty if isinstance(empty, Mapping) else {} if empty is None else {"": empty}
    return Notation(date_order, decimal, [(str(title), str(value)) for title, value in meanings.items()]).checked()


def for_another_process(inputs: Inputs) -> Inputs:
    """An iterator may read from a cursor or a socket, which only this thread should touch."""
    return inputs._replace(
        tables=[(n, list(rows) if isinstance(rows, Iterator) else rows) for n, rows in inputs.tables]
    )


def path_of(source: Source) -> str | None:
    """A string is a path if there is such a file, or if it could not be TPTP text."""
    if isinstance(source, os.PathLike):
        return os.fspath(source)
    if isinstance(source, bytes):
        return None
    if not isinstance(source, str):
        raise TypeError(f"expected TPTP text or a path, not {type(source).__name__}")
    could_be_text = not source.strip() or any(mark in source for mark in ("(", "%", "/*", "\n"))
    return None if could_be_text and not os.path.isfile(source) else source
