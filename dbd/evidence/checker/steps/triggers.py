"""Which ground terms are worth putting in for a universal variable: those that make a literal meet its complement."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from dbd.evidence.checker.steps.circuit import Circuit, Kind, Ref
from dbd.evidence.checker.steps.congruence import Congruence
from dbd.evidence.checker.steps.terms import Bindings, Terms
from dbd.logic.terms import EQUALITY, Application, Symbol, Term, Variable, subterms, term_variables


class Triggers(NamedTuple):
    """The places of a variable: in atoms with their signs, under functions, and as a side of an equation."""

    variable: Variable
    literals: list[tuple[Symbol, bool, Terms]]
    applications: list[Application]
    is_equated: bool


class Shapes:
    """What is in each node. It is asked for round after round, and step after step."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._triggers: dict[Ref, Triggers] = {}
        self._ground: dict[Ref, Terms] = {}

    def ground_terms(self, ref: Ref) -> Terms:
        """The ground subterms of a node, but for the rows of tables."""
        ref = abs(ref)
        if ref not in self._ground:
            node = self._circuit[ref]
            own = [term for term in subterms(node.arguments) if not node.free or not term_variables((term,))]
            inner = [term for part in node.parts for term in self.ground_terms(part)]
            self._ground[ref] = tuple(dict.fromkeys(own + inner))
        return self._ground[ref]

    def triggers(self, quantifier: Ref) -> Triggers:
        if quantifier not in self._triggers:
            variable = self._circuit[quantifier].label
            assert isinstance(variable, str)
            applications: dict[Application, None] = {}
            literals, is_equated = [], False
            for ref in self._leaves_with(variable, self._circuit[quantifier].parts[0]):
                node = self._circuit[ref]
                if isinstance(node.label, Symbol) and node.label != EQUALITY:
                    literals.append((node.label, ref > 0, node.arguments))
                    continue
                is_equated |= variable in node.arguments
                for term in node.arguments:
                    if isinstance(term, Application) and variable in term_variables(term.arguments):
                        applications[term] = None
            self._triggers[quantifier] = Triggers(variable, literals, list(applications), is_equated)
        return self._triggers[quantifier]

    def _leaves_with(self, variable: Variable, body: Ref) -> Iterator[Ref]:
        pending, seen = [body], {body}
        while pending:
            ref = pending.pop()
            node = self._circuit[ref]
            if not node.parts:
                yield ref
            signs = (1, -1) if node.kind is Kind.IFF else (1 if ref > 0 else -1,)
            for part in [sign * part for part in node.parts for sign in signs]:
                if part not in seen and variable in self._circuit[part].free:
                    seen.add(part)
                    pending.append(part)


class Matcher:
    """Matches patterns with the ground literals of one assignment, modulo its equations."""

    def __init__(self, circuit: Circuit, leaves: list[Ref], congruence: Congruence) -> None:
        self._congruence = congruence
        self._atoms: dict[tuple[object, bool], list[Terms]] = {}
        self._compared: dict[Term, None] = {}
        self._applications: dict[Symbol, list[Application]] = {}
        for ref in leaves:
            node = circuit[ref]
            self._atoms.setdefault((node.label, ref > 0), []).append(node.arguments)
            if node.label == EQUALITY or node.kind is Kind.TABLE:
                self._compared.update(dict.fromkeys(node.arguments))
        for term in congruence.representative:
            if isinstance(term, Application):
                self._applications.setdefault(term.function, []).append(term)

    def candidates(self, triggers: Triggers) -> Iterator[tuple[Term, int]]:
        """Terms, each with a penalty that is greater the weaker the reason for it."""
        for predicate, positive, patterns in triggers.literals:
            for sign, penalty in (not positive, 0), (positive, 1):
                for arguments in self._atoms.get((predicate, sign), ()):
                    yield from ((found[triggers.variable], penalty) for found in self._matches(patterns, arguments, {}))
        for pattern in triggers.applications:
            for term in self._applications.get(pattern.function, ()):
                yield from ((found[triggers.variable], 0) for found in self._matches(pattern.arguments, term[1], {}))
        if triggers.is_equated:
            for compared in self._compared:
                is_witness = isinstance(compared, int) and compared < 0
                yield compared, 0 if is_witness and not triggers.literals else 1 if is_witness else 2

    def _matches(self, patterns: Terms, terms: Terms, bindings: Bindings) -> Iterator[Bindings]:
        if not patterns:
            yield bindings
            return
        representative = self._congruence.representative
        pattern, term = patterns[0], terms[0]
        if isinstance(pattern, str) and pattern not in bindings:
            yield from self._matches(patterns[1:], terms[1:], {**bindings, pattern: term})
        elif not isinstance(pattern, Application):
            value = bindings[pattern] if isinstance(pattern, str) else pattern
            if representative.get(value) == representative[term]:
                yield from self._matches(patterns[1:], terms[1:], bindings)
        else:
            for member in self._congruence.members[representative[term]]:
                if isinstance(member, Application) and member.function == pattern.function:
                    yield from self._matches(pattern.arguments + patterns[1:], member.arguments + terms[1:], bindings)
