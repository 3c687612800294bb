"""A stage turns rules into others that have a model just if they have, and knows how to carry a model back."""

from __future__ import annotations

from collections.abc import Callable

from dbd.engines.grounding.translation.rules import Rule
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.formulas import Formula, Row
from dbd.logic.hints import Protocol, TypeAlias
from dbd.logic.structure import Structure
from dbd.logic.terms import Symbol

Extensions: TypeAlias = Callable[[Symbol], Formula]
"""For each predicate, when it holds of X0, X1, ..."""


class Assignment(Protocol):
    """What a search found for the rules of the last stage."""

    def true_rows(self, predicate: Symbol) -> list[Row]: ...
    def possible_rows(self, predicate: Symbol) -> list[Row]: ...


class Rewritten:
    """The result of a stage. As it stands, a model of `rules` is a model of those before; subclasses say otherwise."""

    keeps_models = True  # if not, only that there is a model carries back

    def __init__(self, rules: list[Rule]) -> None:
        self.rules = rules

    def settle_elements(self, structure: Structure, found: Assignment) -> None:
        """Leave in the structure the elements that the model has."""

    def restored(self, predicate: Symbol, after: Extensions, found: Assignment) -> Formula:
        """The predicate's extension before this stage, given those after it."""
        return after(predicate)


Stage: TypeAlias = Callable[[list[Rule], Universe], Rewritten]
