import pytest
from proving import status_of, task_of

NAMES = "fof(u,axiom,$distinct(a,b,c))."
CLOSED = NAMES + "fof(d,axiom,![X]: (X = a | X = b | X = c))."


def problem(domain, *axioms):
    return domain + "".join(f"fof(a,axiom,{axiom})." for axiom in axioms)


def defined(text):
    return {predicate.name for predicate in task_of(text).splits.stated.theory.definitions}


@pytest.mark.parametrize(
    ("axioms", "extension"),
    [
        (["![X]: p(X,X)", "![X,Y]: (p(X,Y) => X = Y)"], "X = Y"),
        (["![Y]: (p(a,Y) <=> Y = b)", "![X,Y]: (X != a => ~p(X,Y))"], "X = a & Y = b"),
        (["![X]: (X = a => ![Y]: (p(Y,X) <~> Y = b))", "![Y,X]: (p(X,Y) => Y = a)"], "Y = a & X != b"),
        (["![X,Y,Z]: ((X = Z & Z = Y) => p(X,Y))", "![Y,X]: (X = Y | ~p(Y,X))"], "X = Y"),
        (["![X,Y,Z]: (p(X,Y) <=> (X = Y & Z = Z))"], "X = Y"),
        (["![X0,X1]: (p(X1,X0) <= (X0 = a & ?[X0]: X0 != X1))", "![X,Y]: (p(X,Y) => Y = a)"], "Y = a"),
    ],
)
def test_definitions_however_they_are_written(axioms, extension):
    text = problem(NAMES, *axioms) + f"fof(g,conjecture,![X,Y]: (p(X,Y) <=> ({extension})))."
    assert status_of(text, "datalog") == "Theorem"


@pytest.mark.parametrize(
    "text",
    [
        problem(CLOSED, "p(a)", "~p(b)"),
        problem(NAMES, "p(a)", "~p(b)", "p(c)"),
        problem(CLOSED, "p(a)", "p(a)", "~p(b)"),
        problem(CLOSED, "![X]: (p(X) => X = a)"),
        problem(CLOSED, "![X]: (p(X) <=> ~q(X))", "![X]: (q(X) <=> ~p(X))"),
        problem(CLOSED, "![X]: (p(X) <=> (X = a | p(X)))"),
        problem(CLOSED, "![X]: (p(X,X) <=> X = a)"),
        problem(CLOSED, "![X]: (p(X) <=> X = killer)"),
        problem(CLOSED, "?[X]: (p(X) <=> X = a)"),
    ],
)
def test_near_misses_define_nothing(text):
    assert defined(text) == set()


def test_the_complete_part_of_an_incomplete_theory():
    text = problem(CLOSED, "![X]: (q(X) <=> ~p(X))", "r(a) | r(b)", "![X]: (s(X) <=> r(X))", "![X]: (p(X) <=> X = a)")
    assert defined(text) == {"p", "q"}
    assert len(task_of(text).split.axioms) == 2


@pytest.mark.parametrize(
    "axioms",
    [
        ["![X]: (p(X) <=> X = a)", "![X]: (p(X) <=> X = b)"],
        ["p(a)", "p(b)", "![X]: (p(X) => X = a)"],
        ["![X,Y]: (p(X) <=> X = Y)"],
        ["a != a"],
    ],
)
def test_leftover_sentences_are_checked(axioms):
    assert status_of(problem(CLOSED, *axioms) + "fof(g,conjecture,a = b).", "datalog") == "ContradictoryAxioms"


def test_a_long_tower_of_definitions_given_top_first():
    levels = [f"![X]: (p{i + 1}(X) <=> (~p{i}(X) & (p{i}(X) | ~p{i}(X))))" for i in reversed(range(400))]
    text = problem(CLOSED, *levels, "![X]: (p0(X) <=> X = a)") + "fof(g,conjecture,p400(a) & ~p400(b))."
    assert status_of(text, "datalog") == "Theorem"


TABLE = "fof(t,axiom,![X]: (p(X) <=> (X = a | X = b)))."


@pytest.mark.parametrize(
    ("text", "status"),
    [
        (TABLE + "fof(g,conjecture,p(a)).", "Theorem"),
        (TABLE + "fof(g,conjecture,p(c)).", "CounterSatisfiable"),
        (TABLE + "fof(g,conjecture,~p(c)).", "GaveUp"),  # c may be a
        (TABLE + "fof(c,axiom,p(c)).", "GaveUp"),  # and here it must be a or b
        (TABLE + "fof(q,axiom,![X]: (q(X) <=> (X = b | X = a))). fof(g,conjecture,![X]: (p(X) => q(X))).", "Theorem"),
        (TABLE + "fof(q,axiom,![X]: (q(X) <=> (X = c | X = d))). fof(g,conjecture,~?[X]: (p(X) & q(X))).", "GaveUp"),
        (TABLE + NAMES + "fof(g,conjecture,~p(c)).", "Theorem"),
        (TABLE + NAMES + "fof(g,conjecture,![X]: (p(X) | X = c)).", "CounterSatisfiable"),
        (TABLE + NAMES + "fof(g,conjecture,?[X]: (~p(X) & X != c)).", "CounterSatisfiable"),
        (TABLE + CLOSED + "fof(g,conjecture,![X]: (p(X) | X = c)).", "Theorem"),
        ("fof(a,axiom,p(a)). fof(g,conjecture,![X]: p(X)).", "GaveUp"),  # Herbrand needs the Skolem constant too
    ],
)
def test_assumptions_are_used_only_where_they_are_free(text, status):
    assert status_of(text, "datalog") == status


def test_an_equation_passes_on_a_guard():
    text = problem(NAMES, "![X]: (q(X) <=> X = a)", "![X,Y]: (p(X,Y) <=> (X = Y & q(X)))", "![X,Y]: (r(X,Y) <=> X = Y)")
    theory = task_of(text).splits.stated.theory
    assert [predicate.name for predicate in theory.definitions if theory.is_complete_for(predicate)] == ["q", "p"]
