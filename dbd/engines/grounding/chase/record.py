"""What a chase keeps for a proof: which rules fill each relation, and when."""

from __future__ import annotations

from dbd.datalog._relation import Relation
from dbd.datalog.goals import Goal, Head
from dbd.datalog.journal import Journal
from dbd.engines.grounding.translation.rules import Rule
from dbd.logic.formulas import OneOf
from dbd.logic.hints import NamedTuple
from dbd.logic.terms import Symbol, Variable


class Firing(NamedTuple):
    rule: Rule
    head: Head
    body: list[Goal]


class Record:
    """`inventions` has, by the relation of what was made, the rule, what it wanted, and its frontier."""

    def __init__(self) -> None:
        self.journal = Journal()
        self.firings: dict[Relation, list[Firing]] = {}
        self.predicates: dict[Relation, Symbol] = {}
        self.tables: dict[Relation, tuple[OneOf, int]] = {}  # copies of guards, each with its size before any merge
        self.inventions: dict[Relation, tuple[Rule, Relation, tuple[Variable, ...]]] = {}
        self.unions: dict[Relation, bool] = {}  # whether the rows have keys
