"""The values of terms in a structure."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache, partial
from operator import itemgetter
from typing import Protocol

from dbd.evidence.checker.models.structure import FiniteStructure, Tuple, Value
from dbd.evidence.checker.models.tests import Test, Values
from dbd.evidence.checker.results import UnsettledError
from dbd.logic.arithmetic import CALENDAR, OPERATIONS, computed
from dbd.logic.compounds import Compound, Conditional
from dbd.logic.formulas import Formula
from dbd.logic.terms import Head, Symbol, Term, Variable, split
from dbd.logic.words import unquote

Function = Callable[[Tuple], Value]

_AGGREGATES: dict[str, Callable[[list[Value]], Value]] = {
    "$$count": len,
    "$$sum": sum,
    "$$min": partial(min, default=0),
    "$$max": partial(max, default=0),
}


class Formulas(Protocol):
    def test(self, condition: Formula, variables: Iterable[Variable]) -> Test: ...
    def solutions(
        self, claim: Formula, given: Iterable[Variable], wanted: tuple[Variable, ...]
    ) -> Callable[[Values], list[Tuple]]: ...


class Terms:
    def __init__(self, structure: FiniteStructure, formulas: Formulas) -> None:
        self._structure = structure
        self._formulas = formulas
        self._function = cache(self._new_function)

    def value(self, term: Term) -> Callable[[Values], Value]:
        if isinstance(term, str):
            return itemgetter(term)
        head, arguments = split(term)
        if isinstance(head, Symbol) and head.name in CALENDAR:
            from dbd.logic.calendar import number_of

            assert isinstance(arguments[0], int)
            element = number_of(unquote(self._structure.language.names.spelling(arguments[0]), '"'), head.name)
        elif isinstance(head, Symbol) or head in self._structure.language.compounds:
            row, function = self.row(arguments), self._function(head)
            return lambda values: function(row(values))
        else:
            element = self._structure.constant(head)
        return lambda _: element

    def row(self, terms: tuple[Term, ...]) -> Callable[[Values], Tuple]:
        if len(terms) > 1 and all(isinstance(term, str) for term in terms):
            getter: Callable[[Value], Tuple] = itemgetter(*terms)
            return getter
        if len(terms) == 1 and isinstance(variable := terms[0], str):
            return lambda values: (values[variable],)
        parts = [self.value(term) for term in terms]
        return lambda values: tuple([part(values) for part in parts])

    def _new_function(self, head: Head) -> Function:
        structure = self._structure
        if head in structure.language.compounds:
            return cache(self._compound(structure.language.compounds[head]))
        assert isinstance(head, Symbol)
        if head in OPERATIONS:
            return partial(_computed, head.name)
        graph = structure.functions.get(head, {})
        cases = [
            (case.variables, self._formulas.test(case.condition, case.variables), self.value(case.value))
            for case in structure.cases.get(head, ())
        ]

        def function(arguments: Tuple) -> Value:
            if arguments in graph:
                return graph[arguments]
            for variables, applies, value in cases:
                if applies(values := dict(zip(variables, arguments, strict=True))):
                    return value(values)
            return structure.default(head.name)

        return function

    def _compound(self, compound: Compound) -> Function:
        parameters = compound.parameters
        if isinstance(compound, Conditional):
            holds, then, otherwise = self._formulas.test(compound.condition, parameters), *map(self.value, compound[2:])

            def value(values: Values) -> Value:
                return then(values) if holds(values) else otherwise(values)
        else:
            rows = self._formulas.solutions(compound.body, parameters, compound.variables)

            def value(values: Values) -> Value:
                return _AGGREGATES[compound.kind]([row[0] for row in rows(values)])

        return lambda arguments: value(dict(zip(parameters, arguments, strict=True)))


def _computed(name: str, arguments: Tuple) -> Value:
    if (value := computed(name, arguments)) is None:
        raise UnsettledError("it divides by zero")
    return value
