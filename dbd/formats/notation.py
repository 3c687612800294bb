"""What a user may say about table files, and about cells that are numbers or dates."""

from __future__ import annotations

from collections.abc import Sequence

from dbd.logic.hints import NamedTuple

DATE_ORDERS = ("dmy", "mdy")
DECIMALS = ("point", "comma")
SKIP = "skip"


class Layout(NamedTuple):
    """How to read table files. None is for what is to be detected."""

    header: bool = True
    encoding: str | None = None
    delimiter: str | None = None
    skip: int | None = None


class Notation(NamedTuple):
    """None is for what is to be detected.

    `empty` says for the title of a column, or for "" as any, what an empty cell stands for: SKIP, or a value.
    """

    date_order: str | None = None
    decimal: str | None = None
    empty: Sequence[tuple[str, str]] = ()

    def checked(self) -> Notation:
        for name, value, choices in ("date_order", self.date_order, DATE_ORDERS), ("decimal", self.decimal, DECIMALS):
            if value is not None and value not in choices:
                raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
        return self


DETECTED = Notation()
