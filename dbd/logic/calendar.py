"""Dates and times as integers: days since 1970-01-01, seconds since its midnight in UTC, or seconds of a day."""

from __future__ import annotations

from datetime import UTC, date, datetime, time, timedelta

from dbd.logic.arithmetic import DATE, DATETIME, TIME

EXAMPLES = {DATE: "2024-12-31", DATETIME: "2024-12-31T23:59:00", TIME: "23:59:00"}
_START = datetime(1970, 1, 1)
_FIRST_DAY = _START.toordinal()
_SECOND = timedelta(seconds=1)


def number_of(text: str, sort: str) -> int:
    """From ISO 8601. Raises ValueError for other text, and where the number would lose part of it."""
    if sort == DATE and len(text) == 10:
        return date.fromisoformat(text).toordinal() - _FIRST_DAY
    moment = datetime.combine(_START, time.fromisoformat(text)) if sort == TIME else datetime.fromisoformat(text)
    if moment.microsecond:
        raise ValueError("it has a fraction of a second")
    if sort == DATE:
        if moment.time() != time():
            raise ValueError(f"it has a time of day, so the type should be {DATETIME}")
        return moment.toordinal() - _FIRST_DAY
    if moment.tzinfo and sort == TIME:
        raise ValueError("a time of day has no zone")
    return (moment - (_START.replace(tzinfo=UTC) if moment.tzinfo else _START)) // _SECOND


def text_of(number: int, sort: str) -> str | None:
    """None outside the years 1 to 9999, or outside a day."""
    if sort == TIME:
        return (_START + number * _SECOND).time().isoformat() if 0 <= number < 86_400 else None
    try:
        return (
            (_START + timedelta(number)).date().isoformat() if sort == DATE else (_START + number * _SECOND).isoformat()
        )
    except OverflowError:
        return None
