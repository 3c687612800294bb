"""From formulas to the nodes of a circuit."""

from __future__ import annotations

from collections.abc import Container

from dbd.evidence.checker.steps.circuit import BOTTOM, TOP, Circuit, Ref
from dbd.logic.formulas import And, Atom, Distinct, Forall, Formula, Iff, Implies, Not, OneOf, Or, each_row
from dbd.logic.normal_forms import spelled_out


class Conversion:
    """If it `expands`, tables become equations and an equivalence two clauses, as they do in clausification.

    A subformula whose node is among `truths`, or whose negation is, becomes its truth value.
    """

    def __init__(self, circuit: Circuit, expands: bool, truths: Container[Ref] = ()) -> None:
        self._circuit = circuit
        self._expands = expands
        self._truths = truths
        self._done: dict[tuple[int, bool], tuple[Formula, Ref]] = {}  # the formula is kept so that its id stays its own

    def __call__(self, formula: Formula, positive: bool = True) -> Ref:
        """The node of the formula, or of its negation."""
        while isinstance(formula, Not):
            formula, positive = formula.body, not positive
        key = id(formula), positive
        if key not in self._done:
            ref = self._converted(formula, positive)
            self._done[key] = formula, TOP if ref in self._truths else BOTTOM if -ref in self._truths else ref
        return self._done[key][1]

    def _converted(self, formula: Formula, positive: bool) -> Ref:
        circuit, sign = self._circuit, 1 if positive else -1
        if isinstance(formula, Atom):
            return sign * circuit.atom(formula.predicate, formula.arguments)
        if isinstance(formula, OneOf):
            table = circuit.tables.of(each_row(formula.rows, len(formula.arguments)))
            return sign * (circuit.spelled_out if self._expands else circuit.table)(formula.arguments, table)
        if isinstance(formula, Distinct):
            return self(spelled_out(formula), positive)
        if isinstance(formula, (And, Or)):
            join = circuit.all_of if isinstance(formula, And) == positive else circuit.any_of
            return join([self(part, positive) for part in formula.parts])
        if isinstance(formula, Implies):
            join = circuit.any_of if positive else circuit.all_of
            return join([self(formula.left, not positive), self(formula.right, positive)])
        if isinstance(formula, Iff):
            return self._equivalence(formula.left, formula.right, positive)
        assert not isinstance(formula, Not)
        dual = 1 if isinstance(formula, Forall) == positive else -1
        ref = dual * self(formula.body, positive)
        for variable in reversed(formula.variables):
            ref = circuit.forall(variable, ref)
        return dual * ref

    def _equivalence(self, left: Formula, right: Formula, positive: bool) -> Ref:
        circuit = self._circuit
        if not self._expands:
            return circuit.iff(self(left), self(right, positive))
        forward = circuit.any_of([self(left, False), self(right, positive)])
        return circuit.all_of([forward, circuit.any_of([self(left), self(right, not positive)])])
