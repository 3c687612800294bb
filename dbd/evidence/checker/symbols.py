"""The symbols of a problem, as they were before those of a solution joined its signature."""

from __future__ import annotations

from dbd.logic.signature import Signature
from dbd.logic.terms import Symbol


class Symbols:
    def __init__(self, signature: Signature) -> None:
        self.constants = range(len(signature.names))
        self.functions = dict(signature.functions)
        self.predicates = dict(signature.predicates)

    def __contains__(self, symbol: Symbol | int) -> bool:
        if isinstance(symbol, Symbol):
            return symbol in self.functions or symbol in self.predicates
        return symbol in self.constants
