import pytest
from proving import task_of


def stated(*axioms):
    task = task_of("".join(f"{a}." if a.startswith("cnf") else f"fof(a,axiom,{a})." for a in axioms))
    domain = task.domain_axioms.stated
    return sorted(map(task.problem.signature.names.spelling, domain.names)), domain.closed


@pytest.mark.parametrize(
    "closure",
    [
        ["![X]: (X = a | X = b | X = c)"],
        ["![X]: (a = X | (X = b | (c = X | X = a)))"],
        ["~?[X]: (X != a & ~(X = b) & c != X)"],
        ["![X,Y]: ((X != a & X != b) => X = c)"],
        ["cnf(c,axiom,Y = c | Y = a | b = Y)"],
        ["p(a) & ![X]: (X = a | X = b | X = c)"],
        ["![X]: thing(X)", "![X]: (thing(X) <=> (X = a | X = b | X = c))"],
        ["![X]: (X = a | X = b | X = c | X = d)", "![X]: (X = a | X = b | X = c)"],
    ],
)
def test_closure_in_every_spelling(closure):
    assert stated("$distinct(a,b,c)", *closure) == (["a", "b", "c"], True)


@pytest.mark.parametrize(
    "near_miss",
    [
        "![X]: (X = a | X = b | p(X))",
        "![X]: (X = a | X != b)",
        "?[X]: (X = a | X = b)",
        "![X]: (X = a | X = b | a = b)",
        "![X]: (thing(X) <=> (X = a | X = b))",
        "![X]: (X = a | X = f(b))",
    ],
)
def test_what_is_not_a_closure(near_miss):
    assert stated("a != b", near_miss) == (["a", "b"], False)


@pytest.mark.parametrize(
    "differences",
    [
        ["a != b", "c != a", "b != c"],
        ["a != b & ~(a = c) & b != c"],
        ["~(a = b | a = c | b = c)"],
        ["cnf(c,axiom,a != b)", "cnf(c,axiom,~ a = c)", "b != c & p"],
        ["$distinct(a,b)", "$distinct(b,c)", "a != c"],
        ["$distinct(a,b,c)", "$distinct(c,d)"],
    ],
)
def test_unique_names_in_every_spelling(differences):
    assert stated(*differences) == (["a", "b", "c"], False)


def test_one_missing_disequality_leaves_the_domain_open():
    names, closed = stated("![X]: (X = a | X = b | X = c)", "a != b", "b != c", "b != a")
    assert (len(names), closed) == (2, False)


def test_distinct_objects_differ_only_from_each_other():
    assert stated('p("x","y",a)') == (['"x"', '"y"'], False)
