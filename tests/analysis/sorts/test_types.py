"""TFF0: syntax, type errors, and verdicts."""

import re
from collections import Counter
from random import Random

import pytest
from lark import UnexpectedInput
from proving import MODELLED, REFUTED, status_of, task_of
from theories import seeds
from typed_theories import TypedCase

from dbd.analysis.assumptions.closed_domain import close_domain
from dbd.formats.tptp.reader import parse_problem
from dbd.logic.deadline import Deadline, OutOfTimeError
from dbd.logic.errors import InappropriateError, ProblemError, TptpSyntaxError
from dbd.logic.terms import Symbol
from dbd.pipeline.turns import prepare
from tptp_grammar import load_parser

DECLARED = """tff(s, type, s: $tType). tff(t, type, t: $tType).
tff(a, type, a: s). tff(b, type, b: s). tff(c, type, c: t). tff(d, type, d: t).
tff(p, type, p: (s * t) > $o). tff(f, type, f: s > t).
"""
CLOSED = f"""{DECLARED}
tff(all_s, axiom, ![X: s]: (X = a | X = b)). tff(all_t, axiom, ![X: t]: (X = c | X = d)).
tff(ab, axiom, a != b). tff(cd, axiom, $distinct(c, d)).
"""


@pytest.mark.parametrize("closed", [False, True])
def test_verdicts_agree_with_z3_on_random_typed_problems(closed):
    seen = Counter()
    for seed in seeds(150):
        case = TypedCase(seed)
        problem = parse_problem(case.text)
        if closed:
            close_domain(problem)
        try:
            verdict = prepare(problem, Deadline(0.5)).run()
        except OutOfTimeError:
            verdict = None
        status = verdict.status if verdict else None
        has_model = case.has_model(status != "ContradictoryAxioms", closed)
        if status and has_model is not None:
            assert status in (MODELLED if has_model else REFUTED), (seed, case.text)
            seen[has_model] += 1
    assert min(seen[True], seen[False]) > len(seeds(150)) / 5
    assert seen.total() > 0.8 * len(seeds(150))


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("tff(1, axiom, ![X: s, Y: s]: X = Y). tff(g, conjecture, c = d).", "CounterSatisfiable"),
        ("tff(1, axiom, ![X: s]: X = a). tff(2, axiom, c != d). tff(g, conjecture, f(a) = f(b)).", "Theorem"),
        ('fof(1, axiom, ![X]: X = "x"). tff(2, axiom, a != b).', "Satisfiable"),
        ('tff(1, axiom, ![X: s]: X = a). cnf(2, axiom, q("x") | q("y")).', "Satisfiable"),
        ("tff(u, type, u: $tType). tff(g, conjecture, ?[X: u]: X = X).", "Theorem"),
        ("tff(1, axiom, ![X: t, X: s]: p(X, c)). tff(g, conjecture, p(b, c)).", "Theorem"),
        ("tff(1, axiom, ![X: s]: ((?[X]: q(X)) & p(X, c))). tff(g, conjecture, p(b, c) & ?[Y]: q(Y)).", "Theorem"),
        ("tff(1, axiom, ![X: s]: (c != c | X = a)). tff(g, conjecture, c = d).", "CounterSatisfiable"),
        ("tff(1, axiom, c != c | a != b). tff(e, type, e: s). tff(2, axiom, e = a).", "Satisfiable"),
        ("tff(1, axiom, ![X: s]: ~sort_s(x)). tff(g, conjecture, ![X]: ~sort_s(X)).", "CounterSatisfiable"),
        (
            "tff(q, type, q: (s * t) > $o). tff(u, type, u: $tType). tff(0, axiom, ![Z: u]: Z = Z)."
            "tff(1, axiom, ![X: s, Y: t]: (p(X, Y) <=> q(X, Y))). tff(2, axiom, ![X: s, Y: t]: (q(X, Y) <=> p(X, Y)))."
            "tff(3, axiom, ![X: s]: ~p(X, c)). tff(4, axiom, ![Y: t, Z: t]: Y = Z)."
            "tff(g, conjecture, ![X: s, Y: t]: ~p(X, Y)).",
            "Theorem",
        ),
    ],
)
def test_sorts_do_not_leak_into_each_other(text, status):
    assert status_of(DECLARED + text) == status


def test_a_typed_complete_theory_with_a_function_is_decided_by_evaluation():
    theory = CLOSED + "tff(1, axiom, f(a) = c & f(b) = d). tff(2, axiom, ![X: s, Y: t]: (p(X, Y) <=> f(X) != Y))."
    assert status_of(theory + "tff(g, conjecture, ![X: s]: ?[Y: t]: p(X, Y)).", "datalog") == "Theorem"
    assert status_of(theory + "tff(g, conjecture, ?[Y: t]: ![X: s]: p(X, Y)).", "datalog") == "CounterSatisfiable"


def test_closed_sorts_are_tables_over_a_closed_domain_and_facts_stay_in_bulk():
    task = task_of(CLOSED + "tff(one, axiom, p(a, c)). tff(two, axiom, p(b, d)).")
    theory = task.splits.stated.theory
    assert theory.closed and len(theory.names) == 4
    assert theory.is_complete_for(Symbol("sort_s", 1)) and theory.is_complete_for(Symbol("sort_t", 1))
    facts = task.problem.facts[-1]
    assert [facts.origin(row).name for row in range(len(facts))] == ["one", "two"]


@pytest.mark.parametrize(
    ("text", "status", "line", "column", "cause"),
    [
        (
            "tff(1, axiom, p(a, c)).\ntff(2, axiom, p(a, b)).",
            "TypeError",
            5,
            15,
            "argument 2 of p must have the type t",
        ),
        ("tff(1, axiom, ![X: s]:\n  p(X, X)).", "TypeError", 5, 3, "it is X (of type s)"),
        ("tff(1, axiom, a != c).", "TypeError", 4, 20, "a (of type s) is compared with c (of type t)"),
        ("tff(1, axiom, f(a) = b).", "TypeError", 4, 22, "is compared with b"),
        ("tff(1, axiom, $distinct(a, b, c)).", "TypeError", 4, 31, "is compared with c"),
        ("tff(1, axiom, ![X: s]: (X = a | X = b | X = d)).", "TypeError", 4, 45, "is compared with d"),
        ('tff(1, axiom, p("x", c)).', "TypeError", 4, 15, "a distinct object, so of type $i"),
        ("fof(1, axiom, ![X]: p(X, c)).", "TypeError", 4, 21, "X (of type $i)"),
        ("cnf(1, axiom, q(a)).", "TypeError", 4, 15, "q is not declared"),
        ("tff(1, axiom, p(a)).", "TypeError", 4, 15, "its type is (s * t) > $o"),
        ("tff(1, axiom, q(f)).", "TypeError", 4, 17, "f is used as a constant"),
        ("tff(1, axiom, a).", "TypeError", 4, 15, "a is used as a predicate"),
        ("tff(1, axiom, ?[X: u]: $true).", "TypeError", 4, 20, "the sort u is not declared"),
        ("tff(1, type, e: u).", "TypeError", 4, 17, "the sort u is not declared"),
        ("tff(1, type, a: t).", "TypeError", 4, 14, "but as s at <text>:2"),
        ("tff(1, type, g: s * s > t).", "SyntaxError", 4, 19, "brackets"),
        ("tff(1, axiom, q(1)).", "TypeError", 4, 15, "of type $int"),
        ('tff(1, type, "red": $int).', "TypeError", 4, 21, "distinct object"),
        ("tff(1, type, list: $tType > $tType).", "Inappropriate", 4, 20, "TFF1"),
        ("tff(1, type, nil: !>[A: $tType]: A).", "Inappropriate", 4, 19, "polymorphic"),
    ],
)
def test_faults_are_named_with_their_position(text, status, line, column, cause):
    with pytest.raises(ProblemError) as caught:
        parse_problem(DECLARED + text)
    assert (caught.value.status, caught.value.line, caught.value.column) == (status, line, column)
    assert cause in caught.value.cause


def test_a_question_keeps_all_its_variables_outermost():
    (question,) = parse_problem(CLOSED + "tff(q, question, ?[X: s, Z: t]: ?[Y: t]: p(X, Y)).").conjectures
    assert question.formula.variables == ("X", "Z", "Y")


def test_declarations_reach_across_includes(tmp_path):
    (tmp_path / "types.ax").write_text(DECLARED)
    with pytest.raises(ProblemError, match="argument 1 of p"):
        parse_problem("include('types.ax'). fof(1, axiom, p(c, c)).", str(tmp_path / "main.p"))


def test_the_reader_and_the_grammar_accept_the_same_typed_text():
    rng, outcomes = Random(0), Counter()
    for seed in range(60):
        for line in TypedCase(seed).text.splitlines():
            tokens = re.findall(r"[\w$]+|'.*?'|\".*?\"|<=>|=>|!=|\S", line)
            at = rng.randrange(4, len(tokens))
            tokens[at : at + rng.randrange(2)] = rng.choice([[], [], ["("], [")"], [">"], ["*"], [":"], ["s"], ["X"]])
            text = " ".join(tokens)
            try:
                is_grammatical = bool(load_parser().parse(text))
            except UnexpectedInput:
                is_grammatical = False
            try:
                error = parse_problem(text) and None
            except ProblemError as fault:
                error = fault
            if not isinstance(error, InappropriateError) and "product" not in str(error):
                assert isinstance(error, TptpSyntaxError) != is_grammatical, text
                outcomes[is_grammatical] += 1
    assert min(outcomes[True], outcomes[False]) > 50
