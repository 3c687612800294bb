"""Facts and the slots that hold them. Tables of the input stay in arrays until a path reaches one of their frames."""

from __future__ import annotations

from collections.abc import Iterator

from dbd.analysis.clausify.clause import Literal
from dbd.datalog.database import Database, Query
from dbd.engines.access.rules import Rule, conjoined_literals
from dbd.logic.formulas import And, OneOf, each_row
from dbd.logic.hints import NamedTuple, TypeAlias
from dbd.logic.problem import Facts
from dbd.logic.terms import Substitution, Symbol, Term

Arguments: TypeAlias = tuple[Term, ...]
SignedRelation: TypeAlias = tuple[bool, Symbol]


class Fact:
    """A ground literal and why it is believed. Without a reason it is in a table, or it is an assumption."""

    __slots__ = ("literal", "reason")

    def __init__(self, literal: Literal, reason: Reader | Reductio | None = None) -> None:
        self.literal = literal
        self.reason = reason


class Reader(NamedTuple):
    """A rule that has followed its path as far as `premises`."""

    rule: Rule
    values: Substitution
    premises: tuple[Fact, ...] = ()


class Reductio(NamedTuple):
    """The `assumption` led to the two contrary `premises`."""

    assumption: Fact
    premises: tuple[Fact, Fact]


class Slot:
    """The facts of one signed relation at one frame, and the readers that wait for one fact, or under None for any."""

    __slots__ = ("facts", "readers")

    def __init__(self) -> None:
        self.facts: dict[Arguments, Fact] = {}
        self.readers: dict[Arguments | None, list[Reader]] = {}


class Slots:
    """`tables` has the blocks of ground facts for each relation."""

    def __init__(self, blocks: list[Facts], database: Database) -> None:
        self.tables: dict[SignedRelation, list[Facts]] = {}
        self._database = database
        self._slots: dict[SignedRelation, dict[Arguments, Slot]] = {}
        self._queries: dict[Facts, Query] = {}
        for block in blocks:
            for literal in conjoined_literals(block.pattern) or ():
                self.tables.setdefault(literal[:2], []).append(block)

    def of(self, literal: Literal) -> Slot:
        """The slot for the literal, whose frame is a name."""
        relation, frame = literal[:2], literal.arguments[:1]
        slots = self._slots.setdefault(relation, {})
        if frame not in slots:
            slot = Slot()
            for block in self.tables.get(relation, ()):
                rows = self._query(block).rows([name for name in frame if isinstance(name, int)])
                slot.facts.update({row: Fact(Literal(*relation, row)) for row in each_row(rows, len(block.variables))})
            slots[frame] = slot
        return slots[frame]

    def find(self, literal: Literal) -> Fact | None:
        return self.of(literal).facts.get(literal.arguments)

    def is_in_use(self, relation: SignedRelation) -> bool:
        return relation in self._slots

    def all_facts(self, relation: SignedRelation) -> list[Fact]:
        for block in self.tables.get(relation, ()):
            for row in each_row(block.rows, len(block.variables)):
                self.of(Literal(*relation, row))
        return [fact for slot in self._slots.get(relation, {}).values() for fact in slot.facts.values()]

    def contrary_rows(self) -> Iterator[tuple[Fact, Fact]]:
        """Some facts that the tables list with both signs, if there are any."""
        for (positive, predicate), blocks in self.tables.items():
            for denied in self.tables.get((False, predicate), ()) if positive else ():
                for block in blocks:
                    both = And((OneOf(block.variables, block.rows), OneOf(block.variables, denied.rows)))
                    for row in each_row(self._database.query(both, (), block.variables).rows(limit=1), predicate.arity):
                        true, false = (self.of(Literal(sign, predicate, row)).facts[row] for sign in (True, False))
                        yield true, false

    def _query(self, block: Facts) -> Query:
        if block not in self._queries:
            table = OneOf(block.variables, block.rows)
            self._queries[block] = self._database.query(table, block.variables[:1], block.variables)
        return self._queries[block]
