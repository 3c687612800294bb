import pytest
from oracles import has_model_up_to
from proving import status_of
from theories import KINDS, complete_theory, seeds


@pytest.mark.parametrize("kind", KINDS)
def test_evaluation_agrees_with_enumeration(kind):
    seen = set()
    for seed in seeds(350):
        spelled, plain, largest = complete_theory(seed, kind)
        status = status_of(spelled.text, "datalog")
        if has_model_up_to(plain.sentences, largest):
            expected = ["CounterSatisfiable"]
        else:
            expected = ["Theorem"] if has_model_up_to(plain.premises, largest) else ["ContradictoryAxioms"]
        assert status in expected, f"seed {seed}\n{spelled.text}"
        seen.add(status)
    assert {"Theorem", "CounterSatisfiable"} <= seen


def test_a_distinct_object_exists_even_if_only_the_conjecture_names_it():
    closure = 'fof(closure, axiom, ![X]: X = "a").'
    assert status_of(closure) == "Satisfiable"
    assert status_of(f'{closure} fof(goal, conjecture, p("b")).') == "ContradictoryAxioms"
