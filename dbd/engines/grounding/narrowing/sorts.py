"""Sort inference: argument positions that no variable links have separate ranges.

Without equality and functions, a variable needs only the constants that occur at the positions of its sort. A
model over those extends to all elements: at each position, an element outside the sort behaves like the first one.
"""

from __future__ import annotations

from array import array
from itertools import chain

from dbd.engines.grounding.translation.rules import Rule, variables_of
from dbd.engines.grounding.translation.stages import Assignment, Extensions, Rewritten
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.formulas import FALSE, TRUE, And, Exists, Formula, Not, OneOf, Or, Rows, each_row, equation
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.terms import Constant, Symbol, Variable, numbered_variables
from dbd.logic.traversal import children, free_variables, substitute, with_children

Position = tuple[Symbol, int]
ANYTHING: Position = Symbol("", 0), 0  # the sort of what a guard other than a table looks at
WORTH_LISTING = 50_000  # tuples; a table is easier to read and to check than a formula about sorts


def with_sorts(rules: list[Rule], universe: Universe) -> Rewritten:
    return Rewritten(rules) if universe.graphs else _Sorts(rules, universe)


class _Sorts(Rewritten):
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
        super().__init__([self._narrowed(rule, places) for rule, places in zip(rules, all_places, strict=True)])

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
        if rule.unites:
            self._parent[self._root(places["X"])] = self._root(places["Y"])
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

    def restored(self, predicate: Symbol, after: Extensions, found: Assignment) -> Formula:
        extension = after(predicate)
        extended = extension if extension in (TRUE, FALSE) else self._extended(predicate, extension)
        if extended in (extension, TRUE, FALSE) or len(self._universe.elements) ** predicate.arity > WORTH_LISTING:
            return extended
        variables = numbered_variables(predicate.arity)
        listed = self._universe.database.query(extended, (), variables).rows()
        return OneOf(variables, listed) if listed else FALSE

    def _extended(self, predicate: Symbol, extension: Formula) -> Formula:
        """The extension over all elements, given that within the sorts."""
        columns = enumerate(numbered_variables(predicate.arity))
        ranges = {v: rows for column, v in columns if (rows := self._ranges.get(self._root((predicate, column))))}
        if ranges:
            extension = negation_normal_form(_without_idle_columns(extension, ranges))
        for variable in free_variables(extension):
            if rows := ranges.get(variable):
                stand_in, inside = f"S{variable[1:]}", OneOf((variable,), rows)
                itself, first = equation(stand_in, variable), equation(stand_in, Constant(rows[0]))
                like = Or((And((inside, itself)), And((Not(inside), first))))
                extension = Exists((stand_in,), And((substitute(extension, {variable: stand_in}), like)))
        return extension


def _without_idle_columns(formula: Formula, ranges: dict[Variable, Rows]) -> Formula:
    """The same within the ranges, with no column in which every value of its range goes with the same rows."""
    if not isinstance(formula, OneOf):
        return with_children(formula, [_without_idle_columns(part, ranges) for part in children(formula)])
    arguments, rows = list(formula.arguments), set(each_row(formula.rows, len(formula.arguments)))
    for column in reversed(range(len(arguments))):
        argument = arguments[column]
        if isinstance(argument, str) and (values := set(ranges.get(argument, ()))) and len(values) <= len(rows):
            inside = [row[:column] + row[column + 1 :] for row in rows if row[column] in values]
            if len(inside) == len(others := set(inside)) * len(values):
                rows = others
                del arguments[column]
    if len(arguments) == len(formula.arguments):
        return formula
    if not arguments or not rows:
        return TRUE if rows else FALSE
    return OneOf(tuple(arguments), array("i", chain.from_iterable(sorted(rows))))
