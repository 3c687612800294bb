"""The `instances` engine. A best model is sought by asking for better ones, in steps that double and then halve."""

from __future__ import annotations

from dbd.analysis.numbers.theories import Theories
from dbd.datalog.numbers.builtins import UnboundError, UnspecifiedError
from dbd.engines.instances.bank import Kind
from dbd.engines.instances.encoding import UnguardedError
from dbd.engines.instances.expansion import TooLargeError
from dbd.engines.instances.search import Search, StuckError
from dbd.engines.numeric import satisfied_by
from dbd.engines.outcome import Finding, Outcome
from dbd.engines.protocol import Engine, Offer
from dbd.logic.arithmetic import INT
from dbd.logic.terms import Symbol


class Instantiation(Engine):
    KNOWS_NUMBERS = True

    _search: Search | None = None
    _step = 0  # how much better than the best a model is to be, beyond just better

    def offer(self) -> Offer | None:
        return self._one_pass(cell=200) if self.task.has_numbers else None

    def _advance(self) -> Outcome:
        if not self.task.has_numbers or (theories := self.task.numbers) is None:
            return Outcome(Finding.UNKNOWN)
        try:
            return self._decide(self._started(theories), theories)
        except UnguardedError as error:
            return Outcome(Finding.UNKNOWN, None, {"reason": str(error)})
        except (StuckError, TooLargeError, UnboundError, UnspecifiedError):
            return Outcome(Finding.UNKNOWN)

    def _started(self, theories: Theories) -> Search:
        if self._search is None:
            theory = theories.exact
            self._sentences = [*theory.axioms, *([] if theory.goal is None else [theory.goal])][::-1]
            self._search = Search(theory, self.task.budget)
        search = self._search
        while self._sentences:
            search.ground.add(search.encoding.sentence(self._sentences[-1]))
            self._sentences.pop()
        return search

    def _decide(self, search: Search, theories: Theories) -> Outcome:
        bank, objective = search.bank, search.theory.objective
        if objective is None:
            candidate = search.model()
            return (
                self._refuted(search)
                if candidate is None
                else satisfied_by(self.task, search.valuation(candidate), _statistics(search))
            )
        term = search.encoding.term(objective, INT, {})
        sort = bank.nodes[term].sort
        cost = bank.sum([(theories.sense, term)], sort)
        has_value = bank.equal(cost, bank.call(Symbol("$cost", 0), sort, ()))  # so that a model must say what it is
        while True:
            wish = has_value
            if theories.best:
                limit = bank.number(theories.sense * theories.best[0] - self._step, sort)
                wish = bank.junction(Kind.AND, [wish, bank.negation(bank.at_most(limit, cost))])
            if (candidate := search.model(wish)) is not None:
                theories.offer(candidate.value(term), search.valuation(candidate))
                self._step = 2 * self._step + 1
            elif theories.best and self._step:
                self._step //= 4
            elif theories.best and search.is_exact:
                return satisfied_by(self.task, theories.best[1], _statistics(search))
            else:
                return self._refuted(search)

    def _refuted(self, search: Search) -> Outcome:
        return Outcome(Finding.REFUTED if search.is_exact else Finding.UNKNOWN, None, _statistics(search))


def _statistics(search: Search) -> dict[str, object]:
    return {"rounds": search.rounds, "ground formulas": len(search.ground.roots)}
