import re
from pathlib import Path

import pytest
from proving import run_dbd, task_of
from theories import KINDS, complete_theory, mixed_theory, seeds

import dbd
from dbd.evidence.explain.graph import dependency_graph
from dbd.evidence.explain.report import Explanation, walk
from dbd.evidence.explain.sections import analysis_sections
from dbd.formats.tptp.reader import parse_problem
from dbd.logic.deadline import Deadline, OutOfTimeError
from dbd.pipeline.explaining import answer_section
from dbd.pipeline.turns import prepare

DUTY = Path(__file__).parents[3] / "problems" / "separation_of_duty.p"


def analysis_of(task):
    return Explanation("", list(analysis_sections(task)))


def explained(text):
    turns = prepare(parse_problem(text, "toy.p"), Deadline(1), wants_evidence=True)
    sections = list(analysis_sections(turns.task))
    verdict = turns.run()
    return Explanation("", sections + ([answer_section(verdict, 60)] if verdict else []))


@pytest.mark.parametrize(
    ("axioms", "reason"),
    [
        (["![X]: (p(X) <=> (X = a | X = b | X = c))", "a != b & b != c", "p(d)"], "nothing says a != c"),
        (['p("a")'], "no only-if direction"),
        (['![X]: (p(X) => X = "a")'], "no if direction"),
        (['p("a") & ~p("b") & "c" != "a"'], r'nothing decides p\("c"\)'),
        (['p("a") & ~p("b")'], "no closure"),
        (["![X]: (p(X) <=> q(X))"], "involves the open q"),
        (['![X]: (p(X) <=> f(X) = "a")'], "involves the function f"),
        (['p("a") | p("b")'], "nothing in a0 settles it"),
    ],
)
def test_why_a_predicate_is_open(axioms, reason):
    text = "".join(f"fof(a{number},axiom,{axiom})." for number, axiom in enumerate(axioms))
    assert re.search(rf"open +p/1 .*{reason}", analysis_of(task_of(text)))


def test_every_claim_of_a_tree_is_true():
    checked = 0
    for seed in seeds(60):
        case = complete_theory(seed, "closed")[0]
        theory = dbd.Theory(case.text)
        for _, node in walk(explained(case.text).tree):
            value, claim = node["text"].split(":")[0], node.get("formula", "...")
            if value in ("true", "false") and not claim.endswith("...") and not theory.entails("$false"):
                checked += 1
                assert theory.entails(claim) == (value == "true"), case.text
    assert checked > 100


@pytest.mark.parametrize("kind", [*KINDS, "mixed"])
def test_any_problem_is_explained_briefly(kind):
    for seed in seeds(20):
        text = (mixed_theory(seed) if kind == "mixed" else complete_theory(seed, kind)[0]).text
        try:
            lines = explained(text).splitlines()
        except OutOfTimeError:
            continue
        assert lines[0] == "Domain"
        assert len(lines) < 100, text


def test_a_huge_table_takes_a_line():
    rows = " | ".join(f'(X = "u{i}" & Y = "r{i % 7}")' for i in range(20_000))
    text = explained(f'fof(t,axiom,![X,Y]: (m(X,Y) <=> ({rows}))). fof(g,conjecture,![X]: (m(X,"r1") => ~m(X,"r2"))).')
    assert "20,000 rows" in text
    assert "over 1,000 cases" in text
    assert len(text) < 1000


def test_a_proof_is_told_by_its_axioms():
    text = explained("fof(a,axiom,p(a)). fof(b,axiom,![X]: (p(X) => q(X))). fof(c,axiom,r(b)). fof(g,conjecture,q(a)).")
    assert text.splitlines()[-3:] == [
        "  The conjecture follows from 1 axiom and 1 row; none can be left out:",
        "    p(a), a, toy.p line 1",
        "    b: ![X]: (p(X) => q(X)), toy.p line 1",
    ]


def test_the_graph():
    run = run_dbd("explain", "--dot", DUTY)
    assert (run.returncode, run.stdout.splitlines()[0]) == (0, "digraph dependencies {")
    assert re.findall(r"(\S+) -> (\S+);", run.stdout) == [
        ('"can/2"', '"member/2"'),
        ('"can/2"', '"grants/2"'),
        ("conjecture", '"can/2"'),
    ]
    assert r'''"'a\"b'/0" -> "q/0"''' in dependency_graph(task_of("""fof(a,axiom,'a"b' | q)."""))


@pytest.mark.parametrize(("arguments", "status"), [(["-"], "SyntaxError"), ([], "UsageError")])
def test_a_failure_goes_to_standard_error(arguments, status):
    run = run_dbd("explain", *arguments, stdin="fof(")
    assert (run.returncode, run.stdout) == (2, "")
    assert run.stderr.startswith(f"% {status}: ")
