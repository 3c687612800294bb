"""Instances by matching: a trigger is a join over the terms that a candidate needs, up to its equalities."""

from __future__ import annotations

from array import array
from collections.abc import Iterator

from dbd.datalog._relation import Relation
from dbd.datalog.goals import Argument, Goal, Source
from dbd.datalog.views import Planner
from dbd.engines.instances.bank import Bank, Kind
from dbd.engines.instances.candidate import Candidate
from dbd.engines.instances.z3_core import SORTS
from dbd.logic.budget import Budget
from dbd.logic.formulas import each_row
from dbd.logic.hints import NamedTuple
from dbd.logic.terms import Constant, Symbol

MOST_TRIGGERS = 6
FIRST_MATCHES = 300  # of one trigger, beyond those that it had
MATCH_WORK = 40


class Trigger:
    """`calls` bind the variables of `body` between them, and include the calls in their arguments."""

    def __init__(self, quantifier: int, body: int, calls: list[int]) -> None:
        self.quantifier = quantifier
        self.body = body
        self.calls = calls
        self.used: set[tuple[int, ...]] = set()


class Match(NamedTuple):
    generation: int
    trigger: Trigger
    terms: tuple[int, ...]


class Matching:
    def __init__(self, bank: Bank, budget: Budget) -> None:
        self._bank = bank
        self._budget = budget
        self._triggers: dict[int, list[Trigger]] = {}
        self._planner = Planner(array("i"), budget)

    # Choosing triggers

    def triggers(self, quantifier: int) -> list[Trigger]:
        if quantifier not in self._triggers:
            bank = self._bank
            body = bank.nodes[quantifier].parts[0]
            found = self._triggers_of(quantifier, body) or self._triggers_of(
                quantifier, bank.substituted(body, {}, opens=True)
            )
            self._triggers[quantifier] = found[:MOST_TRIGGERS]
        return self._triggers[quantifier]

    def _triggers_of(self, quantifier: int, body: int) -> list[Trigger]:
        bank, wanted = self._bank, self._bank.free[body]
        calls = [
            n
            for n in sorted(bank.below(body))
            if bank.nodes[n].kind is Kind.CALL and bank.free[n] and bank.free[n] <= wanted
        ]
        binds = {call: bound for call in calls if (bound := frozenset(self._bound(self._nested(call))))}
        whole = [call for call in binds if binds[call] == wanted]
        groups = [[call] for call in whole if not any(other in whole for other in self._nested(call)[1:])]
        for first in [] if whole else sorted(binds, key=lambda call: -len(binds[call]))[: MOST_TRIGGERS // 2]:
            group, bound = [first], binds[first]
            while best := max(
                ((len(binds[c] - bound), len(binds[c] & bound), -c) for c in binds if binds[c] - bound), default=None
            ):
                group.append(-best[2])
                bound |= binds[-best[2]]
            groups += [sorted(group)] if bound == wanted and sorted(group) not in groups else []
        return [
            Trigger(quantifier, body, list({n: None for call in group for n in self._nested(call)})) for group in groups
        ]

    def _nested(self, call: int) -> list[int]:
        inner = [
            part
            for part in self._bank.nodes[call].parts
            if self._bank.free[part] and self._bank.nodes[part].kind is Kind.CALL
        ]
        return [call, *(each for part in inner for each in self._nested(part))]

    def _bound(self, calls: list[int]) -> Iterator[int]:
        for part in (part for call in calls for part in self._bank.nodes[call].parts):
            if (
                len(free := self._bank.free[part]) == 1
                and self._bank.solved(min(free), part, self._bank.true) is not None
            ):
                yield min(free)

    # Joining

    def matches(self, candidate: Candidate) -> list[Match]:
        """Those that were not taken before, the earliest generation first."""
        bank, classes, found = self._bank, dict[object, int](), list[Match]()
        tables = self._tables(candidate, classes)
        for trigger in (trigger for quantifier in candidate.quantifiers for trigger in self.triggers(quantifier)):
            if all(bank.nodes[call].detail in tables for call in trigger.calls):
                for terms in self._rows(trigger, tables, candidate, classes):
                    if terms not in trigger.used:
                        generation = max([bank.generations[term] for term in (*terms, trigger.quantifier)])
                        found.append(Match(generation + 1, trigger, terms))
        return sorted(found, key=lambda match: match.generation)

    def _tables(self, candidate: Candidate, classes: dict[object, int]) -> dict[Symbol, Source]:
        """A row is a term, its class and those of its arguments. Equal numbers may be chance, and merge no terms."""
        nodes, rows, seen = self._bank.nodes, dict[Symbol, list[int]](), set[object]()
        for call in sorted(candidate.calls):
            _, _, symbol, parts = nodes[call]
            row = [classes.setdefault((nodes[n].sort, candidate.value(n)), len(classes)) for n in (call, *parts)]
            key = (
                symbol,
                *[-part if nodes[part].sort in SORTS else own for part, own in zip(parts, row[1:], strict=True)],
            )
            if parts and key not in seen:
                seen.add(key)
                rows.setdefault(symbol, []).extend([call, *row])
        return {symbol: Source(Relation(symbol.arity + 2, array("i", cells))) for symbol, cells in rows.items()}

    def _rows(
        self, trigger: Trigger, tables: dict[Symbol, Source], candidate: Candidate, classes: dict[object, int]
    ) -> Iterator[tuple[int, ...]]:
        bank, goals, outputs = self._bank, [], tuple([f"Term{call}" for call in trigger.calls])
        for call, output in zip(trigger.calls, outputs, strict=True):
            arguments: list[Argument] = [output, f"Class{call}"]
            for part in bank.nodes[call].parts:
                own = (
                    None
                    if bank.free[part]
                    else classes.get((bank.nodes[part].sort, candidate.value(part)), len(classes))
                )
                arguments.append(f"Class{part}" if own is None else Constant(own))
            goals.append(Goal(tables[bank.nodes[call].detail], tuple(arguments)))
        (rows := Relation(len(outputs))).limit = FIRST_MATCHES + 2 * len(trigger.used)
        self._planner.plan(goals, (), [(rows, outputs)]).run()
        self._budget.spent += MATCH_WORK * len(rows)
        return each_row(rows.rows(), len(outputs))

    def instance(self, match: Match) -> int:
        bank, values = self._bank, dict[int, int]()
        match.trigger.used.add(match.terms)
        bank.generation = match.generation
        pairs = [
            pair
            for call, term in zip(match.trigger.calls, match.terms, strict=True)
            for pair in zip(bank.nodes[call].parts, bank.nodes[term].parts, strict=True)
        ]
        for pattern, term in pairs:
            if bank.nodes[pattern].kind is Kind.VARIABLE:
                values[pattern] = min(term, values.get(pattern, term))
        for pattern, term in pairs:
            if (
                len(free := bank.free[pattern]) == 1
                and min(free) not in values
                and (value := bank.solved(min(free), pattern, term)) is not None
            ):
                values[min(free)] = value
        return bank.substituted(match.trigger.body, values)
