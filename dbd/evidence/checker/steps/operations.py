"""TPTP's arithmetic in SMT-LIB, written apart from the prover's translation on purpose."""

from __future__ import annotations

from collections.abc import Callable

from dbd.logic.arithmetic import DIVISIONS, INT, RAT, REAL, Number, digits_of

SORTS = {"$o": "Bool", INT: "Int", RAT: "Real", REAL: "Real"}

_RELATIONS = {"=": "=", "$less": "<", "$lesseq": "<=", "$greater": ">", "$greatereq": ">="}
_PLAIN = {"$sum": "+", "$difference": "-", "$product": "*", "$uminus": "-", "$abs": "abs"}
_UP = "(- (to_int (- r)))"
_WHOLE = {  # of the real r
    "$floor": "(to_int r)",
    "$to_int": "(to_int r)",
    "$ceiling": _UP,
    "$truncate": f"(ite (< r 0.0) {_UP} (to_int r))",
    "$round": "(let ((n (to_int r))) (let ((d (- r (to_real n))))"
    " (ite (or (< d 0.5) (and (= d 0.5) (= (mod n 2) 0))) n (+ n 1))))",
}
_OF_INTEGERS = {  # the quotient of a and b
    "e": "(div a b)",
    "f": "(ite (< b 0) (div (- a) (- b)) (div a b))",
    "t": "(ite (< a 0) (- (div (- a) b)) (div a b))",
}
_OF_REALS = {"e": f"(ite (< b 0.0) {_UP} (to_int r))", "f": _WHOLE["$floor"], "t": _WHOLE["$truncate"]}


def numeral(value: Number, sort: str) -> str:
    top = digits_of(max(value.numerator, -value.numerator))
    size = top if sort == "Int" else f"(/ {top}.0 {digits_of(value.denominator)}.0)"
    return f"(- {size})" if value < 0 else size


def relation(name: str, sort: str, parts: list[str]) -> str | None:
    """None for what SMT-LIB cannot say."""
    if name in _RELATIONS:
        return f"({_RELATIONS[name]} {' '.join(parts)})"
    if name == "$is_int":
        return "true" if sort == INT else f"(is_int {parts[0]})"
    return None if sort == REAL else "true"


def is_linear(name: str, are_numerals: list[bool]) -> bool:
    return any(are_numerals) if name == "$product" else name not in DIVISIONS or are_numerals[1]


def operation(name: str, sort: str, parts: list[str], unspecified: Callable[[], str]) -> tuple[str, bool]:
    """The term, and whether it stands for more than the operation. `unspecified` is any function of the first part."""
    if name in _PLAIN:
        return f"({_PLAIN[name]} {' '.join(parts)})", False
    if name in _WHOLE:
        whole = f"(let ((r {parts[0]})) {_WHOLE[name]})"
        return parts[0] if sort == INT else whole if name == "$to_int" else f"(to_real {whole})", False
    if name not in DIVISIONS:
        is_open = (name, sort) == ("$to_rat", REAL)
        return unspecified() if is_open else f"(to_real {parts[0]})" if sort == INT else parts[0], is_open
    if name == "$quotient":
        value = "(/ (to_real a) (to_real b))" if sort == INT else "(/ a b)"
    else:
        value = _OF_INTEGERS[name[-1]] if sort == INT else f"(let ((r (/ a b))) (to_real {_OF_REALS[name[-1]]}))"
        value = value if name.startswith("$quotient") else f"(- a (* b {value}))"
    zero = numeral(0, SORTS[sort])
    return f"(let ((a {parts[0]}) (b {parts[1]})) (ite (= b {zero}) {unspecified()} {value}))", False
