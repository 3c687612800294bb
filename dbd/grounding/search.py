"""One search for a model of an encoding over one universe, from clauses to the SAT solver's answer."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property

from dbd.deadline import Deadline
from dbd.grounding.bounds import Bounds
from dbd.grounding.cases import Cases
from dbd.grounding.closures import with_directed_closures
from dbd.grounding.demand import Demand
from dbd.grounding.encoding import Encoding
from dbd.grounding.existence import relativised
from dbd.grounding.flattening import flattened
from dbd.grounding.functions import function_rules
from dbd.grounding.instantiation import Instantiation
from dbd.grounding.merging import rules_with_merging
from dbd.grounding.rules import Rule
from dbd.grounding.sat import CaDiCaL, EffortSpentError, MiniSat, Solver
from dbd.grounding.sorts import Sorts
from dbd.grounding.splitting import split_rules
from dbd.grounding.symmetry import order_interchangeable_names, order_unnamed_elements
from dbd.grounding.tabling import grouped_by_shape, with_stored_predicates
from dbd.grounding.universe import Universe
from dbd.logic.formulas import Formula
from dbd.logic.terms import Symbol

WORTH_DEMAND = 300  # elements; below that, grounding everything costs less than planning the extra rules
HOPEFUL_CONFLICTS = 7000  # a search that takes more is worth examining for symmetry, and the stronger solver


class Search:
    """`merging` makes equality an open predicate. A `recording` search takes no step that a proof could not follow."""

    def __init__(self, encoding: Encoding, universe: Universe, merging: bool = False, recording: bool = False) -> None:
        self.encoding = encoding
        self.universe = universe
        self.merging = merging
        self.recording = recording
        self.values = bytearray(1)
        self.stored: dict[Symbol, Formula] = {}
        self.sorts: Sorts | None = None
        self.demand: Demand | None = None
        self.total = True  # if not, functions may lack values, and only failure says anything
        self.may_redirect = not (recording or merging)
        self.is_redirected = False  # if so, the bounds are no model of the problem
        self._by_constants = len(universe.elements) >= WORTH_DEMAND
        self._solver: Solver | None = None

    @cached_property
    def rules(self) -> list[Rule]:
        universe = self.universe
        rules = (rules_with_merging if self.merging else flattened)(self.encoding, universe)
        if not self.recording:
            rules = grouped_by_shape(rules)
        rules += list(function_rules(rules, universe, self.total))
        if not self.recording and not self.merging and not universe.optional:
            rules, self.stored = with_stored_predicates(rules)
        return rules

    @cached_property
    def bounds(self) -> Bounds:
        rules, universe = self.rules, self.universe
        if not all(rule.is_horn for rule in rules):
            rules = list(split_rules(rules, universe, keep_exclusions=not self.recording))
        elif self._by_constants and self.may_redirect:
            rules = with_directed_closures(rules)
            self.is_redirected = rules is not self.rules
        if universe.optional:
            rules = relativised(rules, universe)
        elif not self.merging:
            if not universe.graphs:
                self.sorts = Sorts(rules, universe)
                rules = self.sorts.rules
            self.demand = Demand(rules, self._by_constants)
            rules = self.demand.rules
        return Bounds(rules, universe, self.recording)

    @cached_property
    def instantiation(self) -> Instantiation:
        return Instantiation(self.bounds)

    @cached_property
    def _cases(self) -> Cases:
        order_unnamed_elements(self.universe, self.bounds, self.instantiation.clauses)
        return Cases(self.instantiation.clauses)

    def recorded(self) -> Search:
        """The same search afresh, recording."""
        search = Search(self.encoding, self.universe, self.merging, True)
        search.total = self.total
        return search

    def ground(self) -> None:
        """Make the clauses that are not left to be found lazily."""
        self.bounds.find_possible()
        if self.instantiation.lazy and any(rule.filters for rule in self.bounds.rules):
            self._by_constants = False  # demand is not kept up to date for lazy instances
            del self.bounds, self.instantiation
            self.bounds.find_certain()
            self.bounds.find_possible()
        self.instantiation.ground_eagerly()

    def is_satisfiable(self, deadline: Deadline) -> bool:
        """After an interruption, another call goes on."""
        self.bounds.find_certain()
        if self.bounds.conflict or not self.bounds.instances:
            return not self.bounds.conflict
        self.ground()
        if self.bounds.conflict:
            return False
        while (values := self._solve(deadline)) is not None:
            self.values = values
            if not self.instantiation.add_violated(values):
                return True
        return False

    def _solve(self, deadline: Deadline) -> bytearray | None:
        clauses = self.instantiation.clauses
        if self._solver is None:
            if self._cases.refute(deadline):
                return None
            for literal in self._cases.refuted:
                clauses.add([-literal])
            self._solver = (CaDiCaL if self.instantiation.lazy else MiniSat)(clauses)
        if isinstance(self._solver, MiniSat):
            with suppress(EffortSpentError):
                return self._solver.solve(deadline, HOPEFUL_CONFLICTS)
            order_interchangeable_names(self.universe, self.bounds, clauses)
            self._solver = CaDiCaL(clauses)
        return self._solver.solve(deadline)

    def statistics(self) -> dict[str, object]:
        found: dict[str, object] = {"elements": len(self.universe.elements), "rules": len(self.bounds.rules)}
        found["possible atoms"] = sum(len(atoms.relation) for atoms in self.bounds.atoms.values())
        if "instantiation" in vars(self):
            found |= {"ground clauses": len(self.instantiation.clauses), "lazy rules": len(self.instantiation.lazy)}
        return found
