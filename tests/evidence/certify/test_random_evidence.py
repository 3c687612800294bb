"""Whatever an engine answers on a random problem, the checker accepts its evidence."""

import mechanisms
import pytest
from arithmetic import Case
from evidence import checked, solution_of
from theories import KINDS, complete_theory, mixed_theory, seeds
from typed_theories import TypedCase

from dbd.engines.registry import ENGINES


def confirm(text, solution, seed, **options):
    """The form of the solution, once it has been checked."""
    form = solution.splitlines()[1].split()[4]
    expected = ("verified", "unchecked: a saturation") if form == "Saturation" else "verified"
    assert checked(text, solution, **options).startswith(expected), f"seed {seed}\n{text}\n{solution}"
    return form


@pytest.mark.parametrize("kind", KINDS)
def test_evaluation_comes_with_lemmas_or_a_model(kind):
    texts = {seed: complete_theory(seed, kind)[0].text for seed in seeds(80)}
    forms = {confirm(text, solution_of(text, "datalog"), seed) for seed, text in texts.items()}
    assert forms == {"Refutation", "FiniteModel"}


@pytest.mark.parametrize("engine", [name for name in ENGINES if name not in ("linear", "instances")])
def test_each_engine_has_evidence_for_its_verdicts(engine):
    forms = []
    for seed in seeds(60):
        text = mixed_theory(seed).text
        if solution := solution_of(text, engine, seconds=0.2):
            forms.append(confirm(text, solution, seed))
    assert forms


def test_evidence_under_an_assumed_closed_domain():
    forms = set()
    for seed in seeds(80):
        text = mixed_theory(seed).text
        if solution := solution_of(text, seconds=0.5, closed_domain=True):
            forms.add(confirm(text, solution, seed, closed_domain=True))
    assert {"Refutation", "FiniteModel"} <= forms


@pytest.mark.parametrize(
    ("kind", "engine", "found_wanting"),
    [("exclusion", None, [198]), ("subsets", "sat", [208]), ("orders", "sat", []), ("existential", "chase", [])],
)
def test_each_mechanism_has_evidence(kind, engine, found_wanting):
    texts = {seed: getattr(mechanisms, kind)(seed).text for seed in [*seeds(30), *found_wanting]}
    solutions = {seed: solution_of(text, engine, seconds=1) for seed, text in texts.items()}
    assert "Refutation" in {confirm(texts[seed], solution, seed) for seed, solution in solutions.items() if solution}


def test_typed_problems_get_typed_evidence():
    forms = set()
    for seed in [*seeds(50), 92, 197, 215]:
        text = TypedCase(seed).text
        if solution := solution_of(text, seconds=1):
            forms.add(confirm(text, solution, seed))
            assert "sort_0" not in solution and "fof(" not in solution, solution
    assert {"Refutation", "FiniteModel"} <= forms


def test_problems_with_numbers_have_evidence():
    forms = set()
    for seed in [*seeds(50), 367]:
        case = Case(seed)
        text = f"{case.axioms}\ntff(g,conjecture,{case.generator.formula({}, 3)[0]})."
        if solution := solution_of(text, seconds=1):
            forms.add(confirm(text, solution, seed))
    assert forms == {"Refutation", "Model"}
