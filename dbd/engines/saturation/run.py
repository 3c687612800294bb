"""One run of the given-clause loop, under one strategy.

Only active clauses take part in inferences. When no passive clause is left, the active ones are saturated: if nothing
was left out or lost, they have a model, and so has the problem.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from itertools import chain

from dbd.analysis.clausify.clause import Literal
from dbd.engines.outcome import Finding, Outcome
from dbd.engines.saturation.inputs import CLOSURE, InputClause, Inputs
from dbd.engines.saturation.kernel._kernel import EXHAUSTED, PAUSED, REFUTED, Kernel
from dbd.engines.saturation.options import Layer, Strategy
from dbd.engines.saturation.precedence import Declarations
from dbd.engines.saturation.relevance import Choice
from dbd.engines.saturation.symbols import Kind
from dbd.logic.budget import MILLISECOND, Work
from dbd.logic.derivation import SaturatedSet, Step, TypedProof
from dbd.logic.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from dbd.engines.saturation.streams import TheoryStreams

LOADING_WORK, DECLARING_WORK, RETURNING_WORK, THEORY_WORK = 90, 60, 90, 1500
REWRITING_WORK = 150  # for each symbol
MOST_MODELLED, GUIDE_LITERALS, GUIDE_WORK = 2000, 200_000, 30 * MILLISECOND  # for a model that guides a run
STRETCH = MILLISECOND  # of the kernel, between looks at the clock
STRETCH_WITH_THEORY = MILLISECOND // 5  # and for case analyses that are due

Rewrite = Callable[[list[Literal]], list[Literal] | None]
"""Gives an equivalent clause, or None for a true one. A run that uses one has no proof."""


class Run:
    """`clauses` are those of the choice, then the definitions of goal terms. `spent` is the work so far."""

    def __init__(self, inputs: Inputs, choice: Choice, strategy: Strategy, rewrite: Rewrite | None = None) -> None:
        table, self._budget = inputs.symbols, inputs.task.budget
        has_tables = Kind.COMPLETE_PREDICATE in table.kinds  # an equation could come from those
        has_theory = has_tables or len(inputs.theory.names) > 0
        self._has_equality = has_tables or any(each.equates for each in choice.clauses)
        names: list[InputClause] = []
        if strategy.names_goal_terms and self._has_equality and not has_theory:
            from dbd.engines.saturation.goal_terms import goal_definitions

            names = goal_definitions(inputs, choice.goals)
        is_plain = not (self._has_equality or has_theory or rewrite or table.sort_count > 1)
        filler = _filler(inputs, choice) if strategy.instantiates and is_plain else 0
        derived = {
            "filler": filler,
            "has_equality": self._has_equality,
            "has_theory": has_theory,
            "shows_each_given": bool(rewrite),
        }
        options = strategy._asdict() | derived | {"horizon": strategy.horizon * MILLISECOND}
        self.kernel = Kernel(strategy.queues, options, table.sort_count)
        self.inputs = inputs
        self.strategy = strategy
        self.declarations = Declarations(self.kernel, table, choice, strategy, names)
        self.declarations.update()
        self.clauses = [*choice.clauses, *names]
        self.streams: TheoryStreams | None = None
        if has_theory:
            from dbd.engines.saturation import streams

            self.streams = streams.TheoryStreams(self.kernel, inputs, self.declarations, strategy)
        self._choice = choice
        self._rewrite = rewrite
        self._is_loaded = False
        self._given = PAUSED
        self._paid = 0  # of the kernel's effort
        self.spent: Work = DECLARING_WORK * len(table.kinds) + LOADING_WORK * len(self.clauses)
        self._budget.spent += self.spent

    def advance(self, work: Work) -> Outcome | None:
        """Go on for about so much work, or until there is an outcome. OutOfWorkError loses no work."""
        started = self._budget.spent
        try:
            if not self._is_loaded:
                self._load()
            while (outcome := self._stretch()) is None and self._budget.spent < started + work:
                self._budget.pause()
            return outcome
        finally:
            self.spent += self._budget.spent - started

    def _stretch(self) -> Outcome | None:
        kernel, streams = self.kernel, self.streams
        if self._given >= 0:
            self._process(self._given)
        stop = self._given = kernel.run(STRETCH_WITH_THEORY if streams else STRETCH)
        paid, self._paid = self._paid, kernel.work()
        self._budget.spent += RETURNING_WORK + self._paid - paid
        if stop == REFUTED:
            return self._refuted()
        if stop == EXHAUSTED and not (streams and streams.wake_next()):
            return self._saturated()
        if streams:
            streams.pass_time(kernel.moves())
        return None

    def _load(self) -> None:
        choice, strategy, kernel = self._choice, self.strategy, self.kernel
        farthest = 1 + max(choice.levels.values(), default=-1)
        conjectures = len(self.inputs.items.goals)
        for tag, each in enumerate(choice.clauses):
            item = each.item
            level = choice.levels.get(item, farthest)
            kernel.add_input(each.code, tag, level, item in choice.aims, item != CLOSURE and item < conjectures)
        kernel.eliminate(
            strategy.unfolding, strategy.removes_blocked, strategy.eliminates_predicates, not self._has_equality
        )
        for tag in range(len(choice.clauses), len(self.clauses)):
            kernel.add_input(self.clauses[tag].code, tag, 0, True, False)
        self._is_loaded = True
        if any(queue.layer is Layer.FALSE_IN_MODEL for queue in strategy.queues):
            self._find_guide()

    def _find_guide(self) -> None:
        """A model of the axioms. Every refutation has a chain of clauses that are false there, from the goal on."""
        from dbd.engines.saturation.sizes import SizeSearch

        if len(self.clauses) <= MOST_MODELLED:
            search, end = (
                SizeSearch(self.kernel, with_goals=False, least=2, most_literals=GUIDE_LITERALS),
                self.kernel.work() + GUIDE_WORK,
            )
            while not search.is_hopeless and self.kernel.work() < end:
                if search.has_model():
                    search.finder.guide()
                    return

    def _process(self, given: int) -> None:
        kernel = self.kernel
        if self._rewrite and kernel.parents(given) and self._is_rewritten(given, self._rewrite):
            return
        if self.streams and kernel.concerns_theory(given):
            self._budget.spent += THEORY_WORK
            if self.streams.replace(given):
                return
        if not kernel.split(given):
            kernel.activate(given)

    def _is_rewritten(self, given: int, rewrite: Rewrite) -> bool:
        """Only to a shorter clause or one with fewer variables, so that the kernel's rewriting cannot undo it."""
        symbols, code = self.inputs.symbols, self.kernel.literals(given)
        self._budget.spent += REWRITING_WORK * len(code)
        if (literals := rewrite(symbols.literals(code))) is None:
            return True
        new = symbols.encode(literals)
        if is_simpler := (len({item for item in new if item < 0}), len(new)) < (
            len({item for item in code if item < 0}),
            len(code),
        ):
            self.declarations.update()
            self.kernel.add_consequence(new, 0, given)
        return is_simpler

    def counts(self) -> dict[str, int]:
        return self.kernel.counts() | {"from the theory": len(self.streams.reasons) if self.streams else 0}

    def _refuted(self) -> Outcome:
        empty = self.kernel.refutation()
        assert empty is not None
        needs_goal = self.kernel.uses_conjecture(empty) or not self.inputs.task.goals
        return Outcome(Finding.REFUTED if needs_goal else Finding.AXIOMS_REFUTED, lambda: self._proof(empty))

    def _saturated(self) -> Outcome:
        if not (self._choice.is_whole and self.strategy.is_complete) or self.kernel.lost_clauses():
            return Outcome(Finding.UNKNOWN)
        return Outcome(Finding.SATISFIED, self._saturated_set)

    def _saturated_set(self) -> SaturatedSet:
        from dbd.engines.saturation.saturated import saturated_set

        return saturated_set(self)

    def _proof(self, empty: int) -> Step | TypedProof:
        from dbd.engines.saturation.proofs import Derivations

        last, declarations = Derivations(self).step(empty), self.inputs.items.declarations
        return last if declarations is None else TypedProof(last, declarations)


def _filler(inputs: Inputs, choice: Choice) -> int:
    """The most frequent constant, or a new one."""
    table = inputs.symbols
    counts = Counter(chain.from_iterable([each.code for each in choice.clauses]))
    constants = (
        number
        for number, _ in counts.most_common()
        if number > 0 and table.kinds[number] is Kind.FUNCTION and not table.arities[number]
    )
    return next(constants, 0) or table.constant(inputs.task.problem.signature.fresh_constant())
