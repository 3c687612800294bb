"""A derivation of falsehood from a recording search: the instances in the core, and propagation steps from them."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from tempfile import NamedTemporaryFile

from dbd.engines.grounding.clauses.instantiation import Batch
from dbd.engines.grounding.evidence.replay import Lemma, Replay
from dbd.engines.grounding.search import Search
from dbd.engines.grounding.solving.solvers import Solver
from dbd.engines.grounding.translation.rules import Rule
from dbd.logic.caching import cached_property
from dbd.logic.derivation import Step, input_step, theory_step
from dbd.logic.formulas import FALSE, Atom, Formula, Implies, Not, OneOf, conjoin, disjoin, each_row
from dbd.logic.problem import Facts
from dbd.logic.terms import Symbol, Term, Variable
from dbd.logic.traversal import substitute, universal_closure


def refutation_of(failed: Search) -> Step:
    """The search must be bound to fail. It is made again, by the steps that a proof can follow."""
    search, budget = failed.following(failed.recipe.for_proof()), failed.budget
    search.ground()
    instantiation = search.instantiation
    with NamedTemporaryFile() as trace:
        solver = Solver(instantiation.clauses, trace.name)
        while (values := solver.solve(budget)) is not None:
            if not instantiation.add_violated(values):
                raise AssertionError("the recorded instances have a model")
        del solver
        learnt = [list(map(int, line.split()[:-1])) for line in trace if not line.startswith(b"d")]
    inputs = list(map(instantiation.clauses.clause, range(len(instantiation.clauses))))
    return _Steps(search, Replay(inputs, learnt, budget)).build()


class _Steps:
    def __init__(self, search: Search, replay: Replay) -> None:
        self._search = search
        self._replay = replay
        self._sentences: dict[Rule, Step] = {}
        self._theory: dict[Formula, Step] = {}
        self._positions: dict[Facts, dict[tuple[Term, ...], int]] = {}

    def build(self) -> Step:
        steps: dict[Lemma, Step] = {}
        pending = [self._replay.last]
        while pending:
            lemma = pending.pop()
            reasons = self._replay.reasons.get(lemma)
            if lemma in steps:
                continue
            if reasons is None:
                steps[lemma] = self._instance(lemma[0])
            elif missing := [reason for reason in reasons if reason not in steps]:
                pending += [lemma, *missing]
            else:
                steps[lemma] = Step(self._formula(lemma), "unit_propagation", tuple([steps[r] for r in reasons]))
        return steps[self._replay.last]

    @cached_property
    def _places(self) -> dict[int, tuple[Symbol, int]]:
        atoms = self._search.bounds.atoms
        return {a.variable_at(i): (predicate, i) for predicate, a in atoms.items() for i in range(len(a.relation))}

    def _literal(self, literal: int) -> Formula:
        predicate, position = self._places[abs(literal)]
        atom = self._search.universe.meaning(
            Atom(predicate, self._search.bounds.atoms[predicate].relation.row(position))
        )
        return atom if literal > 0 else Not(atom)

    def _formula(self, lemma: Lemma) -> Formula:
        if lemma == self._replay.last:
            return FALSE
        return disjoin(map(self._literal, [lemma[1]] if lemma[1] else self._replay.clauses[lemma[0]]))

    def _ask(self, sentence: Formula) -> Step:
        return self._theory.setdefault(sentence, theory_step(sentence))

    def _sentence(self, rule: Rule) -> Step:
        if rule not in self._sentences:
            assert rule.justify is not None
            self._sentences[rule] = rule.justify()
        return self._sentences[rule]

    def _instance(self, number: int) -> Step:
        instantiation = self._search.instantiation
        batch = instantiation.batches[bisect_right(instantiation.batches, number, key=lambda b: b.start) - 1]
        rule, row = batch.instances.rule, batch.rows.row(instantiation.clauses.row_of(number))
        values: dict[Variable, Term] = dict(zip(batch.instances.variables, row, strict=True))
        parents = [self._fact(rule.facts, substitute(rule.guards[0], values)) if rule.facts else self._sentence(rule)]
        if rule.chosen:
            parents += self._options(batch, values)
        else:  # a table among the guards is the facts themselves or a sort, and is not part of the sentence
            parents += [self._ask(substitute(guard, values)) for guard in rule.guards if not isinstance(guard, OneOf)]
        return Step(self._formula((number, 0)), "instantiate", tuple(parents))

    def _fact(self, facts: Facts, membership: Formula) -> Step:
        assert isinstance(membership, OneOf)
        if facts not in self._positions:
            self._positions[facts] = {row: i for i, row in enumerate(each_row(facts.rows, len(facts.variables)))}
        return input_step(facts.origin(self._positions[facts][membership.arguments]))

    def _options(self, batch: Batch, values: dict[Variable, Term]) -> Iterator[Step]:
        """Why a choice has no options but those in its clause."""
        instances = batch.instances
        condition = substitute(conjoin(instances.option_guards), values)
        rows = self._search.universe.database.query(condition, (), instances.rule.chosen).rows()
        listed = OneOf(instances.rule.chosen, rows) if rows else FALSE
        yield self._ask(universal_closure(Implies(condition, listed)))
        yield from map(self._sentence, instances.excluders)
