"""Rationals and reals as constants: one spelling for each value of each kind."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

MAX_DIGITS = 1000
_LONGEST_PADDING = 20  # zeros that a real is written with before it gets an exponent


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
    return ("-" if spelling.startswith("-") else "") + _spell_real(digits, point)


def _check_length(*lengths: int) -> None:
    if max(lengths) > MAX_DIGITS:
        raise OverflowError(f"a rational or real of more than {MAX_DIGITS:,} digits")


def _spell_rational(value: Fraction) -> str:
    return f"{value.numerator}/{value.denominator}"


def _spell_real(digits: str, point: int) -> str:
    """The number 0.`digits` times 10 to the power of `point`."""
    if not -_LONGEST_PADDING <= point <= len(digits) + _LONGEST_PADDING:
        return f"{digits[0]}.{digits[1:] or 0}E{point - 1}"
    if point <= 0:
        return f"0.{'0' * -point}{digits}"
    return f"{digits[:point].ljust(point, '0')}.{digits[point:] or 0}"


def simpler_spellings(spelling: str) -> Iterator[str]:
    """The same value as a rational, if this is a real, and as an integer, if it is whole."""
    value = Fraction(spelling)
    if "/" not in spelling:
        yield _spell_rational(value)
    if value.denominator == 1:
        yield str(value.numerator)
