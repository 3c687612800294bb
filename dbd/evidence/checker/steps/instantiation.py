"""A small first-order prover: a SAT solver that is told about equality and quantifiers as it goes.

Each round looks at the literals that justify the solver's model, and adds what they call for:

    ?[X]: F(X) => F(c), for a new c          ![X]: F(X) => F(t)          s = t & F(s) => F(t)

All are valid, so if the solver runs out of models the sentences have none. If a round calls for nothing, every
existential has a witness and every universal has all its instances: the literals then describe a model.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

from dbd.evidence.checker.steps.circuit import BOTTOM, TOP, Circuit, Kind, Ref
from dbd.evidence.checker.steps.congruence import Congruence
from dbd.evidence.checker.steps.encoding import Encoding
from dbd.evidence.checker.steps.tables import Table
from dbd.evidence.checker.steps.terms import size
from dbd.evidence.checker.steps.triggers import Matcher, Shapes
from dbd.logic.deadline import Deadline
from dbd.logic.terms import EQUALITY, Constant, Term, subterms

BLIND = 3  # the penalty of an instance that no literal suggests
MOST_INSTANCES = 1_000  # in a round, between looks at the effort and the clock


class Search:
    """Looks for a model of some closed nodes. `hints` are terms worth trying that the nodes may have lost.

    `listed` yields the constants of tables: a model must have them too, but a proof seldom needs them all.
    With a `bound`, only models with at most that many elements besides the distinct objects are looked at.
    """

    def __init__(
        self,
        circuit: Circuit,
        shapes: Shapes,
        roots: list[Ref],
        hints: Iterable[Term],
        listed: Iterator[Term],
        bound: int | None,
    ) -> None:
        self._circuit = circuit
        self._shapes = shapes
        self._encoding = Encoding(circuit)
        self._roots = roots
        self._listed = listed
        self._constants = 0
        self._hints = list(subterms(tuple(hints)))
        self._levels: dict[Term, int] = dict.fromkeys(self._hints, 0)  # how many instantiations a term took to appear
        self._consequences: dict[Ref, list[tuple[Ref, int]]] = {}  # of quantifiers and tables, each with its level
        self._split: set[tuple[Ref, Term]] = set()
        self._tried: dict[Ref, list[Term]] = {}
        self._elements = [self._new_constant() for _ in range(bound or 0)]
        self._is_bounded = bound is not None
        self._hints += self._elements
        self._work = 0
        for root in roots:
            self._encoding.add(root)

    def has_model(self, effort: int, deadline: Deadline) -> bool | None:
        """None if it has looked at `effort` nodes in all. It can then be asked again with more."""
        while self._work < effort:
            if not self._encoding.solve(deadline):
                return False
            leaves = self._justification()
            congruence = self._congruence(leaves)
            if not (
                self._apply_equations(leaves, congruence)
                or self._open(leaves)
                or self._confine(congruence)
                or self._instantiate(leaves, congruence)
                or self._admit_listed()
            ):
                return True
        return None

    def _admit_listed(self) -> bool:
        listed = dict.fromkeys(self._listed)
        self._hints += listed
        return bool(listed)

    def _new_constant(self) -> Term:
        self._constants -= 1
        return Constant(self._constants)

    def _justification(self) -> dict[Ref, int]:
        """True atoms, tables and quantifiers that make the roots true, each with its level."""
        circuit, holds = self._circuit, self._encoding.holds
        leaves: dict[Ref, int] = {}
        seen: set[Ref] = set()
        pending = [(root, 0) for root in self._roots]
        for ref, level in pending:
            if ref in seen or ref == TOP:
                continue
            seen.add(ref)
            node = circuit[ref]
            if node.kind is Kind.IFF:
                pending += [(part if holds(part) else -part, level) for part in node.parts]
            elif node.kind is not Kind.AND:
                leaves[ref] = level
                pending += self._consequences.get(ref, ())
            elif ref > 0:
                pending += [(part, level) for part in node.parts]
            else:
                options = [-part for part in node.parts if not holds(part)]
                pending.append((min(options, key=lambda part: (part not in seen, circuit[part].height)), level))
        self._work += len(pending) + 10
        return leaves

    def _congruence(self, leaves: dict[Ref, int]) -> Congruence:
        terms = dict.fromkeys(self._hints)
        equations = []
        for ref, level in leaves.items():
            node = self._circuit[ref]
            for term in self._shapes.ground_terms(ref):
                terms[term] = None
                self._levels.setdefault(term, level)
            if ref > 0 and node.label == EQUALITY:
                equations.append((ref, node.arguments[0], node.arguments[1]))
        if not terms:  # the domain is not empty
            self._hints.append(self._new_constant())
            terms[self._hints[-1]] = None
        self._work += len(terms) * (1 + max(self._levels.values(), default=0))  # deep terms are dear to hash
        return Congruence(terms, equations, self._rank)

    def _rank(self, term: Term) -> tuple[int, ...]:
        if isinstance(term, int):
            return (0 if self._circuit.is_object(term) else 1 if term in self._elements else 2, term < 0, abs(term))
        return 3, size((term,))

    def _apply_equations(self, leaves: dict[Ref, int], congruence: Congruence) -> bool:
        """Rewrite each leaf to the representatives of its terms, and tell the solver if that shows a conflict."""
        representative, circuit = congruence.representative, self._circuit
        if len(representative) == len(congruence.members):
            return False
        for term, other in representative.items():
            if term != other and circuit.is_object(term):
                return self._encoding.add(*[-ref for ref in congruence.explain([(term, other)])])
        changes: dict[Ref, tuple[Ref, dict[Term, Term]]] = {}
        for ref in leaves:
            node = circuit[ref]
            terms = self._shapes.ground_terms(ref) if node.parts else node.arguments
            # A term that represents its class is listed too, so that the rewriting does not go on inside it.
            normal = {term: representative[term] for term in terms}
            replacements = {term: other for term, other in normal.items() if other != term}
            changes[ref] = circuit.rewrite(ref, normal) if replacements else ref, replacements
        forms = {form for form, _ in changes.values()}
        is_new = False
        for ref, (form, replacements) in changes.items():
            if replacements and (form == BOTTOM or -form in forms or circuit[form].kind is not Kind.ATOM):
                reasons = congruence.explain(replacements.items())
                is_new |= self._encoding.add(*[-reason for reason in reasons], -ref, form)
                if len(replacements) == 1 and -form in forms:
                    self._apply_every_case(ref, *replacements)
        return is_new

    def _apply_every_case(self, ref: Ref, term: Term) -> None:
        """After a conflict for one value of a term, expect one for each: a round for each would be quadratic."""
        if (ref, term) not in self._split:
            self._split.add((ref, term))
            for value in list(self._encoding.objects.get(term, ())):
                self._encoding.add(
                    -self._circuit.equation(term, value), -ref, self._circuit.rewrite(ref, {term: value})
                )

    def _open(self, leaves: dict[Ref, int]) -> bool:
        """Give each existential a witness or, once all have one, spell out the tables."""
        circuit = self._circuit
        closed = [ref for ref in leaves if ref not in self._consequences]
        existentials = [ref for ref in closed if ref < 0 and circuit[ref].kind is Kind.FORALL]
        for ref in existentials:
            self._conclude(ref, -circuit.instance(ref, self._new_constant()), leaves[ref])
        if existentials:
            return True
        tables = [(ref, table) for ref in closed if isinstance(table := circuit[ref].label, Table)]
        for ref, table in tables:
            rows = circuit.spelled_out(circuit[ref].arguments, table)
            self._conclude(ref, rows if ref > 0 else -rows, leaves[ref])
            if ref < 0 and circuit.tables.has_only_objects(table):
                self._consequences[ref].clear()  # it needs no justifying: rewriting the table shows any conflict
        return bool(tables)

    def _conclude(self, ref: Ref, consequence: Ref, level: int) -> None:
        self._consequences.setdefault(ref, []).append((consequence, level))
        self._encoding.add(-ref, consequence)
        self._work += 10

    def _confine(self, congruence: Congruence) -> bool:
        """Under a bound, say of each term that it is an element."""
        if not self._is_bounded:
            return False
        elements = self._elements + [term for term in congruence.members if self._circuit.is_object(term)]
        strays = [term for term in congruence.members if term not in elements]
        for term in strays:
            self._roots = [*self._roots, self._circuit.any_of([self._circuit.equation(term, e) for e in elements])]
            self._encoding.add(self._roots[-1])
        return bool(strays)

    def _instantiate(self, leaves: dict[Ref, int], congruence: Congruence) -> bool:
        """Add the most promising of the instances that are missing."""
        circuit, representative = self._circuit, congruence.representative
        matcher = Matcher(circuit, [ref for ref in leaves if not circuit[ref].parts], congruence)
        offers: dict[int, dict[tuple[Ref, Term], Term]] = {}
        for ref in [ref for ref in leaves if ref > 0 and circuit[ref].kind is Kind.FORALL]:
            covered = {representative.get(term) for term in self._tried.setdefault(ref, [])}
            suggested = [] if self._is_bounded else list(matcher.candidates(self._shapes.triggers(ref)))
            self._work += (len(suggested) + len(congruence.members)) // 4
            for term, penalty in [*suggested, *[(term, BLIND) for term in congruence.members]]:
                if representative[term] not in covered:
                    cost = 0 if self._is_bounded else penalty + 2 * self._levels.get(term, 0)
                    offers.setdefault(cost, {}).setdefault((ref, representative[term]), term)
        for (ref, _), term in islice(offers[min(offers)].items(), MOST_INSTANCES) if offers else ():
            self._tried[ref].append(term)
            self._conclude(ref, circuit.instance(ref, term), max(leaves[ref], self._levels.get(term, 0) + 1))
        return bool(offers)
