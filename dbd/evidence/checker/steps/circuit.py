"""Formulas in a shared normal form, where many that mean the same are the same number.

A node is an atom, a table, a conjunction, an equivalence or a universal quantifier; a negative number is the negation
of a node. Conjunctions are flat sets, quantifiers are pushed inwards, and a bound variable is named after the height of
its quantifier. Every rewriting here keeps the meaning in every structure in which distinct objects differ.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from enum import Enum
from typing import TypeAlias

from dbd.evidence.checker.steps.tables import Table, Tables
from dbd.evidence.checker.steps.terms import Terms, replaced
from dbd.logic._names import Names
from dbd.logic.terms import EQUALITY, Symbol, Term, Variable, substitute_terms, term_variables

Ref: TypeAlias = int
"""A node's number, or minus that for its negation."""

TOP: Ref = 1
BOTTOM: Ref = -1


class Kind(Enum):
    ATOM = "atom"
    TABLE = "table"
    AND = "and"
    IFF = "iff"
    FORALL = "forall"


class Node:
    """`label` is an atom's predicate, a table's rows or a quantifier's variable."""

    __slots__ = ("arguments", "free", "height", "kind", "label", "parts")

    def __init__(self, kind: Kind, label: Symbol | Table | Variable | None, arguments: Terms, parts: tuple[Ref, ...]):
        self.kind = kind
        self.label = label
        self.arguments = arguments
        self.parts = parts
        self.free: frozenset[Variable] = frozenset()
        self.height = 0


class Circuit:
    """Negative constants are the checker's own."""

    def __init__(self, names: Names) -> None:
        self.tables = Tables(names)
        self._names = names
        self._nodes = [Node(Kind.AND, None, (), ())] * 2
        self._numbers: dict[object, Ref] = {}
        self._quantified: dict[tuple[Variable, Ref], Ref] = {}

    def __getitem__(self, ref: Ref) -> Node:
        return self._nodes[abs(ref)]

    def is_object(self, term: Term) -> bool:
        return isinstance(term, int) and term >= 0 and self._names.is_distinct_object(term)

    def _node(
        self, kind: Kind, label: Symbol | Table | Variable | None, arguments: Terms, parts: tuple[Ref, ...]
    ) -> Ref:
        key = label, arguments, parts
        ref = self._numbers.get(key)
        if ref is None:
            node = Node(kind, label, arguments, parts)
            if parts:
                inner = [self._nodes[abs(part)] for part in parts]
                node.free = frozenset().union(*[part.free for part in inner])
                node.height = max([part.height for part in inner])
                if kind is Kind.FORALL:
                    node.free, node.height = node.free - {label}, int(str(label)[1:])
            else:
                node.free = frozenset(term_variables(arguments))
            ref = self._numbers[key] = len(self._nodes)
            self._nodes.append(node)
        return ref

    def atom(self, predicate: Symbol, arguments: Terms) -> Ref:
        if predicate == EQUALITY:
            left, right = arguments
            if left == right:
                return TOP
            if self.is_object(left) and self.is_object(right):
                return BOTTOM
            if mirrored := self._numbers.get((predicate, (right, left), ())):
                return mirrored
        return self._node(Kind.ATOM, predicate, arguments, ())

    def equation(self, left: Term, right: Term) -> Ref:
        return self.atom(EQUALITY, (left, right))

    def table(self, arguments: Terms, table: Table) -> Ref:
        """The arguments equal one of the rows."""
        if arguments in table.members:
            return TOP
        for column, argument in enumerate(arguments):
            if self.is_object(argument) and (rest := self.tables.select(table, column, argument)) is not None:
                return self.table(arguments[:column] + arguments[column + 1 :], rest)
        if len(table.rows) < 2:
            return self.spelled_out(arguments, table)
        return self._node(Kind.TABLE, table, arguments, ())

    def spelled_out(self, arguments: Terms, table: Table) -> Ref:
        return self.any_of([self.all_of(map(self.equation, arguments, row)) for row in table.rows])

    def conjuncts(self, ref: Ref) -> tuple[Ref, ...]:
        return self._nodes[ref].parts if ref > 0 and self._nodes[ref].kind is Kind.AND else (ref,)

    def all_of(self, refs: Iterable[Ref]) -> Ref:
        parts: set[Ref] = set()
        for ref in refs:
            parts.update(self.conjuncts(ref))
        if BOTTOM in parts or any(-part in parts for part in parts):
            return BOTTOM
        if len(parts) < 2:
            return parts.pop() if parts else TOP
        return self._node(Kind.AND, None, (), tuple(sorted(parts)))

    def any_of(self, refs: Iterable[Ref]) -> Ref:
        return -self.all_of([-ref for ref in refs])

    def iff(self, left: Ref, right: Ref) -> Ref:
        sign = 1 if (left > 0) == (right > 0) else -1
        left, right = sorted((abs(left), abs(right)))
        if left in (TOP, right):
            return sign * (TOP if left == right else right)
        return sign * self._node(Kind.IFF, "<=>", (), (left, right))

    def forall(self, variable: Variable, body: Ref) -> Ref:
        if variable not in self[body].free:
            return body
        if (variable, body) not in self._quantified:
            self._quantified[variable, body] = self._pushed(variable, body)
        return self._quantified[variable, body]

    def _pushed(self, variable: Variable, body: Ref) -> Ref:
        if body > 0 and self[body].kind is Kind.AND:
            return self.all_of([self.forall(variable, part) for part in self[body].parts])
        denied = self.conjuncts(-body)
        for part in denied:
            value = self._value_of(variable, part)
            if value is not None:  # ![X]: (X != t | F) is F with t for X
                return self.substitute(body, variable, value)
        inside = [-part for part in denied if variable in self[part].free]
        if len(inside) < len(denied):
            outside = [-part for part in denied if variable not in self[part].free]
            return self.any_of([*outside, self.forall(variable, self.any_of(inside))])
        name = f"#{self[body].height + 1}"
        return self._node(Kind.FORALL, name, (), (self.substitute(body, variable, name),))

    def _value_of(self, variable: Variable, ref: Ref) -> Term | None:
        node = self[ref]
        if ref > 0 and node.label == EQUALITY and variable in node.arguments:
            other = node.arguments[node.arguments[0] == variable]
            if variable not in term_variables((other,)):
                return other
        return None

    def instance(self, quantifier: Ref, term: Term) -> Ref:
        """The body of a universal node, for a ground term."""
        node = self[quantifier]
        assert isinstance(node.label, str)
        return self.substitute(node.parts[0], node.label, term)

    def substitute(self, ref: Ref, variable: Variable, term: Term) -> Ref:
        """Nothing is captured: a variable that is bound further out has a greater height than any bound in here."""
        if term == variable:
            return ref
        substitution = {variable: term}
        return self._rebuilt(ref, lambda terms: substitute_terms(terms, substitution), variable, {})

    def rewrite(self, ref: Ref, replacements: dict[Term, Term]) -> Ref:
        """Replace ground terms by ground terms."""
        return self._rebuilt(ref, lambda terms: replaced(terms, replacements), None, {})

    def _rebuilt(self, ref: Ref, change: Callable[[Terms], Terms], only: Variable | None, done: dict[Ref, Ref]) -> Ref:
        number = abs(ref)
        node = self._nodes[number]
        if only is not None and only not in node.free:
            return ref
        if number not in done:
            if isinstance(node.label, Symbol):
                done[number] = self.atom(node.label, change(node.arguments))
            elif isinstance(node.label, Table):
                done[number] = self.table(change(node.arguments), node.label)
            else:
                done[number] = self._joined(node, [self._rebuilt(part, change, only, done) for part in node.parts])
        return done[number] if ref > 0 else -done[number]

    def _joined(self, like: Node, parts: list[Ref]) -> Ref:
        if like.kind is Kind.AND:
            return self.all_of(parts)
        if like.kind is Kind.IFF:
            return self.iff(*parts)
        assert isinstance(like.label, str)
        return self.forall(like.label, parts[0])
