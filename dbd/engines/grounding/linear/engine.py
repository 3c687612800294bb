"""The `linear` engine. What only counts, or has small integers, goes to the SAT solver first, and all else to CP-SAT.

CP-SAT needs bounds on its integers. Where the problem gives none they are made up, and then only a model counts.
Every model is checked against the sentences by the datalog engine.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise

from dbd.analysis.numbers.theories import Theories
from dbd.analysis.numbers.valuation import Valuation
from dbd.datalog.numbers.builtins import UnboundError, UnspecifiedError
from dbd.engines.grounding.linear.formulas import UnsuitedError
from dbd.engines.grounding.linear.search import Search
from dbd.engines.grounding.solving.portfolio import Portfolio
from dbd.engines.numeric import satisfied_by
from dbd.engines.outcome import Finding, Outcome
from dbd.engines.protocol import Engine, Offer
from dbd.logic.budget import MILLISECOND, UNLIMITED, OutOfWorkError, Work
from dbd.logic.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from dbd.engines.grounding.clauses._clauses import Clauses
    from dbd.engines.grounding.linear.cp_sat import CpSat

COUNTER_ROOM = 2_000_000  # variables
LADDER_ROOM = 2**16  # clauses; with more, a first try by the SAT solver costs more than loading CP-SAT
SAT_WORK, SAT_WORK_A_LITERAL = 300 * MILLISECOND, 200
FIRST_CP_WORK = 5000 * MILLISECOND
ENDLESS = 2**63 - 1
MADE_UP_BOUNDS = 1000, 2**36  # the least and the greatest

_BRIEF = "num_workers:1 max_presolve_iterations:1 cp_model_probing_level:0 symmetry_level:1"
LEARNING, LEARNING_ALONE = _BRIEF, f"{_BRIEF} linearization_level:0"
RELAXING = (
    f"{_BRIEF} linearization_level:2 cut_level:0 search_branching:LP_SEARCH"
    " add_lp_constraints_lazily:false root_lp_iterations:100000"
)
WANDERING = "num_workers:1 interleave_search:true use_ls_only:true"
EVERYTHING, ALL_AT_ONCE = "num_workers:1 interleave_search:true", "num_workers:8"
"""Manners of CP-SAT. Schedules need the first, and rosters the second or third; see docs/internals/numbers.md."""
GROWTH = 3  # of a manner's work, from one round to the next


class LinearSearch(Engine):
    KNOWS_NUMBERS = True

    _search: Search | None = None
    _portfolio: Portfolio | None = None
    _sat_work: int | None = None  # that the SAT solver has left
    _solver: CpSat | None = None
    _calls = 0

    def offer(self) -> Offer | None:
        return self._one_pass(cell=10) if self.task.numbers else None

    def _advance(self) -> Outcome:
        theories = self.task.numbers
        while theories:
            try:
                return self._decide(theories)
            except UnspecifiedError as error:
                self._search = self._sat_work = self._solver = None
                if not theories.reopen(error.function):
                    break
            except (UnsuitedError, UnboundError, OverflowError):
                break
        return Outcome(Finding.UNKNOWN)

    def _decide(self, theories: Theories) -> Outcome:
        if self._search is None:
            with self.task.budget.uninterrupted():
                self._search = Search(theories.computing, theories.sense, self.task.budget)
        self._search.ground()
        return self._by_sat(self._search) or self._by_cp_sat(self._search, theories)

    def _by_sat(self, search: Search) -> Outcome | None:
        budget = self.task.budget
        if self._sat_work is None:
            clauses = self._as_clauses(search)
            self._portfolio = None if clauses is None else Portfolio(clauses, budget, lambda _: None)
            self._sat_work = SAT_WORK + SAT_WORK_A_LITERAL * search.system.size
            if clauses is not None and not search.system.constraint_count:
                self._sat_work = UNLIMITED
        if self._portfolio is None:
            return None
        before = budget.spent
        try:
            with budget.allowing(self._sat_work):
                truths = self._portfolio.solve()
        except OutOfWorkError:
            self._sat_work -= budget.spent - before
            self._portfolio = self._portfolio if self._sat_work > 0 else None
            budget.pause()
            return None
        with budget.uninterrupted():
            if truths is None:
                return self._refuted(search)
            integers = _climbed(truths, search.system.clauses.variable_count + 1, *self._box)
            return self._satisfied(search, self._checked(search, truths, integers))

    def _as_clauses(self, search: Search) -> Clauses | None:
        if search.theory.objective is not None:
            return None
        self._box, is_bounded = _box(*search.system.ranges(), 0)
        return search.system.as_clauses(*self._box, COUNTER_ROOM, LADDER_ROOM) if is_bounded else None

    def _by_cp_sat(self, search: Search, theories: Theories) -> Outcome:
        budget, system, seeks_best = self.task.budget, search.system, search.theory.objective is not None

        def offer(values: Sequence[int]) -> None:
            valuation = self._valuation(search, values)
            assert search.theory.objective is not None
            theories.offer(valuation.value(search.theory.objective), valuation)

        while True:
            if self._solver is None:
                self._box, self._is_bounded = _box(*system.ranges(), system.magnitude)
                if any(map(int.__gt__, *self._box)):
                    return self._exhausted(search, theories, True)
                from dbd.engines.grounding.linear.cp_sat import CpSat

                self._solver = CpSat(system.cp_text(*self._box))
            is_alone = self.task.has_numbers and search.grounder.is_exact and (self._is_bounded or seeks_best)
            manner, work = self._turn(seeks_best, bool(system.integer_count))
            with budget.uninterrupted():
                answer = self._solver.solve(manner, work, budget, offer if seeks_best else None)
                self._calls += not answer.is_final
                if answer.values is not None and not seeks_best:
                    return self._satisfied(search, self._valuation(search, answer.values))
                if answer.values is not None:
                    offer(answer.values)
            if answer.is_final and (answer.values is None or self._is_bounded):
                return self._exhausted(search, theories, self._is_bounded)
            if answer.is_final:  # perhaps every better solution is bounded
                system.limit_objective(answer.cost - 1)
                (lows, highs), is_bounded = _box(*system.ranges(), 0)
                is_inside = all(map(int.__le__, self._box[0], lows)) and all(map(int.__ge__, self._box[1], highs))
                if is_inside or not is_bounded:
                    return self._exhausted(search, theories, is_bounded)
                self._solver = None
            budget.deadline.check() if is_alone else budget.spend(0)

    def _turn(self, seeks_best: bool, has_integers: bool) -> tuple[str, Work]:
        """With several cores, all manners run at once after the first try."""
        manners = [LEARNING if seeks_best else LEARNING_ALONE, WANDERING, RELAXING]
        if seeks_best and not has_integers:
            manners.reverse()
        rounds, place = divmod(self._calls, len(manners) + 1)
        if self._calls and self.task.budget.cores > 1:
            return ALL_AT_ONCE, FIRST_CP_WORK * GROWTH ** min(1 + self._calls, 12)
        return [*manners, EVERYTHING][place], FIRST_CP_WORK * GROWTH ** min(rounds, 12)

    def _valuation(self, search: Search, values: Sequence[int]) -> Valuation:
        count = search.system.clauses.variable_count
        return self._checked(search, bytes(values[: count + 1]), values[count:])

    def _checked(self, search: Search, truths: bytes | bytearray, integers: Sequence[int]) -> Valuation:
        valuation = search.valuation(truths, integers)
        if not all(map(valuation.holds, search.sentences)):
            assert not search.grounder.is_exact, "a solution of the ground system is no model"
            raise UnsuitedError
        return valuation

    def _exhausted(self, search: Search, theories: Theories, is_bounded: bool) -> Outcome:
        """There is no solution, or no better one."""
        outcome = self._refuted(search) if is_bounded else Outcome(Finding.UNKNOWN)
        return (
            self._satisfied(search, theories.best[1])
            if theories.best and outcome.finding is Finding.REFUTED
            else outcome
        )

    def _refuted(self, search: Search) -> Outcome:
        return Outcome(Finding.REFUTED if search.grounder.is_exact else Finding.UNKNOWN, None, _statistics(search))

    def _satisfied(self, search: Search, valuation: Valuation) -> Outcome:
        return satisfied_by(self.task, valuation, _statistics(search))


def _box(lows: list[int], highs: list[int], magnitude: float) -> tuple[tuple[list[int], list[int]], bool]:
    """Bounds for every integer, and whether they are all the problem's own."""
    lows[0] = highs[0] = 0
    reach = min(max(MADE_UP_BOUNDS[0], int(2 * magnitude)), MADE_UP_BOUNDS[1])
    own_lows = [min(0, high) - reach if low == -ENDLESS else low for low, high in zip(lows, highs, strict=True)]
    own_highs = [max(0, low) + reach if high == ENDLESS else high for low, high in zip(lows, highs, strict=True)]
    return (own_lows, own_highs), (own_lows, own_highs) == (lows, highs)


def _climbed(truths: bytearray, rung: int, lows: list[int], highs: list[int]) -> list[int]:
    """The values of the integers, whose ladders begin at that variable."""
    starts = accumulate(map(int.__sub__, highs, lows), initial=rung)
    return [low + truths.count(0, start, end) for low, (start, end) in zip(lows, pairwise(starts), strict=True)]


def _statistics(search: Search) -> dict[str, object]:
    system = search.system
    return {
        "ground clauses": len(system.clauses),
        "linear constraints": system.constraint_count,
        "integers": system.integer_count,
    }
