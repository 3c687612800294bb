"""Following include directives: finding the files, and selecting their formulas."""

from __future__ import annotations

import os
from collections.abc import Iterator

from dbd.formats.tptp._lexer import Lexer
from dbd.formats.tptp._statements import StatementReader
from dbd.formats.tptp.decoding import read_bytes, to_utf8
from dbd.formats.tptp.syntax import Include
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InappropriateError, InputError
from dbd.logic.problem import Statement

MAX_INCLUDE_DEPTH = 100


class _Selection:
    """The names that a directive asks for, each with the places (file and offset) where it was found."""

    def __init__(self, names: list[str]) -> None:
        self.places: dict[str, set[tuple[str, int]]] = {name: set() for name in names}

    def takes(self, name: str, place: tuple[str, int]) -> bool:
        if name in self.places:
            self.places[name].add(place)
        return name in self.places

    def fault(self) -> str | None:
        for name, places in self.places.items():
            if len(places) != 1:
                return f"{len(places)} formulas named {name}" if places else f"no formula named {name}"
        return None


class FileWalk:
    """One pass through a text and all that it includes. `lexers` has one entry a file, by increasing `base`."""

    def __init__(self, reader: StatementReader, deadline: Deadline) -> None:
        self.lexers: list[Lexer] = []
        self._reader = reader
        self._deadline = deadline
        self._open: dict[str, str] = {}  # the files being read, outermost first: real path to path as written
        self._finished: list[set[str]] = [set()]  # the files already read with no selection, and under each one
        self._selections: list[_Selection] = []

    def statements(self, text: str | bytes, path: str) -> Iterator[Statement]:
        base = self.lexers[-1].base + len(self.lexers[-1].text) if self.lexers else 0
        lexer = Lexer(to_utf8(text, path), path, base, self._deadline)
        del text  # if it had to be recoded, do not keep both copies
        self.lexers.append(lexer)
        identity = os.path.realpath(path)
        self._open[identity] = path

        def keeps(name: str, offset: int) -> bool:
            # An outer selection sees only what the inner ones let through.
            return all(selection.takes(name, (identity, offset)) for selection in reversed(self._selections))

        while (item := self._reader.read_next(lexer, keeps if self._selections else None)) is not None:
            if isinstance(item, Include):
                yield from self._include(item, lexer)
            else:
                yield item
        del self._open[identity]
        self._finished[-1].add(identity)

    def _include(self, directive: Include, lexer: Lexer) -> Iterator[Statement]:
        path = _locate(directive, lexer)
        identity = os.path.realpath(path)
        if identity in self._open:
            cycle = list(self._open.values())[list(self._open).index(identity) :]
            raise lexer.error(InputError, directive.offset, f"include cycle: {' -> '.join([*cycle, path])}")
        if len(self._open) > MAX_INCLUDE_DEPTH:
            raise lexer.error(
                InappropriateError, directive.offset, f"includes nested more than {MAX_INCLUDE_DEPTH} deep"
            )
        if directive.selection is not None:
            self._selections.append(_Selection(directive.selection))
            self._finished.append(set())
        if identity not in self._finished[-1]:
            yield from self.statements(_read_included(path, directive, lexer), path)
        if directive.selection is not None:
            self._finished.pop()
            if fault := self._selections.pop().fault():
                raise lexer.error(InputError, directive.offset, f"{path} has {fault}")


def _locate(directive: Include, lexer: Lexer) -> str:
    """Look beside the including file, then under $TPTP."""
    library = os.environ.get("TPTP")
    directories = [os.path.dirname(lexer.path) or os.curdir]
    if os.path.islink(lexer.path):
        directories.append(os.path.dirname(os.path.realpath(lexer.path)))
    if library:
        directories.append(library)
    candidates = list(dict.fromkeys(os.path.join(directory, directive.file_name) for directory in directories))
    for path in candidates:
        if os.path.isfile(path):
            return path
    for path in candidates:
        if os.path.exists(path):
            raise lexer.error(InputError, directive.offset, f"cannot include {path}: it is not a regular file")
    hint = "" if library or os.path.isabs(directive.file_name) else "; TPTP is not set"
    cause = f"cannot find the included file '{directive.file_name}' (tried {', '.join(candidates)}{hint})"
    raise lexer.error(InputError, directive.offset, cause)


def _read_included(path: str, directive: Include, lexer: Lexer) -> bytes:
    try:
        return read_bytes(path)
    except InputError as fault:
        raise lexer.error(InputError, directive.offset, str(fault)) from None
