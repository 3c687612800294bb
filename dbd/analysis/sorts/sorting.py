"""The sorts of terms, and the constants of each sort. Nothing here checks anything."""

from __future__ import annotations

from array import array
from collections.abc import Iterable

from dbd.datalog._relation import Relation
from dbd.logic._names import Names
from dbd.logic.arithmetic import ARITIES, CALENDAR, CONVERSIONS, INT, NUMBERS, base_sort, numeral_sort, result_sort
from dbd.logic.compounds import Conditional
from dbd.logic.formulas import Atom, Distinct, Formula, OneOf, Rows
from dbd.logic.problem import Declaration, Facts, Problem
from dbd.logic.terms import EQUALITY, Application, Symbol, Term, Variable, typed_variable, variable_sort
from dbd.logic.traversal import leaves

INDIVIDUAL, BOOLEAN, SORT = "$i", "$o", "$tType"


def typed_variables(sorts: Iterable[str], stem: str = "X") -> tuple[Variable, ...]:
    return tuple([typed_variable(f"{stem}{number}", sort) for number, sort in enumerate(sorts)])


def fits(sort: str, due: str) -> bool:
    """A date or a time may stand for an integer and the other way round, but not for each other."""
    return sort == due or (base_sort(sort) == base_sort(due) and INT in (sort, due))


class Sorts:
    """After more is declared, call `update`."""

    def __init__(self, names: Names, declarations: list[Declaration]) -> None:
        self.names = names
        self.declared: dict[str, Declaration] = {}
        self.declarations = declarations
        self._arguments: dict[Symbol, tuple[str, ...]] = {}
        self._count = 0
        self.update()

    def declare(
        self, stem: str, arguments: Iterable[Variable], result: str, place: tuple[str, int] = ("", 0)
    ) -> Application:
        """A new function, applied to these variables."""
        name, variables = f"'{stem} {len(self.declarations)}'", tuple(arguments)
        self.declarations.append((name, tuple(map(variable_sort, variables)), result, *place))
        self.update()
        return Application(Symbol(name, len(variables)), variables)

    def update(self) -> None:
        for declaration in self.declarations[self._count :]:
            if declaration[2] != SORT:
                self.declared.setdefault(declaration[0], declaration)
                self._arguments[Symbol(declaration[0], len(declaration[1]))] = declaration[1]
        self._count = len(self.declarations)

    def arguments(self, symbol: Symbol) -> tuple[str, ...]:
        return self._arguments.get(symbol) or (INDIVIDUAL,) * symbol.arity

    def result(self, name: str) -> str:
        return self.declared[name][2] if name in self.declared else numeral_sort(name) or INDIVIDUAL

    def of(self, term: Term) -> str:
        """The result of an operation counts as an integer, even if it is a date."""
        if isinstance(term, str):
            return variable_sort(term)
        name = term.function.name if isinstance(term, Application) else self.names.spelling(term)
        if name not in ARITIES or not isinstance(term, Application):
            return self.result(name)
        if name in CALENDAR or name in CONVERSIONS:
            return CONVERSIONS.get(name, name)
        return result_sort(name, base_sort(self.of(term.arguments[-1])))

    def is_cell(self, term: Term) -> bool:
        """Whether it is a distinct object whose place gives it a sort."""
        return isinstance(term, int) and (name := self.names.spelling(term))[0] == '"' and name not in self.declared

    def common(self, terms: Iterable[Term]) -> str:
        return next((self.of(term) for term in terms if not self.is_cell(term)), INDIVIDUAL)

    def may_stand(self, term: Term, sort: str) -> bool:
        return sort not in NUMBERS if self.is_cell(term) else fits(self.of(term), sort)

    def columns(self, facts: Facts) -> tuple[str, ...] | None:
        """None for disequalities and for facts of arithmetic, whose rows may differ in their sorts."""
        atom = next(leaves(facts.pattern))
        assert isinstance(atom, Atom)
        symbol = call.function if isinstance(call := atom.arguments[0], Application) else atom.predicate
        if symbol == EQUALITY or symbol.name in ARITIES:
            return None
        return self.arguments(symbol) + ((self.result(symbol.name),) if isinstance(call, Application) else ())


def formulas_of(problem: Problem) -> list[Formula]:
    """All that a typed problem says, but for its facts."""
    formulas = [statement.formula for statement in (*problem.axioms, *problem.conjectures)]
    typed = problem.typed or problem
    for compound in getattr(typed, "compounds", {}).values():
        is_conditional = isinstance(compound, Conditional)
        formulas += [compound.condition, Distinct(compound[2:])] if is_conditional else [compound.body]
    objective = getattr(typed, "objective", None)
    return formulas if objective is None else [*formulas, Distinct((objective,))]


class Members:
    """The constants of each sort but the numbers. A distinct object may be in several."""

    def __init__(self, problem: Problem, sorts: Sorts) -> None:
        self._sorts = sorts
        self._single: dict[str, dict[int, None]] = {}
        self._columns: dict[str, list[tuple[Rows, int, int]]] = {}
        self._found: dict[str, Rows] = {}
        for name, arguments, result, _, _ in sorts.declared.values():
            if not arguments and result != BOOLEAN:
                self._add_term(sorts.names.intern(name), result)
        for facts in problem.facts:
            if columns := sorts.columns(facts):
                self._add_table(facts.rows, columns)
            else:
                self._add_formulas(facts.instances())
        self._add_formulas(formulas_of(problem))

    def _add_formulas(self, formulas: Iterable[Formula]) -> None:
        for leaf in (leaf for formula in formulas for leaf in leaves(formula)):
            if isinstance(leaf, Atom) and leaf.predicate != EQUALITY:
                due = self._sorts.arguments(leaf.predicate)
            elif isinstance(leaf, OneOf):
                self._add_table(leaf.rows, due := tuple(map(self._sorts.of, leaf.arguments)))
            else:
                due = (self._sorts.common(leaf.arguments),) * len(leaf.arguments)
            for term, sort in zip(leaf.arguments, due, strict=True):
                self._add_term(term, sort)

    def _add_table(self, rows: Rows, columns: tuple[str, ...]) -> None:
        for column, sort in enumerate(columns):
            self._columns.setdefault(sort, []).append((rows, column, len(columns)))

    def _add_term(self, term: Term, due: str) -> None:
        if isinstance(term, int):
            self._single.setdefault(due if self._sorts.is_cell(term) else self._sorts.of(term), {})[term] = None
        elif isinstance(term, Application) and term.function.name not in CALENDAR:
            for argument, sort in zip(term.arguments, self._sorts.arguments(term.function), strict=True):
                self._add_term(argument, sort)

    def of(self, sort: str) -> Rows:
        if sort not in self._found:
            found = Relation(1, array("i", self._single.get(sort, ())))
            for rows, column, width in self._columns.get(sort, ()):
                found.add_rows(rows[column::width])
            self._found[sort] = found.rows()
        return self._found[sort]


def stands_for_a_term(name: str) -> bool:
    """Whether `Sorts.declare` made it, for a term that holds a formula. Such a term is written out, not declared."""
    return name.startswith("'$") and name[:-1].rpartition(" ")[2].isdecimal()
