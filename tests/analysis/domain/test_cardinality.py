import pytest
from proving import status_of, task_of


@pytest.mark.parametrize(
    ("axiom", "most"),
    [
        ("![X,Y]: X = Y", 1),
        ("![X,Y,Z]: (X = Y | X = Z | Z = Y)", 2),
        ("?[X,Y]: (X != Y & ![Z]: (Z = X | Y = Z))", 2),
        ("![X]: (X = f(a) | X = b | X = c)", 3),
        ("?[X]: ![Y]: (Y = X | Y = f(X))", 2),
        ("?[X]: ![X]: X = X", None),
        ("![X]: (X = a | X = f(X))", None),
        ("![X,Y]: (X = a | f(Y) = X)", None),
        ("![X]: (X = a | b = c)", None),
        ("![X]: (X = a | X != b)", None),
        ("![X]: (X = a | p(X))", None),
        ("![X]: ?[Y]: X = Y", None),
    ],
)
def test_limits_and_near_misses(axiom, most):
    assert task_of(f"fof(a,axiom,{axiom}).").domain_axioms.most_elements == most


@pytest.mark.parametrize(("claim", "status"), [("f(f(f(X))) = f(X)", "Theorem"), ("f(f(X)) = X", "CounterSatisfiable")])
def test_grounding_decides_a_limited_domain(claim, status):
    text = f"cnf(two,axiom,X = Y | X = Z | Y = Z). fof(g,conjecture,![X]: {claim})."
    assert status_of(text, "sat") == status
