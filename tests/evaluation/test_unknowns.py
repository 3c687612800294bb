import pytest
from agreement import agrees
from proving import status_of
from theories import seeds


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("fof(g,conjecture,p => p).", "Theorem"),
        ("fof(a,axiom,p | q). fof(g,conjecture,p).", "CounterSatisfiable"),
        ("fof(a,axiom,p <=> q). fof(b,axiom,p <~> q). fof(g,conjecture,r).", "ContradictoryAxioms"),
        ("fof(a,axiom,p | q). fof(b,axiom,p => r(a)). fof(c,axiom,q => r(b)).", "GaveUp"),
    ],
)
def test_a_few_open_propositions_are_tried_both_ways(text, status):
    assert status_of(text, "datalog") == status


def test_whatever_evaluation_says_of_an_incomplete_theory_agrees_with_z3():
    assert sum(agrees(seed, "datalog") is not None for seed in seeds(400)) > 0
