"""Models of problems with numbers."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Mapping

from dbd.analysis.numbers.theory import NumberTheory
from dbd.analysis.sorts.sorting import typed_variables
from dbd.datalog.numbers.database import NumberDatabase
from dbd.logic.arithmetic import NUMBERS, Number
from dbd.logic.caching import cached_property
from dbd.logic.compounds import Conditional, content, holding
from dbd.logic.formulas import FALSE, TRUE, Atom, Formula, OneOf, Rows, equation
from dbd.logic.structure import Structure
from dbd.logic.terms import Application, Constant, Symbol, Term, numbered_variables
from dbd.logic.traversal import Vocabulary


class Valuation:
    """Values for the symbols that a theory leaves open. Each sort but the numbers is its names and the `unnamed`.

    `predicates` says when each holds of its `variables`; one that is left out is false. `functions` has graphs, in
    rows that end in the value. Other arguments have the function's `default`.
    """

    def __init__(self, theory: NumberTheory) -> None:
        self.theory = theory
        self.predicates: dict[Symbol, Formula] = {}
        self.functions: dict[Symbol, Rows] = dict(theory.graphs)
        self.defaults: dict[Symbol, Constant] = {}
        self.unnamed: dict[str, list[Constant]] = {}
        self._spare: dict[tuple[str, object], Constant] = {}

    def variables(self, symbol: Symbol) -> tuple[str, ...]:
        return typed_variables(self.theory.sorts.arguments(symbol))

    def set_predicate(self, predicate: Symbol, rows: Rows, is_ever_true: bool) -> None:
        table = OneOf(self.variables(predicate), rows) if predicate.arity else TRUE
        self.predicates[predicate] = table if is_ever_true else FALSE

    def element(self, sort: str, key: object) -> Constant:
        """An unnamed element: the same one for the same key."""
        if (sort, key) not in self._spare:
            self._spare[sort, key] = self.theory.spare(sort, len(self.unnamed.setdefault(sort, [])))
            self.unnamed[sort].append(self._spare[sort, key])
        return self._spare[sort, key]

    def elements(self, sort: str) -> Rows:
        names = self.theory.names_of(sort)
        if not names and sort not in self.unnamed:
            self.element(sort, None)
        return names + array("i", self.unnamed.get(sort, ()))

    def default(self, function: Symbol) -> Constant:
        if function not in self.defaults:
            sort = self.theory.sorts.result(function.name)
            self.defaults[function] = (
                self.theory.numerals.constant(0, sort) if sort in NUMBERS else Constant(self.elements(sort)[0])
            )
        return self.defaults[function]

    # Asking it questions

    @cached_property
    def _database(self) -> NumberDatabase:
        theory, own = self.theory, self.theory.database
        database = NumberDatabase(theory.stock, _Sorts(self), theory.sorts.of, own.planner.clock.deadline)
        database.program.definitions |= own.program.definitions
        database.program.unfolded |= own.program.unfolded
        database.program.functions |= own.program.functions
        database.program.compounds |= theory.compounds
        self._ready: set[Symbol] = set()
        return database

    def database(self, formulas: Iterable[Formula]) -> NumberDatabase:
        """The model, with the symbols of these formulas of the theory. The valuation may not change afterwards."""
        database, pending = self._database, list(formulas)
        program = database.program
        while pending:
            vocabulary = Vocabulary([pending.pop()])
            for symbol in [s for s in (*vocabulary.predicates, *vocabulary.functions) if s not in self._ready]:
                self._ready.add(symbol)
                if symbol in program.definitions:
                    pending.append(program.definitions[symbol][1])
                elif symbol in program.compounds:
                    pending.append(content(program.compounds[symbol]))
                elif symbol.name[0] == "$" or symbol in program.functions:
                    continue
                elif symbol in vocabulary.predicates:
                    program.define(symbol, self.variables(symbol), self.predicates.get(symbol, FALSE))
                else:
                    self._add_function(symbol)
        return database

    def _add_function(self, function: Symbol) -> None:
        database, graph, variables = self._database, self.functions.get(function), self.variables(function)
        if not graph or not variables:
            value = Constant(graph[0]) if graph else self.default(function)
            database.program.compounds[function] = Conditional(variables, TRUE, value, value)
            return
        listed = self.theory.sorts.declare("listed", variables, self.theory.sorts.result(function.name))
        database.add_function(listed.function, graph, None)
        keys = OneOf(variables, database.program.lookups[listed.function].keys.rows())
        database.program.compounds[function] = Conditional(variables, keys, listed, self.default(function))

    def holds(self, sentence: Formula) -> bool:
        return self.database([sentence]).holds(sentence)

    def value(self, term: Term) -> Number:
        return self.theory.numerals.number(self.constant(term))

    def constant(self, term: Term) -> int:
        result = f"Result':{self.theory.sorts.of(term)}"
        (constant,) = self.database([holding(term)]).query(equation(result, term), (), (result,)).rows()
        return constant

    def structure(self, predicates: Iterable[Symbol], functions: Iterable[Symbol], constants: range) -> Structure:
        """Of a problem of one sort. Its elements are constants of the theory's names."""
        theory, structure = self.theory, Structure(self.elements("$i"))

        def rows(formula: Formula, variables: tuple[str, ...]) -> Rows:
            prepared = theory.prepared(formula)
            return self.database([prepared]).query(prepared, (), variables).rows()

        for symbol in predicates:
            atom = Atom(symbol, variables := numbered_variables(symbol.arity))
            table = OneOf(variables, rows(atom, variables)) if variables else TRUE
            structure.predicates[symbol] = table if self.holds(theory.prepared(atom)) else FALSE
        for symbol in functions:
            variables = numbered_variables(symbol.arity + 1)
            structure.functions[symbol] = rows(equation(Application(symbol, variables[:-1]), variables[-1]), variables)
        for constant in theory.constants.unknowns.intersection(constants):
            structure.constants[constant] = Constant(rows(equation(constant, "X0"), ("X0",))[0])
        return structure


class _Sorts(Mapping[str, "Rows"]):
    """Every sort but the numbers is closed. Its elements are listed when a query first ranges over them."""

    def __init__(self, valuation: Valuation) -> None:
        self._valuation = valuation

    def __getitem__(self, sort: str) -> Rows:
        if sort in NUMBERS:
            raise KeyError(sort)
        return self._valuation.elements(sort)

    def __iter__(self) -> Iterator[str]:
        return iter(self._valuation.theory.closures)

    def __len__(self) -> int:
        return len(self._valuation.theory.closures)
