"""A query with numbers or TXF. It is read into the theory's own constants, so the tables stay as they are."""

from __future__ import annotations

import re
from collections.abc import Mapping
from datetime import date, time
from numbers import Number

from dbd.analysis.sorts.sorting import INDIVIDUAL, Sorts
from dbd.formats.notation import DETECTED
from dbd.formats.tables.values import CellError, values_of
from dbd.formats.tptp._lexer import Lexer
from dbd.formats.tptp.decoding import to_utf8
from dbd.formats.tptp.extended.elaboration import Elaborator
from dbd.formats.tptp.extended.expressions import Expression, parse_whole
from dbd.formats.tptp.typed import absorb
from dbd.logic.arithmetic import ARITIES, CONVERSIONS, INT, NUMBERS, base_sort, numeral_for, numeral_sort
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InputError
from dbd.logic.formulas import Exists, Formula
from dbd.logic.problem import Problem, Statement
from dbd.logic.terms import Constant, Symbol, Variable, typed_variable, variable_name, variable_sort
from dbd.logic.traversal import substitute
from dbd.logic.words import double_quoted, quote
from dbd.pipeline.theory.queries import PATH

_QUOTED = re.compile(r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'""")


def needs_types(text: str) -> bool:
    return "$" in text and bool(re.search(r"\$(?!(?:true|false|distinct|i)\b)", _QUOTED.sub("", text)))


def put_query(
    problem: Problem, text: str, where: Mapping[str, object], is_question: bool, deadline: Deadline
) -> Formula:
    """Make the query the conjecture of its `typed`, and return it as it was written.

    A free variable has the sort of its place.
    """
    signature, typed = problem.signature, problem.typed
    assert typed is not None
    lexer = Lexer(to_utf8(text, PATH), PATH, 0, deadline)
    typed.declarations, typed.texts = typed.declarations[:], typed.texts | {PATH: lexer.text}
    expression, sorts = parse_whole(lexer, "formula"), Sorts(signature.names, typed.declarations)
    found: dict[str, str] = {}
    for _ in range(2):  # one variable may have its sort from another
        places: dict[str, list[str]] = {}
        _find_places(expression, "", {}, found, sorts, places)
        found = {name: next(filter(None, sorted(dues, key=INT.__eq__)), "") for name, dues in places.items()}
    free = {name: typed_variable(name, sort or INDIVIDUAL) for name, sort in found.items()}
    if unused := [name for name in where if name not in free]:
        raise InputError(PATH, 0, 0, f"a value is given for {unused[0]}, which is not a free variable")
    unbound = tuple([variable for name, variable in free.items() if name not in where])
    if unbound and not is_question:
        raise InputError(
            PATH, 0, 0, f"the variable {variable_name(unbound[0])} is not bound, and no value is given for it"
        )
    extension = Elaborator(signature, typed.declarations)
    written = extension.sentence(expression, lexer, 1, free)
    formula = substitute(written, {free[name]: _constant(free[name], value, sorts) for name, value in where.items()})
    absorb(typed, extension)
    typed.conjectures = [
        Statement("query", "conjecture", Exists(unbound, formula) if unbound else formula, path=PATH, line=1)
    ]
    return written


def _find_places(
    expression: Expression,
    due: str,
    bound: dict[str, str],
    free: dict[str, str],
    sorts: Sorts,
    places: dict[str, list[str]],
) -> None:
    head, parts = expression.head, expression.parts
    if head[0].isupper() and head not in bound:
        places.setdefault(head, []).append(due)
    if head == "$let":
        bound = bound | {part.head: "" for left in parts[:-1:2] for part in left.parts}
    bound = bound | {typing.name: typing.result for typing in expression.binds}
    dues = [""] * len(parts)
    if head in ARITIES or head in ("=", "!="):
        known = sorted(filter(None, (_sort_of(part, free | bound, sorts) for part in parts)), key=INT.__eq__)
        dues = [next(iter(known), INT if head in ARITIES else "")] * len(parts)
        dues = list(map(base_sort, dues)) if head in ("$sum", "$difference") else dues
    elif head in sorts.declared:
        dues = list(sorts.arguments(Symbol(head, len(parts))))
    for part, sort in zip(parts, dues, strict=True):
        _find_places(part, sort, bound, free, sorts, places)


def _sort_of(expression: Expression, variables: dict[str, str], sorts: Sorts) -> str:
    """As far as its top shows."""
    head, parts = expression.head, expression.parts
    if head in ("$$sum", "$$min", "$$max") and parts and parts[0].binds:
        return parts[0].binds[0].result
    if head in NUMBERS or head in sorts.declared:
        return head if head in NUMBERS else sorts.result(head)
    if head == "$ite" or (head in ARITIES and head not in CONVERSIONS):
        own = next(filter(None, (_sort_of(part, variables, sorts) for part in parts[head == "$ite" :])), "")
        return own if head == "$ite" else base_sort(own or INT)
    return variables.get(head) or CONVERSIONS.get(head) or (INT if head == "$$count" else numeral_sort(head) or "")


def _constant(variable: Variable, value: object, sorts: Sorts) -> Constant:
    """The value is read like a cell of a column of the variable's sort."""
    name, sort = variable_name(variable), variable_sort(variable)
    if not isinstance(value, (str, Number, date, time)) or isinstance(value, bool):
        raise TypeError(f"the value of {name} must be a string, a number or a date, not {type(value).__name__}")
    if sort not in NUMBERS:
        is_declared = sort != INDIVIDUAL and sorts.result(quote(str(value))) == sort
        return sorts.names.intern(quote(str(value)) if is_declared else double_quoted(str(value)))
    try:
        notation = DETECTED if isinstance(value, str) else DETECTED._replace(decimal="point")
        return sorts.names.intern(numeral_for(values_of([str(value)], sort, notation)[0], sort))
    except CellError as fault:
        raise InputError(PATH, 0, 0, f"the value of {name}: {fault.cause}") from None
