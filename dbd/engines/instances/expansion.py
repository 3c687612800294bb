"""Instances that the datalog engine gives: a quantifier over the rows of its known guard is a finite junction."""

from __future__ import annotations

from dbd.analysis.numbers.skolemisation import parts_of
from dbd.analysis.numbers.theory import NumberTheory
from dbd.datalog.numbers.builtins import UnboundError, UnspecifiedError
from dbd.logic.arithmetic import RELATIONS
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import FALSE, TRUE, Atom, Exists, Forall, Formula, Not, OneOf, Row, conjoin, disjoin, each_row
from dbd.logic.normal_forms import negation_normal_form, spelled_out
from dbd.logic.terms import Variable, variable_sort
from dbd.logic.traversal import LEAVES, Vocabulary, children, free_variables, quantify, substitute, with_children

MOST_ROWS = 200_000
MOST_OF_INTERVALS = 30  # a longer one is left to the arithmetic solver


class TooLargeError(Exception):
    """A table would have to be spelled out."""


class Expansion:
    def __init__(self, theory: NumberTheory, deadline: Deadline) -> None:
        self._theory = theory
        self._database = theory.database
        self._deadline = deadline

    def expanded(self, formula: Formula) -> Formula:
        """An equivalent formula without known predicates and tables."""
        self._deadline.check()
        if isinstance(formula, (*LEAVES, Exists, Forall)) and (truth := self._truth(formula)) is not None:
            return TRUE if truth else FALSE
        if isinstance(formula, (Exists, Forall)):
            return self._quantified(formula)
        if isinstance(formula, OneOf):
            if len(formula.rows) > MOST_ROWS:
                raise TooLargeError
            return spelled_out(formula)
        if isinstance(formula, Atom) and (definition := self._database.program.definitions.get(formula.predicate)):
            return self.expanded(substitute(definition[1], dict(zip(definition[0], formula.arguments, strict=True))))
        return with_children(formula, [self.expanded(child) for child in children(formula)])

    def _truth(self, formula: Formula) -> bool | None:
        if free_variables(formula) or not self._theory.is_known(formula):
            return None
        if not (isinstance(formula, LEAVES) or self._reads_tables(formula)):
            return None
        try:
            return self._database.holds(formula)
        except (UnboundError, UnspecifiedError):
            return None

    def _reads_tables(self, formula: Formula) -> bool:
        vocabulary = Vocabulary([formula])
        return bool(vocabulary.tables) or not RELATIONS.issuperset(vocabulary.predicates)

    def _quantified(self, formula: Exists | Forall) -> Formula:
        is_existential = isinstance(formula, Exists)
        claim = negation_normal_form(formula.body, is_existential)
        bound, rows, rest = self.instances(formula.variables, claim, MOST_OF_INTERVALS)
        if not bound:
            return type(formula)(formula.variables, self.expanded(formula.body))
        rest = quantify(Exists, [variable for variable in formula.variables if variable not in bound], rest)
        cases = disjoin(self.expanded(substitute(rest, dict(zip(bound, row, strict=True)))) for row in rows)
        return cases if is_existential else Not(cases)

    def instances(
        self, variables: tuple[Variable, ...], claim: Formula, most_of_intervals: int
    ) -> tuple[list[Variable], list[Row], Formula]:
        """The variables that known conjuncts confine, their values, and the other conjuncts."""
        bound, parts = list(variables), parts_of(claim)
        known = [part for part in parts if self._theory.is_known(part)]
        while bound and (known or not self._theory.closures.keys().isdisjoint(map(variable_sort, bound))):
            guard = conjoin(known := [part for part in known if set(bound).issuperset(free_variables(part))])
            if obstacle := self._database.obstacle(guard, (), bound):
                bound = [variable for variable in bound if variable not in obstacle.variables][: len(bound) - 1]
                continue
            is_listed = self._reads_tables(guard) or self._theory.closures.keys() >= set(map(variable_sort, bound))
            most = MOST_ROWS if is_listed else most_of_intervals
            try:
                rows = self._database.query(guard, (), bound).rows(limit=most + 1)
            except UnspecifiedError:
                break
            if len(rows) > most * len(bound):
                break
            return bound, list(each_row(rows, len(bound))), conjoin(part for part in parts if part not in known)
        return [], [], claim
