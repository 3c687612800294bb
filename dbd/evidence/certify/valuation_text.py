"""A model with numbers, as a typed interpretation of the symbols that the problem leaves open."""

from __future__ import annotations

from array import array
from collections.abc import Iterator

from dbd.analysis.numbers.valuation import Valuation
from dbd.formats.tptp.numerals import shown_as
from dbd.logic.arithmetic import ARITIES
from dbd.logic.formulas import FALSE, Not, OneOf, Rows, each_row
from dbd.logic.signature import Signature
from dbd.logic.terms import Symbol
from dbd.logic.words import quote, unquote


def valuation_lines(valuation: Valuation, signature: Signature) -> Iterator[str]:
    theory, spelling = valuation.theory, signature.names.spelling
    constants = [Symbol(spelling(c), 0) for c in sorted(theory.constants.unknowns - signature.introduced)]
    settled = {*theory.known, *theory.macros, *theory.compounds} - theory.graphs.keys()
    lines = []
    for symbol in [s for s in (*constants, *signature.functions) if s not in settled and not _is_own(s)]:
        lines.append(_statement(symbol, list(_function(valuation, symbol))))
    for symbol in [s for s in signature.predicates if s not in settled and not _is_own(s)]:
        lines.append(_statement(symbol, [_predicate(valuation, symbol)]))
    yield "% What is not listed is as the problem defines it. Different constants below are different elements."
    yield from (f"% {symbol.name} holds only where its facts and rules say so." for symbol in theory.least)
    for sort, elements in valuation.unnamed.items():
        yield from (f"tff({spelling(element)}_type,type,{spelling(element)}: {sort})." for element in elements)
    yield from lines


def _is_own(symbol: Symbol) -> bool:
    return symbol.name in ARITIES or symbol.name.startswith("'$")


def _statement(symbol: Symbol, parts: list[str]) -> str:
    body = parts[0] if len(parts) == 1 else "( " + "\n    & ".join(parts) + " )"
    return f"tff({quote('model_' + unquote(symbol.name))},interpretation,\n    {body})."


def _words(valuation: Valuation, rows: Rows, sorts: tuple[str, ...]) -> Iterator[list[str]]:
    spelling = valuation.theory.sorts.names.spelling
    return (
        [shown_as(spelling(c), sort) for c, sort in zip(row, sorts, strict=True)] for row in each_row(rows, len(sorts))
    )


def _head(valuation: Valuation, symbol: Symbol) -> tuple[str, str]:
    """The quantifier, and the symbol applied to its variables."""
    variables = valuation.variables(symbol)
    return f"![{','.join(variables)}]: ", f"{symbol.name}({','.join([f'X{n}' for n in range(symbol.arity)])})"


def _one_of(rows: list[list[str]]) -> str:
    cases = ["(" + " & ".join([f"X{n} = {word}" for n, word in enumerate(row)]) + ")" for row in rows]
    return "( " + "\n      | ".join(cases) + " )"


def _function(valuation: Valuation, function: Symbol) -> Iterator[str]:
    sorts = valuation.theory.sorts
    own = (*sorts.arguments(function), sorts.result(function.name))
    rows = list(_words(valuation, valuation.functions.get(function, array("i")), own))
    yield from (f"{function.name}{f'({chr(44).join(row[:-1])})' if function.arity else ''} = {row[-1]}" for row in rows)
    if function.arity or not rows:
        default, (quantifier, call) = (
            shown_as(sorts.names.spelling(valuation.default(function)), own[-1]),
            _head(valuation, function),
        )
        listed = f"{_one_of([row[:-1] for row in rows])} | " if rows else ""
        yield f"{quantifier}({listed}{call} = {default})" if function.arity else f"{function.name} = {default}"


def _predicate(valuation: Valuation, predicate: Symbol) -> str:
    body, (quantifier, atom) = valuation.predicates.get(predicate, FALSE), _head(valuation, predicate)
    table = body.body if isinstance(body, Not) else body
    if not isinstance(table, OneOf):
        return (
            f"{quantifier * bool(predicate.arity)}{'~' * (body == FALSE)}{atom if predicate.arity else predicate.name}"
        )
    rows = list(_words(valuation, table.rows, valuation.theory.sorts.arguments(predicate)))
    return f"{quantifier}({atom} <=>\n      {'~' * (table is not body)}{_one_of(rows)})"
