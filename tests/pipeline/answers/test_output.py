import pytest
from proving import run_dbd, task_of

from dbd.analysis.question import question_of
from dbd.logic.deadline import Deadline
from dbd.pipeline.answers.certain import Answers
from dbd.pipeline.result import Ending

FACTS = "fof(a,axiom,p(a) & p(b) & ?[X]: (p(X) & q(X)))."


def lines_of(text, *options):
    return run_dbd(*options, "-", stdin=text).stdout.splitlines()


def answers_of(text, limit=None, seconds=None):
    task = task_of(text)
    with task.budget.until(Deadline(seconds)):
        answers = Answers(task, question_of(task.problem.conjectures, True), limit)
        return sorted(",".join(map(task.problem.signature.names.spelling, row)) for row in answers), answers.ending


def test_a_question_gets_its_tuples_and_a_conjecture_does_not():
    assert lines_of(f"{FACTS} fof(q,question,?[X]: p(X)).") == [
        "% SZS status Theorem for stdin",
        "% SZS answers Tuple [[a]|_] for stdin",
        "% SZS answers Tuple [[b]|_] for stdin",
        "% 2 answers for [X]; there are no others.",
    ]
    assert lines_of(f"{FACTS} fof(q,conjecture,?[X]: p(X)).") == ["% SZS status Theorem for stdin"]


@pytest.mark.parametrize(
    ("text", "options", "last"),
    [
        (f"{FACTS} fof(q,conjecture,?[X]: p(X)).", ["--answer-limit=1"], "1 answer for [X]; the answer limit cut"),
        (f"{FACTS} fof(q,conjecture,?[X]: p(X)).", ["--answer-limit=2"], "2 answers for [X]; there are no others"),
        (f"{FACTS} fof(q,conjecture,?[X]: q(X)).", ["--answers"], "0 answers for [X]; no one tuple"),
        (f"{FACTS} fof(q,conjecture,p(a)).", ["--answers"], "There are no answers to list"),
        ("fof(a,axiom,p(a) & $false). fof(q,question,?[X]: q(X)).", [], "the axioms are contradictory"),
        ("fof(a,axiom,![X]: p(X)). fof(q,question,?[X]: p(X)).", ["--closed-domain"], "0 answers"),
    ],
)
def test_the_last_line_says_how_the_list_ends(text, options, last):
    assert last in lines_of(text, *options)[-1]


@pytest.mark.parametrize(
    ("axioms", "question", "expected"),
    [
        ("p(a) | p(b)", "?[X]: p(X)", []),
        ("(p(a) | p(b)) & ![X]: (p(X) => q(c))", "?[X]: q(X)", ["c"]),
        ("p(a) & a = b & q(c)", "?[X]: p(X)", ["a", "b"]),
        ("r(a,b) & r(b,c)", "?[X]: ?[Y]: r(X,Y)", ["a", "b"]),
        ("p(a) & q(b) & ![X]: (p(X) => p(f(X))) & c = f(f(a))", "?[X]: p(X)", ["a", "c"]),
        ("q(a) & r(b) & ![X]: p(X)", "?[X]: p(X)", ["a", "b"]),
        ('![X]: (p(X) <=> X = "a") & p(killer) & "b" = "b"', "?[X]: p(X)", ['"a"', "killer"]),
    ],
)
def test_certain_answers(axioms, question, expected):
    assert answers_of(f"fof(a,axiom,{axioms}). fof(q,question,{question}).") == (expected, Ending.COMPLETE)


def test_independent_choices():
    users = range(300)
    text = "".join(f"fof(u{u},axiom,a(u{u}) | {'b' if u % 3 else 'c'}(u{u}))." for u in users)
    text += "fof(r,axiom,![X]: ((a(X) | b(X)) => may(X))). fof(q,question,?[X]: may(X))."
    assert answers_of(text) == (sorted(f"u{u}" for u in users if u % 3), Ending.COMPLETE)


def test_time_cuts_the_list_short():
    assert answers_of(f"{FACTS} fof(q,question,?[X]: p(X)).", seconds=0) == ([], Ending.TIME)
