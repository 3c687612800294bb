"""Finite structures in TPTP's interpretation format.

Every element is printed as a distinct object, so that no disequalities are needed. A predicate is one equivalence,
and a function its entries other than the default, so the text grows with the true tuples.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from itertools import chain

from dbd.formats.tptp.writer import format_formula
from dbd.logic._names import Names
from dbd.logic.formulas import FALSE, TRUE, Atom, Forall, Formula, Iff, Implies, Not, OneOf, each_row, equation
from dbd.logic.signature import Signature
from dbd.logic.structure import Structure
from dbd.logic.terms import Application, Constant, Symbol, numbered_variables
from dbd.logic.traversal import LEAVES, children, universal_closure, with_arguments, with_children
from dbd.logic.words import unquote


def model_lines(structure: Structure, signature: Signature, constant_count: int) -> list[str]:
    """The interpretation of the input's symbols. Its constants are the first `constant_count` of the signature."""
    model = _Model(structure, signature.names, constant_count)
    parts: list[Formula] = [Forall(("X",), OneOf(("X",), array("i", model.labels.values()))), *model.constants()]
    for function in signature.functions:
        parts += model.function(function)
    parts += map(model.predicate, signature.predicates)
    texts = "\n    & ".join([format_formula(part, model.names) for part in parts])
    return ["fof(model,interpretation,", f"    ( {texts} ))."]


class _Model:
    """`labels` has the distinct object, in `names`, that stands for each element."""

    def __init__(self, structure: Structure, names: Names, constant_count: int) -> None:
        self._structure = structure
        self._original = names
        self._constants = [Constant(number) for number in range(constant_count)]
        self._elements = set(structure.elements)
        self.names = Names()
        objects = {self._element(c): names.spelling(c) for c in self._constants if names.is_distinct_object(c)}
        self.labels = {e: self.names.intern(objects.get(e) or self._new_label(e)) for e in structure.elements}

    def _element(self, constant: Constant) -> int:
        default = constant if constant in self._elements else self._structure.elements[0]
        return self._structure.constants.get(constant, default)

    def _new_label(self, element: int) -> str:
        text = unquote(self._original.spelling(element)).replace("\\", "\\\\").replace('"', '\\"')
        while self._original.find(f'"{text}"') is not None or self.names.find(f'"{text}"') is not None:
            text += "_"
        return f'"{text}"'

    def constants(self) -> Iterator[Formula]:
        for constant in self._constants:
            if not self._original.is_distinct_object(constant):
                yield equation(self.names.intern(self._original.spelling(constant)), self._label(constant))

    def _label(self, constant: int) -> Constant:
        return self.labels[self._element(Constant(constant))]

    def _labelled(self, rows: Sequence[int]) -> array[int]:
        return array("i", map({cell: self._label(cell) for cell in set(rows)}.__getitem__, rows))

    def function(self, function: Symbol) -> Iterator[Formula]:
        rows = self._labelled(self._structure.functions.get(function, ()))
        graph = {row[:-1]: row[-1] for row in each_row(rows, function.arity + 1)}
        yield from (equation(Application(function, arguments), value) for arguments, value in graph.items())
        if len(graph) < len(self.labels) ** function.arity:
            variables = numbered_variables(function.arity)
            default = equation(Application(function, variables), self.labels[self._structure.elements[0]])
            listed = OneOf(variables, array("i", chain.from_iterable(graph)))
            yield Forall(variables, Implies(Not(listed), default) if graph else default)

    def predicate(self, predicate: Symbol) -> Formula:
        atom = Atom(predicate, numbered_variables(predicate.arity))
        body = self._relabelled(self._structure.predicates.get(predicate, FALSE))
        return universal_closure(atom if body == TRUE else Not(atom) if body == FALSE else Iff(atom, body))

    def _relabelled(self, formula: Formula) -> Formula:
        if not isinstance(formula, LEAVES):
            return with_children(formula, [self._relabelled(part) for part in children(formula)])
        arguments = tuple([self._label(term) if isinstance(term, int) else term for term in formula.arguments])
        if isinstance(formula, OneOf):
            return OneOf(arguments, self._labelled(formula.rows))
        return with_arguments(formula, arguments)
