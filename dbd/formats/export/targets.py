"""The languages that a problem can be exported to."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from dbd.formats.export.datalog import clingo_lines, souffle_lines
from dbd.formats.export.part import CompletePart
from dbd.formats.export.sql import sql_lines
from dbd.formats.export.tptp import tptp_lines

TARGETS = {
    "sql": ("--", sql_lines),
    "souffle": ("//", souffle_lines),
    "clingo": ("%", clingo_lines),
    "tptp": ("%", tptp_lines),
}


def export_lines(part: CompletePart, target: str, notes: Iterable[str] = ()) -> Iterator[str]:
    """The text, under comments with the `notes` and with what was left out."""
    mark, lines = TARGETS[target]
    for note in (*notes, *part.remarks):
        # A file's name or header must not end the comment, nor continue it with a backslash or a trigraph.
        text = "".join([character if character.isprintable() else " " for character in note])
        yield f"{mark} {text}{'' if text.endswith('.') else '.'}"
    yield from lines(part)
