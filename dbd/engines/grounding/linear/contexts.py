"""Where a subformula is needed: the values of its variables, as a relation that rules fill.

An open atom is false unless something asserts it, so a universal needs only the instances whose premises are
asserted somewhere. Contexts and asserted atoms are found together, as one fixpoint of the datalog engine.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count, product

from dbd.analysis.numbers.theory import NumberTheory
from dbd.datalog._relation import Relation
from dbd.datalog.goals import Argument
from dbd.datalog.numbers.builtins import UnboundError
from dbd.datalog.strata import Derivation, Strata
from dbd.engines.grounding.linear._system import Column, positions
from dbd.logic.formulas import TRUE, And, Atom, Exists, Forall, Formula, Not, Or, conjoin
from dbd.logic.hints import NamedTuple, cast
from dbd.logic.normal_forms import conjuncts, disjuncts, negation_normal_form
from dbd.logic.terms import EQUALITY, Application, Symbol, Term, Variable, typed_variable, variable_sort
from dbd.logic.traversal import free_variables, substitute

MOST_ROWS = 30_000_000
MOST_WAYS = 32


class Context(NamedTuple):
    variables: tuple[Variable, ...]
    rows: Relation

    def slots(self, terms: Iterable[Term]) -> list[int]:
        """Of variables and constants."""
        return [self.variables.index(term) if isinstance(term, str) else -cast("int", term) - 1 for term in terms]

    def places(self, terms: Iterable[Term], target: Relation) -> Column:
        return positions(self.rows, self.slots(terms), target)


class Way(NamedTuple):
    """One way for a formula to hold. It needs the `guards`, which are known, and that the `atoms` are asserted."""

    guards: list[Formula]
    atoms: list[Atom]


class Contexts:
    """`reached` has the atoms of each open predicate that are asserted, and the arguments of each open function."""

    def __init__(self, theory: NumberTheory, sentences: Iterable[Formula]) -> None:
        self.theory = theory
        self.reached: dict[Symbol, Relation] = {}
        self.predicates: set[Symbol] = set()
        self._derivations: list[Derivation] = []
        self._relations: list[Relation] = []
        self._numbers = count()
        self._confinements: dict[Symbol, list[tuple[tuple[Term, ...], Formula]]] = {}
        self._strata: Strata | None = None
        self.root = Context((), self.relation(0))
        self.root.rows.add_row(())
        for sentence in sentences:
            self._note_confinement(sentence)

    def _note_confinement(self, sentence: Formula) -> None:
        """`![X]: (p(X) => known(X))` guards p wherever it is asserted."""
        for part in conjuncts(sentence):
            cases = disjuncts(part.body) if isinstance(part, Forall) else ()
            own = [case for case in cases if not self.is_known(case)]
            if len(own) == 1 and isinstance(own[0], Not) and self._is_plain(atom := own[0].body):
                assert isinstance(atom, Atom)
                rest = Or(tuple([case for case in cases if case is not own[0]]))
                if atom.arguments == free_variables(atom) and set(atom.arguments).issuperset(free_variables(rest)):
                    self._confinements.setdefault(atom.predicate, []).append((atom.arguments, rest))

    def fresh(self, sort: str) -> Variable:
        return typed_variable(f"Own'{next(self._numbers)}", sort)

    def relation(self, arity: int) -> Relation:
        self._relations.append(relation := Relation(arity, numbered=True))
        relation.limit = MOST_ROWS
        return relation

    def of_symbol(self, symbol: Symbol) -> Relation:
        if symbol not in self.reached:
            self.reached[symbol] = self.relation(symbol.arity)
        return self.reached[symbol]

    def is_known(self, formula: Formula) -> bool:
        return self.theory.is_known(formula)

    def is_test(self, formula: Formula) -> bool:
        """Whether the database can tell its truth for values of its variables."""
        return self.is_known(formula) and not self.theory.database.obstacle(formula, free_variables(formula), ())

    def _is_plain(self, formula: Formula) -> bool:
        is_open = (
            isinstance(formula, Atom) and formula.predicate not in self.theory.known and formula.predicate != EQUALITY
        )
        return is_open and not any(isinstance(term, Application) for term in cast("Atom", formula).arguments)

    def ways(self, formula: Formula, is_asserted: bool) -> list[Way]:
        """The formula is in negation normal form. If it `is_asserted`, it makes its own atoms possible."""
        if self.is_test(formula):
            return [Way([formula], [])]
        if isinstance(formula, Exists):
            renaming = {variable: self.fresh(variable_sort(variable)) for variable in formula.variables}
            inner = self.ways(substitute(formula.body, renaming), is_asserted)
            return [self._without(way, list(renaming.values())) for way in inner]
        if isinstance(formula, Or):
            found = [way for part in formula.parts for way in self.ways(part, is_asserted)]
            return found if len(found) <= MOST_WAYS and all(map(any, found)) else [Way([], [])]
        if isinstance(formula, And):
            found = [Way([], [])]
            for ways in sorted((self.ways(part, is_asserted) for part in formula.parts), key=len):
                if len(found) * len(ways) <= MOST_WAYS:
                    found = [Way(a.guards + b.guards, a.atoms + b.atoms) for a, b in product(found, ways)]
            return found
        if not (isinstance(formula, Atom) and self._is_plain(formula)):
            return [Way([], [])]
        confinements = self._confinements.get(formula.predicate, ()) if is_asserted else ()
        guards = [substitute(rest, dict(zip(head, formula.arguments, strict=True))) for head, rest in confinements]  # type: ignore[arg-type]
        return [
            Way(
                [negation_normal_form(guard) for guard in guards if self.is_test(guard)],
                [] if is_asserted else [formula],
            )
        ]

    def _without(self, way: Way, variables: list[Variable]) -> Way:
        """Less the guards on inner variables, if nothing binds those."""
        known = [v for v in free_variables(And((*way.guards, *way.atoms))) if v not in variables]
        inputs = {*known, *free_variables(And(tuple(way.atoms)))}
        if not self.theory.database.obstacle(conjoin(way.guards), list(inputs), ()):
            return way
        return Way([guard for guard in way.guards if set(variables).isdisjoint(free_variables(guard))], way.atoms)

    def obstacle(self, keys: Sequence[Variable], variables: Sequence[Variable], ways: list[Way]) -> UnboundError | None:
        for way in ways:
            inputs = [*keys, *free_variables(And(tuple(way.atoms)))]
            if found := self.theory.database.obstacle(conjoin(way.guards), inputs, variables):
                return found
        return None

    def derive(self, head: Relation, terms: Iterable[Term], context: Context, way: Way | None = None) -> None:
        self.predicates.update(atom.predicate for atom in (way.atoms if way else ()))
        atoms = [(self.of_symbol(atom.predicate), _row(atom.arguments)) for atom in way.atoms] if way else []
        for goals in self.theory.database.translator.bodies(conjoin(way.guards) if way else TRUE):
            self._derivations.append(
                Derivation([(head, _row(terms))], [(context.rows, context.variables), *atoms], goals)
            )

    def projected(self, context: Context, variables: Iterable[Variable]) -> Context:
        wanted = set(variables)
        if wanted.issuperset(context.variables):
            return context
        kept = tuple([variable for variable in context.variables if variable in wanted])
        self.derive(rows := self.relation(len(kept)), kept, context)
        return Context(kept, rows)

    def extended(self, keys: Context, variables: tuple[Variable, ...], ways: list[Way]) -> Context:
        inner = Context(keys.variables + variables, self.relation(len(keys.variables + variables)))
        for way in ways:
            self.derive(inner.rows, inner.variables, keys, way)
        return inner

    def fill(self) -> None:
        """After an interruption, another call goes on."""
        self._strata = self._strata or Strata(self.theory.database.planner, self._derivations)
        self._strata.run()
        if any(len(relation) >= MOST_ROWS for relation in self._relations):
            raise MemoryError


def _row(terms: Iterable[Term]) -> tuple[Argument, ...]:
    return cast("tuple[Argument, ...]", tuple(terms))
