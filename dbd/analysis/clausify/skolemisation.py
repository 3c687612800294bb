"""Skolemisation and distribution. They keep satisfiability, and the clauses entail the sentence.

A Skolem function takes the variables that are free in the quantified subformula, not all that are in scope. Clauses
come from one pass over the sentence; the derivation, one step for each variable, is replayed only on request.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from dbd.analysis.clausify.clause import Literal
from dbd.logic.derivation import Step
from dbd.logic.formulas import And, Atom, Exists, Forall, Formula, Not
from dbd.logic.problem import Declaration, declaration
from dbd.logic.signature import Signature
from dbd.logic.terms import (
    Symbol,
    Term,
    Variable,
    applied,
    substitute_terms,
    term_variables,
    typed_variable,
    variable_sort,
)
from dbd.logic.traversal import LEAVES, children, free_variables, substitute, with_children


class Skolemisation:
    """Skolemises one sentence that has no `Iff` or `Implies`, and `Not` on atoms only.

    Variables keep their sorts. The new symbols of a typed sentence are added to `declarations`.
    """

    __slots__ = ("_bound", "_declarations", "_derived", "_premise", "_signature", "_witnesses")

    def __init__(self, premise: Step, signature: Signature, declarations: list[Declaration] | None = None) -> None:
        self._declarations = declarations
        self._premise = premise
        self._signature = signature
        self._bound = _variable_names()
        self._witnesses: list[tuple[Variable, Term]] = []
        self._derived: Step | None = None

    def clauses(self) -> list[tuple[Literal, ...]]:
        """The literals of each clause. Call it once, or else `opened`."""
        return self._distribute(self._premise.formula, {})

    def opened(self, formula: Exists) -> Formula:
        """The body of the sentence, which is `formula`, with constants for its variables. It may hold any `Iff`."""
        return substitute(formula.body, self._bind(formula, {}))

    def step(self) -> Step:
        """The sentence with the Skolem terms in place."""
        if self._derived is None:
            step = self._premise
            if self._witnesses:
                step = Step(_rectified(step.formula, {}, _variable_names()), "rename_variables", (step,))
            for variable, term in self._witnesses:
                formula = _with_witness(step.formula, variable, term)
                step = Step(formula, "skolemize", (step,), "esa", skolem=(variable, term))
            self._derived = step
        return self._derived

    def _distribute(self, formula: Formula, values: dict[Variable, Term]) -> list[tuple[Literal, ...]]:
        atom = formula.body if isinstance(formula, Not) else formula
        if isinstance(atom, Atom):
            return [(Literal(atom is formula, atom.predicate, substitute_terms(atom.arguments, values)),)]
        if isinstance(formula, (Forall, Exists)):
            return self._distribute(formula.body, self._bind(formula, values))
        parts = [self._distribute(part, values) for part in children(formula)]
        if isinstance(formula, And):
            return [clause for part in parts for clause in part]
        clauses = [tuple([literal for part in parts if len(part) == 1 for literal in part[0]])]
        for part in parts:
            if len(part) != 1:
                clauses = [left + right for left in clauses for right in part]
        return clauses

    def _bind(self, formula: Forall | Exists, outer: dict[Variable, Term]) -> dict[Variable, Term]:
        values = {variable: outer[variable] for variable in free_variables(formula)}
        if isinstance(formula, Forall):
            values.update({variable: _renamed(variable, self._bound) for variable in formula.variables})
            return values
        arguments = tuple(term_variables(tuple(values.values())))
        for variable in formula.variables:
            values[variable] = self._skolem_term(variable, arguments)
            self._witnesses.append((_renamed(variable, self._bound), values[variable]))
        return values

    def _skolem_term(self, variable: Variable, arguments: tuple[Variable, ...]) -> Term:
        signature = self._signature
        head = signature.fresh_symbol("sK", len(arguments)) if arguments else signature.fresh_constant()
        if self._declarations is not None:
            name = head.name if isinstance(head, Symbol) else signature.names.spelling(head)
            self._declarations.append(declaration(name, arguments, variable_sort(variable)))
        return applied(head, arguments)


def _renamed(variable: Variable, names: Iterator[Variable]) -> Variable:
    return typed_variable(next(names), variable_sort(variable))


def _variable_names() -> Iterator[Variable]:
    return map("X{}".format, count())


def _rectified(formula: Formula, renaming: dict[Variable, Term], names: Iterator[Variable]) -> Formula:
    """Give every bound variable a name of its own, in the order in which `Skolemisation` meets them."""
    if isinstance(formula, LEAVES):
        return substitute(formula, renaming)
    if isinstance(formula, (Forall, Exists)):
        variables = tuple([_renamed(variable, names) for variable in formula.variables])
        inner = {**renaming, **dict(zip(formula.variables, variables, strict=True))}
        return type(formula)(variables, _rectified(formula.body, inner, names))
    return with_children(formula, [_rectified(part, renaming, names) for part in children(formula)])


def _with_witness(formula: Formula, variable: Variable, term: Term) -> Formula:
    if isinstance(formula, Exists) and variable in formula.variables:
        body = substitute(formula.body, {variable: term})
        others = tuple([other for other in formula.variables if other != variable])
        return Exists(others, body) if others else body
    parts = children(formula)
    changed = [_with_witness(part, variable, term) for part in parts]
    return (
        formula if all(new is old for new, old in zip(changed, parts, strict=True)) else with_children(formula, changed)
    )
