"""A model of the translation to unsorted logic, as a typed interpretation. Each sort is what its guard holds of."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from math import prod

from dbd.analysis.sorts.sorting import Members, Sorts, stands_for_a_term, typed_variables
from dbd.analysis.structures import Model
from dbd.formats.tptp.typed_writer import declaration_lines, domain_formula
from dbd.formats.tptp.writer import format_formula
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import (
    FALSE,
    TRUE,
    Atom,
    Forall,
    Formula,
    Iff,
    Implies,
    Not,
    OneOf,
    Row,
    Rows,
    conjoin,
    each_row,
    equation,
    negate,
    table_of,
)
from dbd.logic.problem import TypedProblem
from dbd.logic.structure import Structure
from dbd.logic.terms import Application, Constant, Symbol, numbered_variables
from dbd.logic.traversal import universal_closure

MANY_ROWS = 100_000  # true ones; the false ones may then be fewer


def typed_model_lines(structure: Structure, typed: TypedProblem, deadline: Deadline) -> list[str]:
    model, signature = _TypedModel(structure, typed, deadline), typed.signature
    parts = [domain_formula(sort, list(own.values()), signature.names) for sort, own in model.labels.items()]
    parts += model.constants()
    for function in [function for function in signature.functions if function not in typed.compounds]:
        parts += model.function(function)
    parts += [model.predicate(predicate) for predicate in signature.predicates if predicate not in typed.guards]
    texts = "\n    & ".join([format_formula(part, signature.names) for part in parts]) or "$true"
    declared = (each for each in model.declarations if not stands_for_a_term(each[0]))
    return [*declaration_lines(declared, {"model"}), "tff(model,interpretation,", f"    ( {texts} ))."]


class _TypedModel:
    """`labels` has, for each sort, the constant that stands for each of its elements."""

    def __init__(self, structure: Structure, typed: TypedProblem, deadline: Deadline) -> None:
        self.declarations = typed.declarations[:]
        self._structure, self._typed, self._deadline = structure, typed, deadline
        self._sorts = Sorts(typed.signature.names, typed.declarations)
        self._members = Members(typed, self._sorts)
        self._model = Model(structure, TRUE, deadline)
        guards = {sort: guard for guard, sort in typed.guards.items() if guard in typed.signature.predicates}
        self.labels: dict[str, dict[int, Constant]] = {}
        for sort in typed.sorts:
            listed = self._rows(Atom(guards[sort], ("X0",)), ("X0",)) if sort in guards else structure.elements
            objects = filter(typed.signature.names.is_distinct_object, self._members.of(sort))
            known = {self._model.value(Constant(constant)): Constant(constant) for constant in objects}
            self.labels[sort] = {e: known[e] if e in known else self._new(sort) for e in map(Constant, sorted(listed))}

    def _new(self, sort: str) -> Constant:
        constant = self._typed.signature.fresh_constant("d")
        self.declarations.append((self._sorts.names.spelling(constant), (), sort, "", 0))
        return constant

    def _rows(self, formula: Formula, variables: tuple[str, ...], limit: int | None = None) -> Rows:
        model = Model(self._structure, formula, self._deadline)
        return model.database.query(model.formula, (), variables).rows(limit=limit)

    def _labelled(self, rows: Rows, sorts: tuple[str, ...]) -> list[Row]:
        """Those that are of these sorts."""
        labels, value = [self.labels[sort] for sort in sorts], self._model.value
        rows = array("i", map({cell: value(Constant(cell)) for cell in set(rows)}.__getitem__, rows))
        found = (tuple(map(dict.get, labels, row)) for row in each_row(rows, len(sorts)))
        return [row for row in found if None not in row]  # type: ignore[misc]

    def constants(self) -> Iterator[Formula]:
        for sort, labels in self.labels.items():
            for constant in map(Constant, self._members.of(sort)):
                if not self._sorts.names.is_distinct_object(constant) and constant not in self._typed.compounds:
                    yield equation(constant, labels.get(self._model.value(constant), next(iter(labels.values()))))

    def function(self, function: Symbol) -> Iterator[Formula]:
        sorts, result = self._sorts.arguments(function), self._sorts.result(function.name)
        rows = self._labelled(self._structure.functions.get(function, array("i")), (*sorts, result))
        graph = {row[:-1]: row[-1] for row in rows}
        yield from (equation(Application(function, arguments), value) for arguments, value in graph.items())
        if len(graph) < prod(len(self.labels[sort]) for sort in sorts):
            variables, values = typed_variables(sorts), self.labels[result]
            value = values.get(self._structure.elements[0], next(iter(values.values())))
            default = equation(Application(function, variables), value)
            yield Forall(variables, Implies(Not(table_of(variables, list(graph))), default) if graph else default)

    def predicate(self, predicate: Symbol) -> Formula:
        sorts, body = self._sorts.arguments(predicate), self._structure.predicates.get(predicate, FALSE)
        atom, plain = Atom(predicate, typed_variables(sorts)), numbered_variables(predicate.arity)
        table, is_true = (body.body, False) if isinstance(body, Not) else (body, True)
        if not sorts:
            model = Model(self._structure, atom, self._deadline)
            return atom if model.database.holds(atom) else Not(atom)
        if isinstance(table, OneOf) and table.arguments == plain:
            rows = table.rows
        else:
            guards = [OneOf((v,), array("i", self.labels[sort])) for v, sort in zip(plain, sorts, strict=True)]
            claims = [conjoin([*guards, claim]) for claim in (Atom(predicate, plain), Not(Atom(predicate, plain)))]
            sizes = [len(self._rows(claim, plain, MANY_ROWS)) for claim in claims]
            rows = self._rows(claims[not (is_true := sizes[0] <= sizes[1])], plain)
        listed = table_of(atom.arguments, self._labelled(rows, sorts))
        if listed == FALSE:
            return universal_closure(Not(atom) if is_true else atom)
        return universal_closure(Iff(atom, listed if is_true else negate(listed)))
