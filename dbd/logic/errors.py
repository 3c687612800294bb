"""Why a problem could not be read."""

from __future__ import annotations


class ProblemError(Exception):
    """`status` is the SZS word. `line` and `column` count from 1; 0 stands for the whole file, or the whole line."""

    status = "InputError"

    def __init__(self, path: str, line: int, column: int, cause: str) -> None:
        super().__init__(path, line, column, cause)
        self.path = path
        self.line = line
        self.column = column
        self.cause = cause

    def __str__(self) -> str:
        place = ":".join([self.path, *[str(number) for number in (self.line, self.column) if number]])
        return f"{place}: {self.cause}"


class TptpSyntaxError(ProblemError):
    """The text is not in the grammar."""

    status = "SyntaxError"


class TptpTypeError(ProblemError):
    """A formula does not fit the declared types."""

    status = "TypeError"


class InputError(ProblemError):
    """A file cannot be read, or its text is grammatical but states no problem."""


class InappropriateError(ProblemError):
    """The problem may be valid TPTP, but it is of a kind or size that dbd does not handle."""

    status = "Inappropriate"
