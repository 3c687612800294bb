"""The finite set of elements that a problem is ground over."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence

from dbd.analysis.definitions.theory import CompleteTheory
from dbd.datalog.database import Database
from dbd.datalog.ordering import Search, choose_order
from dbd.engines.grounding.translation.rules import Rule
from dbd.logic.formulas import And, Atom, Formula, Not, OneOf, Rows, disjoin, equation, negate
from dbd.logic.signature import Signature
from dbd.logic.terms import Application, Constant, Symbol, Variable

# The grounder's own predicates. No TPTP symbol is spelled like these.
EXISTS = Symbol("?exists", 1)
MERGED = Symbol("?merged", 2)  # equality, where it is an open predicate


def graph_of(function: Symbol) -> Symbol:
    return Symbol(f"={function.name}", function.arity + 1)


class Universe:
    """The theory's names, constants that are `fixed` as further distinct elements, and some unnamed elements.

    If the unnamed elements are `optional`, a model may leave any of them out. Any other constant is an unknown,
    which is treated like a function: by a predicate for its graph.
    """

    def __init__(
        self,
        signature: Signature,
        theory: CompleteTheory,
        fixed: Iterable[Constant] = (),
        unnamed: int = 0,
        optional: bool = False,
    ) -> None:
        self.signature = signature
        self.theory = theory
        self.stored: dict[int, tuple[Symbol, Rows]] = {}  # by the id of its rows, a predicate that became a table
        self._fixed = dict.fromkeys(fixed)
        known = theory.names + array("i", self._fixed)
        self.unnamed = [signature.fresh_constant("e") for _ in range(max(unnamed, 0 if known else 1))]
        self.optional = (self.unnamed if known else self.unnamed[1:]) if optional else []
        self.elements = known + array("i", self.unnamed)
        self.deadline = theory.database.planner.clock.deadline
        self.database = theory.database
        if len(self.elements) > len(theory.names):
            self.database = Database(theory.program, self.elements, self.deadline)
        self.graphs: dict[Symbol, Symbol | Constant] = {}
        self.aliases: dict[Symbol, Symbol] = {}  # predicates that hold some of the tuples of another

    def is_element(self, constant: Constant) -> bool:
        return self.theory.is_name(constant) or constant in self._fixed

    def are_elements(self, rows: Iterable[int]) -> bool:
        return self.theory.domain.are_names(rows) or all(self.is_element(Constant(c)) for c in set(rows))

    def rows_expected(self, guards: list[Formula], variables: Sequence[Variable] = ()) -> float:
        """An estimate of the solutions of the guards, over their own variables and these."""
        goals = self.database.translator.goals(And(tuple(guards)))
        return [1.0, *choose_order(goals, variables, lambda: Search(goals, (), self.database.planner.domain)).rows][-1]

    def graph(self, function: Symbol | Constant) -> Symbol:
        """The predicate that holds of the arguments and the value."""
        graph = graph_of(function) if isinstance(function, Symbol) else Symbol(f"={function}", 1)
        self.graphs[graph] = function
        return graph

    def meaning(self, atom: Atom) -> Formula:
        """What an atom of a rule says in the language of the problem."""
        function = self.graphs.get(atom.predicate)
        if atom.predicate in self.aliases:
            return Atom(self.aliases[atom.predicate], atom.arguments)
        if function is None:
            return equation(*atom.arguments) if atom.predicate == MERGED else atom
        term = Application(function, atom.arguments[:-1]) if isinstance(function, Symbol) else function
        return equation(term, atom.arguments[-1])

    def sentence(self, rule: Rule) -> Formula:
        """What a rule without a choice says. Its variables are free."""
        premises = (Not(self.meaning(atom)) for atom in rule.premises)
        guards = (negate(self._unstored(guard)) for guard in rule.guards)
        return disjoin([*guards, *premises, *map(self.meaning, rule.conclusions)])

    def _unstored(self, guard: Formula) -> Formula:
        if isinstance(guard, OneOf) and id(guard.rows) in self.stored:
            return self.meaning(Atom(self.stored[id(guard.rows)][0], guard.arguments))
        return guard
