"""Symmetry. If sentences entail a clause, their images under a permutation of constants entail its image.

The first parent is the clause. Every way from it back through consequences must meet a step whose image is a parent.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise

from dbd.evidence.checker.language import Language
from dbd.evidence.checker.results import RejectedError
from dbd.evidence.checker.sources import Source
from dbd.evidence.checker.steps.circuit import Circuit
from dbd.evidence.checker.steps.conversion import Conversion
from dbd.formats.tptp.syntax import Annotated
from dbd.logic.formulas import Formula
from dbd.logic.normal_forms import in_order
from dbd.logic.terms import Constant
from dbd.logic.traversal import permuted


class Symmetries:
    def __init__(self, steps: Mapping[str, Annotated], sources: Mapping[str, Source], language: Language) -> None:
        self._steps, self._sources, self._language = steps, sources, language
        self._normal = Conversion(Circuit(language.names), expands=False)

    def check(self, name: str, parents: list[Formula]) -> None:
        source, images = self._sources[name], self._permutation(self._sources[name])
        if not source.parents or self._form(permuted(parents[0], images)) != self._form(self._steps[name].formula):
            raise RejectedError("it is not the image of its first parent")
        stated, pending, seen = set(map(self._form, parents[1:])), source.parents[:1], set[str]()
        while pending:
            self._language.deadline.check()
            step, origin = self._steps[pending[-1]], self._sources[pending.pop()]
            is_consequence = origin.kind == "inference" and origin.statuses <= {"thm"} and not origin.cited
            if (is_consequence and origin.rule == "unit_propagation") or (
                origin.kind != "tautology" and self._form(permuted(step.formula, images)) not in stated
            ):
                if not is_consequence:
                    raise RejectedError(f"the image of {step.name} is not among its parents")
                pending += set(origin.parents) - seen
                seen.update(origin.parents)

    def _form(self, formula: Formula) -> object:
        """A normal form, which would forget the sorts of variables."""
        return in_order(formula) if self._language.is_typed else self._normal(formula)

    def _permutation(self, source: Source) -> dict[Constant, Constant]:
        language, images = self._language, dict[Constant, Constant]()
        for cycle in source.witness("permutation"):
            constants = [language.names.find(word) if isinstance(word, str) else None for word in cycle]
            known = [constant for constant in constants if constant is not None and constant not in images]
            kinds = {(language.names.is_distinct_object(c), language.sorts.of(c)) for c in known}
            if len(set(known)) < len(cycle) or len(kinds) != 1 or language.has_numbers:
                raise RejectedError("a cycle of its permutation does not have different constants of one kind")
            images |= dict(pairwise([*known, known[0]]))
        return images
