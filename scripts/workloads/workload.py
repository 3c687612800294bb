"""How a workload is written down: as TPTP, and as a clingo program."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from random import Random
from typing import TypeVar

Row = Sequence[str]
Item = TypeVar("Item")


@dataclass
class Workload:
    """The program has no answer set exactly when the status is Theorem or Unsatisfiable."""

    status: str
    is_quoted: bool = True  # names are "distinct objects", which gives unique names
    formulas: list[str] = field(default_factory=list)
    rules: list[str] = field(default_factory=list)

    def name(self, name: str) -> str:
        return f'"{name}"' if self.is_quoted else name

    def atom(self, predicate: str, row: Row) -> str:
        return f"{predicate}({','.join(map(self.name, row))})"

    def say(self, formula: str, rule: str = "", role: str = "axiom", language: str = "fof") -> None:
        self.formulas.append(f"{language}(f{len(self.formulas)},{role},{formula}).")
        if rule:
            self.rules.append(rule)

    def ask(self, formula: str, rule: str) -> None:
        self.say(formula, rule, "conjecture")

    def tell_clingo(self, predicate: str, rows: Iterable[Row]) -> None:
        self.rules += [self.atom(predicate, row) + "." for row in rows]

    def table(self, predicate: str, rows: Sequence[Row]) -> None:
        variables = ",".join("XYZ"[: len(rows[0])])
        self.say(f"![{variables}]: ({predicate}({variables}) <=> (\n    {self._one_of(rows)}))")
        self.tell_clingo(predicate, rows)

    def facts(self, predicate: str, rows: Iterable[Row]) -> None:
        """Unlike a table, these leave open whether there are other rows."""
        for row in rows:
            self.say(self.atom(predicate, row), self.atom(predicate, row) + ".", language="cnf")

    def close_domain(self, names: Iterable[str]) -> None:
        self.say(f"![X]: ({self._one_of(column(names))})")

    def all_differ(self, names: Iterable[str]) -> None:
        for left, right in combinations(names, 2):
            self.say(f"{left} != {right}")

    def _one_of(self, rows: Sequence[Row]) -> str:
        cases = (" & ".join(f"{x}={self.name(name)}" for x, name in zip("XYZ", row, strict=False)) for row in rows)
        return "\n  | ".join(f"({case})" for case in cases)

    def as_tptp(self) -> str:
        return "\n".join([f"% Status : {self.status}", *self.formulas, ""])

    def as_program(self) -> str:
        return "\n".join([*self.rules, ""])


def numbered(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{number}" for number in range(count)]


def column(names: Iterable[str]) -> list[Row]:
    return [(name,) for name in names]


def pairs(names: Sequence[str], count: int, random: Random) -> list[tuple[str, str]]:
    """About so many different pairs, each in the order of the names."""
    drawn = {tuple(sorted(random.sample(range(len(names)), 2))) for _ in range(count)}
    return [(names[first], names[second]) for first, second in sorted(drawn)]


def shuffled(items: Sequence[Item], random: Random) -> list[Item]:
    return random.sample(items, len(items))
