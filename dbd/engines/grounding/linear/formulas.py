"""From formulas in negation normal form to literals.

Compiling a formula in a context adds the rules for the contexts of its parts, and gives a function to call once they
are filled. That returns a literal for each row, which implies the formula there.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from array import array
from collections.abc import Callable

from dbd.analysis.numbers.skolemisation import monotone, parts_of, values_given
from dbd.analysis.numbers.theory import NumberTheory
from dbd.engines.grounding.linear._system import Column, System
from dbd.engines.grounding.linear.contexts import Context, Contexts, Way
from dbd.logic.arithmetic import NUMBERS, RELATIONS
from dbd.logic.compounds import holding
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import (
    And,
    Atom,
    Exists,
    Forall,
    Formula,
    Not,
    OneOf,
    Or,
    Rows,
    conjoin,
    equation,
)
from dbd.logic.hints import NamedTuple, TypeAlias
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.terms import EQUALITY, Application, Symbol, Term, Variable, substitute_terms, variable_sort
from dbd.logic.traversal import free_variables, substitute, with_arguments

Literals: TypeAlias = Callable[[], Column]


class UnsuitedError(Exception):
    """The problem is not linear, or has a variable that nothing confines."""


class Scope(NamedTuple):
    """The rows of `inner` extend those of `keys`. There a claim holds just if `rest` does, and has the value `term`."""

    keys: Context
    inner: Context
    rest: Formula
    term: Term | None


class Formulas(ABC):
    """`first` has the first variable or integer of each open symbol. Unless it `is_exact`, only a model counts.

    The `assumed` sorts were taken to have no element but their names.
    """

    def __init__(self, theory: NumberTheory, sentences: list[Formula], deadline: Deadline) -> None:
        self.theory = theory
        self.contexts = Contexts(theory, sentences)
        self.system = System()
        self.first: dict[Symbol, int] = {}
        self.assumed: set[str] = set()
        self.is_exact = theory.is_exact
        self._deadline = deadline

    def normal(self, formula: Formula) -> Formula:
        return monotone(formula, self.contexts.is_test, self._deadline)

    def is_known_term(self, term: Term) -> bool:
        return not isinstance(term, Application) or self.theory.is_known(holding(term))

    def compile(self, formula: Formula, context: Context, is_asserted: bool = False) -> Literals:
        self._deadline.check()
        if self.contexts.is_test(formula):
            return self._finished([self._test(formula, context)], context, True, is_asserted)
        if isinstance(formula, (And, Or)):
            is_and = isinstance(formula, And)
            parts = [self.compile(part, context, is_asserted and is_and) for part in formula.parts]
            return self._finished(parts, context, is_and, is_asserted)
        if isinstance(formula, (Exists, Forall)):
            return self._quantified(formula, context, is_asserted)
        leaf = formula.body if isinstance(formula, Not) else formula
        assert isinstance(leaf, (Atom, OneOf))
        if isinstance(leaf, Atom) and (leaf.predicate == EQUALITY or leaf.predicate in RELATIONS):
            return self._comparison(leaf, leaf is formula, context, is_asserted)
        if any(isinstance(term, Application) for term in leaf.arguments):
            return self.compile(self._flattened(leaf, leaf is formula), context, is_asserted)
        if not isinstance(leaf, Atom) or leaf.predicate in self.theory.known:
            raise UnsuitedError
        return self._finished([self._atom(leaf, leaf is formula, context)], context, True, is_asserted)

    def _finished(self, parts: list[Literals], context: Context, is_and: bool, is_asserted: bool) -> Literals:
        if len(parts) == 1 and not is_asserted:
            return parts[0]
        return lambda: self.system.join([part() for part in parts], len(context.rows), None, is_and, is_asserted)

    def _test(self, formula: Formula, context: Context) -> Literals:
        keys = self.contexts.projected(context, free_variables(formula))
        true = self.contexts.extended(keys, (), [Way([formula], [])])
        return lambda: context.places(true.variables, true.rows).as_literals(0, 1)

    def _atom(self, atom: Atom, is_positive: bool, context: Context) -> Literals:
        rows, sign = self.contexts.of_symbol(atom.predicate), 1 if is_positive else -1
        self.contexts.predicates.add(atom.predicate)
        if is_positive:
            self.contexts.derive(rows, atom.arguments, context)
        return lambda: context.places(atom.arguments, rows).as_literals(self.first[atom.predicate], sign)

    def _flattened(self, leaf: Atom | OneOf, is_positive: bool) -> Formula:
        values = {t: self.contexts.fresh(self.theory.sorts.of(t)) for t in leaf.arguments if isinstance(t, Application)}
        flat = with_arguments(leaf, tuple([values.get(term, term) for term in leaf.arguments]))  # type: ignore[arg-type]
        claim = Exists(tuple(values.values()), And((*(equation(v, t) for t, v in values.items()), flat)))
        return negation_normal_form(claim, is_positive)

    @abstractmethod
    def _comparison(self, atom: Atom, is_positive: bool, context: Context, is_asserted: bool) -> Literals: ...

    def _quantified(self, formula: Exists | Forall, context: Context, is_asserted: bool) -> Literals:
        is_and = isinstance(formula, Forall)
        scope = self.scope(
            formula.variables, negation_normal_form(formula.body, not is_and), None, context, not is_and, is_and
        )
        body = self.compile(negation_normal_form(scope.rest, not is_and), scope.inner, is_asserted and is_and)

        def literals() -> Column:
            owners = scope.inner.places(scope.keys.variables, scope.keys.rows)
            own = self.system.join([body()], len(scope.keys.rows), owners, is_and, is_asserted)
            return own.at(context.places(scope.keys.variables, scope.keys.rows))

        return literals

    def scope(
        self,
        variables: tuple[Variable, ...],
        claim: Formula,
        term: Term | None,
        context: Context,
        is_asserted: bool,
        may_miss: bool = False,
    ) -> Scope:
        """For the values of the variables that may satisfy the claim. If it `may_miss` some, that loses no model."""
        renaming = {variable: self.contexts.fresh(variable_sort(variable)) for variable in variables}
        variables, claim = tuple(renaming.values()), substitute(claim, renaming)
        term = None if term is None else substitute_terms((term,), renaming)[0]
        free = [v for v in free_variables(claim if term is None else And((claim, holding(term)))) if v not in variables]
        while obstacle := self.contexts.obstacle(free, variables, ways := self.contexts.ways(claim, is_asserted)):
            unbound = [variable for variable in variables if variable in obstacle.variables] or list(variables)
            given = ((v, t) for v in unbound for t in values_given(v, claim) if not self.is_known_term(t))
            if pair := next(given, None):
                variables, claim = (
                    tuple([v for v in variables if v != pair[0]]),
                    self.normal(substitute(claim, dict([pair]))),
                )
                term = None if term is None else substitute_terms((term,), dict([pair]))[0]
            else:
                claim = conjoin([self._assumed_range(unbound, claim, may_miss), claim])
        keys = self.contexts.projected(context, free)
        rest = conjoin(part for part in parts_of(claim) if not all(part in way.guards for way in ways))
        return Scope(keys, self.contexts.extended(keys, variables, ways), rest, term)

    def _assumed_range(self, unbound: list[Variable], claim: Formula, may_miss: bool) -> Formula:
        for variable in unbound:
            sort = variable_sort(variable)
            if sort not in NUMBERS and (guard := OneOf((variable,), self.elements(sort))) not in parts_of(claim):
                self.assumed.add(sort)
                self.is_exact &= may_miss
                return guard
        raise UnsuitedError

    def elements(self, sort: str) -> Rows:
        return self.theory.names_of(sort) or array("i", [self.theory.spare(sort, 0)])
