import pytest
from calculi import check_examples_in_docs, checked_status, checked_verdict, example, fof, interrupted_outcome
from proving import task_of

from dbd.engines.evaluation.proper.applicability import applies
from dbd.engines.outcome import Finding
from dbd.pipeline.evidence import solution_for

ALL_BUT_A = "![X]: (X != a => p(X))"


@pytest.mark.parametrize(
    ("name", "status"), [("robot_empty_room", "Theorem"), ("robot_bob_alone", "CounterSatisfiable")]
)
def test_the_robot(name, status):
    assert applies(task_of(example(name)))
    assert checked_status(example(name), "proper") == status


@pytest.mark.parametrize(
    ("axioms", "conjecture", "status"),
    [
        # V is 1 for each of these, but only because it supposes infinitely many names.
        ([ALL_BUT_A], "?[X]: p(X)", "CounterSatisfiable"),
        ([ALL_BUT_A, "a != b"], "?[X,Y]: (X != Y & p(X) & p(Y))", "CounterSatisfiable"),
        (["p(a)"], "?[X]: X != a", "CounterSatisfiable"),
        # With enough names stated, they follow.
        ([ALL_BUT_A, "a != b"], "?[X]: p(X)", "Theorem"),
        ([ALL_BUT_A, "$distinct(a,b,c)"], "?[X,Y]: (X != Y & p(X) & p(Y))", "Theorem"),
        # V is 0 with infinitely many names, yet the domain is closed.
        (["p(a)", "![X]: (X != a => ~p(X))", "![X]: X = a"], "![X]: p(X)", "Theorem"),
        # The tables clash only on a second element, so they close the domain and are not contradictory.
        (["![X]: p(X)", "![X]: (X != a => ~p(X))"], "~p(a)", "CounterSatisfiable"),
        (["![X]: p(X)", "![X]: (X != a => ~p(X))"], "![X]: X = a", "Theorem"),
    ],
)
def test_no_verdict_relies_on_infinitely_many_names(axioms, conjecture, status):
    assert checked_status(fof(*axioms, conjecture=conjecture), "proper") == status


def test_no_verdict_relies_on_unique_names_that_are_not_stated():
    assert checked_status(fof(ALL_BUT_A, conjecture="p(b)"), "proper") == "GaveUp"
    assert checked_status(fof(ALL_BUT_A, "a != b", conjecture="p(b)"), "proper") == "Theorem"


def test_a_tautology_outside_normal_form_is_left_to_other_engines():
    assert checked_status(fof("p(a)", "a != b", conjecture="p(b) | ~p(b)"), "proper") == "GaveUp"


def test_contradictory_tables_entail_everything():
    assert checked_status(fof("![X]: p(X)", "~p(a)", conjecture="q"), "proper") == "ContradictoryAxioms"


def test_an_axiom_that_is_not_proper_counts_before_a_model_is_claimed():
    axioms = "p(a)", "![X]: (p(X) => q(X))"
    assert checked_status(fof(*axioms, conjecture="q(a)"), "proper") == "GaveUp"
    assert checked_status(fof(*axioms, "~q(a)", conjecture="r"), "proper") == "ContradictoryAxioms"
    assert not applies(task_of(fof(*axioms, conjecture="q(a)")))


def test_a_query_in_clauses():
    text = 'cnf(a,axiom,X = "a" | p(X)). cnf(b,axiom,q("b")). cnf(c,negated_conjecture,~p(X) | ~q(X)).'
    assert applies(task_of(text))
    assert checked_status(text, "proper") == "Unsatisfiable"


def test_work_and_proofs_are_linear_in_the_data():
    def cost(count):
        staff = " | ".join(f'X = "p{n}"' for n in range(count))
        rooms = [f'in("p{n}","r{n}")' for n in range(count)]
        rooms += [f'![R]: (R != "r{n}" => ~in("p{n}",R))' for n in range(count)]
        text = fof(f"![X]: (staff(X) <=> ({staff}))", *rooms, conjecture="![X]: (staff(X) => ?[R]: in(X,R))")
        verdict = checked_verdict(text, "proper")
        assert verdict.status == "Theorem"
        return verdict.outcome.statistics["rows visited"], len(solution_for(verdict, "problem"))

    for small, large in zip(cost(40), cost(160), strict=True):
        assert small < large < 5 * small


def test_the_manual(monkeypatch):
    check_examples_in_docs("proper", monkeypatch)


def test_an_interrupted_run_goes_on(monkeypatch):
    outcome, calls = interrupted_outcome(example("robot_bob_alone"), "proper")
    assert outcome.finding is Finding.SATISFIED
    assert calls > 5
