"""Sort inference: argument positions that no variable links have separate ranges.

Without equality and functions, a variable needs only the constants that occur at the positions of its sort. A
model over those extends to all elements: at each position, an element outside the sort behaves like the first one.
"""

from __future__ import annotations

from array import array

from dbd.grounding.rules import Rule, variables_of
from dbd.grounding.universe import Universe
from dbd.logic.formulas import And, Exists, Formula, Not, OneOf, Or, Rows, equation
from dbd.logic.terms import Constant, Symbol, numbered_variables
from dbd.logic.traversal import substitute

Position = tuple[Symbol, int]
ANYTHING: Position = Symbol("", 0), 0  # the sort of what a guard other than a table looks at


class Sorts:
    def __init__(self, rules: list[Rule], universe: Universe) -> None:
        self._universe = universe
        self._parent: dict[Position, Position] = {}
        self._cells: list[tuple[Position, Rows]] = []
        self._ranges: dict[Position, Rows] = {}
        all_places = [self._link(rule) for rule in rules]
        wanted = {self._root(p[v]) for rule, p in zip(rules, all_places, strict=True) for v in rule.unbound_variables}
        members: dict[Position, dict[int, None]] = {sort: {} for sort in wanted - {self._root(ANYTHING)}}
        for position, cells in self._cells if members else ():
            if self._root(position) in members:
                members[self._root(position)].update(dict.fromkeys(cells))
        for sort, constants in members.items():
            if len(constants) < len(universe.elements):
                self._ranges[sort] = array("i", constants) or universe.elements[:1]
        self.rules = [self._narrowed(rule, places) for rule, places in zip(rules, all_places, strict=True)]

    def _root(self, position: Position) -> Position:
        while (parent := self._parent.get(position, position)) != position:
            self._parent[position] = self._parent.get(parent, parent)
            position = parent
        return position

    def _link(self, rule: Rule) -> dict[str, Position]:
        """Merge the sorts of the positions that share a variable; return a position for each variable."""
        others = [guard for guard in rule.guards if not isinstance(guard, OneOf)]
        places = dict.fromkeys([*variables_of(others + rule.option_guards), *rule.chosen], ANYTHING)
        for atom in rule.premises + rule.conclusions:
            for column, argument in enumerate(atom.arguments):
                position = atom.predicate, column
                if isinstance(argument, str):
                    self._parent[self._root(position)] = self._root(places.setdefault(argument, position))
                elif isinstance(argument, int):
                    self._cells.append((position, array("i", [argument])))
        for table in rule.guards:
            if isinstance(table, OneOf):
                width = len(table.arguments)
                columns = [(i, a) for i, a in enumerate(table.arguments) if isinstance(a, str) and a in places]
                self._cells += [(places[variable], table.rows[i::width]) for i, variable in columns]
        return places

    def _narrowed(self, rule: Rule, places: dict[str, Position]) -> Rule:
        ranges = [(v, self._ranges.get(self._root(places[v]))) for v in rule.unbound_variables if self._ranges]
        tables = [OneOf((variable,), rows) for variable, rows in ranges if rows]
        return rule.changed(guards=[*rule.guards, *tables]) if tables else rule

    def extended(self, predicate: Symbol, extension: Formula) -> Formula:
        """The extension over all elements, given that within the sorts."""
        for column, variable in enumerate(numbered_variables(predicate.arity)):
            if rows := self._ranges.get(self._root((predicate, column))):
                stand_in, inside = f"S{column}", OneOf((variable,), rows)
                itself, first = equation(stand_in, variable), equation(stand_in, Constant(rows[0]))
                like = Or((And((inside, itself)), And((Not(inside), first))))
                extension = Exists((stand_in,), And((substitute(extension, {variable: stand_in}), like)))
        return extension
