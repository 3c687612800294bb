"""Numbers and dates as spreadsheets save them. One cell may settle how its whole column is meant."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from dbd.formats.notation import DATE_ORDERS, Notation
from dbd.logic.arithmetic import CALENDAR, DATE, INT, TIME, Number, ratio, value_of
from dbd.logic.calendar import EXAMPLES, number_of

GAPS = " \xa0\u202f\u2009'\u2019"  # between thousands
MONTHS = (
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
)
MARKS = {"point": ".", "comma": ","}
_CLOCK = r"(?P<hour>\d\d?)(?P<rest>:\d\d\S*?)\s*(?P<half>[ap]m)?"
_DAY = r"(?P<first>\w+)(?P<mark>[-/. ]) ?(?P<second>\w+)(?:(?P=mark)|,) ?(?P<third>\d+)"


class CellError(Exception):
    """`position` counts the texts from 0."""

    def __init__(self, position: int, cause: str) -> None:
        super().__init__(position, cause)
        self.position = position
        self.cause = cause


def values_of(texts: Sequence[str], sort: str, notation: Notation) -> list[Number]:
    if sort == DATE and all(len(text) == 10 and text[4] == text[7] == "-" for text in texts):
        with suppress(ValueError):
            return [number_of(text, sort) for text in texts]
    read = _calendar(texts, sort, notation.date_order) if sort in CALENDAR else _numbers(texts, sort, notation.decimal)
    values = []
    for position, text in enumerate(texts):
        try:
            values.append(read(text))
        except ValueError as fault:
            raise CellError(position, f"'{text[:40]}' {fault}") from None
    return values


def _settled(
    texts: Sequence[str], readings: dict[str, Callable[[str], Number]], advice: str
) -> Callable[[str], Number]:
    """The reading that fits the first text that only one fits. Failing that, one that refuses where they differ."""

    def attempts(text: str) -> dict[Callable[[str], Number], Number]:
        found = {}
        for read in readings.values():
            with suppress(ValueError):
                found[read] = read(text)
        return found

    def either(text: str) -> Number:
        if len(set(attempts(text).values())) > 1:
            raise ValueError(f"can be read in two ways; say which with {advice}")
        return next(iter(readings.values()))(text)

    return next((next(iter(found)) for found in map(attempts, texts) if len(found) == 1), either)


def _numbers(texts: Sequence[str], sort: str, decimal: str | None) -> Callable[[str], Number]:
    readings: dict[str, Callable[[str], Number]] = {way: partial(_number, mark, sort) for way, mark in MARKS.items()}
    if decimal:
        return readings[decimal]
    if sort == INT:  # a comma before three digits parts thousands, and a point may be doing so too
        return partial(
            _integer, _settled([t for t in texts if not re.fullmatch(r"\D?\d+[.,]\d{3}", t)], readings, ""), readings
        )
    return _settled(texts, readings, "--decimal point or --decimal comma")


def _integer(read: Callable[[str], Number], readings: dict[str, Callable[[str], Number]], text: str) -> Number:
    if read not in readings.values() and re.fullmatch(r"\D?[1-9]\d{0,2}\.\d{3}", text):
        raise ValueError("may have a decimal point or thousands; say which with --decimal point or --decimal comma")
    return (read if read in readings.values() else readings["point"])(text)


def _number(mark: str, sort: str, text: str) -> Number:
    text, gaps = text.replace("\u2212", "-"), GAPS + ".,".replace(mark, "")
    if sort != INT and (found := re.fullmatch(r"([-+]?[0-9]+)/([0-9]*[1-9][0-9]*)", text)):
        return ratio(*map(value_of, found.groups()))
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[{gaps}])(?:[0-9]{{2,3}}(?P=gap))*[0-9]{{3}}"
    found = re.fullmatch(
        rf"(?P<sign>[-+]?)(?P<whole>{whole})(?:[{mark}](?P<part>[0-9]+))?(?:[eE](?P<power>[-+]?[0-9]{{1,3}}))?", text
    )
    if not found or not (found["whole"] or found["part"]):
        raise ValueError("is not a number" if sort != INT else "is not an integer")
    digits, part, power = re.sub(r"\D", "", found["whole"]), found["part"] or "", int(found["power"] or 0)
    if sort == INT and found["power"] and len(part) > 1 and power > len(part):
        raise ValueError("has lost digits to scientific notation; save the column as a number without it")
    value = value_of(digits + part) * (-1 if found["sign"] == "-" else 1)
    value = value * 10 ** (power - len(part)) if power >= len(part) else ratio(value, 10 ** (len(part) - power))
    if sort == INT and value.denominator != 1:
        raise ValueError("is not an integer; declare the column $rat")
    return value


def _calendar(texts: Sequence[str], sort: str, order: str | None) -> Callable[[str], Number]:
    readings: dict[str, Callable[[str], Number]] = {way: partial(_moment, way, sort) for way in DATE_ORDERS}
    if order or all(text[4:5] == "-" and text[:4].isdigit() for text in texts):
        return readings[order or DATE_ORDERS[0]]
    return _settled(texts, readings, "--date-order dmy or --date-order mdy")


def _moment(order: str, sort: str, text: str) -> Number:
    is_plain = len(text) == 10 and text[4] == text[7] == "-" and sort == DATE
    found = (
        None
        if is_plain
        else re.fullmatch(_CLOCK if sort == TIME else rf"{_DAY}(?:(?:T|,? +){_CLOCK})?", text, re.IGNORECASE)
    )
    try:
        if found:
            day, clock = "" if sort == TIME else _day(found, order), _clock(found)
            return number_of("T".join(filter(None, (day, clock))), sort)
        if is_plain:
            return number_of(text, sort)
    except ValueError as fault:
        cause = (
            f": {fault}"
            if str(fault).startswith("it ")
            else f" in the order {order}"
            if not text[:4].isdigit() and sort != TIME
            else ""
        )
        raise ValueError(f"is no {sort[2:]}{cause}") from None
    raise ValueError(f"is no {sort[2:]}, such as {EXAMPLES[sort]}")


def _day(found: re.Match[str], order: str) -> str:
    parts = [found["first"], found["second"], found["third"]]
    year_first = len(parts[0]) == 4 and parts[0].isdigit()
    year = parts.pop(0 if year_first else 2)
    if len(year) != 4:
        raise ValueError("it needs four digits for the year")
    month_first = not parts[0].isdigit() or (parts[1].isdigit() and (year_first or order == "mdy"))
    month, day = parts if month_first else parts[::-1]
    number = (
        int(month)
        if month.isdigit()
        else next((i for i, name in enumerate(MONTHS, 1) if len(month) > 2 and name.startswith(month.lower())), 0)
    )
    return f"{year}-{number:02}-{int(day):02}"


def _clock(found: re.Match[str]) -> str:
    if not found["hour"]:
        return ""
    hour, half = int(found["hour"]), (found["half"] or "").lower()
    if half and not 1 <= hour <= 12:
        raise ValueError("its hour is not from 1 to 12")
    return f"{hour % 12 + 12 * (half == 'pm') if half else hour:02}{found['rest']}"
