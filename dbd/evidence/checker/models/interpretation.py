"""Reading a structure from interpretation formulas, in the current format or the older one with `fi_` roles.

The formulas are cut into entries. An entry gives one symbol a value on the tuples that match its arguments and meet
its condition, which may use equality and arithmetic alone. A symbol may instead be defined from the others.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import chain, combinations, product
from math import prod
from typing import NamedTuple

from dbd.analysis.sorts.sorting import typed_variables
from dbd.evidence.checker.language import Language
from dbd.evidence.checker.models.definitions import as_equivalence
from dbd.evidence.checker.models.domains import with_domains
from dbd.evidence.checker.models.structure import Case
from dbd.evidence.checker.models.truth import Truth
from dbd.evidence.checker.results import RejectedError, UncheckedError
from dbd.logic.compounds import content, holding
from dbd.logic.formulas import (
    FALSE,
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
    Head,
    Symbol,
    Term,
    Variable,
    substitute_terms,
    term_variables,
    variable_sort,
)
from dbd.logic.traversal import Vocabulary, free_variables, quantify, substitute, universal_closure

FEW_TUPLES = 2_000


class _Entry(NamedTuple):
    arguments: tuple[Term, ...]
    condition: Formula


class Interpretation:
    """`structure` completes the formulas, which may leave some values open. `others` are the parts that are no entries.

    Raises RejectedError if two entries disagree.
    """

    def __init__(self, formulas: list[Formula], language: Language) -> None:
        self._language = language
        self.structure, parts = with_domains([part for formula in formulas for part in conjuncts(formula)], language)
        self._elements = set(self.structure.constants)
        self._entries: dict[tuple[Symbol, bool], list[_Entry]] = {}
        self._listed: dict[Symbol, array[int]] = {}  # the graphs of functions, as they were written
        self._conditions: dict[Symbol, tuple[Formula, Formula]] = {}  # for being true, and for being false
        self.others = [part for part in parts if not self._read(part, TRUE)]
        for predicate in dict.fromkeys(predicate for predicate, _ in self._entries):
            self._conditions[predicate] = self._where(predicate, True), self._where(predicate, False)
            self.structure.predicates[predicate] = self._variables(predicate), self._conditions[predicate][0]
        self.others = [part for part in self.others if not self._define(part)]
        self._refuse_cycles()
        self.truth = Truth(self.structure)
        for function, rows in self._listed.items():
            self._fill(function, OneOf(self._variables(function, with_value=True), rows))
        for predicate, (true, false) in self._conditions.items():
            self.structure.predicates[predicate] = self._variables(predicate), self._tabulated(predicate, true)
            if true != negate(false) and not self._always(Not(And((true, false)))):
                raise RejectedError(f"the interpretation makes {predicate.name} both true and false")
        for function in self.structure.cases:
            if not all(map(self._always, self._agreements(function))):
                raise RejectedError(f"the interpretation gives {function.name} two values for the same arguments")

    def gives_all_of(self, symbol: Symbol, is_predicate: bool) -> bool:
        structure, variables = self.structure, self._variables(symbol)
        if is_predicate:
            true, false = self._conditions.get(symbol, (FALSE, TRUE if symbol in structure.predicates else FALSE))
            return true == negate(false) or self._always(Or((true, false)))
        if symbol not in structure.cases:
            return len(structure.functions.get(symbol, ())) == self._count(variables)
        rows, width = self._listed.get(symbol, array("i")), symbol.arity + 1
        keys = array("i", [cell for place, cell in enumerate(rows) if place % width < symbol.arity])
        conditions = [case.condition for case in structure.cases[symbol]]
        return self._always(disjoin([*conditions, OneOf(variables, keys) if keys else FALSE]))

    def _variables(self, symbol: Symbol, with_value: bool = False) -> tuple[Variable, ...]:
        sorts = self._language.sorts
        return typed_variables(sorts.arguments(symbol) + (sorts.result(symbol.name),) * with_value)

    def _domains(self, variables: tuple[Variable, ...]) -> list[list[int]] | None:
        sorts = list(map(variable_sort, variables))
        return None if any(map(self.structure.is_infinite, sorts)) else [self.structure.domains[s] for s in sorts]

    def _count(self, variables: tuple[Variable, ...]) -> float:
        return float("inf") if (domains := self._domains(variables)) is None else prod(map(len, domains))

    def _tabulated(self, predicate: Symbol, condition: Formula) -> Formula:
        """A compound condition as a plain table, if there are few tuples to try: it is asked again and again."""
        variables = self._variables(predicate)
        if isinstance(condition, OneOf) or self._count(variables) > FEW_TUPLES or self._language.has_numbers:
            return condition
        holds, tuples = self.truth.evaluator.test(condition, variables), product(*self._domains(variables) or ())
        rows = [row for row in tuples if holds(dict(zip(variables, row, strict=True)))]
        if len(rows) in (0, self._count(variables)):
            return TRUE if rows else FALSE
        return OneOf(variables, array("i", chain.from_iterable(rows)))

    def _always(self, formula: Formula) -> bool:
        return self.truth.falsified(universal_closure(formula)) is None

    def _read(self, part: Formula, condition: Formula) -> bool:
        """Take the entries from `condition => part`. True if they say all that it says."""
        if condition == FALSE:
            return True
        if isinstance(part, OneOf) and len(part.arguments) == len(part.rows):
            part = conjoin(map(equation, part.arguments, map(Constant, part.rows)))
        if isinstance(atom := part.body if isinstance(part, Not) else part, Atom):
            if atom.predicate == EQUALITY:
                sides = atom.arguments, atom.arguments[::-1]
                return atom is part and any(self._read_value(term, value, condition) for term, value in sides)
            if is_entry := atom.predicate.name[0] != "$" and self._is_pure(Atom(EQUALITY, atom.arguments)):
                self._entries.setdefault((atom.predicate, atom is part), []).append(_Entry(atom.arguments, condition))
            return is_entry
        if isinstance(part, Forall):
            return set(part.variables).isdisjoint(free_variables(condition)) and self._read(part.body, condition)
        pieces = self._guarded_pieces(part)
        return bool(pieces) and sum([self._read(p, conjoin([condition, guard])) for p, guard in pieces]) == len(pieces)

    def _is_value(self, term: Term) -> bool:
        return term in self._elements or (isinstance(term, int) and self._language.number(term) is not None)

    def _read_value(self, term: Term, value: Term, condition: Formula) -> bool:
        if isinstance(term, int):
            return self._read_constant(term, value, condition)
        if (
            not isinstance(term, Application)
            or term.function.name[0] == "$"
            or term.function in self._language.compounds
        ):
            return False
        row = (*term.arguments, value)
        if condition == TRUE and all(map(self._is_value, row)):
            self._listed.setdefault(term.function, array("i")).extend(cell for cell in row if isinstance(cell, int))
            return True
        if not self._is_pure(Atom(EQUALITY, term.arguments)) or term.function in Vocabulary([holding(value)]).functions:
            return False
        loose = tuple([variable for variable in term_variables((value,)) if variable not in term.arguments])
        if (domains := self._domains(loose)) is None:
            return False
        for elements in product(*domains):
            values: dict[Variable, Term] = dict(zip(loose, map(Constant, elements), strict=True))
            arguments, variables = substitute_terms(term.arguments, values), self._variables(term.function)
            where, renaming = _case(_Entry(arguments, substitute(condition, values)), variables)
            case = Case(variables, where, substitute_terms((value,), renaming | values)[0])
            self.structure.cases.setdefault(term.function, []).append(case)
        return True

    def _read_constant(self, constant: int, value: Term, condition: Formula) -> bool:
        """One that holds under a condition is still evaluated afterwards."""
        if isinstance(value, str) and isinstance(condition, Atom) and condition.predicate == EQUALITY:
            self._read_constant(constant, condition.arguments[condition.arguments[0] == value], TRUE)
        is_ground = self._is_pure(holding(value)) and isinstance(value, Application) and not term_variables((value,))
        if condition != TRUE or not (self._is_value(value) or is_ground) or self._language.number(constant) is not None:
            return False
        found = Truth(self.structure).evaluator.terms.value(value)({}) if is_ground else self.structure.constant(value)  # type: ignore[arg-type]
        return (
            constant not in self._language.compounds and self.structure.constants.setdefault(constant, found) == found
        )

    def _define(self, part: Formula) -> bool:
        for predicate, variables, body in as_equivalence(part):
            if predicate not in self.structure.predicates:
                self.structure.predicates[predicate] = variables, body
                return True
        return False

    def _refuse_cycles(self) -> None:
        structure = self.structure
        bodies: dict[Head, list[Formula]] = {head: [content(each)] for head, each in self._language.compounds.items()}
        bodies |= {predicate: [body] for predicate, (_, body) in structure.predicates.items()}
        bodies |= {function: [holding(case.value) for case in cases] for function, cases in structure.cases.items()}
        used = {head: Vocabulary(formulas) for head, formulas in bodies.items()}
        try:
            TopologicalSorter({head: v.heads for head, v in used.items()}).prepare()
        except CycleError:
            raise UncheckedError("the interpretation defines a symbol in terms of itself") from None

    def _fill(self, function: Symbol, table: OneOf) -> None:
        rows = self.structure.relation(table).rows
        self.structure.functions[function] = graph = {row[:-1]: row[-1] for row in rows}
        if len(graph) < len(rows):
            raise RejectedError(f"the interpretation gives {function.name} two values for the same arguments")

    def _agreements(self, function: Symbol) -> Iterator[Formula]:
        cases, variables = self.structure.cases[function], self._variables(function, with_value=True)
        if function in self._listed:
            cases = [*cases, Case(variables[:-1], OneOf(variables, self._listed[function]), variables[-1])]
        for one, other in combinations(cases, 2):
            if one.value != other.value:
                yield Implies(And((one.condition, other.condition)), equation(one.value, other.value))

    def _where(self, predicate: Symbol, value: bool) -> Formula:
        """When the entries give the predicate this value."""
        variables, rows, cases = self._variables(predicate), array("i"), []
        for entry in self._entries.get((predicate, value), ()):
            constants = [term for term in entry.arguments if isinstance(term, int)]
            if variables and len(constants) == len(variables) and entry.condition == TRUE:
                rows.extend(constants)
            else:
                cases.append(_case(entry, variables)[0])
        return disjoin([*([OneOf(variables, rows)] if rows else []), *cases])

    def _guarded_pieces(self, part: Formula) -> list[tuple[Formula, Formula]]:
        """Formulas, each with a pure guard, such that the part says that each holds where its guard does."""
        if isinstance(part, And):
            return [(each, TRUE) for each in part.parts]
        if isinstance(part, Iff):
            is_forward = self._is_pure(part.right) and (not self._is_pure(part.left) or self._names_values(part.right))
            head, body = (part.left, part.right) if is_forward else (part.right, part.left)
            return [(head, body), (negate(head), negate(body))] if self._is_pure(body) else []
        cases = (
            (negate(part.left), part.right) if isinstance(part, Implies) else part.parts if isinstance(part, Or) else ()
        )
        heads = [case for case in cases if not self._is_pure(case)]
        guard = conjoin([negate(case) for case in cases if case is not heads[0]]) if len(heads) == 1 else None
        return [] if guard is None else [(heads[0], guard)]

    def _names_values(self, formula: Formula) -> bool:
        return all(map(self._is_value, Vocabulary([formula]).constants))

    def _is_pure(self, formula: Formula) -> bool:
        vocabulary = Vocabulary([formula])
        is_built_in = all(symbol.name[0] == "$" for symbol in (*vocabulary.predicates, *vocabulary.functions))
        return is_built_in and self._language.compounds.keys().isdisjoint(vocabulary.constants)


def _case(entry: _Entry, variables: tuple[Variable, ...]) -> tuple[Formula, dict[Variable, Term]]:
    """When the variables match the entry, and what becomes of its own."""
    own = {**term_variables(entry.arguments), **dict.fromkeys(free_variables(entry.condition))}
    renaming = {variable: f"'{variable}" for variable in own}
    for argument, variable in reversed(list(zip(entry.arguments, variables, strict=True))):
        if isinstance(argument, str):
            renaming[argument] = variable
    arguments = substitute_terms(entry.arguments, renaming)
    equations = [equation(v, argument) for v, argument in zip(variables, arguments, strict=True) if v != argument]
    case = conjoin([*equations, substitute(entry.condition, renaming)])
    return quantify(Exists, [v for v in renaming.values() if v not in variables], case), {**renaming}
