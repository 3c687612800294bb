"""BICONDS-TO-DATALOG: from a first-order formula to the bodies of nonrecursive rules with negation.

    A | B      one rule for each, or a view if it stands inside a conjunction
    ?[Y]: A    the goals of A, with Y renamed apart
    ![Y]: A    not view, where view holds if ?[Y]: ~A: a division
    p(t)       a goal on the view of p, or on the view of its complement if only that is confined to tables

Sound where every element of the domain is a different constant.
Source: Hinrichs and Genesereth, Extensional Reasoning (2007), section 3.2.
"""

from __future__ import annotations

from itertools import count, starmap

from dbd.datalog.goals import Argument, Goal, Source
from dbd.datalog.program import Program
from dbd.datalog.views import Planner, View
from dbd.logic.formulas import And, Atom, Distinct, Exists, Forall, Formula, Iff, Implies, Leaf, Not, OneOf, Or
from dbd.logic.normal_forms import spelled_out
from dbd.logic.terms import EQUALITY, Application, Symbol, Term, Variable
from dbd.logic.traversal import free_variables

WORTH_CANDIDATES = 300  # elements; of fewer, a division may as well test all pairs

Scope = dict[Variable, Argument]
"""What the variables of a subformula are called in the rule. A variable that is missing keeps its name."""


class Translator:
    VIEW = View

    def __init__(self, program: Program, planner: Planner) -> None:
        self._program = program
        self._planner = planner
        self._numbers = count()
        self._divisions = 0
        self._predicate_views: dict[Symbol, tuple[View, bool]] = {}
        self._formula_views: dict[tuple[int, bool], tuple[Formula, View]] = {}

    def bodies(self, formula: Formula, positive: bool = True, scope: Scope | None = None) -> list[list[Goal]]:
        """Bodies whose disjunction is the formula, or its negation, with all other variables existential."""
        formula, positive, scope = self._expose(formula, positive, scope or {})
        if isinstance(formula, Iff):
            left, right = self._as_goal(formula.left, scope), self._as_goal(formula.right, scope)
            return [[signed(left, value), signed(right, value == positive)] for value in (True, False)]
        junction = junction_of(formula, positive)
        if junction is not None and not junction[0]:
            return [body for part, sign in junction[1] for body in self.bodies(part, sign, scope)]
        return [self.goals(formula, positive, scope)]

    def goals(self, formula: Formula, positive: bool = True, scope: Scope | None = None) -> list[Goal]:
        """One body that is equivalent to the formula, or to its negation."""
        goals: list[Goal] = []
        divisions = self._divisions
        self._add_goals(formula, positive, scope or {}, goals)
        if self._divisions > divisions and len(self._planner.elements) >= WORTH_CANDIDATES:
            from dbd.datalog.division import with_divisions

            return with_divisions(goals, self._planner, self._numbers)
        return goals

    def predicate_view(self, predicate: Symbol) -> tuple[View, bool]:
        """The view of the predicate and True, or that of its complement and False."""
        if predicate not in self._predicate_views:
            variables, body = self._program.definitions[predicate]
            guards = self._program.guards_of(predicate)
            sign = guards.confines(variables, True) or not guards.confines(variables, False)
            view = View(self._planner, variables, lambda: self.bodies(body, sign))
            if account := self._program.accounts.get(predicate):
                view.account = account
                account.count_rows_of(view.relation)
            self._predicate_views[predicate] = view, sign
        return self._predicate_views[predicate]

    def _expose(self, formula: Formula, positive: bool, scope: Scope) -> tuple[Formula, bool, Scope]:
        """Strip negations and existential quantifiers, and unfold small definitions."""
        while True:
            if isinstance(formula, Not):
                formula, positive = formula.body, not positive
            elif isinstance(formula, (Exists, Forall)) and isinstance(formula, Exists) == positive:
                scope = scope | {variable: f"{variable}'{next(self._numbers)}" for variable in formula.variables}
                formula = formula.body
            elif isinstance(formula, Distinct):
                formula = spelled_out(formula)
            elif isinstance(formula, Atom) and formula.predicate in self._program.unfolded and is_flat(formula):
                variables, body = self._program.definitions[formula.predicate]
                scope = dict(zip(variables, self._arguments(formula.arguments, scope, []), strict=True))
                formula = body
            else:
                return formula, positive, scope

    def _add_goals(self, formula: Formula, positive: bool, scope: Scope, goals: list[Goal]) -> None:
        formula, positive, scope = self._expose(formula, positive, scope)
        if isinstance(formula, (Atom, OneOf)):
            arguments = self._arguments(formula.arguments, scope, goals)
            source, sign = self._source(formula)
            goals.append(Goal(source, arguments, sign == positive))
            return
        junction = junction_of(formula, positive)
        if junction is not None and (junction[0] or len(junction[1]) == 1):
            for part, sign in junction[1]:
                self._add_goals(part, sign, scope, goals)
        else:
            # A universal, or a disjunction of negated atoms, can only test: its negation makes the better view.
            is_test = isinstance(formula, (Exists, Forall)) or bool(
                junction and junction[1] and all(starmap(_is_denial, junction[1]))
            )
            self._divisions += isinstance(formula, (Exists, Forall)) and len(free_variables(formula)) > 1
            goals.append(signed(self._view_goal(formula, positive != is_test, scope), not is_test))

    def _source(self, leaf: Atom | OneOf) -> tuple[Source | None, bool]:
        if isinstance(leaf, OneOf):
            return self._program.table(leaf.rows, len(leaf.arguments)), True
        return (None, True) if leaf.predicate == EQUALITY else self.predicate_view(leaf.predicate)

    def _arguments(self, terms: tuple[Term, ...], scope: Scope, goals: list[Goal]) -> tuple[Argument, ...]:
        """Flatten the terms, adding a goal on its function's table for each application."""
        arguments: list[Argument] = []
        for term in terms:
            if isinstance(term, Application):
                value = f"Value'{next(self._numbers)}"
                row = (*self._arguments(term.arguments, scope, goals), value)
                goals.append(Goal(self._program.functions[term.function], row))
                arguments.append(value)
            else:
                arguments.append(scope.get(term, term) if isinstance(term, str) else term)
        return tuple(arguments)

    def _as_goal(self, formula: Formula, scope: Scope) -> Goal:
        """One goal that is equivalent to the formula, so that it can be used with either sign."""
        positive = True
        while isinstance(formula, Not):
            formula, positive = formula.body, not positive
        if isinstance(formula, (Atom, OneOf)) and is_flat(formula):
            if isinstance(formula, Atom) and formula.predicate in self._program.unfolded:
                head, body = self._program.definitions[formula.predicate]
                if isinstance(body, OneOf) and is_flat(body):
                    formula, scope = body, dict(zip(head, self._arguments(formula.arguments, scope, []), strict=True))
            source, sign = self._source(formula)
            return Goal(source, self._arguments(formula.arguments, scope, []), sign == positive)
        sign = not isinstance(formula, (Forall, Implies))
        return signed(self._view_goal(formula, sign, scope), sign == positive)

    def _view_goal(self, formula: Formula, positive: bool, scope: Scope) -> Goal:
        key = id(formula), positive
        if key not in self._formula_views:
            view = self.VIEW(self._planner, free_variables(formula), lambda: self.bodies(formula, positive))
            self._formula_views[key] = formula, view
        view = self._formula_views[key][1]
        return Goal(view, self._arguments(view.variables, scope, []))


def junction_of(formula: Formula, positive: bool) -> tuple[bool, list[tuple[Formula, bool]]] | None:
    """Whether the formula with this sign is a conjunction or a disjunction, and its parts with their signs."""
    if isinstance(formula, (And, Or)):
        return isinstance(formula, And) == positive, [(part, positive) for part in formula.parts]
    if isinstance(formula, Implies):
        return not positive, [(formula.left, not positive), (formula.right, positive)]
    return None


def _is_denial(formula: Formula, positive: bool) -> bool:
    if isinstance(formula, Not):
        return _is_denial(formula.body, not positive)
    return isinstance(formula, (Atom, OneOf)) and not positive


def is_flat(leaf: Leaf) -> bool:
    return not any(isinstance(argument, Application) for argument in leaf.arguments)


def signed(goal: Goal, positive: bool) -> Goal:
    return Goal(goal.source, goal.arguments, goal.positive == positive)
