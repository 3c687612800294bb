"""Completing the open predicates, given a pick for each disjunction.

Each instance of a disjunctive rule gets a variable whose value is the conclusion that it picks. Without
recursion, the least model for given picks is a set of views with those variables as parameters, and the problem
has a model exactly if for some picks no constraint is violated:

    ?[V1,..,Vn]: (option1(V1) & .. & optionN(Vn) & ~clash(V1,V2) & ..)

For a map, Vi is the colour of region i and `clash` the complement of the table of colours that may be adjacent.
A view is kept apart for each set of picks that it depends on, so that the join can test a few picks at a time.

Source: Hinrichs and Genesereth, Extensional Reasoning (2007), sections 1 and 4.
"""

from __future__ import annotations

from array import array
from itertools import product
from math import prod

from dbd.datalog.database import Database
from dbd.datalog.program import Program
from dbd.datalog.strata import strong_components
from dbd.engines.grounding.clauses.options import exclusions
from dbd.engines.grounding.translation.functions import matching
from dbd.engines.grounding.translation.rules import Rule
from dbd.logic.formulas import Atom, Formula, Not, OneOf, Row, conjoin, disjoin, each_row
from dbd.logic.hints import NamedTuple
from dbd.logic.terms import Symbol, Term, Variable, numbered_variables, substitute_terms
from dbd.logic.traversal import substitute

Picks = tuple[Variable, ...]


class TooLargeError(Exception):
    """The rules are recursive, a disjunction depends on another, or the query would be too large."""


class Bounds(NamedTuple):
    picks: int
    views: int
    options: int  # of one pick


class Completion:
    """`query` is true in `database` exactly if the rules have a model. `combinations` counts the ways to pick."""

    def __init__(self, rules: list[Rule], database: Database, bounds: Bounds) -> None:
        self.database = database
        self.combinations = 1.0
        self._program: Program = database.program
        self._constraints = [rule for rule in rules if not rule.conclusions]
        self._bounds = bounds
        self._views_left = bounds.views
        self._options: list[Formula] = []
        self._cases: dict[Symbol, dict[Picks, list[Formula]]] = {}
        self._views: dict[Symbol, dict[Picks, Symbol]] = {}
        needs: dict[Rule | Symbol, list[Rule | Symbol]] = {}
        for rule in rules:
            needs[rule] = [atom.predicate for atom in rule.premises]
            for atom in rule.conclusions:
                needs.setdefault(atom.predicate, []).append(rule)
        components = list(strong_components(needs))
        if any(len(component) > 1 for component in components):
            raise TooLargeError
        clashes: list[Formula] = []
        for (node,) in components:
            if isinstance(node, Symbol):
                self._define(node)
            elif not node.conclusions:
                clashes += [matching(picks, picks, body) for picks, body in self._bodies(node)]
            elif node.is_horn:
                for picks, body in self._bodies(node):
                    self._add_case(node.conclusions[0], picks, body)
            else:
                self._add_disjunctions(node)
        self.query = conjoin([*self._options, *map(Not, clashes)])

    def _bodies(self, rule: Rule) -> list[tuple[Picks, Formula]]:
        """The rule's body, once for each way to take a view for each premise."""
        views = [self._views[atom.predicate].items() for atom in rule.premises]
        self._views_left -= prod(map(len, views))
        if self._views_left < 0:
            raise TooLargeError
        bodies = []
        for chosen in product(*views):
            atoms = [Atom(view, a.arguments + picks) for a, (picks, view) in zip(rule.premises, chosen, strict=True)]
            bodies.append((tuple(sorted({p for picks, _ in chosen for p in picks})), conjoin([*rule.guards, *atoms])))
        return bodies

    def _add_case(self, conclusion: Atom, picks: Picks, body: Formula) -> None:
        head = numbered_variables(conclusion.predicate.arity, "Head'")
        case = matching(conclusion.arguments + picks, head + picks, body)
        self._cases.setdefault(conclusion.predicate, {}).setdefault(picks, []).append(case)

    def _define(self, predicate: Symbol) -> None:
        self._views[predicate] = {}
        for picks, cases in self._cases.get(predicate, {}).items():
            variables = numbered_variables(predicate.arity, "Head'") + picks
            view = self._views[predicate][picks] = Symbol(f"?view {len(self._program.definitions)}", len(variables))
            self._program.define(view, variables, disjoin(cases))

    def _add_disjunctions(self, rule: Rule) -> None:
        bodies = self._bodies(rule)
        if any(picks for picks, _ in bodies):
            raise TooLargeError
        variables = rule.variables
        narrowed = [guard for guard, _ in exclusions(rule, self._constraints, lambda _: None)] if rule.chosen else []
        for row in self._rows(disjoin(body for _, body in bodies), variables, self._bounds.picks - len(self._options)):
            values: dict[Variable, Term] = dict(zip(variables, row, strict=True))
            is_option = substitute(conjoin([*rule.option_guards, *narrowed]), values)
            witnesses = self._rows(is_option, list(rule.chosen), self._bounds.options)
            instances = [values | dict(zip(rule.chosen, witness, strict=True)) for witness in witnesses]
            self._add_pick(
                [Atom(a.predicate, substitute_terms(a.arguments, i)) for i in instances for a in rule.conclusions]
            )

    def _rows(self, formula: Formula, variables: list[Variable], most: int) -> list[Row]:
        query = self.database.query(formula, (), variables)
        rows: list[Row] = [()] if not variables and query.holds() else []
        if variables:
            rows += each_row(query.rows(limit=most + 1), len(variables))
        if len(rows) > most:
            raise TooLargeError
        return rows

    def _add_pick(self, atoms: list[Atom]) -> None:
        """The options are numbered from 0. Only tables bind a pick, so the numbers need not be elements."""
        pick = f"Pick'{len(self._options)}"
        self._options.append(OneOf((pick,), array("i", range(len(atoms)))))
        self.combinations = min(self.combinations * len(atoms), 1e100)
        tables: dict[Symbol, array[int]] = {}
        for number, atom in enumerate(atoms):
            tables.setdefault(atom.predicate, array("i")).extend(
                [*(a for a in atom.arguments if isinstance(a, int)), number]
            )
        for predicate, rows in tables.items():
            variables = numbered_variables(predicate.arity)
            self._add_case(Atom(predicate, variables), (pick,), OneOf((*variables, pick), rows))
