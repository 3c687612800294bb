"""Checking a finite model: the interpretation is consistent, every axiom is true in it, and the conjecture is false."""

from __future__ import annotations

from collections.abc import Iterator

from dbd.evidence.checker.interpretation import Interpretation
from dbd.evidence.checker.results import RejectedError, UncheckedError
from dbd.evidence.checker.structure import FiniteStructure
from dbd.evidence.checker.symbols import Symbols
from dbd.formats.tptp.writer import format_formula
from dbd.logic._names import Names
from dbd.logic.formulas import each_row
from dbd.logic.problem import Facts, Problem, Statement

QUOTED = 120  # characters of a formula in a message


def check_model(problem: Problem, symbols: Symbols, interpretation: Interpretation) -> None:
    """Raises RejectedError, or UncheckedError if the interpretation is right only as far as it goes."""
    names, structure, evaluator = problem.signature.names, interpretation.structure, interpretation.evaluator
    _check_objects(symbols, structure, names)
    gap = next(_open_symbols(symbols, interpretation, names), None)
    for part in interpretation.others:
        if evaluator.counterexample(part) is not None:
            text = format_formula(part, names)[:QUOTED]
            if gap:
                raise UncheckedError(f"this part of the interpretation is not a table entry: {text}")
            raise RejectedError(f"the interpretation contradicts itself at {text}")
    note = f" (the interpretation leaves {gap} open: false or the first element was taken)" if gap else ""
    for facts in problem.facts:
        if evaluator.counterexample(facts.formula) is not None:
            raise RejectedError(f"{_describe(_false_fact(facts, interpretation))} is false in the model{note}")
    for axiom in problem.axioms:
        if (values := evaluator.counterexample(axiom.formula)) is not None:
            where = ", ".join(f"{variable} = {names.spelling(value)}" for variable, value in values.items())
            raise RejectedError(f"{_describe(axiom)} is false in the model{where and f', for {where}'}{note}")
    if problem.conjectures and all(evaluator.counterexample(each.formula) is None for each in problem.conjectures):
        raise RejectedError(f"{_describe(problem.conjectures[0])} is true in the model{note}")
    if gap:
        raise UncheckedError(f"the interpretation leaves {gap} open; one way to complete it is a model")


def _check_objects(symbols: Symbols, structure: FiniteStructure, names: Names) -> None:
    owners: dict[int, int] = {}
    for constant in filter(names.is_distinct_object, symbols.constants):
        if constant not in structure.constants:
            raise RejectedError(f"{names.spelling(constant)} is not in the domain")
        if (other := owners.setdefault(structure.constant(constant), constant)) != constant:
            raise RejectedError(f"{names.spelling(other)} and {names.spelling(constant)} are the same element")


def _open_symbols(symbols: Symbols, interpretation: Interpretation, names: Names) -> Iterator[str]:
    structure = interpretation.structure
    yield from (names.spelling(constant) for constant in symbols.constants if constant not in structure.constants)
    for function in symbols.functions:
        if len(structure.functions.get(function, ())) < len(structure.elements) ** function.arity:
            yield function.name
    yield from (predicate.name for predicate in symbols.predicates if not interpretation.is_total(predicate))


def _false_fact(facts: Facts, interpretation: Interpretation) -> Statement:
    structure = interpretation.structure
    holds = interpretation.evaluator.test(structure.inlined(facts.pattern), facts.variables)
    rows = enumerate(each_row(facts.rows, len(facts.variables)))
    values = ((i, dict(zip(facts.variables, map(structure.constant, row), strict=True))) for i, row in rows)
    return facts.origin(next(position for position, each in values if not holds(each)))


def _describe(statement: Statement) -> str:
    place = f" ({statement.path}:{statement.line})" if statement.line else ""
    return f"{statement.role} {statement.name}{place}"
