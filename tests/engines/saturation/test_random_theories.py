"""Every strategy against Z3 and enumeration, on seeded random problems."""

import random

import pytest
from oracles import has_model_up_to, z3_has_model
from proving import task_of
from steps import check_steps
from theories import KINDS, VARIABLES, Maker, complete_theory, mixed_theory, seeds
from trees import Case

from dbd.analysis.clausify.clausifier import NAMING_LIMIT
from dbd.engines.outcome import Finding
from dbd.engines.saturation import streams
from dbd.engines.saturation.inputs import Inputs
from dbd.engines.saturation.relevance import without_pure_predicates
from dbd.engines.saturation.run import Run
from dbd.engines.saturation.strategy import PORTFOLIO, Precedence, Selection, Splitting
from dbd.logic.formulas import FALSE

MOVES = 400


def random_strategy(rng):
    return rng.choice(PORTFOLIO)._replace(
        selection=rng.choice(list(Selection)),
        splitting=rng.choice(list(Splitting)),
        precedence=rng.choice(list(Precedence)),
        ranks_predicates=rng.random() < 0.5,
        weighs_by_precedence=rng.random() < 0.3,
        swaps_signs=rng.random() < 0.3,
        uses_extensionality=rng.random() < 0.5,
        selects_any_sign=rng.random() < 0.1,
        set_of_support=rng.random() < 0.1,
        matches_triggers=rng.random() < 0.15,
        defers_joins=rng.random() < 0.6,
    )


def saturate(case, rng):
    task = task_of(case.text)
    inputs = Inputs(task, rng.choice([1, NAMING_LIMIT]))
    inputs.load()
    clauses = without_pure_predicates(inputs, inputs.clauses) if rng.random() < 0.5 else inputs.clauses
    return task, Run(inputs, clauses, inputs.is_whole, random_strategy(rng)).advance(MOVES)


def has_model(sentences):
    answer = z3_has_model(sentences, 300)
    return True if answer is None and has_model_up_to(sentences, 2) else answer


def agrees(case, seed):
    """Whether some run reached a verdict that the oracle could confirm. A wrong verdict or step fails."""
    rng = random.Random(seed)
    expected, confirmed, checked = has_model(case.sentences), False, False
    for _ in range(3):
        task, outcome = saturate(case, rng)
        if outcome is None or outcome.finding is Finding.UNKNOWN:
            continue
        assert expected in (None, outcome.finding is Finding.SATISFIED), f"seed {seed}\n{case.text}"
        confirmed = expected is not None
        if outcome.finding is Finding.SATISFIED or checked:
            continue
        last, checked = outcome.evidence(), True
        assert last.formula == FALSE
        uses_conjecture = any(step.status == "cth" for step in last.ancestry())
        assert not (uses_conjecture and outcome.finding is Finding.AXIOMS_REFUTED)
        if task.split is task.splits.stated:
            check_steps(last, task.problem.signature.names, case.axioms)
    return confirmed


def random_clauses(maker, count, lengths, equality=True):
    def literal():
        atom = maker.formula(VARIABLES[: maker.rng.choice([0, 1, 2, 3])], 0, equality=equality)
        return atom if maker.rng.random() < 0.5 else ("~", atom)

    return [("!", VARIABLES, ("|", [literal() for _ in range(maker.rng.choice(lengths))])) for _ in range(count)]


def tables_and_clauses(seed):
    """Tables, unknowns and many short clauses, so that about half are refuted, and not at once."""
    maker = Maker(seed, quoted=True)
    rng = maker.rng
    maker.names = ['"a"', '"b"', '"c"', '"d"'][: rng.choice([2, 3, 4])]
    maker.terms = maker.names + ["k", "m", "k"][: rng.choice([0, 1, 2, 3])]
    axioms = [maker.closure(maker.names)] if rng.random() < 0.4 else []
    axioms += [maker.table(False)[0] for _ in range(rng.choice([1, 2]))]
    maker.predicates += [("q", 1), ("r", 2), ("q", 1), ("r", 2)]
    maker.functions = [("f", 1)] if rng.random() < 0.3 else []
    return Case(axioms + random_clauses(maker, rng.randint(4, 12), [2, 2, 3, 3]))


def equations(seed):
    maker = Maker(seed)
    rng = maker.rng
    maker.functions = [("f", 1), ("g", 2), ("h", 1)][: rng.choice([1, 2, 3])]

    def term(depth):
        if depth == 0 or rng.random() < 0.3:
            return rng.choice(["a", "b", "c", "X", "Y"][: rng.choice([3, 5])])
        function, arity = rng.choice(maker.functions)
        return function, *(term(depth - 1) for _ in range(arity))

    def literal():
        atom = ("=", term(2), term(2)) if rng.random() < 0.8 else ("atom", "p", [term(2)])
        return atom if rng.random() < 0.6 else ("~", atom)

    clauses = [[literal() for _ in range(rng.choice([1, 1, 2, 3]))] for _ in range(rng.randint(3, 8))]
    return Case([("!", ["X", "Y"], ("|", clause)) for clause in clauses])


def propositions(seed):
    """Three-literal clauses near the threshold of satisfiability, for the SAT solver under splitting."""
    rng = random.Random(seed)
    atoms = [("atom", f"p{number}", []) for number in range(rng.randint(6, 24))]
    clauses = [rng.sample(atoms, 3) for _ in range(int(4.6 * len(atoms)))]
    return Case([("|", [atom if rng.random() < 0.5 else ("~", atom) for atom in clause]) for clause in clauses])


def complete(seed):
    return complete_theory(seed, KINDS[seed % len(KINDS)])[0]


@pytest.mark.parametrize(
    ("make", "count"),
    [(mixed_theory, 150), (tables_and_clauses, 60), (equations, 50), (propositions, 6), (complete, 48)],
)
def test_verdicts_and_steps_agree_with_the_oracles(make, count, monkeypatch):
    monkeypatch.setattr(streams, "FIRST_BATCH", 1)  # so that even these small tables are streamed or deferred
    results = [agrees(make(seed), seed) for seed in seeds(count)]
    print(f"{sum(results)} of {len(results)} confirmed")
    assert sum(results) >= 0.8 * len(results)
