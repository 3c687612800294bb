import pytest
from calculi import example

from dbd.engines.access.knowledge_base import AccessKnowledgeBase
from dbd.logic.errors import InputError


def test_a_path_is_followed_to_its_answers():
    base = AccessKnowledgeBase(example("aunt"))
    assert base.ask("aunt(john,Y)") == [{"Y": "sue"}]
    base.tell("parent(john,ann)")
    assert base.ask("aunt(john,Y) & parent(john,X) & sister(X,Y)") == [
        {"Y": "sue", "X": "mary"},
        {"Y": "eve", "X": "ann"},
    ]


def test_an_earlier_question_makes_a_later_one_derivable():
    base = AccessKnowledgeBase()
    base.tell("mother(X,Y) => parent(X,Y)")
    base.tell("parent(X,Y) => child(Y,X)", if_added=True)
    base.tell("mother(john,mary)")
    assert base.ask("child(mary,X)") == []
    assert base.ask("parent(john,mary)") == [{}]
    assert base.ask("child(mary,X)") == [{"X": "john"}]


def test_a_rule_sees_facts_from_before_and_after_it():
    base = AccessKnowledgeBase("fof(a, axiom, p(a,b)).")
    assert base.ask("r(a)") == []
    base.tell("(p(X,Y) & q(Y)) => s(Y,X)", if_added=True)
    base.tell("p(X,Y) => r(X)")
    base.tell("q(b) & p(c,b)")
    assert base.ask("r(a) & s(b,X)") == [{"X": "a"}, {"X": "c"}]


def test_the_second_example_step_by_step():
    base = AccessKnowledgeBase(example("flowers_wilt"))
    assert base.ask("~bloom(flowers)") == []
    base.assume("bloom(flowers)")
    assert base.ask("happy(mary)") == []
    assert base.height == 1
    base.assume("~waters(mary,flowers)")
    assert base.height == 0
    assert base.ask("~bloom(flowers)") == [{}]
    assert not base.is_contradictory


def test_a_question_can_refute_an_assumption():
    base = AccessKnowledgeBase()
    base.tell("p(X) => q(X)")
    base.tell("~q(a)")
    base.assume("p(a)")
    assert base.height == 1
    assert base.ask("q(a)") == []
    assert (base.height, base.ask("~p(a)")) == (0, [{}])


def test_retracting_undoes_facts_and_rules():
    base = AccessKnowledgeBase()
    base.assume("p(a)")
    base.tell("p(X) => q(X)")
    assert base.ask("q(a)") == [{}]
    base.retract()
    assert base.ask("p(a)") == []
    base.tell("p(a)")
    assert base.ask("q(a)") == []
    with pytest.raises(IndexError):
        base.retract()


def test_what_a_proof_found_is_kept():
    base = AccessKnowledgeBase(example("flowers_wilt"))
    assert [base.prove("~bloom(flowers)", depth) for depth in (1, 2, 2)] == [None, 2, 0]


def test_failure_is_not_negation():
    base = AccessKnowledgeBase()
    base.tell("p(a)")
    assert base.ask("p(b)") == base.ask("~p(b)") == []
    base.tell("~p(a)")
    assert base.is_contradictory


@pytest.mark.parametrize(
    ("method", "text", "message"),
    [
        ("tell", "(sister(X,Y) & parent(john,X)) => aunt(john,Y)", "not an access path: X"),
        ("tell", "p(X) => r(X,Y)", "Y is in the conclusion"),
        ("tell", "p(a) | p(b)", "expected literals"),
        ("ask", "sister(X,sue)", "not an access path: X"),
        ("ask", "p(f(a))", "without function symbols"),
        ("assume", "p(X)", "without variables"),
    ],
)
def test_bad_forms_are_refused(method, text, message):
    with pytest.raises(InputError, match=message):
        getattr(AccessKnowledgeBase(), method)(text)
