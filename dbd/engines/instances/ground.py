"""The ground part of a problem in Z3. A universal formula is a proposition there, which implies its instances."""

from __future__ import annotations

from dbd.analysis.numbers.theory import NumberTheory
from dbd.engines.instances.bank import Bank, Kind
from dbd.engines.instances.z3_core import SORTS, Core
from dbd.logic.budget import Budget


class Ground:
    """`roots` are what was asserted, and `unknowns` the nodes whose values make a model. `names` are among them."""

    def __init__(self, theory: NumberTheory, bank: Bank, budget: Budget) -> None:
        self.core = Core(bank, budget)
        self.roots: dict[int, None] = {}
        self.unknowns: list[int] = []
        self.names: list[int] = []
        self.has_quantifiers = False
        self._theory = theory
        self._bank = bank
        self._seen: set[int] = set()
        self._filled: set[str] = set()
        self._facts: list[int] = []

    def add(self, formula: int) -> bool:
        """Whether it is new."""
        if formula in self.roots or formula == self._bank.true:
            return False
        self.roots[formula] = None
        self.declare(formula)
        self.core.lines.append(f"(assert t{formula})")
        return True

    def declare(self, number: int) -> None:
        self._define(number)
        while self._facts:
            self.add(self._facts.pop())

    def _sort(self, sort: str) -> str:
        return SORTS.get(sort) or self.core.word(sort, lambda word: f"(declare-sort {word} 0)")

    def _define(self, number: int) -> None:
        if number in self._seen:
            return
        self._seen.add(number)
        bank, lines = self._bank, self.core.lines
        kind, sort, detail, parts = bank.nodes[number]
        for part in parts:
            self._define(part)
        if kind is Kind.VARIABLE and sort not in SORTS:
            self._fill(sort)
        if bank.free[number]:
            return
        own, texts = self._sort(sort), [f"t{part}" for part in parts]
        if kind is Kind.CALL:
            arguments = " ".join([self._sort(bank.nodes[part].sort) for part in parts])
            function = self.core.word(detail, lambda word: f"(declare-fun {word} ({arguments}) {own})")
            lines.append(
                f"(define-fun t{number} () {own} {f'({function} {chr(32).join(texts)})' if parts else function})"
            )
            names = self._theory.closures.get(sort)
            self._facts += (
                [bank.junction(Kind.OR, [bank.equal(number, bank.name(c, sort)) for c in names])] if names else []
            )
        elif kind is Kind.NAME or kind is Kind.FORALL:
            lines.append(f"(declare-const t{number} {own})")
            self.has_quantifiers |= kind is Kind.FORALL
        else:
            lines.append(f"(define-fun t{number} () {own} {self.core.expression(number, texts)})")
            return
        self.unknowns.append(number)
        if kind is Kind.NAME:  # names differ, since one function gives each its own number
            label = self.core.word((sort,), lambda word: f"(declare-fun {word} ({own}) Int)")
            lines.append(f"(assert (= ({label} t{number}) {detail}))")
            self.names.append(number)

    def _fill(self, sort: str) -> None:
        """A quantifier ranges over every name of its sort, and over something if there is none."""
        if sort not in self._filled:
            self._filled.add(sort)
            terms = [self._bank.name(constant, sort) for constant in self._theory.names_of(sort)]
            for term in terms or [self._bank.call(self._theory.sorts.declare("sK", (), sort).function, sort, ())]:
                self._define(term)
                self.names += [] if terms else [term]
