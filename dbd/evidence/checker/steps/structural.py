"""Steps that only rearrange a formula, however large: normal forms, naming, and the choice of a clause."""

from __future__ import annotations

from collections.abc import Iterator

from dbd.evidence.checker.steps.circuit import Circuit, Kind, Ref
from dbd.evidence.checker.steps.conversion import Conversion
from dbd.evidence.checker.steps.resolution import Clause
from dbd.evidence.checker.steps.terms import Bindings, Terms, match, orientations
from dbd.logic.formulas import Atom, Forall, Formula, Iff
from dbd.logic.normal_forms import conjuncts
from dbd.logic.terms import EQUALITY, Symbol, Variable
from dbd.logic.traversal import Vocabulary, free_variables, replace_atoms, substitute

MATCHES = 200_000  # in the search for one clause


def as_definition(sentence: Formula) -> tuple[Symbol, tuple[Variable, ...], Formula] | None:
    """The predicate, variables and body, if the sentence is `![X..]: (p(X..) <=> body)` with no p in the body."""
    while isinstance(sentence, Forall):
        sentence = sentence.body
    if not isinstance(sentence, Iff) or not isinstance(head := sentence.left, Atom) or head.predicate == EQUALITY:
        return None
    variables = tuple(dict.fromkeys([term for term in head.arguments if isinstance(term, str)]))
    if len(variables) < len(head.arguments) or not set(variables).issuperset(free_variables(sentence.right)):
        return None
    return (
        None
        if head.predicate in Vocabulary([sentence.right]).predicates
        else (head.predicate, variables, sentence.right)
    )


class Rearrangements:
    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._expanded = Conversion(circuit, expands=True)
        self._written: dict[Formula, frozenset[Formula]] = {}
        self._normal: dict[Ref, frozenset[Ref]] = {}

    def is_conjunct(self, premise: Formula, conclusion: Formula) -> bool:
        if premise not in self._written:
            self._written[premise] = frozenset([premise, *conjuncts(premise)])
        return conclusion in self._written[premise]

    def has_same_parts(self, premises: list[Formula], conclusion: Formula) -> bool:
        """Whether each conjunct of the conclusion's normal form is one of a premise's."""
        return self._is_among(list(map(self._expanded, premises)), self._expanded(conclusion))

    def _is_among(self, premises: list[Ref], conclusion: Ref) -> bool:
        missing = set(self._circuit.conjuncts(conclusion))
        for premise in premises:
            if premise not in self._normal:
                self._normal[premise] = frozenset(self._circuit.conjuncts(premise))
            missing = missing - self._normal[premise]
        return not missing

    def is_folded(self, premises: list[Formula], conclusion: Formula) -> bool:
        """Whether the conclusion is the first premise, given the names and the truth values that the others state."""
        truths = {self._expanded(premise) for premise in premises[1:]}
        simplified = Conversion(self._circuit, True, truths)
        original = unfolded(conclusion, premises[1:])
        return self._is_among([self._expanded(premises[0])], self._expanded(original)) or self._is_among(
            [simplified(premises[0])], simplified(original)
        )

    def has_clause(self, premise: Formula, clause: Clause) -> bool:
        """Whether distributing the premise gives a clause that subsumes this one."""
        choice = _ClauseChoice(self._circuit, clause)
        return next(choice.ways(self._expanded(premise), {}), None) is not None


def unfolded(formula: Formula, premises: list[Formula]) -> Formula:
    """With the body for each predicate that one of the premises defines."""
    definitions = {found[0]: found for found in map(as_definition, premises) if found}

    def meaning(atom: Atom) -> Formula:
        if atom.predicate not in definitions:
            return atom
        _, variables, body = definitions[atom.predicate]
        return substitute(body, dict(zip(variables, atom.arguments, strict=True)))

    return replace_atoms(formula, meaning) if definitions else formula


class _ClauseChoice:
    def __init__(self, circuit: Circuit, clause: Clause) -> None:
        self._circuit = circuit
        self._work = 0
        self._targets: dict[tuple[bool, object], list[Terms]] = {}
        for positive, predicate, arguments in clause:
            self._targets.setdefault((positive, predicate), []).extend(orientations(predicate, arguments))

    def ways(self, ref: Ref, bindings: Bindings) -> Iterator[Bindings]:
        """Extensions of the bindings under which the node implies the clause."""
        self._work += 1
        node = self._circuit[ref]
        if self._work > MATCHES:
            return
        if node.kind is Kind.ATOM:
            found = [match(node.arguments, terms, bindings) for terms in self._targets.get((ref > 0, node.label), ())]
            yield from (each for each in found if each is not None)
        elif node.kind is Kind.AND and ref > 0:
            for part in node.parts:
                yield from self.ways(part, bindings)
        elif node.kind is Kind.AND:
            yield from self._all([-part for part in sorted(node.parts, key=self._difficulty)], bindings)
        elif node.kind is Kind.FORALL and ref > 0:
            seen = []
            for inner in self.ways(node.parts[0], bindings):
                outer = {variable: term for variable, term in inner.items() if variable != node.label}
                if outer not in seen:
                    seen.append(outer)
                    yield outer
                    if len(outer) == len(bindings):
                        return

    def _difficulty(self, ref: Ref) -> tuple[int, int]:
        return self._circuit[ref].height, len(self._circuit[ref].parts)

    def _all(self, parts: list[Ref], bindings: Bindings) -> Iterator[Bindings]:
        pending = [self.ways(parts[0], bindings)] if parts else []
        if not parts:
            yield bindings
        while pending:
            found = next(pending[-1], None)
            if found is None:
                pending.pop()
            elif len(pending) == len(parts):
                yield found
            else:
                pending.append(self.ways(parts[len(pending)], found))
