"""A model of the ground part, cut down to what justifies it, and then made total by a default for each symbol."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping

from dbd.engines.instances.bank import BOOLEAN, Bank, Kind
from dbd.engines.instances.z3_core import SORTS, Value
from dbd.logic.arithmetic import computed
from dbd.logic.hints import Any
from dbd.logic.terms import Symbol


class Candidate:
    """`calls` and `quantifiers` are those that the roots need. `terms` has the earliest term of each sort and value."""

    def __init__(self, bank: Bank, values: dict[int, Value], roots: Iterable[int], names: Iterable[int]) -> None:
        self.bank = bank
        self.calls: list[int] = []
        self.choices: list[int] = []
        self.quantifiers: list[int] = []
        self.tables: dict[Symbol, dict[tuple[Value, ...], Value]] = {}
        self.terms: dict[str, dict[Value, int]] = {}
        self.is_sound = True  # exact arithmetic agrees that the roots hold
        self._given = values
        self._values: dict[int, Any] = dict(values)
        self._needed: set[int] = set()
        self._defaults: dict[Symbol, Value] = {}
        self._total: dict[int, Any] = {}
        for root in roots:
            self.is_sound &= self.value(root)
            self._need(root)
        for name in names:
            self._need(name)

    def __len__(self) -> int:
        return len(self._values)

    def value(self, number: int) -> Any:
        """Of a ground node that Z3 knows."""
        if number not in self._values:
            self._values[number] = _computed(self.bank, number, self.value)
        return self._values[number]

    def _need(self, number: int) -> None:
        if number in self._needed:
            return
        self._needed.add(number)
        bank = self.bank
        kind, sort, detail, parts = bank.nodes[number]
        if bank.free[number]:
            parts = parts[::2] if kind is Kind.CHOICE and _is_by_zero(bank, parts[1]) else parts
        elif kind is Kind.AND or kind is Kind.OR:
            if (truth := self.value(number)) == (kind is Kind.OR):
                enough = [part for part in parts if self.value(part) == truth]
                parts = (min(enough, key=lambda part: (part not in self._needed, bank.nodes[part].kind)),)
        elif kind is Kind.NOT and bank.nodes[parts[0]].kind is Kind.FORALL:
            return
        elif kind is Kind.CHOICE:
            self.choices.append(number)
            parts = parts[0], parts[1 if self.value(parts[0]) else 2]
        elif kind is Kind.FORALL:
            self.quantifiers.append(number)
        elif kind is Kind.CALL:
            self.calls.append(number)
            self.tables.setdefault(detail, {})[tuple(map(self.value, parts))] = self.value(number)
        for part in parts:
            if (
                (bank.free[number] or kind is Kind.FORALL)
                and not bank.free[part]
                and bank.nodes[part].kind > Kind.CHOICE
            ):
                self._need_terms(part)
            else:
                self._need(part)
        if sort != BOOLEAN and not bank.free[number]:
            terms = self.terms.setdefault(sort, {})
            terms[self.value(number)] = min(number, terms.get(self.value(number), number))

    def _need_terms(self, formula: int) -> None:
        """Of a ground formula in the body of a quantifier, which need not hold."""
        for part in self.bank.nodes[formula].parts:
            is_formula = self.bank.nodes[part].kind > Kind.CHOICE
            self._need_terms(part) if is_formula else self._need(part)

    def default(self, symbol: Symbol, sort: str) -> Value:
        if symbol not in self._defaults:
            common = Counter(self.tables.get(symbol, {}).values()).most_common(1)
            first: Value = (
                False if sort == BOOLEAN else 0 if sort in SORTS else next(iter(self.terms.setdefault(sort, {}) or "?"))
            )
            self._defaults[symbol] = common[0][0] if common else first
        return self._defaults[symbol]

    def evaluate(self, number: int, assignment: Mapping[int, Value]) -> Any:
        """Of a node without quantifiers, in the total model."""
        done, bank = dict(assignment), self.bank

        def value(number: int) -> Any:
            known = done if bank.free[number] else self._total
            if number not in known:
                kind, sort, detail, parts = bank.nodes[number]
                if kind is Kind.CALL:
                    found = self.tables.get(detail, {}).get(tuple(map(value, parts)))
                    known[number] = self.default(detail, sort) if found is None else found
                else:
                    known[number] = self._given[number] if kind is Kind.NAME else _computed(bank, number, value)
            return known[number]

        return value(number)


def _is_by_zero(bank: Bank, number: int) -> bool:
    return bank.nodes[number].kind is Kind.CALL and bank.nodes[number].detail.name.startswith("/")


def _computed(bank: Bank, number: int, value: Callable[[int], Any]) -> Any:
    kind, _, detail, parts = bank.nodes[number]
    if kind is Kind.NOT:
        return not value(parts[0])
    if kind is Kind.OR or kind is Kind.AND:
        return (any if kind is Kind.OR else all)(map(value, parts))
    if kind is Kind.EQUAL or kind is Kind.AT_MOST:
        return value(parts[0]) == value(parts[1]) if kind is Kind.EQUAL else value(parts[0]) <= value(parts[1])
    if kind is Kind.SUM:
        return sum([c * value(part) for c, part in zip(detail, parts, strict=False)], detail[-1])
    if kind is Kind.CHOICE:
        return value(parts[1] if value(parts[0]) else parts[2])
    return detail if kind is Kind.NUMBER else computed(detail, list(map(value, parts))) or 0
