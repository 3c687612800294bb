"""Congruence closure of ground equations, with the equations behind each consequence."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from dbd.evidence.checker.steps.circuit import Ref
from dbd.logic.terms import Application, Term


class Congruence:
    """`terms` must hold all their subterms. The representative of a class is its member of least `rank`."""

    def __init__(
        self, terms: Iterable[Term], equations: list[tuple[Ref, Term, Term]], rank: Callable[[Term], tuple[int, ...]]
    ) -> None:
        self.representative = {term: term for term in terms}
        self.members = {term: [term] for term in self.representative}
        self._rank = rank
        self._edges: dict[Term, list[tuple[Term, Ref | None]]] = {}  # a forest; None marks a congruence
        for ref, left, right in equations:
            self._merge(left, right, ref)
        applications = [term for term in self.representative if isinstance(term, Application)]
        while self._edges and self._merge_congruent(applications):
            pass

    def _merge(self, left: Term, right: Term, reason: Ref | None) -> bool:
        kept, lost = self.representative[left], self.representative[right]
        if kept == lost:
            return False
        if self._rank(lost) < self._rank(kept):
            kept, lost = lost, kept
        for member in self.members[lost]:
            self.representative[member] = kept
        self.members[kept] += self.members.pop(lost)
        self._edges.setdefault(left, []).append((right, reason))
        self._edges.setdefault(right, []).append((left, reason))
        return True

    def _merge_congruent(self, applications: list[Application]) -> bool:
        first: dict[object, Application] = {}
        changed = False
        for term in applications:
            twin = first.setdefault((term.function, *[self.representative[part] for part in term.arguments]), term)
            changed |= twin is not term and self._merge(twin, term, None)
        return changed

    def explain(self, pairs: Iterable[tuple[Term, Term]]) -> list[Ref]:
        """Equations from which each pair is equal, as it must be."""
        reasons: dict[Ref, None] = {}
        pending, seen = list(pairs), set()
        while pending:
            pair = pending.pop()
            if pair[0] != pair[1] and pair not in seen:
                seen.add(pair)
                for left, right, reason in self._path(*pair):
                    if reason is None:
                        assert isinstance(left, Application) and isinstance(right, Application)
                        pending += zip(left.arguments, right.arguments, strict=True)
                    else:
                        reasons[reason] = None
        return list(reasons)

    def _path(self, start: Term, end: Term) -> list[tuple[Term, Term, Ref | None]]:
        came_from: dict[Term, tuple[Term, Ref | None]] = {start: (start, None)}
        pending = [start]
        while end not in came_from:
            term = pending.pop()
            for neighbour, reason in self._edges[term]:
                if neighbour not in came_from:
                    came_from[neighbour] = term, reason
                    pending.append(neighbour)
        path = []
        while end != start:
            previous, reason = came_from[end]
            path.append((previous, end, reason))
            end = previous
        return path
