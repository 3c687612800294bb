"""Rationals and reals as constants: one spelling for each value of each kind."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from dbd.logic.arithmetic import CALENDAR, real_spelling, value_of

MAX_DIGITS = 1000


def canonical_numeral(spelling: str) -> str:
    if not spelling.lstrip("+-").isdigit():
        return canonical_fraction(spelling)
    return "0" if spelling == "-0" else spelling.lstrip("+")


def canonical_fraction(spelling: str) -> str:
    """The one spelling of a rational or real. Raises OverflowError if it is too long to compute with."""
    if "/" in spelling:
        _check_length(*map(len, spelling.lstrip("+-").split("/")))
        return _spell_rational(Fraction(spelling))
    mantissa, _, exponent = spelling.upper().partition("E")
    _check_length(len(exponent))
    whole, _, decimals = mantissa.lstrip("+-").partition(".")
    digits = (whole + decimals).lstrip("0")
    if not digits:
        return "0.0"
    point = len(digits) - len(decimals) + int(exponent or 0)
    digits = digits.rstrip("0")
    _check_length(len(digits), abs(point))
    return ("-" if spelling.startswith("-") else "") + real_spelling(digits, point)


def _check_length(*lengths: int) -> None:
    if max(lengths) > MAX_DIGITS:
        raise OverflowError(f"a rational or real of more than {MAX_DIGITS:,} digits")


def _spell_rational(value: Fraction) -> str:
    return f"{value.numerator}/{value.denominator}"


def simpler_spellings(spelling: str) -> Iterator[str]:
    """The same value as a rational, if this is a real, and as an integer, if it is whole."""
    value = Fraction(spelling)
    if "/" not in spelling:
        yield _spell_rational(value)
    if value.denominator == 1:
        yield str(value.numerator)


def shown_as(numeral: str, sort: str) -> str:
    """A date or a time as the term that a formula would have for it, if it has one."""
    if sort not in CALENDAR or not numeral[-1].isdigit():
        return numeral
    from dbd.logic.calendar import text_of

    return f'{sort}("{text}")' if (text := text_of(int(value_of(numeral)), sort)) else numeral
