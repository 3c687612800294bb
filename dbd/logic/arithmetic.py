"""What TPTP's numbers and their operations mean. All of it is exact."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import ceil, floor, trunc

from dbd.logic.hints import TYPE_CHECKING, TypeAlias
from dbd.logic.terms import Symbol

if TYPE_CHECKING:
    from fractions import Fraction

Number: TypeAlias = "int | Fraction"

INT, RAT, REAL = "$int", "$rat", "$real"
DATE, DATETIME, TIME = CALENDAR = ("$$date", "$$datetime", "$$time")
"""Integers that are read and printed in their own way. Each is also the function that makes one from its text."""
INTEGERS = (INT, *CALENDAR)
NUMBERS = (*INTEGERS, RAT, REAL)

LESS, AT_MOST = Symbol("$less", 2), Symbol("$lesseq", 2)
SUM, DIFFERENCE, PRODUCT = Symbol("$sum", 2), Symbol("$difference", 2), Symbol("$product", 2)
MINUS, QUOTIENT = Symbol("$uminus", 1), Symbol("$quotient", 2)
CONVERSIONS = {"$to_int": INT, "$to_rat": RAT, "$to_real": REAL}
AGGREGATES = ("$$count", "$$sum", "$$min", "$$max")

SHORT = 4000  # digits; Python's own conversions refuse more
_AS_REAL = "$to_real("  # the spelling of a real that has no decimal one


def ratio(top: Number, bottom: Number) -> Number:
    from fractions import Fraction

    return plain(Fraction(top) / bottom)


def plain(value: Number) -> Number:
    return value.numerator if value.denominator == 1 else value


def _floored(top: Number, bottom: Number) -> int:
    return top // bottom


def _euclidean(top: Number, bottom: Number) -> int:
    return top // bottom if bottom > 0 else -(top // -bottom)


def _truncated(top: Number, bottom: Number) -> int:
    return top // bottom if (top < 0) == (bottom < 0) else -(-top // bottom)


def _remainder(quotient: Callable[[Number, Number], int]) -> Callable[[Number, Number], Number]:
    return lambda top, bottom: top - bottom * quotient(top, bottom)


_QUOTIENTS = {"e": _euclidean, "t": _truncated, "f": _floored}
DIVISIONS: dict[str, Callable[[Number, Number], Number]] = {
    "$quotient": ratio,
    **{f"$quotient_{way}": quotient for way, quotient in _QUOTIENTS.items()},
    **{f"$remainder_{way}": _remainder(quotient) for way, quotient in _QUOTIENTS.items()},
}
_BINARY: dict[str, Callable[[Number, Number], Number]] = {
    "$sum": lambda a, b: a + b,
    "$difference": lambda a, b: a - b,
    "$product": lambda a, b: a * b,
    **DIVISIONS,
}
_UNARY: dict[str, Callable[[Number], Number]] = {
    "$uminus": lambda a: -a,
    "$abs": lambda a: a if a > 0 else -a,
    "$floor": floor,
    "$ceiling": ceil,
    "$truncate": trunc,
    "$round": round,
    "$to_int": floor,
    "$to_rat": plain,
    "$to_real": plain,
}
_RELATIONS: dict[Symbol, Callable[..., bool]] = {
    LESS: lambda a, b: a < b,
    AT_MOST: lambda a, b: a <= b,
    Symbol("$greater", 2): lambda a, b: a > b,
    Symbol("$greatereq", 2): lambda a, b: a >= b,
    Symbol("$is_int", 1): lambda a: a.denominator == 1,
    Symbol("$is_rat", 1): lambda a: True,
}
OPERATIONS = frozenset([*(Symbol(name, 2) for name in _BINARY), *(Symbol(name, 1) for name in _UNARY)])
RELATIONS = frozenset(_RELATIONS)
ARITIES = dict([*OPERATIONS, *RELATIONS]) | dict.fromkeys(CALENDAR, 1)


def computed(name: str, values: Sequence[Number]) -> Number | None:
    """None for a division by zero, whose value TPTP leaves open."""
    if len(values) == 1:
        return _UNARY[name](values[0])
    return None if name in DIVISIONS and not values[1] else plain(_BINARY[name](*values))


def holds(relation: Symbol, values: Sequence[Number]) -> bool:
    return _RELATIONS[relation](*values)


def base_sort(sort: str) -> str:
    return INT if sort in CALENDAR else sort


def result_sort(name: str, argument: str) -> str:
    """Of an operation on numbers of one base sort."""
    return CONVERSIONS.get(name) or (RAT if (name, argument) == (QUOTIENT.name, INT) else argument)


def numeral_sort(spelling: str) -> str | None:
    if spelling[0] not in "-0123456789":
        return REAL if spelling.startswith(_AS_REAL) else None
    return RAT if "/" in spelling else REAL if "." in spelling else INT


def value_of(spelling: str) -> Number:
    """Of a numeral in its one spelling."""
    if spelling.startswith(_AS_REAL):
        spelling = spelling[len(_AS_REAL) : -1]
    if "/" in spelling:
        return ratio(*map(value_of, spelling.split("/")))
    if "." not in spelling and len(spelling) < SHORT:
        return int(spelling)
    from decimal import Decimal

    return ratio(*Decimal(spelling).as_integer_ratio())


def digits_of(value: int) -> str:
    if value.bit_length() < 3 * SHORT:
        return str(value)
    from decimal import Decimal

    return format(Decimal(value), "f")


def numeral_for(value: Number, sort: str) -> str:
    """The one spelling of a value in a sort. A real is written in decimals if it can be."""
    top, bottom = value.numerator, value.denominator
    if sort in INTEGERS:
        return digits_of(top)
    fraction = f"{digits_of(top)}/{digits_of(bottom)}"
    places = bottom.bit_length()
    if sort == RAT or 10**places % bottom:
        return fraction if sort == RAT else f"{_AS_REAL}{fraction})"
    digits = digits_of(abs(top) * 10**places // bottom)
    return "0.0" if not top else "-" * (top < 0) + real_spelling(digits.rstrip("0"), len(digits) - places)


def real_spelling(digits: str, point: int) -> str:
    """The number 0.`digits` times 10 to the power of `point`. It has an exponent if it would need over 20 zeros."""
    if not -20 <= point <= len(digits) + 20:
        return f"{digits[0]}.{digits[1:] or 0}E{point - 1}"
    if point <= 0:
        return f"0.{'0' * -point}{digits}"
    return f"{digits[:point].ljust(point, '0')}.{digits[point:] or 0}"
