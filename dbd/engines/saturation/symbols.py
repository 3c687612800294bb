"""Numbers for symbols, and literals as the lists of integers that the kernel reads and writes.

A literal is its sign (1 if positive) and then its atom in prefix order. The variable with index i is ~i.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from enum import IntEnum

from dbd.analysis.clausify.clause import Literal
from dbd.analysis.definitions.theory import CompleteTheory
from dbd.logic.hints import TypeAlias
from dbd.logic.terms import EQUALITY, Application, Constant, Symbol, Term, Variable

Code: TypeAlias = list[int]

FIRST_SYMBOL = 2
"""The numbers below are equality's and the signs, so the rest of a code is just the problem's symbols."""


class Kind(IntEnum):
    FUNCTION = 0  # or a constant that is no name
    NAME = 1
    PREDICATE = 2
    COMPLETE_PREDICATE = 3
    EQUALITY = 4


class SymbolTable:
    """Numbers symbols as it meets them. `symbols`, `kinds` and `arities` are by number."""

    def __init__(self, theory: CompleteTheory) -> None:
        self._theory = theory
        self.symbols: list[Symbol | Constant] = [EQUALITY] * FIRST_SYMBOL
        self.kinds = [Kind.EQUALITY] * FIRST_SYMBOL
        self.arities = [2] * FIRST_SYMBOL
        self._predicates: dict[Symbol, int] = {EQUALITY: 0}
        self._functions: dict[Symbol | Constant, int] = {}

    def encode(self, literals: Iterable[Literal], variables: dict[Variable, int] | None = None) -> Code:
        """`variables` receives the code of each variable."""
        code: Code = []
        variables = {} if variables is None else variables
        for positive, predicate, arguments in literals:
            code += (positive, self.predicate(predicate))
            self._encode_terms(arguments, variables, code)
        return code

    def predicate(self, predicate: Symbol) -> int:
        number = self._predicates.get(predicate)
        if number is None:
            kind = Kind.COMPLETE_PREDICATE if self._theory.is_complete_for(predicate) else Kind.PREDICATE
            number = self._predicates[predicate] = self._add(predicate, kind, predicate.arity)
        return number

    def constant(self, constant: Constant) -> int:
        number = self._functions.get(constant)
        if number is None:
            kind = Kind.NAME if self._theory.is_name(constant) else Kind.FUNCTION
            number = self._functions[constant] = self._add(constant, kind, 0)
        return number

    def literals(self, code: Code) -> list[Literal]:
        items = iter(code)
        literals = []
        for positive in items:
            predicate = self.symbols[next(items)]
            assert isinstance(predicate, Symbol)
            literals.append(Literal(bool(positive), predicate, self._arguments(predicate, items)))
        return literals

    def terms(self, code: Code) -> list[Term]:
        items = iter(code)
        return [self._term(head, items) for head in items]

    def _add(self, symbol: Symbol | Constant, kind: Kind, arity: int) -> int:
        self.symbols.append(symbol)
        self.kinds.append(kind)
        self.arities.append(arity)
        return len(self.symbols) - 1

    def _encode_terms(self, terms: tuple[Term, ...], variables: dict[Variable, int], code: Code) -> None:
        for term in terms:
            if isinstance(term, str):
                code.append(variables.setdefault(term, ~len(variables)))
            elif isinstance(term, int):
                code.append(self.constant(term))
            else:
                function = term.function
                if function not in self._functions:
                    self._functions[function] = self._add(function, Kind.FUNCTION, function.arity)
                code.append(self._functions[function])
                self._encode_terms(term.arguments, variables, code)

    def _arguments(self, symbol: Symbol, items: Iterator[int]) -> tuple[Term, ...]:
        return tuple([self._term(next(items), items) for _ in range(symbol.arity)])

    def _term(self, head: int, items: Iterator[int]) -> Term:
        if head < 0:
            return f"X{~head}"
        symbol = self.symbols[head]
        return Application(symbol, self._arguments(symbol, items)) if isinstance(symbol, Symbol) else symbol
