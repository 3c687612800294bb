"""From the SAT solver's learnt clauses to a propositional refutation in small steps.

Each learnt clause follows by unit propagation from the clauses before it. Working back from the empty clause, only
those that are needed are replayed, and each is given just the clauses that its conflict used.
"""

from __future__ import annotations

from collections.abc import Iterable

from dbd.logic.deadline import Deadline

Lemma = tuple[int, int]
"""A clause by its number and 0; or the number of the clause that first forced a literal, and that literal."""


class Replay:
    """`reasons` has the parents of each lemma that is needed and is not an input clause. `last` is the empty one."""

    def __init__(self, inputs: list[list[int]], learnt: Iterable[list[int]], deadline: Deadline) -> None:
        self.clauses: list[list[int]] = []
        self.reasons: dict[Lemma, list[Lemma]] = {}
        self._watches: dict[int, list[int]] = {}
        self._forced: dict[int, int] = {}  # each true literal, with the clause that forced it or -1
        self._trail: list[int] = []
        self._roots: list[int] = []  # the length of the trail before each clause came
        self._needed: set[int] = set()
        conflict = self._add_until_conflict([*inputs, *learnt], deadline)
        self.last: Lemma = len(self.clauses), 0
        self.reasons[self.last] = self._used(conflict, set())
        for number in reversed(range(len(inputs), len(self.clauses))):
            if number in self._needed:
                deadline.check()
                self._replay(number)

    def _add_until_conflict(self, clauses: list[list[int]], deadline: Deadline) -> int:
        for number, literals in enumerate(clauses):
            deadline.check()
            clause = sorted(dict.fromkeys(literals), key=lambda literal: -literal in self._forced)
            self.clauses.append(clause)
            self._roots.append(len(self._trail))
            for literal in clause[:2] if len(clause) > 1 else ():
                self._watches.setdefault(literal, []).append(number)
            if not clause or -clause[0] in self._forced:
                return number
            if (len(clause) == 1 or -clause[1] in self._forced) and clause[0] not in self._forced:
                self._assign(clause[0], number)
                if (conflict := self._propagate(self._roots[number], number + 1)) is not None:
                    return conflict
        raise AssertionError("the solver's trace does not end in a conflict")

    def _assign(self, literal: int, reason: int) -> None:
        self._forced[literal] = reason
        self._trail.append(literal)

    def _propagate(self, position: int, below: int) -> int | None:
        """Propagate the trail from `position` over the clauses numbered below `below`; return one that is false."""
        forced, trail = self._forced, self._trail
        while position < len(trail):
            false = -trail[position]
            position += 1
            watching, kept = self._watches.get(false, []), []
            for done, number in enumerate(watching):
                if number >= below:
                    continue
                clause = self.clauses[number]
                if clause[0] == false:
                    clause[0], clause[1] = clause[1], false
                if clause[0] in forced or not self._rewatch(clause, number):
                    kept.append(number)
                    if -clause[0] in forced:
                        self._watches[false] = kept + watching[done + 1 :]
                        return number
                    if clause[0] not in forced:
                        self._assign(clause[0], number)
            self._watches[false] = kept
        return None

    def _rewatch(self, clause: list[int], number: int) -> bool:
        for i in range(2, len(clause)):
            if -clause[i] not in self._forced:
                clause[1], clause[i] = clause[i], clause[1]
                self._watches.setdefault(clause[1], []).append(number)
                return True
        return False

    def _replay(self, number: int) -> None:
        root = self._roots[number]
        while len(self._trail) > root:
            del self._forced[self._trail.pop()]
        if true := next((literal for literal in self.clauses[number] if literal in self._forced), None):
            self.reasons[number, 0] = [self._unit(true)]
            return
        for literal in self.clauses[number]:
            if -literal not in self._forced:
                self._assign(-literal, -1)
        conflict = self._propagate(root, number)
        assert conflict is not None, "a learnt clause does not follow by propagation"
        self.reasons[number, 0] = self._used(conflict, set(self._trail[root:]))

    def _used(self, conflict: int, local: set[int]) -> list[Lemma]:
        """The clauses behind a conflict. Literals forced without the `local` assumptions count as unit lemmas."""
        numbers, units, seen = [conflict], [], set()
        for number in numbers:
            for true in [-literal for literal in self.clauses[number] if -literal in self._forced]:
                if true not in seen:
                    seen.add(true)
                    if true not in local:
                        units.append(self._unit(true))
                    elif self._forced[true] >= 0:
                        numbers.append(self._forced[true])
        self._needed.update(numbers)
        return [(number, 0) for number in numbers] + units

    def _lemma(self, literal: int) -> Lemma:
        number = self._forced[literal]
        return number, literal if len(self.clauses[number]) > 1 else 0

    def _unit(self, literal: int) -> Lemma:
        pending = [literal]
        while pending:
            true = pending.pop()
            number, derived = lemma = self._lemma(true)
            self._needed.add(number)
            if derived and lemma not in self.reasons:
                others = [-other for other in self.clauses[number] if other != true]
                self.reasons[lemma] = [(number, 0), *map(self._lemma, others)]
                pending += others
        return self._lemma(literal)
