"""Typed sentences as universal closures of formulas without quantifiers, each with the steps that derive it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from dbd.analysis.numbers.skolemisation import monotone
from dbd.analysis.sorts.sorting import BOOLEAN
from dbd.logic.deadline import Deadline
from dbd.logic.derivation import Step
from dbd.logic.formulas import And, Atom, Distinct, Exists, Forall, Formula, Iff, Not, Or, disjoin
from dbd.logic.normal_forms import conjuncts, disjuncts
from dbd.logic.problem import Declaration
from dbd.logic.signature import Signature
from dbd.logic.terms import Application, Term, Variable, typed_variable, variable_sort
from dbd.logic.traversal import LEAVES, children, free_variables, substitute, universal_closure, with_children


def is_open(formula: Formula) -> bool:
    """Whether it has no quantifier, nor a `$distinct`, which must be spelled out as well."""
    return not isinstance(formula, (Exists, Forall, Distinct)) and all(map(is_open, children(formula)))


class Clauses:
    """New symbols join `declarations`."""

    def __init__(self, signature: Signature, declarations: list[Declaration], deadline: Deadline) -> None:
        self._signature = signature
        self._declarations = declarations
        self._deadline = deadline

    def of(self, step: Step) -> Iterator[Step]:
        normal = _rectified(monotone(step.formula, is_open, self._deadline), {}, count())
        pending = [Step(normal, "negation_normal_form", (step,))]
        while pending:
            self._deadline.check()
            step = pending.pop()
            parts = list(conjuncts(step.formula))
            if len(parts) != 1:
                pending += [Step(part, "split_conjunct", (step,)) for part in reversed(parts)]
            elif found := self._skolemised(step.formula):
                pending.append(Step(found[0], "skolemize", (step,), "esa", skolem=found[1:]))
            else:
                yield self._named(step, pending)

    def _new(self, stem: str, variables: tuple[Variable, ...], result: str) -> Application:
        symbol = self._signature.fresh_symbol(stem, len(variables))
        self._declarations.append((symbol.name, tuple(map(variable_sort, variables)), result, "", 0))
        return Application(symbol, variables)

    def _skolemised(self, formula: Formula) -> tuple[Formula, Variable, Term] | None:
        """With a term for the first existential variable."""
        if isinstance(formula, Exists):
            variable, *others = formula.variables
            call = self._new("sK", free_variables(formula), variable_sort(variable))
            term = call if call.arguments else self._signature.names.intern(call.function.name)
            body = substitute(formula.body, {variable: term})
            return Exists(tuple(others), body) if others else body, variable, term
        parts = children(formula)
        for place, part in enumerate(parts if isinstance(formula, (And, Or, Forall)) else ()):
            if found := self._skolemised(part):
                return with_children(formula, (*parts[:place], found[0], *parts[place + 1 :])), *found[1:]
        return None

    def _named(self, step: Step, pending: list[Step]) -> Step:
        """With a name for each inner universal formula. What the names imply joins `pending`."""
        definitions: list[Step] = []

        def folded(formula: Formula) -> Formula:
            if not isinstance(formula, Forall):
                return with_children(formula, [folded(part) for part in children(formula)])
            atom = Atom(*self._new("sP", free_variables(formula), BOOLEAN))
            definitions.append(Step(universal_closure(Iff(atom, formula)), "definition", status="definition"))
            for part in conjuncts(formula):
                clause = disjoin([Not(atom), _matrix(part)])
                pending.append(Step(universal_closure(clause), "unfold_definition", (definitions[-1],)))
            return atom

        formula = universal_closure(folded(_matrix(step.formula)))
        return Step(formula, "fold_definitions", (step, *definitions))


def _matrix(formula: Formula) -> Formula:
    """Without the quantifiers that can go to the front at no cost: its own, or those of its only universal disjunct."""
    while isinstance(formula, Forall):
        formula = formula.body
    parts = disjuncts(formula)
    inner = [part for part in parts if not is_open(part)]
    if len(inner) == 1 and isinstance(inner[0], Forall) and len(list(conjuncts(inner[0]))) == 1:
        return disjoin(_matrix(part) if part is inner[0] else part for part in parts)
    return formula


def _rectified(formula: Formula, renaming: dict[Variable, Term], numbers: Iterator[int]) -> Formula:
    if isinstance(formula, LEAVES):
        return substitute(formula, renaming)
    if isinstance(formula, (Forall, Exists)):
        own = {variable: typed_variable(f"X{next(numbers)}", variable_sort(variable)) for variable in formula.variables}
        return type(formula)(tuple(own.values()), _rectified(formula.body, {**renaming, **own}, numbers))
    return with_children(formula, [_rectified(part, renaming, numbers) for part in children(formula)])
