import pytest
from agreement import agrees, judged
from evidence import checked, solution_of
from proving import status_of, task_of
from theories import seeds

from dbd.analysis.definitions import split
from dbd.analysis.features import needs_skolem_function
from dbd.engines.grounding import decision, finite
from dbd.engines.grounding.clauses import bounds, instantiation
from dbd.engines.grounding.narrowing import closures, demand, splitting
from dbd.engines.grounding.solving import cases, portfolio, solvers
from dbd.engines.grounding.translation import flattening, functions
from dbd.logic import gathering

# Each setting makes small problems take the paths that large ones do.
SETTINGS = {
    "default": [],
    "lazy": [
        (bounds, "MOST_INSTANCES", 3),
        (bounds, "FEWEST_INSTANCES", 1),
        (bounds, "INSTANCES_A_ROW", 0),
        (instantiation, "VIOLATIONS_A_ROUND", 2),
    ],
    "large": [
        (demand, "WORTH_CONSTANTS", 0),
        (solvers, "MOST_PAIRS", 0),
        (closures, "FEW_ELEMENTS", 0),
        (splitting, "FEW_INSTANCES", 0),
        *((module, "SMALL_UNIVERSE", 0) for module in (flattening, functions, splitting)),
    ],
    "merging": [(decision, "FEW_UNKNOWNS", 0), (splitting, "FEW_INSTANCES", 0)],
    "gathering": [(gathering, "MANY", 1)],
    "listed": [(split, "MANY_VALUES", 1), (functions, "SMALL_UNIVERSE", 0)],
    "symmetry": [(portfolio, "FIRST_TRY", 0), (portfolio, "PASSES", 0)],
    "cases": [(cases, "LONG", 2), (cases, "PART", 1), (cases, "HUB", 2)],
}


def is_decidable(case):
    task = task_of(case.text)
    has_skolem_function = any(needs_skolem_function(s.formula) for s in (*task.sentences, *task.goals))
    return task.domain_axioms.closure or not (task.problem.signature.functions or has_skolem_function)


@pytest.fixture(params=SETTINGS)
def setting(request, monkeypatch):
    for change in SETTINGS[request.param]:
        monkeypatch.setattr(*change)


def test_the_checker_accepts_the_evidence(setting):
    results = []
    for seed in seeds(60):
        text = judged(seed)[0].text
        if solution := solution_of(text, "sat"):
            results.append(checked(text, solution))
            assert results[-1].startswith("verified"), f"seed {seed}\n{text}\n{solution}"
    assert results


def test_grounding_agrees_with_z3_and_never_gives_up_on_a_decidable_problem(setting):
    for seed in seeds(400):
        assert agrees(seed, "sat") or not is_decidable(judged(seed)[0]), seed


@pytest.mark.parametrize("one_by_one", [8, 0])
def test_the_finite_engine_finds_the_models_that_z3_finds(one_by_one, monkeypatch):
    monkeypatch.setattr(finite, "ONE_BY_ONE", one_by_one)
    for seed in seeds(300):
        has_model = judged(seed)[1]
        assert agrees(seed, "finite", 20 if has_model else 0.02) or not has_model, seed


@pytest.mark.parametrize("witness", ["Y != X", "(Y != X & q(X))", "(Y != X & q(Y))"])
def test_a_witness_must_be_an_element_that_exists(witness, monkeypatch):
    monkeypatch.setattr(finite, "ONE_BY_ONE", 0)
    text = f"fof(a,axiom,![X]: ?[Y]: {witness}). fof(b,axiom,![X,Y]: (X = Y | r(X))). fof(c,axiom,![X]: ~r(X))."
    assert status_of(text, "finite", seconds=0.3) == "Timeout"
