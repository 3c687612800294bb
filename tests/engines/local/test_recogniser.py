import pytest
from calculi import example, fof
from proving import task_of

from dbd.engines.local.recogniser import STEP_LIMIT, recognise
from dbd.engines.local.rules import HornTheory
from dbd.logic.deadline import Deadline


def report(text, step_limit=STEP_LIMIT):
    task = task_of(text)
    return recognise(HornTheory(task).schemas, Deadline(), step_limit).describe(task.problem.signature.names)


@pytest.mark.parametrize(
    "name", ["congruence", "monotone_operator", "lattice_distributive", "lattice_monotone", "grammar_brackets"]
)
def test_the_rule_sets_of_the_source_are_local(name):
    assert report(example(name)) == "local"


def test_the_axioms_of_equality_are_local():
    assert report(fof("g(a,f(b)) = c", "p(a,b,c)")) == "local"


def test_a_lattice_with_antisymmetry_is_local():
    assert report(example("lattice_distributive") + fof("![X,Y]: ((leq(X,Y) & leq(Y,X)) => X = Y)")) == "local"


def test_a_superficial_rule_set_is_local():
    assert report(fof("![X,Y]: (p(g(X,f(Y))) => q(f(Y),X))", "![X,Y]: (q(X,f(Y)) => p(Y))")) == "local"


def test_a_feedback_event_is_reported():
    text = fof("![X]: (p(X) => q(f(X)))", "![X]: (q(f(X)) => r(X))")
    assert report(text) == "not local: r(X0) follows from p(X0) only by way of f(X0)"


def test_a_feedback_event_is_found_behind_induction_hypotheses():
    chain = [f"![X]: (p{n}(X) => p{n + 1}(X))" for n in range(6)]
    text = fof("![X]: p0(f(X))", *chain, "![X]: (p6(X) => p1(X))", "![X]: (p6(X) => done)")
    assert report(text) == "not local: done follows from $true only by way of f(X0)"


def test_a_hypothesis_uses_each_pending_atom_once():
    # Two premises that one atom could fill: using it twice would let the template justify itself.
    text = fof("![X]: p(f(X))", "![X,Y]: ((p(X) & p(Y)) => done)")
    assert report(text).startswith("not local: done follows from $true")


def test_the_step_limit_gives_no_answer():
    assert report(example("lattice_distributive"), 20) == "unknown after 20 steps"
