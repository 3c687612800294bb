"""Unique names axioms (UNA): which constants are known to differ."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Iterable, Sequence

from dbd.datalog._relation import Relation
from dbd.datalog.database import Database
from dbd.datalog.program import Program
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import And, Atom, Distinct, Formula, Not, OneOf, Rows, each_row, equation
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.problem import Facts
from dbd.logic.sentences import Sentence
from dbd.logic.terms import EQUALITY, Term

DISEQUALITY = Not(equation("X0", "X1"))


def stated_group(sentence: Sentence) -> tuple[Term, ...] | None:
    """The constants that the sentence says are pairwise different, if that is all it says."""
    if sentence.vocabulary.predicates or sentence.vocabulary.functions or sentence.vocabulary.tables:
        return None
    formula = negation_normal_form(sentence.formula)
    if isinstance(formula, Not) and isinstance(formula.body, Atom) and formula.body.predicate == EQUALITY:
        formula = Distinct(formula.body.arguments)
    if isinstance(formula, Distinct) and len(set(formula.arguments)) == len(formula.arguments):
        return formula.arguments
    return None


def stated_pairs(sentence: Sentence) -> Facts | None:
    source = sentence.source
    return source if isinstance(source, Facts) and source.pattern == DISEQUALITY else None


class Differences:
    """Pairs of constants that differ, and groups whose members all do."""

    def __init__(self, distinct_objects: Rows, sentences: Iterable[Sentence], deadline: Deadline) -> None:
        self._deadline = deadline
        self._pairs = array("i")
        self._groups: list[Sequence[int]] = [distinct_objects] if distinct_objects else []
        for sentence in sentences:
            if facts := stated_pairs(sentence):
                self._pairs.extend(facts.rows)
            elif group := stated_group(sentence):
                constants = [term for term in group if isinstance(term, int)]
                if len(constants) == 2:
                    self._pairs.extend(constants)
                else:
                    self._groups.append(constants)

    def all_differ(self, constants: Rows) -> bool:
        if len(constants) < 2 or any(len(g) >= len(constants) and set(g).issuperset(constants) for g in self._groups):
            return True
        if self._groups:
            return len(self.clique_among(constants)) == len(constants)
        # The search for a missing pair visits each stated pair at most twice before it finds one.
        gap: list[Formula] = [Not(OneOf(pair, self._pairs)) for pair in (("X0", "X1"), ("X1", "X0"))]
        return not Database(Program(), constants, self._deadline).holds(And((DISEQUALITY, *gap)))

    def large_clique(self) -> Rows:
        """Constants that all differ: all that are mentioned, if they do."""
        if not self._pairs and len(self._groups) < 2:
            return array("i", self._groups[0] if self._groups else ())
        mentioned = Relation(1, self._pairs).rows()
        if not self._groups and self.all_differ(mentioned):
            return mentioned
        degree = Counter(self._pairs)
        for group in self._groups:
            degree.update(dict.fromkeys(group, len(group) - 1))
        return self.clique_among([constant for constant, _ in degree.most_common()])

    def clique_among(self, candidates: Iterable[int]) -> Rows:
        """Each candidate that differs from all those that were taken before it."""
        neighbours: dict[int, list[int]] = {}
        for left, right in each_row(self._pairs, 2):
            neighbours.setdefault(left, []).append(right)
            neighbours.setdefault(right, []).append(left)
        groups = sorted(map(set, self._groups), key=len, reverse=True)
        chosen: dict[int, None] = {}
        outsiders: set[int] = set()  # chosen, and not in the largest group
        for candidate in candidates:
            self._deadline.check()
            in_largest = bool(groups) and candidate in groups[0]
            near = set(neighbours.get(candidate, ()))
            own = [group for group in groups if candidate in group]
            if all(c in near or any(c in group for group in own) for c in (outsiders if in_largest else chosen)):
                chosen[candidate] = None
                if not in_largest:
                    outsiders.add(candidate)
        return array("i", chosen)
