"""A model with numbers, as a typed interpretation: values for what the problem leaves open, and its definitions."""

from __future__ import annotations

from array import array
from collections.abc import Iterator

from dbd.analysis.numbers.valuation import Valuation
from dbd.analysis.sorts.sorting import BOOLEAN, SORT, stands_for_a_term
from dbd.formats.tptp.numerals import shown_as
from dbd.formats.tptp.typed_writer import declaration_lines, domain_formula, with_compounds_written
from dbd.formats.tptp.variables import legal_spellings, respelled
from dbd.formats.tptp.writer import Verbatim, format_formula
from dbd.logic.arithmetic import ARITIES, CALENDAR, NUMBERS
from dbd.logic.compounds import held
from dbd.logic.formulas import FALSE, TRUE, Atom, Formula, Iff, Not, Or, each_row, equation, table_of
from dbd.logic.problem import TypedProblem
from dbd.logic.terms import Application, Constant, Symbol, Term
from dbd.logic.traversal import universal_closure
from dbd.logic.words import quote, unquote


def valuation_lines(valuation: Valuation, typed: TypedProblem) -> Iterator[str]:
    theory, signature = valuation.theory, typed.signature
    spelling, own = signature.names.spelling, {each[0]: each for each in typed.declarations if each[2] != SORT}
    constants = [Symbol(spelling(c), 0) for c in sorted(theory.constants.unknowns - signature.introduced)]
    functions = [symbol for symbol in (*constants, *signature.functions) if _is_shown(symbol, typed)]
    meanings = {unquote(symbol.name): list(_function(valuation, symbol)) for symbol in functions}
    for symbol in [symbol for symbol in signature.predicates if _is_shown(symbol, typed)]:
        meanings.setdefault(unquote(symbol.name), []).append(_predicate(valuation, symbol))
    domains = {sort: list(map(Constant, valuation.elements(sort))) for sort in typed.sorts if sort not in NUMBERS}
    for name, arguments, result, _, _ in own.values():  # the problem declares it, and says nothing of it
        is_idle = (
            not arguments
            and result != BOOLEAN
            and unquote(name) not in meanings
            and name[0] not in '"'
            and not (name[0] == "$" or stands_for_a_term(name))
        )
        if is_idle and signature.names.intern(name) not in domains.get(result, ()):
            meanings[unquote(name)] = list(_function(valuation, Symbol(name, 0)))
    unnamed = [(spelling(e), (), sort, "", 0) for sort, elements in valuation.unnamed.items() for e in elements]
    parts = {f"domain_{unquote(s).lstrip('$')}": [domain_formula(s, e, signature.names)] for s, e in domains.items()}
    parts |= {f"model_{name}": formulas for name, formulas in meanings.items()}
    declared = [each for each in (*typed.declarations, *unnamed) if not stands_for_a_term(each[0])]
    yield from declaration_lines(declared, set(map(quote, parts)))
    for name, formulas in (parts or {"model": [TRUE]}).items():
        texts = [
            format_formula(with_compounds_written(f, theory.compounds, signature.names), signature.names)
            for f in (respelled(formula, legal_spellings([formula])) for formula in formulas)
        ]
        body = texts[0] if len(texts) == 1 else "( " + "\n    & ".join(texts) + " )"
        yield f"tff({quote(name)},interpretation,\n    {body})."


def _is_shown(symbol: Symbol, typed: TypedProblem) -> bool:
    return symbol.name not in ARITIES and symbol not in typed.compounds


def _shown(valuation: Valuation, constant: int, sort: str) -> Term:
    spelling = valuation.theory.sorts.names.spelling(constant)
    return Verbatim(shown_as(spelling, sort)) if sort in CALENDAR else Constant(constant)


def _function(valuation: Valuation, function: Symbol) -> Iterator[Formula]:
    theory, variables = valuation.theory, valuation.variables(function)
    if function in theory.macros:
        variables, body = theory.macros[function]
        value = held(body)
        assert value is not None
        if not variables and (sort := theory.sorts.result(function.name)) not in CALENDAR:
            value = _shown(valuation, valuation.constant(value), sort)
        yield universal_closure(equation(Application(function, variables), value))
        return
    result = theory.sorts.result(function.name)
    rows = {row[:-1]: row[-1] for row in each_row(valuation.functions.get(function, array("i")), function.arity + 1)}
    yield from (equation(Application(function, key), _shown(valuation, value, result)) for key, value in rows.items())
    if function.arity or not rows:
        default = equation(Application(function, variables), _shown(valuation, valuation.default(function), result))
        yield universal_closure(Or((table_of(variables, list(rows)), default)) if rows else default)


def _predicate(valuation: Valuation, predicate: Symbol) -> Formula:
    theory = valuation.theory
    definition = theory.database.program.definitions.get(predicate) or theory.macros.get(predicate)
    variables, body = definition or (valuation.variables(predicate), valuation.predicates.get(predicate, FALSE))
    atom = Atom(predicate, variables)
    return universal_closure(atom if body == TRUE else Not(atom) if body == FALSE else Iff(atom, body))
