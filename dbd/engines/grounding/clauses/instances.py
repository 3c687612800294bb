"""Where the joins put the instances of a rule."""

from __future__ import annotations

from dbd.datalog._relation import Relation
from dbd.datalog.goals import Goal
from dbd.engines.grounding.translation.rules import Rule, variables_of
from dbd.logic.formulas import Atom
from dbd.logic.terms import Variable


class Instances:
    """An instance gives values to `variables`, and its clause has the `literals`. `goals` must hold of it.

    `rows` holds values for `columns`: the instances, or the members or edges of the rule's constraint.
    For a choice, `options` extend those rows; `excluders` are the constraints that narrowed the `option_guards`.
    """

    def __init__(
        self,
        rule: Rule,
        literals: list[tuple[bool, Atom]],
        variables: list[Variable],
        goals: list[Goal],
    ) -> None:
        self.rule = rule
        self.literals = literals
        self.columns = self.variables = tuple(variables)
        self.goals = goals
        self.option_guards = list(rule.option_guards)
        self.excluders: list[Rule] = []
        self.options = Relation(len(variables) + len(rule.chosen)) if rule.chosen else None
        if rule.constraint:
            self.columns = rule.constraint.columns
        # A join that projects no variable away repeats no row, and need not check.
        joined = {variable for goal in goals for variable in goal.variables}.union(variables_of(rule.premises))
        may_repeat = rule.chosen or rule.constraint or not variables or not joined.issubset(variables)
        self.rows = Relation(len(self.columns), bag=not may_repeat)

    @property
    def overflowed(self) -> bool:
        return len(self.rows) >= self.rows.limit
