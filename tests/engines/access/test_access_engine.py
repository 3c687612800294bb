import pytest
from calculi import check_examples_in_docs, checked_status, checked_verdict, example, fof, interrupted_outcome
from proving import run_dbd, task_of

from dbd.engines.access.applicability import FEWEST_FACTS, applies
from dbd.engines.outcome import Finding

ANCESTRY = (
    "![X,Y]: (parent(X,Y) => ancestor(X,Y))",
    "![X,Y,Z]: ((ancestor(Y,Z) & ancestor(X,Y)) => ancestor(X,Z))",
    "parent(a,b) & parent(b,c) & parent(c,d)",
)


def strangers(count):
    return " & ".join(f"parent(s{n},s{n + 1})" for n in range(count))


@pytest.mark.parametrize(("name", "depth"), [("flowers_happy", 0), ("aunt", 0), ("flowers_wilt", 2)])
def test_the_examples_need_exactly_their_depth(name, depth):
    for limit in None, depth, depth + 3:
        verdict = checked_verdict(example(name), "access", limit)
        assert (verdict.status, verdict.outcome.statistics["depth"]) == ("Theorem", depth)
    for limit in range(depth):
        assert checked_status(example(name), "access", limit) == "GaveUp"


def test_the_command_line_passes_the_depth_and_reports_it():
    def output(depth):
        return run_dbd("--engine", "access", "--depth", depth, "--stats", "-", stdin=example("flowers_wilt")).stdout

    assert "SZS status GaveUp" in output(1)
    assert "% depth: 2\n" in output(5)


def test_inaccessible_facts_cost_no_lookups():
    texts = [fof(*ANCESTRY, strangers(count), conjecture="ancestor(a,d)") for count in (1, 5000)]
    few, many = (checked_verdict(text, "access").outcome.statistics["lookups"] for text in texts)
    assert 0 < few == many


@pytest.mark.parametrize(
    ("axioms", "conjecture", "status"),
    [
        (["p(a) | p(b)"], "?[X]: p(X)", "Theorem"),
        (["![X,Y]: (r(X,Y) => q(Y))", "r(a,b)"], "q(b)", "Theorem"),
        (["![X]: (p(X) => q(X))", "![X]: (q(X) => r(X))"], "![X]: (p(X) => r(X))", "Theorem"),
        (["![X]: p(X)"], "?[X]: p(X)", "Theorem"),
        (["p(a)", "~p(a)"], "q", "ContradictoryAxioms"),
        (["$false"], "q", "ContradictoryAxioms"),
        (["p(a)", "![X]: (p(X) => q(X))", "~q(a)"], None, "Unsatisfiable"),
        (["p(a)"], "~p(b)", "GaveUp"),
        (["p(f(a))"], "?[X]: p(X)", "GaveUp"),
    ],
)
def test_problems_that_are_not_written_as_paths(axioms, conjecture, status):
    assert checked_status(fof(*axioms, conjecture=conjecture), "access") == status


def test_only_paths_through_much_data_are_scheduled():
    data = strangers(FEWEST_FACTS)
    assert applies(task_of(fof(*ANCESTRY, data, conjecture="?[Y]: ancestor(a,Y)")))
    assert not applies(task_of(fof(*ANCESTRY, conjecture="?[Y]: ancestor(a,Y)")))
    assert not applies(task_of(fof(*ANCESTRY, data, conjecture="?[X]: ancestor(X,d)")))
    assert not applies(task_of(fof("![X,Y]: (parent(X,Y) => child(Y,X))", data, conjecture="child(s1,s0)")))


def test_the_manual(monkeypatch):
    check_examples_in_docs("access", monkeypatch)


def test_an_interrupted_run_goes_on(monkeypatch):
    outcome, calls = interrupted_outcome(example("flowers_wilt"), "access")
    assert outcome.finding is Finding.REFUTED
    assert calls > 5
    assert outcome.statistics["depth"] == 2
