"""Whatever an engine answers on a random problem, the checker accepts its evidence."""

import pytest
from evidence import checked, solution_of
from theories import KINDS, complete_theory, mixed_theory, seeds

from dbd.engines.registry import ENGINES


def confirm(text, solution, seed, **options):
    """The form of the solution, once it has been checked."""
    form = solution.splitlines()[1].split()[4]
    expected = "unchecked: a saturation" if form == "Saturation" else "verified"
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
