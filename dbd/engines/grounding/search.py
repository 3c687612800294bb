"""One search for a model of an encoding over one universe, from clauses to the SAT solver's answer."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from itertools import pairwise

from dbd.engines.grounding.clauses.bounds import Bounds
from dbd.engines.grounding.clauses.instantiation import Instantiation
from dbd.engines.grounding.recipes import FIXED, OPTIONAL, UNPROVABLE, Recipe
from dbd.engines.grounding.solving.portfolio import Portfolio
from dbd.engines.grounding.solving.symmetry import order_interchangeable_names, order_unnamed_elements
from dbd.engines.grounding.translation.encoding import Encoding
from dbd.engines.grounding.translation.rules import Rule
from dbd.engines.grounding.translation.stages import Rewritten, Stage
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.caching import cached_property

STAGE_WORK = 120  # for each rule; most stages pass most rules on after a glance


class Search:
    """Without a recipe it takes the plain one for its universe. `values` is the last model that the solver found."""

    def __init__(self, encoding: Encoding, universe: Universe, recipe: Recipe | None = None) -> None:
        self.encoding = encoding
        self.universe = universe
        self.recipe = recipe or (OPTIONAL if universe.optional else FIXED)
        self.budget = encoding.task.budget
        self.values = bytearray(1)
        self.has_used_symmetry = False

    def following(self, recipe: Recipe) -> Search:
        """The same search afresh, by another recipe."""
        return Search(self.encoding, self.universe, recipe)

    def _applied(self, done: list[Rewritten], stages: Iterable[Stage]) -> list[Rewritten]:
        for stage in stages:
            self.budget.spent += STAGE_WORK * len(done[-1].rules)
            done = [*done, stage(done[-1].rules, self.universe)]
        return done

    @cached_property
    def _stated(self) -> list[Rewritten]:
        return self._applied([self.recipe.translation(self.encoding, self.universe)], self.recipe.statement)

    @property
    def rules(self) -> list[Rule]:
        """What the problem says of the universe, before any narrowing."""
        return self._stated[-1].rules

    @cached_property
    def stages(self) -> list[Rewritten]:
        return self._applied(self._stated, self.recipe.narrowing)

    @cached_property
    def bounds(self) -> Bounds:
        bounds = self.recipe.bounds(self.stages[-1].rules, self.universe)
        if self.encoding.task.wants_evidence:
            from dbd.datalog.journal import Journal

            bounds.journal = Journal()
        return bounds

    @property
    def is_justified(self) -> bool:
        """Whether a proof can follow every rule."""
        stages, results = (*self.recipe.statement, *self.recipe.narrowing), pairwise(self.stages)
        return all(
            old.rules == new.rules for stage, (old, new) in zip(stages, results, strict=True) if stage in UNPROVABLE
        )

    @cached_property
    def instantiation(self) -> Instantiation:
        return Instantiation(self.bounds)

    @cached_property
    def _portfolio(self) -> Portfolio:
        clauses = self.instantiation.clauses
        order_unnamed_elements(self.universe, self.bounds, clauses)
        return Portfolio(clauses, self.budget, self._break_symmetry)

    def _break_symmetry(self, first: array[int]) -> None:
        clauses, count = self.instantiation.clauses, len(self.instantiation.clauses)
        order_interchangeable_names(self.universe, self.bounds, clauses, first)
        self.has_used_symmetry = len(clauses) > count

    @property
    def needs_solver(self) -> bool:
        """Whether the Horn rules, which have run, leave the problem open."""
        return not self.bounds.conflict or "instances" in vars(self.bounds)

    def ground(self) -> None:
        """Make the clauses that are not left to be found lazily."""
        self.bounds.find_possible()
        if self.instantiation.lazy and any(rule.filters for rule in self.bounds.rules):
            self.recipe = self.recipe.for_lazy_rules()
            del self.stages, self.bounds, self.instantiation
            self.bounds.find_certain()
            self.bounds.find_possible()
        self.instantiation.ground_eagerly()

    def is_satisfiable(self) -> bool:
        """After an interruption, another call goes on."""
        self.bounds.find_certain()
        if self.bounds.conflict or not self.bounds.instances:
            return not self.bounds.conflict
        self.ground()
        if self.bounds.conflict:
            return False
        while (values := self._portfolio.solve()) is not None:
            self.values = values
            if not self.instantiation.add_violated(values):
                return True
        return False

    def statistics(self) -> dict[str, object]:
        found: dict[str, object] = {"elements": len(self.universe.elements), "rules": len(self.bounds.rules)}
        found["possible atoms"] = sum(len(atoms.relation) for atoms in self.bounds.atoms.values())
        if "instantiation" in vars(self):
            found |= {"ground clauses": len(self.instantiation.clauses), "lazy rules": len(self.instantiation.lazy)}
        return found
