"""Guards for sorts that may share elements, as they do where one text is a cell of two columns.

Nothing is said of how the sorts lie to each other. A sort whose guard no quantifier needs can be taken to be the
whole domain, so nothing is said of it at all, and guarded rules over tables just lose their types. A sort of numbers
is infinite and needs no guard either, as far as refutations go.
"""

from __future__ import annotations

from array import array
from collections.abc import Container, Iterator
from itertools import filterfalse

from dbd.analysis.sorts.sort_axioms import name_guards
from dbd.analysis.sorts.sorting import INDIVIDUAL, SORT, Members, Sorts
from dbd.analysis.sorts.type_check import Typing
from dbd.logic.arithmetic import NUMBERS
from dbd.logic.formulas import Atom, Distinct, Exists, Forall, Formula, Implies, OneOf, Rows, conjoin, equation
from dbd.logic.problem import Facts, Implied, Source, Statement, TypedProblem
from dbd.logic.terms import Application, Constant, Symbol, numbered_variables, typed_variable
from dbd.logic.words import quote, unquote


def named_sorts(problem: TypedProblem) -> list[str]:
    return list(
        dict.fromkeys([INDIVIDUAL, *(name for name, _, result, _, _ in problem.declarations if result == SORT)])
    )


def closing_axioms(problem: TypedProblem) -> Iterator[Statement]:
    """Each sort but the numbers is its constants, and they differ."""
    signature = problem.signature
    members = Members(problem, Sorts(signature.names, problem.declarations))
    for sort in named_sorts(problem):
        constants, variables = members.of(sort), (typed_variable("X", sort),)
        constants = array("i", filterfalse(signature.introduced.__contains__, constants))
        other = typed_variable("Y", sort)
        closure = OneOf(variables, constants) if constants else Forall((other,), equation(variables[0], other))
        yield Statement("assumed_closure", "axiom", Forall(variables, closure))
        if len(constants) > 1 and not all(map(signature.names.is_distinct_object, constants)):
            yield Statement("assumed_unique_names", "axiom", Distinct(tuple(map(Constant, constants))))


class OverlappingSorts:
    """`used` has the guards that some formula got."""

    def __init__(self, problem: TypedProblem, typing: Typing) -> None:
        self._problem = problem
        self._sorts = Sorts(problem.signature.names, problem.declarations)
        self.guards = name_guards(problem, typing, named_sorts(problem))
        self.closures: dict[str, Rows] = {}
        self.grounds: dict[str, list[Source]] = {}
        self.superseded: set[Source] = set()
        self.used: set[Symbol] = set()

    def _needs_guard(self, sort: str) -> bool:
        return sort not in NUMBERS and self.guards.get(sort) in self.used

    def statements(self, confined: Container[Symbol]) -> Iterator[Statement]:
        signature, sorts = self._problem.signature, self._sorts
        for sort in filter(self._needs_guard, self.guards):
            yield self._statement(unquote(self.guards[sort].name), Exists(("X",), Atom(self.guards[sort], ("X",))))
        for predicate in list(signature.predicates):
            variables = numbered_variables(predicate.arity)
            pairs = zip(sorts.arguments(predicate), variables, strict=True)
            guards = [Atom(self.guards[sort], (variable,)) for sort, variable in pairs if self._needs_guard(sort)]
            if (
                guards
                and predicate.name[0] != "$"
                and predicate not in confined
                and predicate not in self.guards.values()
            ):
                typed = Forall(variables, Implies(Atom(predicate, variables), conjoin(guards)))
                yield self._statement(f"sorts_of_{unquote(predicate.name)}", typed)
        for function in signature.functions:
            if function.name[0] != "$" and self._needs_guard(result := sorts.result(function.name)):
                variables = numbered_variables(function.arity)
                typed = Forall(variables, Atom(self.guards[result], (Application(function, variables),)))
                yield self._statement(f"sorts_of_{unquote(function.name)}", typed)
        signature.predicates.update({guard: None for guard in self.guards.values() if guard in self.used})

    def _statement(self, name: str, formula: Formula) -> Statement:
        return Implied(quote(name), "axiom", formula, path=next(iter(self._problem.texts), None))

    def facts(self) -> list[Facts]:
        members = Members(self._problem, self._sorts) if self.used else None
        blocks = [self._members(sort, members.of(sort)) for sort in self.guards if members and self._needs_guard(sort)]
        return self._problem.facts + list(filter(None, blocks))

    def _members(self, sort: str, rows: Rows) -> Facts:
        def origin(row: int) -> Statement:
            return self._statement(f"{unquote(guard.name)}_{rows[row]}", Atom(guard, (Constant(rows[row]),)))

        guard = self.guards[sort]
        return Facts(Atom(guard, ("X0",)), 1, rows, origin)
