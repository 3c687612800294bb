"""Rules: clauses without function symbols, with what can be evaluated set apart from what is open."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from dbd.datalog.goals import Argument
from dbd.engines.grounding.translation.constraints import Constraint
from dbd.logic.accounts import Account
from dbd.logic.derivation import Step
from dbd.logic.formulas import Atom, Formula, OneOf
from dbd.logic.hints import cast
from dbd.logic.problem import Facts
from dbd.logic.terms import EQUALITY, Symbol, Variable
from dbd.logic.traversal import free_variables


class Rule:
    """For all variables: if the `guards`, which the database evaluates, and the `premises` hold, so does a conclusion.

    A choice has one conclusion, which holds for some values of the `chosen` variables that satisfy `option_guards`.
    `filters` are atoms of the grounder's own that spare it irrelevant instances. `justify` derives a sentence that
    the rule follows from; a rule that stands for `facts` has their table as its first guard.

    A `constraint` says at least what the rule does, and is ground in its place. A rule that `unites` concludes a
    leader for each element of the classes that its premise links, and one that `invents` a new element for each row.
    One that `is_lazy` is only ever checked against models, and all that one that `is_whole` concludes is in demand.

    One that stands for many `members` has a guard over `Cell` variables with a row for each, unless they are all alike.
    """

    __slots__ = (
        "account",
        "chosen",
        "conclusions",
        "constraint",
        "facts",
        "filters",
        "guards",
        "invents",
        "is_lazy",
        "is_whole",
        "justify",
        "members",
        "option_guards",
        "premises",
        "unites",
    )

    def __init__(
        self,
        guards: list[Formula],
        premises: list[Atom],
        conclusions: list[Atom],
        justify: Callable[[], Step] | None = None,
    ) -> None:
        self.guards = guards
        self.premises = premises
        self.conclusions = conclusions
        self.justify = justify
        self.account: Account | None = None
        self.chosen: tuple[Variable, ...] = ()
        self.option_guards: list[Formula] = []
        self.filters: list[Atom] = []
        self.members: list[Rule] = []
        self.facts: Facts | None = None
        self.constraint: Constraint | None = None
        self.unites = self.invents = self.is_lazy = self.is_whole = False

    def changed(self, **fields: object) -> Rule:
        rule = Rule.__new__(Rule)
        for name in Rule.__slots__:
            setattr(rule, name, fields.get(name, getattr(self, name)))
        return rule

    def helper(self, guards: list[Formula], premises: list[Atom], conclusions: list[Atom]) -> Rule:
        """A plain rule, whose work is booked like this one's."""
        rule = Rule(guards, premises, conclusions)
        rule.account = self.account
        return rule

    @property
    def is_horn(self) -> bool:
        return len(self.conclusions) < 2 and not self.chosen

    @property
    def variables(self) -> list[Variable]:
        """The universal variables."""
        found = variables_of([*self.guards, *self.premises, *self.conclusions, *self.option_guards])
        return [variable for variable in found if variable not in self.chosen]

    @property
    def unbound_variables(self) -> list[Variable]:
        """The universal variables that no table or premise confines."""
        bound = variables_of([*filter(is_table, self.guards), *self.premises])
        return [variable for variable in self.variables if variable not in bound]


def variables_of(formulas: Iterable[Formula]) -> dict[Variable, None]:
    return {variable: None for formula in formulas for variable in free_variables(formula)}


def is_table(guard: Formula) -> bool:
    return isinstance(guard, OneOf) or (isinstance(guard, Atom) and guard.predicate != EQUALITY)


def row_of(atom: Atom) -> tuple[Argument, ...]:
    """The arguments of an atom of a rule, which has no applications."""
    return cast("tuple[Argument, ...]", atom.arguments)


def by_conclusion(rules: list[Rule]) -> dict[Symbol, list[Rule]]:
    concluded: dict[Symbol, list[Rule]] = {}
    for rule in rules:
        for atom in rule.conclusions:
            concluded.setdefault(atom.predicate, []).append(rule)
    return concluded


def by_premise(rules: list[Rule]) -> dict[Symbol, list[Rule]]:
    reading: dict[Symbol, list[Rule]] = {}
    for rule in rules:
        for predicate in {atom.predicate: None for atom in rule.premises + rule.filters}:
            reading.setdefault(predicate, []).append(rule)
    return reading
