"""From typed formulas with arithmetic to rule bodies.

    s <= t     one goal on the linear form of s - t, so that no sum in it becomes a constant
    p(t)       p(V) and an equation for V, which binds in whichever direction it can
    $ite       a view with a rule for each case

Every constant must be a name: a numeral, or one that differs from all others.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable

from dbd.datalog.goals import Argument, Goal, Source
from dbd.datalog.numbers.builtins import (
    AT_MOST,
    BELOW,
    EQUAL,
    UNEQUAL,
    Aggregation,
    Comparison,
    Form,
    Lookup,
    Operation,
)
from dbd.datalog.numbers.ordering import ModedView
from dbd.datalog.numbers.planning import NumberPlanner
from dbd.datalog.numbers.stock import Stock
from dbd.datalog.program import UNFOLD_PLAIN, UNFOLD_UNSAFE, Program
from dbd.datalog.translation import Scope, Translator, is_flat, junction_of, signed
from dbd.datalog.views import View
from dbd.logic import arithmetic
from dbd.logic.arithmetic import DIVISIONS, INT, NUMBERS, OPERATIONS, RELATIONS, base_sort
from dbd.logic.compounds import Aggregate, Compound
from dbd.logic.formulas import FALSE, TRUE, And, Atom, Exists, Formula, Not, OneOf, Or, equation, negate
from dbd.logic.hints import cast
from dbd.logic.linear import Linear, difference, linear
from dbd.logic.terms import EQUALITY, Application, Symbol, Term, Variable
from dbd.logic.traversal import Vocabulary, substitute


class NumberProgram(Program):
    """`functions` has the tables that give every value, `lookups` those that give some. `growing` is for recursion."""

    def __init__(self, stock: Stock) -> None:
        super().__init__()
        self.tables = stock.tables
        self.compounds: dict[Symbol, Compound] = {}
        self.lookups: dict[Symbol, Lookup] = {}
        self.growing: dict[Symbol, Source] = {}

    def define(self, predicate: Symbol, variables: tuple[Variable, ...], body: Formula) -> None:
        """A definition that only compares is unfolded, so that its comparisons can narrow a table."""
        if variables and body == FALSE:  # an empty table confines its variables too
            body = OneOf(variables, array("i"))
        self.definitions[predicate] = variables, body
        vocabulary = Vocabulary([body])
        is_test = not vocabulary.tables and RELATIONS.issuperset(vocabulary.predicates)
        if size := self._size(body, UNFOLD_UNSAFE if is_test else UNFOLD_PLAIN, quantifiers=is_test):
            self.unfolded[predicate] = size


class NumberTranslator(Translator):
    VIEW = ModedView
    _program: NumberProgram
    _planner: NumberPlanner

    def __init__(self, program: NumberProgram, planner: NumberPlanner, sort_of: Callable[[Term], str]) -> None:
        super().__init__(program, planner)
        self._sort_of = sort_of
        self._values = planner.stock.numerals.value
        self._claims: dict[int, Formula] = {}
        self._compounds: dict[Symbol, Source] = {}

    def bodies(self, formula: Formula, positive: bool = True, scope: Scope | None = None) -> list[list[Goal]]:
        """A disjunct that divides is tried only where those that just compare have failed, as they may guard it."""
        formula, positive, scope = self._expose(formula, positive, scope or {})
        if (junction := junction_of(formula, positive)) and not junction[0]:
            parts = [part if sign else negate(part) for part, sign in junction[1]]
            guards = [negate(part) for part in parts if self._is_arithmetic(part, True) and not _divides(part)]
            if guards:
                parts = [And((*guards, part)) if _divides(part) else part for part in parts]
                return [body for part in parts for body in self.bodies(part, True, scope)]
        return super().bodies(formula, positive, scope)

    def predicate_view(self, predicate: Symbol) -> tuple[View, bool]:
        if predicate not in self._predicate_views:
            variables, body = self._program.definitions[predicate]
            self._predicate_views[predicate] = ModedView(self._planner, variables, lambda: self.bodies(body)), True
        return self._predicate_views[predicate]

    def _source(self, leaf: Atom | OneOf) -> tuple[Source | None, bool]:
        growing = self._program.growing.get(leaf.predicate) if isinstance(leaf, Atom) else None
        return (growing, True) if growing else super()._source(leaf)

    def _expose(self, formula: Formula, positive: bool, scope: Scope) -> tuple[Formula, bool, Scope]:
        formula, positive, scope = super()._expose(formula, positive, scope)
        if isinstance(formula, Atom) and formula.predicate in self._program.unfolded:
            variables, body = self._program.definitions[formula.predicate]
            return self._expose(substitute(body, dict(zip(variables, formula.arguments, strict=True))), positive, scope)
        return formula, positive, scope

    def _is_arithmetic(self, formula: Formula, with_plain_equations: bool = False) -> bool:
        formula = formula.body if isinstance(formula, Not) else formula
        if not isinstance(formula, Atom) or formula.predicate != EQUALITY:
            return isinstance(formula, Atom) and formula.predicate in RELATIONS
        return (with_plain_equations or not is_flat(formula)) and self._sort_of(formula.arguments[0]) in NUMBERS

    def _add_goals(self, formula: Formula, positive: bool, scope: Scope, goals: list[Goal]) -> None:
        formula, positive, scope = self._expose(formula, positive, scope)
        if not (isinstance(formula, Atom) and self._is_arithmetic(formula)):
            super()._add_goals(formula, positive, scope, goals)
        elif formula.predicate.arity == 1:  # every number with a name is rational
            super()._add_goals(TRUE, positive, scope, goals)
        elif formula.predicate == EQUALITY:
            left, right = formula.arguments
            self._compare(EQUAL if positive else UNEQUAL, difference(left, right, self._values), scope, goals)
        else:
            left, right = formula.arguments if positive else formula.arguments[::-1]
            kind = BELOW if (formula.predicate == arithmetic.LESS) == positive else AT_MOST
            self._compare(kind, form := difference(left, right, self._values), scope, goals)
            if len(form.multiples) == 1 and (form.constant > 0 or (form.constant == 0 and kind == BELOW)):
                self._add_first_tuple(next(iter(form.multiples)), scope, goals)

    def _add_first_tuple(self, term: Term, scope: Scope, goals: list[Goal]) -> None:
        """The term is not 0. If it is a count, there is something to count, and that may bind its parameters."""
        compound = self._program.compounds.get(term.function) if isinstance(term, Application) else None
        if isinstance(compound, Aggregate) and compound.parameters:
            view = self._view_goal(
                self._claims.setdefault(id(compound), Exists(compound.variables, compound.body)), True, {}
            )
            values = dict(
                zip(
                    compound.parameters, self._arguments(cast("Application", term).arguments, scope, goals), strict=True
                )
            )
            goals.append(Goal(view.source, tuple([values[variable] for variable in view.variables])))

    def _compare(self, kind: int, form: Linear, scope: Scope, goals: list[Goal]) -> None:
        flat, sorts = Linear(None, form.constant), {}
        for term, coefficient in form.multiples.items():
            (argument,) = self._arguments((term,), scope, goals)
            flat.add(linear(argument, self._values), coefficient)
            sorts[argument] = base_sort(self._sort_of(term))
        multiples, constant = flat.whole()
        arguments = tuple([argument for argument in multiples if isinstance(argument, str)])
        own = tuple([sorts[argument] for argument in arguments])
        if kind == BELOW and all(sort == INT for sort in own):
            kind, constant = AT_MOST, constant + 1
        goals.append(Goal(Comparison(kind, Form(tuple(multiples.values()), constant), own), arguments))

    def _arguments(self, terms: tuple[Term, ...], scope: Scope, goals: list[Goal]) -> tuple[Argument, ...]:
        return tuple(
            [
                self._value(term, scope, goals) if isinstance(term, Application) else scope.get(term, term)  # type: ignore[arg-type]
                for term in terms
            ]
        )

    def _value(self, term: Application, scope: Scope, goals: list[Goal]) -> Variable:
        function, sort = term.function, base_sort(self._sort_of(term))
        own = f"Value:{sort}"
        value = f"{own}'{next(self._numbers)}"
        if function in OPERATIONS and term not in (form := linear(term, self._values)).multiples:
            self._compare(EQUAL, form.add(Linear({own: -1})), scope | {own: value}, goals)
            return value
        arguments = self._arguments(term.arguments, scope, goals)
        if function in self._program.functions:
            goals.append(Goal(self._program.functions[function], (*arguments, value)))
        elif function in self._program.compounds:
            goals.append(Goal(self._compound(function, sort), (value, *arguments)))
        else:
            goals.append(Goal(self._program.lookups.get(function) or Operation(function, sort), (value, *arguments)))
        return value

    def _compound(self, function: Symbol, sort: str) -> Source:
        if function not in self._compounds:
            compound = self._program.compounds[function]
            if isinstance(compound, Aggregate):
                bodies = self.bodies(compound.body)
                for body in bodies:
                    self._planner.order(body, compound.parameters, compound.variables)
                self._compounds[function] = Aggregation(
                    compound.kind, sort, compound.parameters, compound.variables, bodies
                )
            else:
                value, cases = f"Case':{sort}", (compound.condition, negate(compound.condition))
                either = Or(
                    tuple([And((c, equation(value, side))) for c, side in zip(cases, compound[2:], strict=True)])
                )
                variables = (value, *compound.parameters)
                self._compounds[function] = ModedView(self._planner, variables, lambda: self.bodies(either))
        return self._compounds[function]

    def _as_goal(self, formula: Formula, scope: Scope) -> Goal:
        positive = True
        while isinstance(formula, Not):
            formula, positive = formula.body, not positive
        is_computed = self._is_arithmetic(formula)
        return signed(
            self._view_goal(formula, True, scope) if is_computed else super()._as_goal(formula, scope), positive
        )


def _divides(formula: Formula) -> bool:
    return any(function.name in DIVISIONS for function in Vocabulary([formula]).functions)
