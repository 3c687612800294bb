"""A proof by the pigeonhole principle: more choices than there are groups to take their options from.

    o11 | o12      o21 | o22      o31 | o32      at most one of o11, o21, o31      at most one of o12, o22, o32

A hole is no list of pairs. One lemma says when two atoms of a predicate clash, and one for each hole that its rows do.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial
from itertools import combinations

from dbd.engines.grounding.evidence.ground_proof import GroundProof
from dbd.engines.grounding.narrowing.exclusion import with_exclusions
from dbd.engines.grounding.narrowing.tabling import StoredPredicates
from dbd.engines.grounding.search import Search
from dbd.engines.grounding.solving._deductions import fixed_rivals, hall_set, propagate
from dbd.engines.grounding.translation.functions import matching
from dbd.engines.grounding.translation.rules import Rule
from dbd.engines.grounding.translation.stages import Rewritten
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.derivation import Step, UnderivableError, facts_step
from dbd.logic.formulas import (
    And,
    Atom,
    Distinct,
    Forall,
    Formula,
    Implies,
    Not,
    Or,
    conjoin,
    disjoin,
    equation,
    table_of,
)
from dbd.logic.terms import Symbol, numbered_variables

CLIQUE_STEPS = 20_000_000
MOST_RULES = 4  # that forbid pairs of one predicate


def counting_refutation(plain: Search) -> Step | None:
    """None if counting does not refute the problem at once."""
    pairs = [rule for rule in plain.rules if _forbids_pairs(rule)]
    if not pairs:
        return None
    search = plain.following(plain.recipe._replace(narrowing=(_with_groups, *plain.recipe.narrowing)))
    search.ground()
    proof = GroundProof(search)
    count = len(proof.clauses)
    found = hall_set(proof.clauses, CLIQUE_STEPS) if propagate(proof.clauses) else None
    if found is None or any(number >= count for number, _ in found[0]):  # a clause that counting made has no step
        return None
    stored = StoredPredicates(plain.rules, plain.universe).rules
    holes = _Holes(proof, [rule for rule in stored if _forbids_pairs(rule)])
    pigeons, groups = found
    clauses = [_Pigeon(proof, number, options) for number, options in pigeons]
    others = list(dict.fromkeys(literal for pigeon in clauses for literal in pigeon.others))
    parents = [*(pigeon.step for pigeon in clauses), *holes.lemmas([group for group in groups if len(group) > 1])]
    step = Step(proof.formula(others), "pigeonhole", tuple(dict.fromkeys(parents)))
    if not others:
        return step
    proof.add(others, lambda: step)
    for pair in fixed_rivals(proof.clauses):
        proof.add([-pair[0], -pair[1]], partial(holes.pair, pair))
    proof.clauses.forget()
    return proof.refutation()[0]


def _forbids_pairs(rule: Rule) -> bool:
    """It may have further premises, which may turn out to be tables."""
    return not rule.conclusions and len({atom.predicate for atom in rule.premises}) < len(rule.premises)


def _with_groups(rules: list[Rule], universe: Universe) -> Rewritten:
    """Only groups of the problem's own atoms."""
    choice = next((rule for rule in rules if not rule.is_horn), rules[0])
    changed = []
    for rule in rules:
        found = (
            with_exclusions([rule, choice], universe).rules[:-1]
            if len(rule.premises) == 2 and _forbids_pairs(rule)
            else []
        )
        changed += found if found and all(new.constraint for new in found) else [rule]
    return Rewritten(changed)


class _Pigeon:
    """A clause of the `options` and some `others`. An option may stand for a literal of the clause that implies it."""

    def __init__(self, proof: GroundProof, number: int, options: list[int]) -> None:
        clause, parents = proof.clauses.clause(number), [proof.step(number)]
        self.others = [literal for literal in clause if literal not in options]
        if not set(clause).issuperset(options):
            for literal in self.others[:]:
                if (path := _implication(proof, literal, set(options))) is not None:
                    self.others.remove(literal)
                    parents += map(proof.step, path)
        self.step = Step(proof.formula(self.others + options), "unit_propagation", tuple(parents))


def _implication(proof: GroundProof, start: int, ends: set[int]) -> list[int] | None:
    """The numbers of binary clauses that lead from a variable to one of the ends."""
    paths = [(start, list[int]())] if start > 0 else []
    seen = {start}
    for variable, path in paths:
        if variable in ends:
            return path
        paths += [(v, [*path, number]) for v, number in proof.consequences.get(variable, ()) if v not in seen]
        seen.update(v for v, _ in paths)
    return None


class _Holes:
    def __init__(self, proof: GroundProof, rules: list[Rule]) -> None:
        self._proof = proof
        self._universe = proof.search.universe
        self._rules = [rule for rule in rules if len(rule.premises) == 2]
        self._clash = cache(self._clash_by)

    def lemmas(self, holes: list[list[int]]) -> Iterator[Step]:
        cells = {cell: None for hole in holes for variable in hole for cell in self._proof.atom(variable)[1]}
        if not all(map(self._universe.signature.names.is_distinct_object, cells)):
            yield self._proof.citations.ask(Distinct(tuple(cells)))
        for hole in holes:
            yield from self._hole(hole)

    def pair(self, pair: tuple[int, int]) -> Step:
        return Step(self._proof.formula([-pair[0], -pair[1]]), "instantiate", tuple(self.lemmas([list(pair)])))

    def _hole(self, variables: list[int]) -> Iterator[Step]:
        """By the fewest rules that will do."""
        atoms = list(map(self._proof.atom, variables))
        predicate, rows = atoms[0][0], [row for _, row in atoms]
        one, other = _ends(predicate)
        rules = [rule for rule in self._rules if rule.premises[0].predicate == predicate][:MOST_RULES]
        ways = [(rule, direction) for direction in (1, -1) for rule in rules]
        for chosen in (chosen for size in range(1, len(ways) + 1) for chosen in combinations(ways, size)):
            condition, is_same = self._condition(predicate, chosen), conjoin(map(equation, one, other))
            claim = Forall(
                one + other, Implies(And((table_of(one, rows), table_of(other, rows))), Or((is_same, condition)))
            )
            if all(own == predicate for own, _ in atoms) and self._universe.database.holds(claim):
                yield self._clash(predicate, chosen)
                yield self._proof.citations.ask(claim)
                return
        raise UnderivableError

    def _condition(self, predicate: Symbol, ways: tuple[tuple[Rule, int], ...]) -> Formula:
        one, other = _ends(predicate)
        return disjoin(
            matching(
                sum((atom.arguments for atom in rule.premises[::direction]), ()), one + other, conjoin(rule.guards)
            )
            for rule, direction in ways
        )

    def _clash_by(self, predicate: Symbol, ways: tuple[tuple[Rule, int], ...]) -> Step:
        citations, (one, other) = self._proof.citations, _ends(predicate)
        atoms = [self._universe.meaning(Atom(predicate, variables)) for variables in (one, other)]
        blocks = [citations.block_of(guard) for rule, _ in ways for guard in rule.guards]
        parents = [
            *(citations.sentence(rule) for rule, _ in ways),
            *map(facts_step, dict.fromkeys(filter(None, blocks))),
        ]
        formula = Forall(one + other, Implies(And(tuple(atoms)), Not(self._condition(predicate, ways))))
        return Step(formula, "clashing_pairs", tuple(parents))


def _ends(predicate: Symbol) -> tuple[tuple[str, ...], tuple[str, ...]]:
    return numbered_variables(predicate.arity, "A"), numbered_variables(predicate.arity, "B")
