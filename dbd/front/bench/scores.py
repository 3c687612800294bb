"""Judging records against the files' Status lines and each other, and scoring the provers."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from dbd.front.bench.problems import family_and_size
from dbd.front.bench.records import Record, current_records
from dbd.front.bench.statuses import NO_TRANSLATION, NOT_INSTALLED, SELF_CONTRADICTION, VERDICTS, contradict


@dataclass(frozen=True)
class Score:
    prover: str
    problems: int
    solved: int
    unique: int
    flagged: int
    par2: float | None  # mean seconds, counting twice the limit for a problem not solved


@dataclass(frozen=True)
class Duel:
    """One prover against the fastest of the others on a problem that at least one side solved."""

    own: Record
    rival: Record | None  # None if no other prover solved it
    is_solved: bool

    @property
    def is_lost(self) -> bool:
        return self.rival is not None and (not self.is_solved or self.rival.wall_seconds < self.own.wall_seconds)


class Comparison:
    """`rows` holds the current records by problem and prover. dbd comes first among the provers."""

    def __init__(self, records: Iterable[Record]) -> None:
        current = sorted(current_records(records).values(), key=_natural_order)
        self.records = current
        self.rows: dict[str, dict[str, Record]] = {}
        for record in current:
            self.rows.setdefault(record.problem, {})[record.prover] = record
        self.provers = sorted({record.prover for record in current}, key=_prover_order)
        self.missing = [prover for prover in self.provers if all(r.status == NOT_INSTALLED for r in self.of(prover))]
        self.entrants = [prover for prover in self.provers if prover not in self.missing]
        self.flags = {record: fault for record in current if (fault := self._fault(record))}

    def of(self, prover: str) -> list[Record]:
        return [row[prover] for row in self.rows.values() if prover in row]

    def _fault(self, record: Record) -> str | None:
        if record.status == SELF_CONTRADICTION:
            return "gave opposite verdicts"
        if record.expected in VERDICTS:
            is_wrong = contradict(record.status, record.expected)
            return f"says {record.status}, but the file says {record.expected}" if is_wrong else None
        for other in self.rows[record.problem].values():
            if contradict(record.status, other.status):
                return f"says {record.status}, but {other.prover} says {other.status}"
        return None

    def is_solved(self, record: Record) -> bool:
        return record.status in VERDICTS and record not in self.flags

    def solvers(self, problem: str) -> list[Record]:
        """Fastest first."""
        return sorted(filter(self.is_solved, self.rows[problem].values()), key=lambda record: record.wall_seconds)

    def score(self, prover: str) -> Score:
        posed = [record for record in self.of(prover) if record.status not in (NOT_INSTALLED, NO_TRANSLATION)]
        solved = list(filter(self.is_solved, posed))
        costs = [record.wall_seconds if self.is_solved(record) else 2 * record.wall_limit for record in posed]
        return Score(
            prover,
            problems=len(posed),
            solved=len(solved),
            unique=sum(len(self.solvers(record.problem)) == 1 for record in solved),
            flagged=sum(record in self.flags for record in posed),
            par2=sum(costs) / len(costs) if costs else None,
        )

    def duels(self, prover: str) -> list[Duel]:
        duels = []
        for own in self.of(prover):
            if solvers := self.solvers(own.problem):
                rival = next((record for record in solvers if record is not own), None)
                duels.append(Duel(own, rival, self.is_solved(own)))
        return duels

    def families(self) -> dict[str, dict[int, dict[str, Record]]]:
        """The rows of each family that comes in several sizes, by size."""
        families: dict[str, dict[int, dict[str, Record]]] = {}
        for problem, row in self.rows.items():
            if sized := family_and_size(problem):
                families.setdefault(sized[0], {})[sized[1]] = row
        return {family: rows for family, rows in families.items() if len(rows) > 1}


def _prover_order(prover: str) -> tuple[bool, str]:
    return prover != "dbd", prover


def _natural_order(record: Record) -> tuple[tuple[str, int], tuple[bool, str]]:
    return family_and_size(record.problem) or (record.problem, 0), _prover_order(record.prover)
