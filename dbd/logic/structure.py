"""Finite structures, sized by their true tuples."""

from __future__ import annotations

from collections.abc import Sequence

from dbd.logic.formulas import Formula, Rows
from dbd.logic.terms import Constant, Symbol


class Structure:
    """A finite interpretation whose elements are themselves constants.

    `constants` gives the value of each constant that is not an element. `functions` has each function's graph, in
    rows of the arguments and then the value; arguments without a row map to the first element. `predicates` gives
    for each predicate a formula in X0, X1, ... that says when it is true, built from `OneOf`, equations,
    connectives and quantifiers. A predicate that is left out is false, and a constant is the first element.
    """

    __slots__ = ("constants", "elements", "functions", "predicates")

    def __init__(self, elements: Sequence[int]) -> None:
        self.elements = elements
        self.constants: dict[Constant, Constant] = {}
        self.functions: dict[Symbol, Rows] = {}
        self.predicates: dict[Symbol, Formula] = {}
