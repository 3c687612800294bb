"""Computing what can be computed: ground terms, dates, and comparisons of numerals."""

from __future__ import annotations

from collections.abc import Callable

from dbd.analysis.sorts.sorting import Sorts
from dbd.datalog.numbers.numerals import Numerals
from dbd.logic.arithmetic import (
    AT_MOST,
    CALENDAR,
    CONVERSIONS,
    INT,
    LESS,
    OPERATIONS,
    REAL,
    RELATIONS,
    base_sort,
    computed,
    holds,
)
from dbd.logic.formulas import FALSE, TRUE, Atom, Formula, equation
from dbd.logic.terms import EQUALITY, Application, Constant, Symbol, Term
from dbd.logic.traversal import replace_atoms, replace_terms
from dbd.logic.words import unquote

_CONVERSES = {"$greater": LESS, "$greatereq": AT_MOST}
_ROUNDINGS = ("$floor", "$ceiling", "$truncate", "$round")


class Folding:
    """The result compares with `$less` and `$lesseq` alone. `replace` is applied to every term but a variable."""

    def __init__(
        self, sorts: Sorts, numerals: Numerals, replace: Callable[[Constant | Application], Term] = lambda term: term
    ) -> None:
        self._sorts = sorts
        self._numerals = numerals
        self._replace = replace

    def formula(self, formula: Formula) -> Formula:
        return replace_atoms(replace_terms(formula, self.term), self._atom)

    def term(self, term: Term) -> Term:
        if not isinstance(term, Application):
            return term if isinstance(term, str) else self._replace(term)
        name = term.function.name
        if name in CALENDAR:
            from dbd.logic.calendar import number_of

            text = unquote(self._sorts.names.spelling(term.arguments[0]), '"')  # type: ignore[arg-type]
            return self._numerals.constant(number_of(text, name), INT)
        term = Application(term.function, tuple([self.term(argument) for argument in term.arguments]))
        if term.function not in OPERATIONS:
            return self._replace(term)
        values = [value for value in map(self._numerals.value, term.arguments) if value is not None]
        if len(values) == len(term.arguments) and (value := computed(name, values)) is not None:
            return self._numerals.constant(value, self._sorts.of(term))
        if name in CONVERSIONS or name in _ROUNDINGS:
            return (
                term.arguments[0]
                if base_sort(self._sorts.of(term.arguments[0])) == CONVERSIONS.get(name, INT)
                else term
            )
        return term

    def _atom(self, atom: Atom) -> Formula:
        predicate, arguments = atom.predicate, atom.arguments
        if predicate not in RELATIONS and predicate != EQUALITY:
            return atom
        values = [value for value in map(self._numerals.value, arguments) if value is not None]
        if len(values) == len(arguments):
            return TRUE if (values[0] == values[1] if predicate == EQUALITY else holds(predicate, values)) else FALSE
        if predicate.name == "$is_int":
            return equation(arguments[0], self.term(Application(Symbol("$floor", 1), arguments)))
        if predicate.name == "$is_rat":
            return atom if self._sorts.of(arguments[0]) == REAL else TRUE
        return Atom(_CONVERSES[predicate.name], arguments[::-1]) if predicate.name in _CONVERSES else atom
