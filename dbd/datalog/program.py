"""Nonrecursive definitions and the tables under them, apart from any one domain."""

from __future__ import annotations

from dbd.datalog._relation import Relation
from dbd.datalog.goals import Source
from dbd.datalog.guards import Guards, find_guards
from dbd.logic.accounts import Account
from dbd.logic.formulas import Atom, Exists, Forall, Formula, Rows
from dbd.logic.terms import Symbol, Variable
from dbd.logic.traversal import LEAVES, children

# Unfolding lets a query see through a definition, so that `~p(X,Y)` with `p(X,Y) <=> a(X) & b(Y)` is two scans and
# no product. These bounds, in leaves, keep towers of definitions from growing exponentially.
UNFOLD_PLAIN = 8
UNFOLD_UNSAFE = 64

Tables = dict[tuple[int, int], tuple[Rows, Source]]
"""By the id and the width of an array."""


class Program:
    def __init__(self) -> None:
        self.definitions: dict[Symbol, tuple[tuple[Variable, ...], Formula]] = {}
        self.accounts: dict[Symbol, Account] = {}
        self.functions: dict[Symbol, Source] = {}
        self.unfolded: dict[Symbol, int] = {}  # the predicates that get no view, with the size of their bodies
        self._guards: dict[Symbol, tuple[tuple[Variable, ...], Guards]] = {}
        self.tables: Tables = {}

    def define(self, predicate: Symbol, variables: tuple[Variable, ...], body: Formula) -> None:
        """`body` may use the predicates defined so far; its free variables are among the distinct `variables`."""
        guards = self.guards(body)
        self.definitions[predicate] = variables, body
        self._guards[predicate] = variables, guards
        is_safe = guards.confines(variables, True) or guards.confines(variables, False)
        size = self._size(body, UNFOLD_PLAIN if is_safe else UNFOLD_UNSAFE, quantifiers=not is_safe)
        if size is not None:
            self.unfolded[predicate] = size

    def _size(self, formula: Formula, most: int, quantifiers: bool) -> int | None:
        size, pending = 0, [formula]
        while pending and size <= most:
            formula = pending.pop()
            if isinstance(formula, LEAVES):
                size += self.unfolded.get(formula.predicate, 1) if isinstance(formula, Atom) else 1
            elif isinstance(formula, (Exists, Forall)) and not quantifiers:
                return None
            pending.extend(children(formula))
        return max(size, 1) if size <= most else None

    def guards(self, formula: Formula) -> Guards:
        return find_guards(formula, self._guards)

    def guards_of(self, predicate: Symbol) -> Guards:
        """The guards of the predicate's body."""
        return self._guards[predicate][1]

    def table(self, rows: Rows, width: int) -> Source:
        """The one source for this array."""
        key = id(rows), width
        if key not in self.tables:
            self.tables[key] = rows, Source(Relation(width, rows))
        return self.tables[key][1]
