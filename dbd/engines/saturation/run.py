"""The given-clause loop, under one strategy.

Only active clauses take part in inferences and simplify others. When no passive clause is left, the active ones are
saturated: if nothing was left out or lost, they have a model, and so has the problem.
"""

from __future__ import annotations

from collections.abc import Callable

from dbd.analysis.clausify.clause import Literal
from dbd.engines.outcome import Finding, Outcome
from dbd.engines.saturation.inputs import InputClause, Inputs
from dbd.engines.saturation.kernel._kernel import EXHAUSTED, NEEDLESS, Kernel
from dbd.engines.saturation.precedence import Declarations
from dbd.engines.saturation.proofs import Derivations
from dbd.engines.saturation.strategy import Splitting, Strategy
from dbd.engines.saturation.streams import TheoryStreams
from dbd.logic.budget import Work
from dbd.logic.derivation import SaturatedSet

MOVE_WORK, DECLARING_WORK, THEORY_WORK = 90, 60, 1500
REWRITING_WORK = 150  # for each symbol
MOVES_A_WAKING = 50  # between looks for case analyses that are due

Rewrite = Callable[[list[Literal]], list[Literal] | None]
"""Gives an equivalent clause, or None for a true one. A run that uses one has no proof."""


class Run:
    """`clauses` are some of the inputs; `is_whole` says that they have a model only if the problem has."""

    def __init__(
        self,
        inputs: Inputs,
        clauses: list[InputClause],
        is_whole: bool,
        strategy: Strategy,
        rewrite: Rewrite | None = None,
    ) -> None:
        derived = {"has_equality": inputs.has_equality(), "splits_early": strategy.splitting is Splitting.AT_ONCE}
        self.kernel = Kernel(strategy.queues, strategy._asdict() | derived)
        declarations = Declarations(self.kernel, inputs.symbols, clauses, strategy)
        declarations.update()
        self._inputs = inputs
        self._declarations = declarations
        self._rewrite = rewrite
        self.clauses = clauses
        self._is_complete = is_whole and strategy.is_complete
        self._swaps_signs = strategy.swaps_signs
        self._splits = strategy.splitting is not Splitting.NEVER
        self._theory = TheoryStreams(self.kernel, inputs, declarations, strategy)
        self._loaded = 0
        self._given = NEEDLESS
        self._budget = inputs.task.budget
        self._budget.spent += DECLARING_WORK * (len(clauses) + len(inputs.symbols.kinds))
        self._moves = 0
        self._paid = 0  # of the kernel's effort

    def advance(self, moves: int) -> Outcome | None:
        """Go round the loop so many times, or until there is an outcome. OutOfWorkError loses no work."""
        kernel, budget = self.kernel, self._budget
        self._load()
        for _ in range(moves):
            if self._given != NEEDLESS:
                self._process(self._given)
                self._given = NEEDLESS
            if kernel.catch_up():
                if (empty := kernel.refutation()) is not None:
                    return self._refuted(empty)
                self._given = kernel.select()
                if self._given == EXHAUSTED:
                    if not self._theory.wake_next():
                        return self._saturated()
                    self._given = NEEDLESS
            self._moves += 1
            if self._moves % MOVES_A_WAKING == 0:
                self._theory.pass_time(MOVES_A_WAKING)
            budget.pause(self._unpaid())
        return None

    def _unpaid(self) -> Work:
        paid, self._paid = self._paid, self.kernel.work()
        return MOVE_WORK + self._paid - paid

    def _load(self) -> None:
        while self._loaded < len(self.clauses):
            each = self.clauses[self._loaded]
            self.kernel.add_input(each.code, self._loaded, each.is_goal, each.uses_conjecture)
            self._loaded += 1
            self._budget.pause(MOVE_WORK)

    def _process(self, given: int) -> None:
        kernel = self.kernel
        if self._rewrite and kernel.parents(given) and self._is_rewritten(given, self._rewrite):
            return
        if kernel.concerns_theory(given):
            self._budget.spent += THEORY_WORK
            if self._theory.replace(given):
                return
        if not (self._splits and kernel.split(given)):
            kernel.activate(given)

    def _is_rewritten(self, given: int, rewrite: Rewrite) -> bool:
        """Only to a shorter clause or one with fewer variables, so that the kernel's rewriting cannot undo it."""
        symbols, code = self._inputs.symbols, self.kernel.literals(given)
        self._budget.spent += REWRITING_WORK * len(code)
        if (literals := rewrite(symbols.literals(code))) is None:
            return True
        new = symbols.encode(literals)
        if is_simpler := (len({item for item in new if item < 0}), len(new)) < (
            len({item for item in code if item < 0}),
            len(code),
        ):
            self._declarations.update()
            self.kernel.add_consequence(new, 0, given)
        return is_simpler

    def _refuted(self, empty: int) -> Outcome:
        needs_goal = self.kernel.uses_conjecture(empty) or not self._inputs.task.goals
        finding = Finding.REFUTED if needs_goal else Finding.AXIOMS_REFUTED
        return Outcome(finding, lambda: self._derivations().step(empty), self.kernel.counts())

    def _saturated(self) -> Outcome:
        if not self._is_complete or self.kernel.lost_clauses():
            return Outcome(Finding.UNKNOWN, statistics=self.kernel.counts())
        return Outcome(Finding.SATISFIED, self._saturated_set, self.kernel.counts())

    def _saturated_set(self) -> SaturatedSet:
        from dbd.engines.saturation.saturated import saturated_set

        return saturated_set(self.kernel, self._inputs, self._declarations, self._swaps_signs)

    def _derivations(self) -> Derivations:
        return Derivations(self.kernel, self._inputs, self.clauses, self._theory)
