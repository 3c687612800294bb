"""Typed queries with arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial

from dbd.datalog._relation import Relation
from dbd.datalog.database import Query
from dbd.datalog.goals import Goal, Source
from dbd.datalog.numbers.builtins import Lookup, UnboundError
from dbd.datalog.numbers.planning import NumberPlanner
from dbd.datalog.numbers.stock import Stock
from dbd.datalog.numbers.translation import NumberProgram, NumberTranslator
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import Formula, Rows
from dbd.logic.terms import Symbol, Term, Variable, numbered_variables


def _domain(closures: Mapping[str, Rows], sort: str) -> Source | None:
    rows = closures.get(sort)
    return None if rows is None else Source(Relation(1, rows))


class NumberDatabase:
    """`closures` has the elements of some sorts. A query's value does not depend on what else the others hold.

    One whose value would raises UnboundError, and one that needs a value that is left open UnspecifiedError.
    """

    def __init__(
        self, stock: Stock, closures: Mapping[str, Rows], sort_of: Callable[[Term], str], deadline: Deadline
    ) -> None:
        self.program = NumberProgram(stock)
        self.planner = NumberPlanner(stock, cache(partial(_domain, closures)), deadline)
        self.translator = NumberTranslator(self.program, self.planner, sort_of)

    def add_function(self, function: Symbol, graph: Rows, tuples: int | None) -> bool:
        """The function has so many tuples of arguments, if they are known. False if the graph gives one two values."""
        table, keys = self.program.table(graph, function.arity + 1), Relation(function.arity)
        variables = numbered_variables(function.arity + 1)
        self.planner.plan([Goal(table, variables)], (), [(keys, variables[:-1])]).run()
        if len(keys) < len(table.relation):
            return False
        if len(keys) == tuples:
            self.program.functions[function] = table
        else:
            self.program.lookups[function] = Lookup(function, table, keys)
        return True

    def query(self, formula: Formula, inputs: Sequence[Variable] = (), outputs: Sequence[Variable] = ()) -> Query:
        """Free variables that are neither inputs nor outputs are existential."""
        return Query(self.planner, self.translator.bodies(formula), inputs, outputs)

    def holds(self, sentence: Formula) -> bool:
        return any(Query(self.planner, [body], (), ()).holds() for body in self.translator.bodies(sentence))

    def obstacle(
        self, formula: Formula, inputs: Sequence[Variable], outputs: Sequence[Variable]
    ) -> UnboundError | None:
        """Why there can be no such query, if there cannot."""
        try:
            for body in self.translator.bodies(formula):
                self.planner.order(body, inputs, outputs)
        except UnboundError as error:
            return error
        return None
