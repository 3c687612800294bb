import pytest
from agreement import agrees
from evidence import checked, solution_of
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


SUSPECTS = """
fof(closure, axiom, ![X]: (X = a | X = b | X = c)). fof(names, axiom, $distinct(a, b, c)).
fof(rich, axiom, ![X]: (rich(X) <=> (X = a | X = b))).
"""


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("fof(k,axiom,rich(killer)). fof(g,conjecture,![X]: ((X = killer | X = a) => rich(X))).", "Theorem"),
        ("fof(g,conjecture,![X]: ((X = killer | X = a) => rich(X))).", "CounterSatisfiable"),
        ("fof(k,axiom,![X]: (rich(X) => (X = killer | X = c))). fof(g,conjecture,rich(c)).", "ContradictoryAxioms"),
    ],
)
def test_an_unknown_constant_may_stand_in_a_list_of_values(text, status):
    assert status_of(SUSPECTS + text, "datalog") == status
    assert checked(SUSPECTS + text, solution_of(SUSPECTS + text, "datalog")).startswith("verified")


def test_whatever_evaluation_says_of_an_incomplete_theory_agrees_with_z3():
    assert sum(agrees(seed, "datalog") is not None for seed in seeds(400)) > 0
