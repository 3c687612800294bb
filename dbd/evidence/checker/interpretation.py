"""Reading a finite structure from interpretation formulas, in the current format or the older one with `fi_` roles.

The formulas are cut into entries. An entry gives one symbol a value on the tuples that match its arguments and meet
its condition, which may use equality alone.
"""

from __future__ import annotations

from array import array
from itertools import chain, product
from typing import NamedTuple

from dbd.evidence.checker.evaluation import Evaluator
from dbd.evidence.checker.results import RejectedError, UncheckedError
from dbd.evidence.checker.structure import FiniteStructure
from dbd.logic.deadline import Deadline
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
    Symbol,
    Term,
    Variable,
    numbered_variables,
    substitute_terms,
    term_variables,
)
from dbd.logic.traversal import Vocabulary, free_variables, quantify, substitute, universal_closure

FEW_TUPLES = 20_000


class _Entry(NamedTuple):
    arguments: tuple[Term, ...]
    condition: Formula


class Interpretation:
    """`structure` completes the formulas, which may leave some values open. `others` are the parts that are no entries.

    Raises RejectedError if two entries disagree.
    """

    def __init__(self, formulas: list[Formula], deadline: Deadline) -> None:
        self._deadline = deadline
        parts = [part for formula in formulas for part in conjuncts(formula)]
        elements = next(filter(None, map(_listed_elements, parts)), None)
        if elements is None:
            raise UncheckedError("the interpretation does not list a finite domain")
        self.structure = FiniteStructure(list(dict.fromkeys(elements)))
        self.evaluator = Evaluator(self.structure, deadline)
        self._elements = set(elements)
        self._entries: dict[tuple[Symbol, bool], list[_Entry]] = {}
        self._graphs: list[tuple[Symbol, _Entry]] = []  # the last argument is the value
        self.others = [part for part in parts if not self._read(part, TRUE)]
        for function, entry in self._graphs:
            self._fill(function, entry)
        self._conditions: dict[Symbol, tuple[Formula, Formula]] = {}  # for being true, and for being false
        for predicate in dict.fromkeys(predicate for predicate, _ in self._entries):
            true, false = self._where(predicate, True), self._where(predicate, False)
            self.structure.predicates[predicate] = self._tabulated(true, predicate.arity)
            self._conditions[predicate] = true, false
            if true != negate(false) and not self._always(Not(And((true, false)))):
                raise RejectedError(f"the interpretation makes {predicate.name} both true and false")

    def is_total(self, predicate: Symbol) -> bool:
        true, false = self._conditions.get(predicate, (FALSE, FALSE))
        return true == negate(false) or self._always(Or((true, false)))

    def _tabulated(self, condition: Formula, arity: int) -> Formula:
        """A compound condition as a plain table, if there are few tuples to try: it is asked again and again."""
        elements, variables = self.structure.elements, numbered_variables(arity)
        if isinstance(condition, OneOf) or len(elements) ** arity > FEW_TUPLES:
            return condition
        self._deadline.check()
        holds = self.evaluator.test(condition, variables)
        rows = [row for row in product(elements, repeat=arity) if holds(dict(zip(variables, row, strict=True)))]
        if len(rows) in (0, len(elements) ** arity):
            return TRUE if rows else FALSE
        return OneOf(variables, array("i", chain.from_iterable(rows)))

    def _always(self, formula: Formula) -> bool:
        return self.evaluator.counterexample(universal_closure(formula)) is None

    def _read(self, part: Formula, condition: Formula) -> bool:
        """Take the entries from `condition => part`. True if they say all that it says."""
        if condition == FALSE:
            return True
        if isinstance(atom := part.body if isinstance(part, Not) else part, Atom):
            if atom.predicate == EQUALITY:
                sides = atom.arguments, atom.arguments[::-1]
                return atom is part and any(self._read_value(term, value, condition) for term, value in sides)
            self._entries.setdefault((atom.predicate, atom is part), []).append(_Entry(atom.arguments, condition))
            return True
        if isinstance(part, Forall):
            return set(part.variables).isdisjoint(free_variables(condition)) and self._read(part.body, condition)
        pieces = _guarded_pieces(part)
        return bool(pieces) and sum([self._read(p, conjoin([condition, guard])) for p, guard in pieces]) == len(pieces)

    def _read_value(self, term: Term, value: Term, condition: Formula) -> bool:
        if not isinstance(value, str) and value not in self._elements:
            return False
        if isinstance(term, Application) and not any(isinstance(each, Application) for each in term.arguments):
            self._graphs.append((term.function, _Entry((*term.arguments, value), condition)))
            return True
        if isinstance(term, int) and isinstance(value, int) and condition == TRUE:
            return self.structure.constants.setdefault(term, value) == value
        return False

    def _fill(self, function: Symbol, entry: _Entry) -> None:
        graph = self.structure.functions.setdefault(function, {})
        variables = _variables(entry)
        holds = self.evaluator.test(entry.condition, variables)
        for elements in product(self.structure.elements, repeat=len(variables)):
            self._deadline.check()
            values = dict(zip(variables, elements, strict=True))
            if holds(values):
                row = [self.structure.constant(t) if isinstance(t, int) else values[str(t)] for t in entry.arguments]
                if graph.setdefault(tuple(row[:-1]), row[-1]) != row[-1]:
                    raise RejectedError(f"the interpretation gives {function.name} two values for the same arguments")

    def _where(self, predicate: Symbol, value: bool) -> Formula:
        """When the entries give the predicate this value, as a formula in X0, X1, ..."""
        variables = numbered_variables(predicate.arity)
        rows, cases = array("i"), []
        for entry in self._entries.get((predicate, value), ()):
            constants = [term for term in entry.arguments if isinstance(term, int)]
            if variables and len(constants) == len(variables) and entry.condition == TRUE:
                rows.extend(constants)
            else:
                cases.append(_case(entry, variables))
        return disjoin([*([OneOf(variables, rows)] if rows else []), *cases])


def _guarded_pieces(part: Formula) -> list[tuple[Formula, Formula]]:
    """Formulas, each with a guard of equality alone, such that the part says that each holds where its guard does."""
    if isinstance(part, And):
        return [(each, TRUE) for each in part.parts]
    if isinstance(part, Iff):
        head, body = (part.left, part.right) if _is_pure(part.right) else (part.right, part.left)
        return [(head, body), (negate(head), negate(body))] if _is_pure(body) else []
    cases = (negate(part.left), part.right) if isinstance(part, Implies) else part.parts if isinstance(part, Or) else ()
    heads = [case for case in cases if not _is_pure(case)]
    return [(heads[0], conjoin([negate(case) for case in cases if case is not heads[0]]))] if len(heads) == 1 else []


def _variables(entry: _Entry) -> tuple[Variable, ...]:
    return tuple({**term_variables(entry.arguments), **dict.fromkeys(free_variables(entry.condition))})


def _case(entry: _Entry, variables: tuple[Variable, ...]) -> Formula:
    renaming = {variable: f"{variable}'" for variable in _variables(entry)}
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
