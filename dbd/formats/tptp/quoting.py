"""The text of a statement, as its file has it."""

from __future__ import annotations

import re
from collections.abc import Mapping

from dbd.logic.problem import Statement

_PIECE = re.compile(
    rb"""(?:%[^\n\r]*|/\*.*?\*/|\s)+|('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[^\s'"%/()\[\],]+|.)""", re.DOTALL
)
_LINE_END = re.compile(rb"\r\n?|\n")


class Quotations:
    """`texts` has the content of each file."""

    def __init__(self, texts: Mapping[str, bytes]) -> None:
        self._texts = texts
        self._starts: dict[str, list[int]] = {}

    def formula(self, statement: Statement) -> str | None:
        """With one blank for each run of blanks and comments. None if no statement of that name starts on its line."""
        if statement.path is None or statement.path not in self._texts or not statement.line:
            return None
        text = self._texts[statement.path]
        if statement.path not in self._starts:
            self._starts[statement.path] = [0, *(end.end() for end in _LINE_END.finditer(text)), len(text)]
        start, end = self._starts[statement.path][statement.line - 1 : statement.line + 1]
        name = re.escape(statement.name.encode())
        heads = re.compile(rb"\b(?:tff|fof|cnf)\s*\(\s*'?%b'?\s*,(?!\s*type\b)" % name).finditer(text, start, end + 999)
        found = [head for head in heads if head.start() < end]
        return _argument(text, found[0].end()) if len(found) == 1 else None


def _argument(text: bytes, start: int) -> str:
    """The one after that which starts here."""
    pieces: list[bytes] = []
    depth, is_inside = 0, False
    for match in _PIECE.finditer(text, start):
        piece = match[1] or b" "
        depth += (piece in b"([") - (piece in b")]")
        if depth < 0 or (piece == b"," and not depth):
            if is_inside:
                break
            is_inside = True
        elif is_inside:
            pieces.append(piece)
    return b"".join(pieces).decode(errors="replace").strip()
