"""Chosen predicates and functions of a model, as tables."""

from __future__ import annotations

from collections.abc import Iterable

from dbd.analysis.assumptions.predicates import named_among, suggestion
from dbd.analysis.numbers.valuation import Valuation
from dbd.analysis.sorts.sorting import Sorts, formulas_of, typed_variables
from dbd.analysis.structures import Model
from dbd.analysis.task import Task
from dbd.datalog.numbers.builtins import UnboundError
from dbd.engines.outcome import Evidence
from dbd.formats.tptp.numerals import shown_as
from dbd.logic.derivation import SaturatedSet, Step, TypedProof
from dbd.logic.errors import InputError
from dbd.logic.formulas import Atom, Formula, Rows, each_row, equation
from dbd.logic.structure import Structure
from dbd.logic.terms import Application, Constant, Symbol, Variable, subterms, variable_name, variable_sort
from dbd.logic.traversal import leaves
from dbd.logic.words import unquote
from dbd.pipeline.result import Recorder


class Showing:
    """Raises InputError at once for a name that the problem does not have."""

    def __init__(self, task: Task, names: Iterable[str], recorder: Recorder) -> None:
        self._task = task
        self._recorder = recorder
        signature, typed = task.problem.signature, task.problem.numeric
        self._sorts = Sorts(signature.names, typed.declarations if typed else [])
        self._claims: dict[str, tuple[Symbol, Formula, tuple[Variable, ...]]] = {}
        symbols = [*signature.predicates, *signature.functions]
        for name in names:
            constant = signature.names.find(name)
            if not (found := named_among(symbols, name) or ([] if constant is None else [Symbol(name, 0)])):
                raise InputError(f"--show {name}", 0, 0, f"the problem has no symbol {name}{suggestion(symbols, name)}")
            for symbol in found:
                title = unquote(symbol.name) if len(found) == 1 else f"{unquote(symbol.name)}_{symbol.arity}"
                self._claims[title] = symbol, *self._claim(symbol, constant)

    def _claim(self, symbol: Symbol, constant: Constant | None) -> tuple[Formula, tuple[Variable, ...]]:
        sorts = self._sorts.arguments(symbol)
        if symbol in self._task.problem.signature.predicates:
            return Atom(symbol, variables := typed_variables(sorts)), variables
        variables = typed_variables((*sorts, self._sorts.result(symbol.name) if self._task.has_numbers else "$i"))
        term = Application(symbol, variables[:-1]) if symbol.arity or constant is None else constant
        return equation(term, variables[-1]), variables

    def report(self, model: Evidence | None) -> None:
        if model is None or isinstance(model, (SaturatedSet, Step, TypedProof)):
            self._recorder.note("There is no model to show." if model is None else "No finite model was found to show.")
            return
        for title, (symbol, claim, variables) in self._claims.items():
            try:
                rows = (
                    self._in_structure(model, claim, variables)
                    if isinstance(model, Structure)
                    else self._in_valuation(model, symbol, claim, variables)
                )
            except UnboundError:
                self._recorder.note(f"{title} cannot be shown, since it has infinitely many rows.")
                continue
            self._recorder.tabulate(title, self._header(symbol, len(variables)), rows)

    def _in_structure(
        self, structure: Structure, claim: Formula, variables: tuple[Variable, ...]
    ) -> list[tuple[str, ...]]:
        model, names = Model(structure, claim, self._task.budget), self._sorts.names
        query = model.database.query(model.formula, (), variables)
        if not variables:
            return [("true" if query.holds() else "false",)]
        count, rows = self._task.domain_axioms.constant_count, query.rows()
        called = {element: c for c, element in reversed(structure.constants.items()) if c < count <= element}
        return list(
            zip(*[(names.spelling(called.get(Constant(cell), cell)) for cell in rows)] * len(variables), strict=True)
        )

    def _in_valuation(
        self, valuation: Valuation, symbol: Symbol, claim: Formula, variables: tuple[Variable, ...]
    ) -> list[tuple[str, ...]]:
        """Of an open function, the arguments that the problem reaches."""
        claim, spelling = valuation.theory.prepared(claim), self._sorts.names.spelling
        if not variables:
            return [("true" if valuation.holds(claim) else "false",)]
        rows: Rows = valuation.functions.get(symbol) or valuation.database([claim]).query(claim, (), variables).rows()
        sorts = list(map(variable_sort, variables))
        return [tuple(map(shown_as, map(spelling, row), sorts)) for row in each_row(rows, len(variables))]

    def _header(self, symbol: Symbol, width: int) -> tuple[str, ...]:
        """The variables that the problem first uses with the symbol, and for a value its name."""
        value = (unquote(symbol.name),) * (width != symbol.arity or not width)
        for leaf in (leaf for formula in formulas_of(self._task.problem) for leaf in leaves(formula)):
            calls = [term for term in subterms(leaf.arguments) if isinstance(term, Application)]
            for head, arguments in [(getattr(leaf, "predicate", None), leaf.arguments), *calls]:
                titles = tuple({variable_name(term): None for term in arguments if isinstance(term, str)})
                if head == symbol and len(titles) == symbol.arity:
                    return titles + value
        return tuple([f"X{n}" for n in range(symbol.arity)]) + value
