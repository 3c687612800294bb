"""From a theory's sentences to the nodes of a bank, with no existential quantifier."""

from __future__ import annotations

from collections.abc import Mapping

from dbd.analysis.numbers.skolemisation import monotone, skolemised, values_given
from dbd.analysis.numbers.theory import NumberTheory
from dbd.engines.instances.bank import BOOLEAN, Bank, Kind
from dbd.engines.instances.clauses import is_open
from dbd.engines.instances.expansion import MOST_ROWS, Expansion
from dbd.logic.arithmetic import AT_MOST, DIVISIONS, INT, LESS, OPERATIONS, RAT, REAL, base_sort
from dbd.logic.compounds import Aggregate, Conditional, instance_of
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import And, Atom, Exists, Forall, Formula, Iff, Not, Or
from dbd.logic.linear import linear
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.terms import (
    EQUALITY,
    Application,
    Constant,
    Symbol,
    Term,
    Variable,
    substitute_terms,
    variable_name,
    variable_sort,
)
from dbd.logic.traversal import children, free_variables, quantify, substitute, universal_closure, with_children


class UnguardedError(Exception):
    """The text says which aggregate has no guard."""


class Encoding:
    """`pending` has the formulas that are yet to be asserted. Unless it `keeps_models`, only a refutation counts."""

    def __init__(self, theory: NumberTheory, deadline: Deadline) -> None:
        self.theory = theory
        self.bank = Bank()
        self.pending: list[int] = []
        self.keeps_models = True
        self._expansion = Expansion(theory, deadline)
        self._deadline = deadline
        self._conditions: dict[Formula, Atom] = {}

    def sentence(self, sentence: Formula) -> int:
        formula = self._simplified(monotone(self._expansion.expanded(sentence), is_open, self._deadline))
        return self.formula(skolemised(formula, self.theory.sorts, lambda *_: True), {})

    def _simplified(self, formula: Formula) -> Formula:
        """Without the existential variables that an equation gives away, which would be needless Skolem functions."""
        if is_open(formula):
            return formula
        formula = with_children(formula, [self._simplified(child) for child in children(formula)])
        if not isinstance(formula, Exists):
            return negation_normal_form(formula) if isinstance(formula, And) else formula
        body = formula.body
        if isinstance(body, Or):
            return Or(tuple([self._simplified(quantify(Exists, formula.variables, part)) for part in body.parts]))
        for variable in formula.variables:
            if (value := next(values_given(variable, body), None)) is not None:
                body = negation_normal_form(substitute(body, {variable: value}))
        return quantify(Exists, formula.variables, body)

    def formula(self, formula: Formula, scope: Mapping[Variable, int]) -> int:
        bank = self.bank
        if isinstance(formula, Atom):
            return self._atom(formula, scope)
        if isinstance(formula, Forall):
            variables = {variable: bank.variable(base_sort(variable_sort(variable))) for variable in formula.variables}
            return bank.forall(variables.values(), self.formula(formula.body, {**scope, **variables}))
        parts = [self.formula(child, scope) for child in children(formula)]
        if isinstance(formula, (Not, Iff)):
            return bank.negation(*parts) if isinstance(formula, Not) else bank.equal(*parts)
        assert isinstance(formula, (And, Or))
        return bank.junction(Kind.AND if isinstance(formula, And) else Kind.OR, parts)

    def _atom(self, atom: Atom, scope: Mapping[Variable, int]) -> int:
        bank, predicate, sorts = self.bank, atom.predicate, self.theory.sorts
        due = [sorts.common(atom.arguments)] * 2 if predicate == EQUALITY else sorts.arguments(predicate)
        parts = [self.term(term, sort, scope) for term, sort in zip(atom.arguments, due, strict=True)]
        if predicate in (EQUALITY, AT_MOST):
            return bank.equal(*parts) if predicate == EQUALITY else bank.at_most(*parts)
        if predicate == LESS:
            return bank.negation(bank.at_most(parts[1], parts[0]))
        self.keeps_models &= predicate.name != "$is_rat"
        return bank.call(predicate, BOOLEAN, parts)

    def _condition(self, formula: Formula, scope: Mapping[Variable, int]) -> int:
        """A node that is equivalent to the formula, and has no quantifier."""
        expanded = monotone(self._expansion.expanded(formula), is_open, self._deadline)
        if is_open(expanded):
            return self.formula(expanded, scope)
        if formula not in self._conditions:
            atom = self._conditions[formula] = Atom(*self.theory.sorts.declare("sP", free_variables(formula), BOOLEAN))
            self.pending.append(self.sentence(universal_closure(Iff(atom, expanded))))
        return self.formula(self._conditions[formula], scope)

    def term(self, term: Term, due: str, scope: Mapping[Variable, int]) -> int:
        """`due` is the sort of a distinct object in this place."""
        bank, theory = self.bank, self.theory
        if isinstance(term, str):
            return scope[term]
        sort = due if theory.sorts.is_cell(term) else base_sort(theory.sorts.of(term))
        if isinstance(term, int):
            value = theory.numerals.value(term)
            return bank.name(term, sort) if value is None else bank.number(value, sort)
        if term.function in OPERATIONS:
            return self._operation(term, sort, scope)
        if isinstance(compound := theory.compounds.get(term.function), Conditional):
            _, condition, then, otherwise = instance_of(compound, term.arguments)  # type: ignore[misc]
            return bank.choice(
                self._condition(condition, scope), *(self.term(side, sort, scope) for side in (then, otherwise))
            )
        pairs = zip(term.arguments, theory.sorts.arguments(term.function), strict=True)
        return bank.call(term.function, sort, [self.term(argument, own, scope) for argument, own in pairs])

    def _operation(self, term: Application, sort: str, scope: Mapping[Variable, int]) -> int:
        bank, name = self.bank, term.function.name
        own = base_sort(self.theory.sorts.of(term.arguments[0]))
        if own == sort and term not in (form := linear(term, self.theory.numerals.value)).multiples:
            terms = [(c, self._as(self.term(each, sort, scope), sort)) for each, c in form.multiples.items()]
            return bank.sum([*terms, (form.constant, bank.number(1, sort))], sort)
        parts = tuple([self.term(argument, sort, scope) for argument in term.arguments])
        if name in DIVISIONS:
            return bank.division(name, sort, *parts)
        if (name, own) == ("$to_rat", REAL):  # it has no value for most reals
            self.keeps_models = False
            return bank.call(Symbol(name, 1), RAT, parts)
        return bank.operation(name, sort, parts)

    def _as(self, term: int, sort: str) -> int:
        """An exact quotient of integers has put them into a sum of rationals."""
        return term if self.bank.nodes[term].sort == sort else self.bank.operation("$to_rat", sort, (term,))

    def aggregate(self, function: Symbol, arguments: tuple[Constant, ...]) -> int:
        """Its value for these arguments, spelled out."""
        compound, bank = instance_of(self.theory.compounds[function], arguments), self.bank
        assert isinstance(compound, Aggregate)
        variables, claim = list(compound.variables), negation_normal_form(compound.body)
        sort = base_sort(self.theory.sorts.result(function.name))
        value: Term = self.theory.numerals.constant(1, INT) if compound.kind == "$$count" else variables[0]
        while True:
            bound, rows, rest = self._expansion.instances(tuple(variables), claim, MOST_ROWS)
            if bound == variables:
                break
            loose = [variable for variable in variables if variable not in bound]
            if (pair := next(((v, t) for v in loose for t in values_given(v, claim)), None)) is None:
                path, line = compound.place
                name = variable_name(loose[0])
                raise UnguardedError(
                    f"{path}:{line}: in {compound.kind}, a table, an equation or bounds must confine {name}"
                )
            variables.remove(pair[0])
            claim, (value,) = (
                negation_normal_form(substitute(claim, dict([pair]))),
                substitute_terms((value,), dict([pair])),
            )
        cases = []
        for values in (dict(zip(bound, row, strict=True)) for row in (rows if bound else [()])):
            cases.append(
                (
                    self._condition(substitute(rest, values), {}),
                    self.term(substitute_terms((value,), values)[0], sort, {}),
                )
            )
        if compound.kind in ("$$count", "$$sum"):
            return bank.sum([(1, bank.choice(case, each, bank.number(0, sort))) for case, each in cases], sort)
        best, is_any = bank.number(0, sort), bank.false
        for case, each in cases:
            is_better = bank.at_most(each, best) if compound.kind == "$$min" else bank.at_most(best, each)
            wins = bank.junction(Kind.AND, [case, bank.junction(Kind.OR, [bank.negation(is_any), is_better])])
            best, is_any = bank.choice(wins, each, best), bank.junction(Kind.OR, [is_any, case])
        return best
