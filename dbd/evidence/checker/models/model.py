"""Checking a model: the interpretation is consistent, every axiom is true in it, and the conjecture is false."""

from __future__ import annotations

from collections.abc import Iterator

from dbd.evidence.checker.language import Language, Symbols
from dbd.evidence.checker.models.interpretation import Interpretation
from dbd.evidence.checker.models.structure import FiniteStructure
from dbd.evidence.checker.results import RejectedError, UncheckedError
from dbd.formats.tptp.writer import format_formula
from dbd.logic.formulas import Not, conjoin
from dbd.logic.problem import Facts, Problem, Statement
from dbd.logic.terms import variable_name, variable_sort

QUOTED = 120  # characters of a formula in a message


def check_model(problem: Problem, symbols: Symbols, interpretation: Interpretation) -> None:
    """Raises RejectedError, or UncheckedError if the interpretation is right only as far as it goes."""
    names, structure, falsified = problem.signature.names, interpretation.structure, interpretation.truth.falsified
    _check_constants(symbols, structure)
    gap = next(_open_symbols(symbols, interpretation), None)
    for part in interpretation.others:
        if falsified(part) is not None:
            text = format_formula(part, names)[:QUOTED]
            if gap:
                raise UncheckedError(f"this part of the interpretation is not a table entry: {text}")
            raise RejectedError(f"the interpretation contradicts itself at {text}")
    note = f" (the interpretation leaves {gap} open: false or the first element was taken)" if gap else ""
    for facts in problem.facts:
        if falsified(facts.formula) is not None:
            raise RejectedError(f"{_describe(_false_fact(facts, interpretation))} is false in the model{note}")
    for axiom in problem.axioms:
        if (values := falsified(axiom.formula)) is not None:
            where = ", ".join(
                f"{variable_name(v)} = {value if structure.is_infinite(variable_sort(v)) else names.spelling(value)}"
                for v, value in values.items()
            )
            raise RejectedError(f"{_describe(axiom)} is false in the model{where and f', for {where}'}{note}")
    if problem.conjectures and falsified(Not(conjoin(each.formula for each in problem.conjectures))) is not None:
        raise RejectedError(f"{_describe(problem.conjectures[0])} is true in the model{note}")
    if gap:
        raise UncheckedError(f"the interpretation leaves {gap} open; one way to complete it is a model")


def _check_constants(symbols: Symbols, structure: FiniteStructure) -> None:
    language, owners = structure.language, dict[int, int]()
    names = language.names
    for constant in filter(names.is_distinct_object, symbols.constants):
        if language.is_typed and not _has_finite_sort(constant, language):
            continue
        if constant not in structure.constants:
            raise RejectedError(f"{names.spelling(constant)} is not in the domain")
        if (other := owners.setdefault(structure.constant(constant), constant)) != constant:
            raise RejectedError(f"{names.spelling(other)} and {names.spelling(constant)} are the same element")
    for sort, elements in structure.domains.items() if language.is_typed else ():
        listed = set(elements)
        for constant in language.members(sort):
            if structure.constants.get(constant, elements[0]) not in listed:
                raise RejectedError(f"{names.spelling(constant)} is not in the domain of {sort}")


def _has_finite_sort(constant: int, language: Language) -> bool:
    return any(constant in language.members(sort) for sort in language.finite_sorts)


def _open_symbols(symbols: Symbols, interpretation: Interpretation) -> Iterator[str]:
    structure = interpretation.structure
    language = structure.language
    for constant in symbols.constants:
        is_open = constant not in structure.constants and not language.names.is_distinct_object(constant)
        is_used = not language.is_typed or language.names.spelling(constant) in language.sorts.declared
        if is_open and (is_used or _has_finite_sort(constant, language)) and constant not in language.compounds:
            yield language.names.spelling(constant)
    for own in symbols.functions, symbols.predicates:
        for symbol in [symbol for symbol in own if symbol.name[0] != "$" and symbol not in language.compounds]:
            if not interpretation.gives_all_of(symbol, own is symbols.predicates):
                yield symbol.name


def _false_fact(facts: Facts, interpretation: Interpretation) -> Statement:
    falsified = interpretation.truth.falsified
    return facts.origin(next(row for row, fact in enumerate(facts.instances()) if falsified(fact) is not None))


def _describe(statement: Statement) -> str:
    place = f" ({statement.path}:{statement.line})" if statement.line else ""
    return f"{statement.role} {statement.name}{place}"
