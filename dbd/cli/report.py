"""What a run prints: one SZS status line, and `%` comments."""

from __future__ import annotations

import os
from contextlib import suppress

VERDICTS = ("Theorem", "Unsatisfiable", "ContradictoryAxioms", "Satisfiable", "CounterSatisfiable")
BAD_INPUT = ("SyntaxError", "SemanticError", "TypeError", "InputError", "UsageError")


def problem_name(path: str) -> str:
    name = "stdin" if path == "-" else os.path.basename(path.rstrip("/")).removesuffix(".p")
    return "".join(character if character.isprintable() else "?" for character in name) or "unknown"


def comment(text: str) -> str:
    """The text as comment lines, none of which a harness could take for a status."""
    return "".join(f"% {line}\n" for line in text.replace("SZS ", "SZS_").splitlines())


def write_all(descriptor: int, data: bytes) -> None:
    view = memoryview(data)
    while view:
        view = view[os.write(descriptor, view) :]


class Report:
    """Prints the first status that it is given, and no other."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.status: str | None = None
        self._is_lost = False
        self._reason = ""

    def conclude(self, status: str, reason: str = "") -> None:
        if self.status is None:
            self.status = status
            self.write(f"% SZS status {status} for {self.name}\n")
            self.write(comment(reason))
        elif reason != self._reason:  # the prover and its supervisor may both see a limit
            self.write(comment(f"stopped after the status line: {reason}"))
        self._reason = reason

    def write(self, text: str) -> None:
        try:
            write_all(1, text.encode(errors="backslashreplace"))
        except OSError as error:
            if not self._is_lost:
                with suppress(OSError):
                    write_all(2, comment(f"cannot write the output: {error.strerror}").encode())
            self._is_lost = True

    @property
    def exit_code(self) -> int:
        return 2 if self.status in BAD_INPUT else 0 if self.status in VERDICTS and not self._is_lost else 1
