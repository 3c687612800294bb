"""The symbols of a problem and of its solution, and what the checker had to trust."""

from __future__ import annotations

from collections import Counter
from functools import cache

from dbd.analysis.sorts.sorting import INDIVIDUAL, SORT, Members, Sorts, formulas_of
from dbd.logic.arithmetic import Number, numeral_sort, value_of
from dbd.logic.caching import cached_property
from dbd.logic.compounds import Compound
from dbd.logic.deadline import Deadline
from dbd.logic.problem import Problem, TypedProblem
from dbd.logic.signature import Signature
from dbd.logic.terms import Head, Symbol
from dbd.logic.traversal import Vocabulary


class Symbols:
    """Those of a problem, as they were before those of a solution joined its signature."""

    def __init__(self, signature: Signature) -> None:
        self.constants = range(len(signature.names))
        self.functions = dict(signature.functions)
        self.predicates = dict(signature.predicates)

    def keep_those_of(self, typed: Problem) -> None:
        """Forget the predicates that only the translation to unsorted logic has."""
        used = Vocabulary([*formulas_of(typed), *(facts.pattern for facts in typed.facts)]).predicates
        self.predicates = {predicate: None for predicate in self.predicates if predicate in used}

    def __contains__(self, symbol: Symbol | int) -> bool:
        if isinstance(symbol, Symbol):
            return symbol in self.functions or symbol in self.predicates
        return symbol in self.constants


class Language:
    """`trusted` counts the questions that went to other code. If it `is_independent`, none goes to datalog.

    `typed` has the statements of both, if the solution is typed. `members` then gives the constants of a sort.
    """

    def __init__(
        self,
        signature: Signature,
        typed: TypedProblem | None,
        deadline: Deadline,
        judge: str | None,
        is_independent: bool,
    ) -> None:
        self.names = signature.names
        self.deadline = deadline
        self.is_typed = typed is not None
        self.judge = judge  # another prover to ask
        self.is_independent = is_independent
        self.sorts = Sorts(signature.names, typed.declarations if typed else [])
        self.compounds: dict[Head, Compound] = typed.compounds if typed else {}
        self.has_numbers = bool(typed and typed.has_numbers)
        self.has_cells = bool(typed and typed.cell_sorts)
        self.trusted: Counter[str] = Counter()
        declared = [each[0] for each in typed.declarations if each[2] == SORT] if typed else []
        self.finite_sorts = list(dict.fromkeys([INDIVIDUAL, *declared]))
        self._typed = typed
        self.members = cache(lambda sort: frozenset(self._members.of(sort)))

    @cached_property
    def _members(self) -> Members:
        assert self._typed
        return Members(self._typed, self.sorts)

    def number(self, constant: int) -> Number | None:
        spelling = self.names.spelling(constant) if self.has_numbers else "x"
        return value_of(spelling) if numeral_sort(spelling) else None
