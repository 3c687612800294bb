"""Z3, for formulas without quantifiers. It is spoken to in SMT-LIB, through its C library alone."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from dbd.engines.instances.bank import BOOLEAN, Bank, Kind
from dbd.formats.z3 import Context
from dbd.logic.arithmetic import INT, RAT, REAL, Number, digits_of, ratio, value_of
from dbd.logic.budget import Budget, Work
from dbd.logic.hints import TypeAlias

WORK_A_UNIT, WORK_A_LINE = 12, 250
SORTS = {BOOLEAN: "Bool", INT: "Int", RAT: "Real", REAL: "Real"}
CONNECTIVES = {
    Kind.CHOICE: "ite",
    Kind.EQUAL: "=",
    Kind.AT_MOST: "<=",
    Kind.NOT: "not",
    Kind.AND: "and true",
    Kind.OR: "or false",
}
_TRUNCATED = "(ite (>= {0} 0) (to_int {0}) (- (to_int (- {0}))))"
ROUNDINGS = {
    "$floor": "(to_int {0})",
    "$to_int": "(to_int {0})",
    "$ceiling": "(- (to_int (- {0})))",
    "$truncate": _TRUNCATED,
    "$round": "(let ((r (to_int (+ {0} 0.5)))) (ite (and (= (to_real r) (+ {0} 0.5)) (= (mod r 2) 1)) (- r 1) r))",
}
INTEGER_QUOTIENTS = {
    "e": "(div {0} {1})",
    "f": "(ite (> {1} 0) (div {0} {1}) (div (- {0}) (- {1})))",
    "t": "(ite (>= {0} 0) (div {0} {1}) (- (div (- {0}) {1})))",
}
REAL_QUOTIENTS = {
    "e": "(to_real (ite (> {1} 0) (to_int (/ {0} {1})) (- (to_int (- (/ {0} {1}))))))",
    "f": "(to_real (to_int (/ {0} {1})))",
    "t": "(to_real " + _TRUNCATED.replace("{0}", "(/ {0} {1})") + ")",
}
_VALUE = re.compile(r"\(t(\d+)\s+([^\s()]+|\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\))\)")

Value: TypeAlias = "Number | bool | str"
"""An element of a sort that is no number is a word."""


class IrrationalError(Exception):
    """A model needs an algebraic number."""


def numeral(value: Number, sort: str) -> str:
    digits = digits_of(max(value.numerator, -value.numerator))
    text = digits if sort == INT else f"(/ {digits}.0 {digits_of(value.denominator)}.0)"
    return text if value >= 0 else f"(- {text})"


class Core:
    """One context of Z3. Node n is called `tn` there. `lines` wait until an answer is needed."""

    def __init__(self, bank: Bank, budget: Budget) -> None:
        self._context = Context()
        self.lines: list[str] = []
        self._bank = bank
        self._budget = budget
        self._words: dict[object, str] = {}
        self._units = 0

    def ask(self, command: str) -> str:
        lines, self.lines = self.lines, []
        self._budget.spent += WORK_A_LINE * len(lines)
        answer = self._context.answer("\n".join([*lines, command]))
        if "(error" in answer and not any(word in answer for word in ("canceled", "resource limit", "timeout")):
            raise MemoryError if "memory" in answer else AssertionError(answer[:200])
        return answer

    def check(self, work: Work, command: str = "(check-sat)") -> bool | None:
        """Whether there is a model; None if that takes more work."""
        milliseconds = int(min(max(1.0, 1000 * self._budget.remaining()), 2**32 - 1))
        limits = f"(set-option :rlimit {min(1 + work // WORK_A_UNIT, 2**32 - 1)})(set-option :timeout {milliseconds})"
        self.ask("")  # what is asserted may not be cut short
        answer = self.ask(f"{limits}{command}")
        units = re.search(r"\d+", self.ask("(set-option :rlimit 0)(set-option :timeout 4294967295)(get-info :rlimit)"))
        before, self._units = self._units, int(units[0]) if units else self._units
        self._budget.spent += WORK_A_UNIT * ((self._units - before) % 2**32)
        self._budget.deadline.check()
        return {"sat": True, "unsat": False}.get(answer.strip())

    def values(self, nodes: Iterable[int]) -> dict[int, Value]:
        names = [f"t{node}" for node in nodes]
        answer = self.ask(f"(get-value ({' '.join(names)}))") if names else ""
        self._budget.spent += WORK_A_LINE * len(names)
        found = {int(node): _parsed(text) for node, text in _VALUE.findall(answer)}
        if len(found) < len(names):
            raise IrrationalError
        return found

    def word(self, key: object, declaration: Callable[[str], str]) -> str:
        """Z3's name for a sort or a symbol, which is declared when it is first used."""
        if key not in self._words:
            self._words[key] = word = f"w{len(self._words)}"
            self.lines.append(declaration(word))
        return self._words[key]

    def forget(self) -> None:
        self._words.clear()

    def expression(self, number: int, parts: list[str]) -> str:
        """Of a node that computes or connects, given the text of its parts."""
        kind, sort, detail, own = self._bank.nodes[number]
        if kind in CONNECTIVES:
            return f"({CONNECTIVES[kind]} {' '.join(parts)})"
        if kind is Kind.NUMBER:
            return numeral(detail, sort)
        if kind is Kind.SUM:
            terms = [p if c == 1 else f"(* {numeral(c, sort)} {p})" for c, p in zip(detail, parts, strict=False)]
            return f"(+ {' '.join(terms)} {numeral(detail[-1], sort)})"
        return _operation(detail, sort, self._bank.nodes[own[0]].sort == INT, parts)


def _operation(name: str, sort: str, of_integers: bool, parts: list[str]) -> str:
    if name in ROUNDINGS:
        rounded = parts[0] if of_integers else ROUNDINGS[name].format(*parts)
        return rounded if sort == INT else f"(to_real {rounded})"
    if name in ("$to_rat", "$to_real", "$quotient"):
        reals = [f"(to_real {part})" if of_integers else part for part in parts]
        return reals[0] if len(reals) == 1 else f"(/ {' '.join(reals)})"
    if name in ("$product", "$abs"):
        return f"({'*' if name == '$product' else 'abs'} {' '.join(parts)})"
    if name == "$remainder_e" and of_integers:
        return f"(mod {' '.join(parts)})"
    quotient = (INTEGER_QUOTIENTS if of_integers else REAL_QUOTIENTS)[name[-1]].format(*parts)
    return quotient if name.startswith("$quotient") else f"(- {parts[0]} (* {parts[1]} {quotient}))"


def _parsed(text: str) -> Value:
    if text[0] != "(":
        return value_of(text) if text[0].isdigit() else {"true": True, "false": False}.get(text, text)
    words = text.replace("(", " ").replace(")", " ").split()
    numbers = [value_of(word) for word in words if word[0].isdigit()]
    if len(numbers) + words.count("-") + words.count("/") < len(words):
        raise IrrationalError
    size = ratio(*numbers) if len(numbers) == 2 else numbers[0]
    return -size if words.count("-") % 2 else size
