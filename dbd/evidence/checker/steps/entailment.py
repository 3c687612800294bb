"""Does a sentence follow from others? The methods are tried from cheap to dear, and none looks at a rule's name."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import TypeAlias

from dbd.evidence.checker.steps.circuit import Circuit
from dbd.evidence.checker.steps.conversion import Conversion
from dbd.evidence.checker.steps.instantiation import Search
from dbd.evidence.checker.steps.propagation import Propagation
from dbd.evidence.checker.steps.resolution import (
    Clause,
    ClauseSearch,
    variable_count,
)
from dbd.evidence.checker.steps.rewriting import follows_by_rewriting
from dbd.evidence.checker.steps.splitting import follows_by_splitting
from dbd.evidence.checker.steps.structural import Rearrangements
from dbd.evidence.checker.steps.triggers import Shapes
from dbd.logic._names import Names
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import Distinct, Formula
from dbd.logic.terms import Constant, Term
from dbd.logic.traversal import Vocabulary

Judge: TypeAlias = Callable[[list[Formula], Formula], bool | None]
"""Whether the premises entail the conclusion; None if it cannot tell."""

EFFORTS = (3_000, 30_000, 300_000, 3_000_000)  # nodes visited; counted and not timed, so that results repeat
CLAUSE_COST = 20  # nodes for the price of one inferred clause
MANY_VARIABLES = 4  # in a clause: unification binds them at once, instantiation one in each round
BOUNDS = (1, 2, 3, 4)  # of countermodels
CELL_COST = 20  # nodes
LARGE_TABLE = 200  # cells


class Entailment:
    """A `Judge` that keeps the normal forms of sentences from step to step. It says no only with a countermodel."""

    def __init__(self, names: Names, deadline: Deadline, is_brief: bool = False) -> None:
        self._efforts = EFFORTS[:1] if is_brief else EFFORTS
        self._deadline = deadline
        self._circuit = Circuit(names)
        self._compact = Conversion(self._circuit, expands=False)
        self._shapes = Shapes(self._circuit)
        self._rearrangements = Rearrangements(self._circuit)
        self._vocabulary = cache(lambda sentence: Vocabulary([sentence]))
        self._propagation = Propagation(self._circuit.is_object)
        self._clause = self._propagation.clause

    def __call__(self, premises: list[Formula], conclusion: Formula) -> bool | None:
        self._deadline.check()
        if len(premises) == 1 and self._rearrangements.is_conjunct(premises[0], conclusion):
            return True
        if self._propagation.shows(premises, conclusion):
            return True
        narrowed = [self._narrowed(premise, premises, conclusion) for premise in premises]
        if narrowed != premises and self._decide(narrowed, conclusion):
            return True
        return self._decide(premises, conclusion)

    def _narrowed(self, premise: Formula, premises: list[Formula], conclusion: Formula) -> Formula:
        """A `$distinct` of only the constants that matter: the whole of it is quadratic."""
        if not isinstance(premise, Distinct):
            return premise
        used: set[object] = set()
        for vocabulary in [self._vocabulary(other) for other in (conclusion, *premises) if other is not premise]:
            used.update(vocabulary.constants, *[table.rows for table in vocabulary.tables])
        return Distinct(tuple([term for term in premise.arguments if term in used]))

    def _cells(self, sentence: Formula) -> int:
        return sum([len(table.rows) for table in self._vocabulary(sentence).tables])

    def _decide(self, premises: list[Formula], conclusion: Formula) -> bool | None:
        clause, parents = self._clause(conclusion), [c for c in map(self._clause, premises) if c is not None]
        if clause is not None and len(parents) < len(premises) and follows_by_splitting(premises, clause):
            return True
        resolution = None
        if clause is not None and len(parents) == len(premises):
            if len(parents) == 2 and follows_by_rewriting(parents[0], parents[1], clause):
                return True
            resolution = ClauseSearch(parents, clause, self._circuit.is_object)
            is_promising = len(parents) <= 2 or max(map(variable_count, parents)) >= MANY_VARIABLES
            if resolution.succeeds(EFFORTS[0] // CLAUSE_COST if is_promising else 0, self._deadline):
                return True
        cells = sum(map(self._cells, premises))
        is_lookup = cells > LARGE_TABLE  # to spell such a table out is dear, so it waits
        if not is_lookup and self._is_rearranged(premises, conclusion, clause):
            return True
        searches = [self._search(premises, conclusion, None)]
        allowance = CELL_COST * cells  # a step that goes through a table row by row is long, but not hard
        for effort in self._efforts:
            if (has_model := searches[0].has_model(effort + allowance, self._deadline)) is not None:
                return not has_model
            if effort == EFFORTS[0]:
                if is_lookup and self._is_rearranged(premises, conclusion, clause):
                    return True
                searches += [self._search(premises, conclusion, bound) for bound in BOUNDS]
            if resolution and resolution.succeeds(effort // CLAUSE_COST, self._deadline):
                return True
            if any(search.has_model(effort, self._deadline) for search in searches[1:]):
                return False
        return None

    def _is_rearranged(self, premises: list[Formula], conclusion: Formula, clause: Clause | None) -> bool:
        rearrangements = self._rearrangements
        if len(premises) == 1 and clause is not None and rearrangements.has_clause(premises[0], clause):
            return True
        return rearrangements.has_same_parts(premises, conclusion) or (
            len(premises) > 1 and rearrangements.is_folded(premises, conclusion)
        )

    def _search(self, premises: list[Formula], conclusion: Formula, bound: int | None) -> Search:
        roots = [self._compact(conclusion, False), *map(self._compact, premises)]
        vocabularies = list(map(self._vocabulary, (conclusion, *premises)))
        hints: dict[Term, None] = {constant: None for each in vocabularies for constant in each.constants}
        listed = (Constant(cell) for each in vocabularies for table in each.tables for cell in table.rows)
        return Search(self._circuit, self._shapes, roots, hints, listed, bound)
