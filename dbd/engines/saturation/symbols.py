"""Numbers for symbols, and literals as the lists of integers that the kernel reads and writes.

A literal is its sign (1 if positive) and then its atom in prefix order. The variable with index i and
sort number s is ~(i * sort_count + s).
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from enum import IntEnum

from dbd.analysis.clausify.clause import Literal
from dbd.analysis.definitions.theory import CompleteTheory
from dbd.logic._names import Names
from dbd.logic.hints import TypeAlias
from dbd.logic.problem import Declaration
from dbd.logic.terms import EQUALITY, Application, Constant, Symbol, Term, Variable, typed_variable, variable_sort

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
    """Numbers symbols as it meets them. `symbols`, `kinds`, `arities` and `sorts` are by number.

    Without `declarations` there is one sort. They may grow, but not by a sort.
    """

    def __init__(self, theory: CompleteTheory, names: Names, declarations: list[Declaration] | None = None) -> None:
        self._theory = theory
        self._names = names
        self._declarations = declarations or []
        self._results: dict[str, str] = {}
        self._declared = 0
        self._sort_names = list(dict.fromkeys(["$i", *(each[0] for each in self._declarations if each[2] == "$tType")]))
        self._sort_numbers = {name: number for number, name in enumerate(self._sort_names)}
        self.sort_count = len(self._sort_names)
        self.sorts = [0] * FIRST_SYMBOL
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

    def sort_of(self, head: Symbol | Constant) -> str:
        if self._declared < len(self._declarations):
            self._results |= {each[0]: each[2] for each in self._declarations[self._declared :] if each[2] != "$tType"}
            self._declared = len(self._declarations)
        return self._results.get(head.name if isinstance(head, Symbol) else self._names.spelling(head), "$i")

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
        self.sorts.append(
            self._sort_numbers[self.sort_of(symbol)] if self._declarations and kind is Kind.FUNCTION else 0
        )
        return len(self.symbols) - 1

    def _encode_terms(self, terms: tuple[Term, ...], variables: dict[Variable, int], code: Code) -> None:
        for term in terms:
            if isinstance(term, str):
                if term not in variables:
                    sort = self._sort_numbers[variable_sort(term)] if self._declarations else 0
                    variables[term] = ~(len(variables) * self.sort_count + sort)
                code.append(variables[term])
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
            return typed_variable(f"X{~head // self.sort_count}", self._sort_names[~head % self.sort_count])
        symbol = self.symbols[head]
        return Application(symbol, self._arguments(symbol, items)) if isinstance(symbol, Symbol) else symbol
