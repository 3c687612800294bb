"""The loop of instantiation: a ground model, then instances that it has not seen, until none is false in it."""

from __future__ import annotations

from array import array
from collections.abc import Iterator

from dbd.analysis.numbers.theory import NumberTheory
from dbd.analysis.numbers.valuation import Valuation
from dbd.engines.instances.bank import BOOLEAN, Kind
from dbd.engines.instances.candidate import Candidate
from dbd.engines.instances.counterexamples import Counterexamples, UnsettledError
from dbd.engines.instances.encoding import Encoding
from dbd.engines.instances.ground import Ground
from dbd.engines.instances.matching import Matching
from dbd.engines.instances.z3_core import SORTS, IrrationalError, Value
from dbd.logic.arithmetic import base_sort
from dbd.logic.budget import MILLISECOND, Budget
from dbd.logic.caching import cached_property
from dbd.logic.formulas import negate
from dbd.logic.terms import Constant

FIRST_CHECK, FIRST_COUNTEREXAMPLE = 300 * MILLISECOND, 20 * MILLISECOND
FIRST_BATCH = 100  # instances; a batch is also as large as a third of all before
COUNTEREXAMPLE_SHARE = 0.3  # of the work, while matching still finds instances
VALUE_WORK, INSTANCE_WORK, NODE_WORK = 100, 1500, 200
MOST_FAILURES, MOST_COUNTEREXAMPLE = 24, 5000 * MILLISECOND
CHECKS = "(check-sat)", "(check-sat-using default)"


class StuckError(Exception):
    """There is no refutation to be had, and no model that counts."""


class Search:
    """Unless it `is_exact`, only a model counts."""

    def __init__(self, theory: NumberTheory, budget: Budget) -> None:
        self.theory = theory
        self.encoding = Encoding(theory, budget)
        self.bank = self.encoding.bank
        self.ground = Ground(theory, self.bank, budget)
        self.is_exact = True
        self.rounds = 0
        self._budget = budget
        self._matching = Matching(self.bank, budget)
        self._check_work, self._counterexample_work = FIRST_CHECK, FIRST_COUNTEREXAMPLE
        self._failures = self._spent_on_counterexamples = self._turn = 0
        self._spelled: set[object] = set()
        self._started = budget.spent

    @cached_property
    def _counterexamples(self) -> Counterexamples:
        return Counterexamples(self.bank, self._budget)

    def model(self, wish: int | None = None) -> Candidate | None:
        """A model in which the ground formula `wish` holds; None if there is none. It pauses between rounds."""
        ground, budget = self.ground, self._budget
        while True:
            budget.pause()
            self.rounds += 1
            with budget.uninterrupted():
                size = len(self.bank.nodes)
                while self.encoding.pending:
                    ground.add(self.encoding.pending.pop())
                if (answer := self._check(wish)) is False:
                    return None
                candidate = self._candidate(wish) if answer else None
                if candidate is not None and not self._refine(candidate):
                    return candidate
                budget.spent += NODE_WORK * (len(self.bank.nodes) - size)

    def _check(self, wish: int | None) -> bool | None:
        command = CHECKS[self._failures % len(CHECKS)]
        if wish is not None:
            self.ground.declare(wish)
            command = f"(check-sat-assuming (t{wish}))"
        if (answer := self.ground.core.check(self._check_work, command)) is None:
            self._failures += 1
            self._check_work += self._check_work // 2
            self.ground.core.lines.append(f"(set-option :smt.random_seed {self._failures})")
            if self._failures > MOST_FAILURES:
                raise StuckError
        return answer

    def _candidate(self, wish: int | None) -> Candidate:
        ground = self.ground
        try:
            values = ground.core.values(ground.unknowns)
        except IrrationalError:
            raise StuckError from None
        candidate = Candidate(self.bank, values, [*ground.roots, *filter(None, [wish])], ground.names)
        self._budget.spent += VALUE_WORK * len(candidate)
        return candidate

    def _refine(self, candidate: Candidate) -> bool:
        """Add what the candidate has not seen; False if it is a model."""
        if sum(map(self.ground.add, list(self._spelled_aggregates(candidate)))):
            return True
        matches, added = self._matching.matches(candidate), 0
        room = FIRST_BATCH + len(self.ground.roots) // 3
        for match in matches:
            if added >= room or (added and match.generation > matches[0].generation + 1):
                break
            added += self._add_instance(match.trigger.quantifier, self._matching.instance(match))
        refuted, is_settled = self._refute(candidate, bool(added))
        if added or refuted:
            return True
        if not is_settled:
            self._counterexample_work *= 2
            if self._counterexample_work > MOST_COUNTEREXAMPLE:
                raise StuckError
            return True
        return self._doubt(candidate)

    def _add_instance(self, quantifier: int, instance: int) -> bool:
        self._budget.spent += INSTANCE_WORK
        self._made(quantifier, root := self.bank.junction(Kind.OR, [self.bank.negation(quantifier), instance]))
        return self.ground.add(root)

    def _made(self, quantifier: int, root: int) -> None:
        """For a search that keeps a record."""

    def _refute(self, candidate: Candidate, has_matches: bool) -> tuple[int, bool]:
        """Add false instances. Returns how many, and whether every other quantifier is known to hold."""
        budget, added, is_settled, count = self._budget, 0, True, len(candidate.quantifiers)
        order = sorted(candidate.quantifiers, reverse=True)
        for _ in range(count):
            is_due = self._spent_on_counterexamples <= COUNTEREXAMPLE_SHARE * (budget.spent - self._started)
            if not is_due and (has_matches or added >= 5):
                return added, False
            self._turn += 1
            quantifier, before = order[self._turn % count], budget.spent
            self.bank.generation = 1 + self.bank.generations[quantifier]
            try:
                instance = self._counterexamples.instance(quantifier, candidate, self._counterexample_work)
                is_new = instance is not None and self._add_instance(quantifier, instance)
                added, is_settled = added + is_new, is_settled and (instance is None or is_new)
            except UnsettledError:
                is_settled = False
            self._spent_on_counterexamples += budget.spent - before
        return added, is_settled

    def _doubt(self, candidate: Candidate) -> bool:
        """A model may not rest on the value of a division by zero. True if another is to be sought."""
        bank, doubted = self.bank, []
        calls = {call for call in candidate.calls if bank.nodes[call].detail.name.startswith("/")}
        for number in candidate.choices:
            parts = bank.nodes[number].parts
            if parts[1] in calls and candidate.value(parts[0]):
                doubted.append(bank.negation(parts[0]))
        if sum(map(self.ground.add, doubted)):
            self.is_exact = False
            return True
        inner = (bank.nodes[n] for quantifier in candidate.quantifiers for n in bank.below(quantifier))
        has_aggregates = any(
            node.kind is Kind.CALL and node.parts and node.detail in self.theory.compounds for node in inner
        )
        if calls or has_aggregates or not (candidate.is_sound and self.encoding.keeps_models):
            raise StuckError
        return False

    def _named(self, candidate: Candidate) -> dict[tuple[str, Value], int]:
        """The name of each sort and value that has one."""
        nodes = self.bank.nodes
        return {(nodes[n].sort, candidate.value(n)): n for n in self.ground.names if nodes[n].kind is Kind.NAME}

    def _spelled_aggregates(self, candidate: Candidate) -> Iterator[int]:
        """For the values that their arguments have."""
        bank = self.bank
        named = self._named(candidate)
        for call in [call for call in candidate.calls if bank.nodes[call].detail in self.theory.compounds]:
            _, _, symbol, parts = bank.nodes[call]
            pairs = [(bank.nodes[part].sort, candidate.value(part)) for part in parts]
            if not all(sort in SORTS or (sort, value) in named for sort, value in pairs):
                raise StuckError
            terms = [bank.number(value, sort) if sort in SORTS else named[sort, value] for sort, value in pairs]
            if (call, *terms) not in self._spelled:
                self._spelled.add((call, *terms))
                constants = [
                    self.theory.numerals.constant(v, s) if s in SORTS else bank.nodes[named[s, v]].detail
                    for s, v in pairs
                ]
                others = [bank.negation(bank.equal(part, term)) for part, term in zip(parts, terms, strict=True)]
                yield bank.junction(
                    Kind.OR, [*others, bank.equal(call, self.encoding.aggregate(symbol, tuple(constants)))]
                )

    def valuation(self, candidate: Candidate) -> Valuation:
        bank, theory, valuation = self.bank, self.theory, Valuation(self.theory)
        named = self._named(candidate)

        def constant(value: Value, sort: str) -> Constant:
            if not isinstance(value, str):
                return theory.numerals.constant(value, sort)
            is_stray = value not in candidate.terms.get(sort, ())
            return (
                Constant(valuation.elements(sort)[0])
                if is_stray
                else bank.nodes[named[sort, value]].detail
                if (sort, value) in named
                else valuation.element(sort, value)
            )

        for sort, terms in candidate.terms.items():
            for value in () if sort in SORTS else terms:
                constant(value, sort)
        for symbol in {bank.nodes[call].detail: None for call in candidate.calls}:
            if symbol.name[0] in "/$" or symbol in theory.compounds:
                continue
            sorts, table = theory.sorts.arguments(symbol), candidate.tables[symbol]
            sort = (
                BOOLEAN if isinstance(next(iter(table.values())), bool) else base_sort(theory.sorts.result(symbol.name))
            )
            default, sorts = candidate.default(symbol, sort), tuple(map(base_sort, sorts))
            if sort == BOOLEAN:
                keys = [key for key, value in table.items() if value != default]
                valuation.set_predicate(
                    symbol, array("i", [c for key in keys for c in map(constant, key, sorts)]), bool(keys)
                )
                valuation.predicates[symbol] = (
                    negate(valuation.predicates[symbol]) if default else valuation.predicates[symbol]
                )
            else:
                valuation.functions[symbol] = array(
                    "i", [c for key, value in table.items() for c in map(constant, (*key, value), (*sorts, sort))]
                )
                valuation.defaults[symbol] = constant(default, sort)
        return valuation
