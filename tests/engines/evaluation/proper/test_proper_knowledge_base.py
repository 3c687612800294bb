import re

import pytest
from calculi import example, fof

from dbd.engines.evaluation.proper.knowledge_base import ProperKnowledgeBase
from dbd.logic.errors import InputError

PEOPLE = fof(
    "![X,Y]: (manages(X,Y) <=> ((X = carol & Y = alice) | (X = dave & Y = bob) | (X = carol & Y = bob)))",
    "![X,Y]: (~((X = alice & Y = bob) | (X = bob & Y = alice) | (X = bob & Y = dave)) => compatible(X,Y))",
    "~compatible(alice,bob) & ~compatible(bob,alice)",
)


@pytest.fixture(scope="module")
def robot():
    return ProperKnowledgeBase(example("robot_empty_room") + PEOPLE)


@pytest.mark.parametrize(
    ("query", "value"),
    [
        ("in(alice,room1)", True),
        ("in(carol,attic)", False),
        ("in(dave,room2)", None),
        ("?[R,M,N]: (in(M,R) & in(N,R) & M != N & ?[X]: manages(M,X) & ?[X]: manages(N,X))", False),
        ("?[M,R]: (?[X]: manages(M,X) & ![X]: (manages(M,X) => in(X,R)))", True),
        ("?[M,R]: ~?[X]: (manages(M,X) & ~in(X,R))", True),
        ("![X,Y]: (~compatible(X,Y) => ?[R,S]: (in(X,R) & in(Y,S) & R != S))", None),
        ("![Y]: (~compatible(alice,Y) => ?[R,S]: (in(alice,R) & in(Y,S) & R != S))", True),
    ],
)
def test_the_robots_queries(robot, query, value):
    assert robot.value(query) is value


def test_the_unoccupied_rooms(robot):
    query = "~?[X]: in(X,R)"
    assert robot.is_complete_for(query)
    assert robot.answers(query).rows == {("room3",)}


def test_an_infinite_answer_has_a_finite_description():
    answers = ProperKnowledgeBase(fof("![X,Y]: ((X != a & X != Y) => p(X,Y))")).answers("p(X,Y)")
    assert answers == (("X", "Y"), {"a"}, {("_1", "a"), ("_1", "_2")})
    assert answers.include("b", "c")
    assert not answers.include("b", "b")


def test_normal_form(robot):
    assert robot.is_complete_for("in(X,room1) | ~in(X,room2)")
    assert not robot.is_complete_for("in(dave,room2) | ~in(X,room2)")
    assert not robot.is_complete_for("in(dave,room2) <=> manages(dave,bob)")


@pytest.mark.parametrize(
    ("axioms", "message"),
    [
        (["p(a)", "p(b) | p(c)"], "<text>:2:1: a1 is not proper"),
        (["p(f(a))"], "<text>:1:1: a0 is not proper"),
        (["![X]: X = a"], "<text>:1:1: a0 is false where there are infinitely many names"),
        (["p(a)", "![X]: ~p(X)"], "<text>:2:1: a1 is among axioms that make p both true and false"),
    ],
)
def test_what_is_not_a_proper_knowledge_base_is_refused(axioms, message):
    with pytest.raises(InputError, match=re.escape(message)):
        ProperKnowledgeBase(fof(*axioms))


def test_a_query_may_not_have_functions(robot):
    with pytest.raises(InputError, match="boss is a function"):
        robot.value("in(boss(bob),room1)")
