"""Reading a finite structure from interpretation formulas, in the current format or the older one with `fi_` roles.

The formulas are cut into entries. An entry gives one symbol a value on the tuples that match its arguments and meet
its condition, which may use equality alone.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from dbd.checker.evaluation import Evaluator
from dbd.checker.results import UncheckedError
from dbd.checker.structure import FiniteStructure
from dbd.deadline import Deadline
from dbd.logic.formulas import (
    TRUE,
    And,
    Atom,
    Exists,
    Forall,
    Formula,
    Iff,
    Implies,
    Not,
    OneOf,
    Or,
    conjoin,
    disjoin,
    equation,
    negate,
)
from dbd.logic.normal_forms import conjuncts
from dbd.logic.terms import (
    EQUALITY,
    Application,
    Constant,
    Symbol,
    Term,
    numbered_variables,
    substitute_terms,
    term_variables,
)
from dbd.logic.traversal import Vocabulary, free_variables, quantify, substitute, universal_closure


class _Entry(NamedTuple):
    arguments: tuple[Term, ...]
    value: Term  # for a predicate, 0 or 1
    condition: Formula = TRUE


class Interpretation:
    """`structure` completes the formulas, which may leave some values open."""

    def __init__(self, formulas: list[Formula], deadline: Deadline) -> None:
        self._deadline = deadline
        self._parts = [part for formula in formulas for part in conjuncts(formula)]
        elements = next(filter(None, map(_listed_elements, self._parts)), None)
        if elements is None:
            raise UncheckedError("the interpretation does not list a finite domain")
        self.structure = FiniteStructure(list(dict.fromkeys(elements)))
        self.evaluator = Evaluator(self.structure, deadline)
        self._elements = set(elements)
        self._entries: dict[Symbol, list[_Entry]] = {}
        self._graphs: dict[Symbol, list[_Entry]] = {}
        for part in self._parts:
            self._read(part, TRUE)
        for function, entries in self._graphs.items():
            self.structure.functions[function] = dict(pair for entry in entries for pair in self._cells(entry))
        for predicate in self._entries:
            self.structure.predicates[predicate] = self._where(predicate, True)

    def _read(self, part: Formula, condition: Formula) -> None:
        if isinstance(part, Forall):
            if condition == TRUE:
                self._read(part.body, condition)
        elif isinstance(part, And):
            for each in part.parts:
                self._read(each, condition)
        elif isinstance(part, Implies):
            if _is_pure(part.left):
                self._read(part.right, conjoin([condition, part.left]))
            elif _is_pure(part.right):
                self._read(negate(part.left), conjoin([condition, negate(part.right)]))
        elif isinstance(part, Iff):
            for head, body in (part.left, part.right), (part.right, part.left):
                if _is_pure(body):
                    self._read(head, conjoin([condition, body]))
                    self._read(negate(head), conjoin([condition, negate(body)]))
        elif isinstance(part, Or):
            heads = [each for each in part.parts if not _is_pure(each)]
            if len(heads) == 1:
                self._read(heads[0], conjoin([condition, *[negate(p) for p in part.parts if p is not heads[0]]]))
        elif isinstance(atom := part.body if isinstance(part, Not) else part, Atom):
            if atom.predicate != EQUALITY:
                self._entries.setdefault(atom.predicate, []).append(
                    _Entry(atom.arguments, Constant(atom is part), condition)
                )
            elif atom is part:
                self._read_equation(atom.arguments, condition)

    def _read_equation(self, sides: tuple[Term, ...], condition: Formula) -> None:
        for term, value in sides, sides[::-1]:
            if isinstance(term, Application) and (isinstance(value, str) or value in self._elements):
                self._graphs.setdefault(term.function, []).append(_Entry(term.arguments, value, condition))
            elif isinstance(term, int) and isinstance(value, int) and value in self._elements and condition == TRUE:
                self.structure.constants.setdefault(term, value)

    def _cells(self, entry: _Entry) -> Iterator[tuple[tuple[int, ...], int]]:
        terms = (*entry.arguments, entry.value)
        if any(isinstance(term, Application) for term in terms):
            return
        variables = tuple({**term_variables(terms), **dict.fromkeys(free_variables(entry.condition))})
        holds = self.evaluator.test(entry.condition, variables)
        for elements in product(self.structure.elements, repeat=len(variables)):
            self._deadline.check()
            values = dict(zip(variables, elements, strict=True))
            if holds(values):
                *row, value = [self.structure.constant(t) if isinstance(t, int) else values[str(t)] for t in terms]
                yield tuple(row), value

    def _where(self, predicate: Symbol, value: bool) -> Formula:
        """When the entries give the predicate this value, as a formula in X0, X1, ..."""
        variables = numbered_variables(predicate.arity)
        rows, cases = array("i"), []
        for entry in self._entries.get(predicate, ()):
            if entry.value == Constant(value):
                constants = [term for term in entry.arguments if isinstance(term, int)]
                if variables and len(constants) == len(variables) and entry.condition == TRUE:
                    rows.extend(constants)
                else:
                    cases.append(_case(entry, variables))
        return disjoin([*([OneOf(variables, rows)] if rows else []), *cases])

    def claims(self) -> Iterator[Formula]:
        """What the formulas say, less what is true by construction: plain facts, and the values of constants."""
        for part in self._parts:
            if not isinstance(part, Atom) or (part.predicate == EQUALITY and not self._names_one_element(part)):
                yield part

    def _names_one_element(self, atom: Atom) -> bool:
        left, right = [self.structure.constants.get(t) if isinstance(t, int) else None for t in atom.arguments]
        return left is not None and left == right

    def is_total(self, predicate: Symbol) -> bool:
        true, false = self.structure.predicates.get(predicate, Or(())), self._where(predicate, False)
        return true == negate(false) or self.evaluator.counterexample(universal_closure(Or((true, false)))) is None


def _case(entry: _Entry, variables: tuple[str, ...]) -> Formula:
    own = {**term_variables(entry.arguments), **dict.fromkeys(free_variables(entry.condition))}
    renaming = {variable: f"{variable}'" for variable in own}
    for argument, variable in reversed(list(zip(entry.arguments, variables, strict=True))):
        if isinstance(argument, str):
            renaming[argument] = variable
    arguments = substitute_terms(entry.arguments, renaming)
    equations = [equation(v, argument) for v, argument in zip(variables, arguments, strict=True) if v != argument]
    case = conjoin([*equations, substitute(entry.condition, renaming)])
    return quantify(Exists, [variable for variable in renaming.values() if variable not in variables], case)


def _is_pure(formula: Formula) -> bool:
    vocabulary = Vocabulary([formula])
    return not vocabulary.predicates and not vocabulary.functions


def _listed_elements(part: Formula) -> list[int] | None:
    if not isinstance(part, Forall) or len(part.variables) != 1:
        return None
    elements: list[int] = []
    pending = [part.body]
    while pending:
        case = pending.pop()
        if isinstance(case, Or):
            pending += reversed(case.parts)
        elif isinstance(case, OneOf) and case.arguments == part.variables:
            elements += case.rows
        elif isinstance(case, Atom) and case.predicate == EQUALITY and part.variables[0] in case.arguments:
            other = case.arguments[case.arguments[0] == part.variables[0]]
            if not isinstance(other, int):
                return None
            elements.append(other)
        else:
            return None
    return elements
