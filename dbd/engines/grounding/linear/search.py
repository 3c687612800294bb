"""A theory's open sentences as a ground system, and the model that a solution of it stands for."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import chain

from dbd.analysis.numbers.skolemisation import monotone, skolemised, values_given
from dbd.analysis.numbers.theory import NumberTheory
from dbd.analysis.numbers.valuation import Valuation
from dbd.engines.grounding.linear._system import true_rows
from dbd.engines.grounding.linear.terms import Grounder
from dbd.logic.arithmetic import INT, INTEGERS, MINUS, NUMBERS, RELATIONS
from dbd.logic.budget import Budget
from dbd.logic.formulas import TRUE, Atom, Formula, each_row
from dbd.logic.linear import linear
from dbd.logic.normal_forms import conjuncts
from dbd.logic.terms import EQUALITY, Application, Constant, Symbol, Variable, term_variables, variable_sort
from dbd.logic.traversal import leaves

LITERAL_WORK = 10


class Search:
    """`sentences` imply those of the theory. Raises UnsuitedError, or OverflowError if words cannot hold a number."""

    def __init__(self, theory: NumberTheory, sense: int, budget: Budget) -> None:
        self.theory = theory
        self._budget = budget
        stated = [monotone(f, lambda _: False, budget) for f in (*theory.axioms, *filter(None, [theory.goal]))]
        self.sentences = [part for f in stated for part in conjuncts(skolemised(f, theory.sorts, self._is_unknown))]
        self.grounder = grounder = Grounder(theory, self.sentences, budget)
        self.system, root = grounder.system, grounder.contexts.root
        self._assertions = [grounder.compile(grounder.normal(sentence), root, True) for sentence in self.sentences]
        objective = (
            theory.objective if sense > 0 or theory.objective is None else Application(MINUS, (theory.objective,))
        )
        self._objective = None if objective is None else grounder.total((), TRUE, objective, root, 1)
        self._is_ground = False

    def _is_unknown(self, variable: Variable, body: Formula) -> bool:
        """Whether an existential variable is an integer that is only compared, and so best left to the solver."""
        if variable_sort(variable) not in INTEGERS or next(values_given(variable, body), None) is not None:
            return False
        for leaf in leaves(body):
            if variable in term_variables(leaf.arguments):
                if not isinstance(leaf, Atom) or not (leaf.predicate == EQUALITY or leaf.predicate in RELATIONS):
                    return False
                parts = (term for side in leaf.arguments for term in linear(side, self.theory.numerals.value).multiples)
                if any(term != variable and variable in term_variables((term,)) for term in parts):
                    return False
        return True

    def ground(self) -> None:
        """After an interruption, another call goes on."""
        if self._is_ground:
            return
        grounder, system = self.grounder, self.system
        grounder.contexts.fill()
        for symbol, rows in grounder.contexts.reached.items():
            is_predicate = self._is_predicate(symbol)
            grounder.first[symbol] = (
                system.new_variables(len(rows))
                if is_predicate
                else system.new_integers(len(rows), self._domain(symbol))
            )
        for function, assertion in grounder.definitions:
            start = system.constraint_count
            assertion()
            system.mark_defined(grounder.first[function], len(grounder.contexts.reached[function]), start)
        for assertion in self._assertions:
            assertion()
            self._budget.deadline.check()
        if self._objective:
            system.minimise(self._objective())
        self._is_ground = True
        self._budget.spent += LITERAL_WORK * system.size

    def _is_predicate(self, symbol: Symbol) -> bool:
        return symbol in self.grounder.contexts.predicates

    def _domain(self, function: Symbol) -> list[int]:
        """The numbers past those of constants, and those of other sorts' constants, stand for unnamed elements."""
        sort, theory = self.theory.sorts.result(function.name), self.theory
        if sort in NUMBERS:
            return []
        if sort not in theory.closures and sort not in self.grounder.assumed:
            return [0, len(theory.sorts.names) + sum(map(len, self.grounder.contexts.reached.values()))]
        self.grounder.is_exact &= sort in theory.closures
        members = set(self.grounder.elements(sort))
        return sorted([*(c for c in members if c - 1 not in members), *(c for c in members if c + 1 not in members)])

    def valuation(self, truths: bytes | bytearray, integers: Sequence[int]) -> Valuation:
        """From the value of each variable, and of each integer from 1."""
        theory, grounder, valuation = self.theory, self.grounder, Valuation(self.theory)
        for sort in grounder.assumed:
            valuation.elements(sort)
        own = {function for function, _ in grounder.definitions}
        for symbol, rows in grounder.contexts.reached.items():
            first, sort = grounder.first[symbol], theory.sorts.result(symbol.name)
            if self._is_predicate(symbol):
                valuation.set_predicate(symbol, *true_rows(rows, first, truths))
            elif symbol not in own:
                values = integers[first : first + len(rows)]
                if sort in NUMBERS:
                    cells = [theory.numerals.constant(value, INT) for value in values]
                else:
                    named = set(valuation.elements(sort) if sort in grounder.assumed else theory.names_of(sort))
                    cells = [Constant(value) if value in named else valuation.element(sort, value) for value in values]
                keys = each_row(rows.rows(), symbol.arity) if symbol.arity else [()] * len(rows)
                valuation.functions[symbol] = array(
                    "i", chain.from_iterable((*k, c) for k, c in zip(keys, cells, strict=True))
                )
        return valuation
