"""The text of a cell that a database, a frame or a workbook holds as a value."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from numbers import Number


def text_of(value: object) -> str:
    """A whole number has no fraction, and every kind of null is empty. Raises TypeError for what is no scalar."""
    if isinstance(value, str):
        return value
    if value is None or type(value).__name__ == "NAType":
        return ""
    if not isinstance(value, (Number, date, time, timedelta)) and type(value).__name__ not in ("bool", "bool_", "UUID"):
        raise TypeError(f"a cell must be text, a number, a date or null, not {type(value).__name__}")
    if value != value:
        return ""
    if isinstance(value, (float, Decimal)) and abs(value) != float("inf"):
        digits = format(Decimal(str(value)), "f")
        return "0" if not value else digits.rstrip("0").removesuffix(".") if "." in digits else digits
    return str(value)


def texts_of(column: Sequence[object]) -> list[str]:
    """Moments that are all at midnight, and in no zone, are dates."""
    moments = [value for value in column if isinstance(value, datetime) and value == value]
    if moments and all(moment.time() == time() and not moment.tzinfo for moment in moments):
        column = [value.date() if isinstance(value, datetime) and value == value else value for value in column]
    return list(map(text_of, column))
