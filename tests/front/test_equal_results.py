"""One list of requests, through the command line, `dbd.prove` and `Theory`."""

import re
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import psutil
import pytest
from proving import run_dbd

import dbd

CAN = "fof(can,axiom,![U,P]: (can(U,P) <=> ?[R]: (member(U,R) & grants(R,P))))."
TABLES = {"member": "user,role\nAnn,buyer\nBo,boss\nCy,\n", "grants": "role,right\nbuyer,order\nboss,pay\n"}
NAMES = "fof(d,axiom,![X]: (" + " | ".join(f'X = "{i}"' for i in range(3000)) + "))."
ENDLESS = "![A,B,C,D]: (A = B | B = C | A = C | A = D | B = D | C = D | (A != B & C != D))"
CUBE = "fof(v,axiom,![X,Y,Z]: (v(X,Y,Z) <=> ?[W]: (W = X & X != Y & Y != Z & (X = Z | X != Z))))."
HUNGRY = "![X,Y,Z]: (v(X,Y,Z) => (X != Y | ?[W]: v(W,W,W)))"
DEEP = "f(" * 5000 + "a" + ")" * 5000
NESTED = "![X]: (q(X) & " * 3000 + "p(a)" + ")" * 3000
GROUP = """fof(a,axiom,![X,Y,Z]: m(m(X,Y),Z) = m(X,m(Y,Z))). fof(e,axiom,![X]: (m(e,X) = X & m(i(X),X) = e)).
    fof(six,axiom,![X]: m(X,m(X,m(X,m(X,m(X,X))))) = e)."""
TYPED = "tff(s,type,s: $tType). tff(t,type,t: $tType). tff(a,type,a: s). tff(b,type,b: t). tff(p,type,p: s > $o)."


class Case(NamedTuple):
    axioms: str
    query: str
    status: str
    options: dict = {}  # noqa: RUF012
    tables: dict = {}  # noqa: RUF012
    answers: frozenset = frozenset()
    warned_of: tuple = ()


CASES = {
    "tables": Case(
        CAN, "?[U,P]: can(U,P)", "Theorem", {"answers": True}, TABLES, {'"Ann","order"', '"Bo","pay"'}, ("empty cell",)
    ),
    "a lookalike in the query": Case(
        CAN,
        'can(ann,"Order")',
        "CounterSatisfiable",
        {},
        TABLES,
        warned_of=("empty cell", "ann is", '"Order" is', "ann is", '"Order" is'),
    ),
    "an unused table": Case(
        "",
        'grant("boss","pay")',
        "CounterSatisfiable",
        {},
        {"grants": TABLES["grants"]},
        warned_of=("mean grant?", "mean grants?"),
    ),
    "a table that only the query uses": Case("", 'grants("boss","pay")', "Theorem", {}, {"grants": TABLES["grants"]}),
    "a deep term": Case(f"fof(a,axiom,p({DEEP})).", f"p({DEEP})", "Theorem"),
    "a deep query": Case("fof(a,axiom,![X]: (p(X) & q(X))).", NESTED, "Theorem"),
    "a deep typed axiom": Case(f"{TYPED} tff(d,axiom,{'![X: s]: (p(X) & ' * 500}p(a){')' * 500}).", "p(a)", "Theorem"),
    "a deep term, watched": Case(f"fof(a,axiom,p({DEEP})).", f"p({DEEP})", "Theorem", {"memory_limit": 2000}),
    "a time limit": Case(NAMES, ENDLESS, "Timeout", {"time_limit": 0.3}),
    "a CPU limit": Case(NAMES, ENDLESS, "Timeout", {"cpu_limit": 0.3}),
    "a memory limit": Case(NAMES + CUBE, HUNGRY, "MemoryOut", {"memory_limit": 60, "engine": "datalog"}),
    "warnings and answers, watched": Case(
        CAN, '?[U]: can(U,"pay")', "Theorem", {"answers": True, "cores": 2}, TABLES, {'"Bo"'}, ("empty cell",)
    ),
    "two cores": Case(GROUP, "![X,Y]: m(X,Y) = m(Y,X)", "CounterSatisfiable", {"cores": 2}),
    "an engine that gives up": Case("fof(a,axiom,![X]: (p(X) | q(X))).", "p(a)", "GaveUp", {"engine": "datalog"}),
    "bad input, watched": Case("fof(a,axiom,p).", "p &", "SyntaxError", {"cpu_limit": 60}),
}


def unplaced(warnings):
    return [re.sub(r"^Warning: (-|<\w+>):\d+: ", "Warning: ", warning) for warning in warnings]


def by_command(case, tables):
    flags = [f"--{name.replace('_', '-')}" + f"={value}" * (value is not True) for name, value in case.options.items()]
    flags += [f"--table={name}={path}" for name, path in tables.items()]
    output = run_dbd(*flags, "-", stdin=problem_of(case)).stdout
    found = re.findall(r"Tuple \[\[(.*)\]\|", output)
    return re.search(r"SZS status (\w+)", output)[1], set(found), unplaced(re.findall(r"^% (Warning.*)", output, re.M))


def by_library(call):
    try:
        result = call()
    except dbd.ProblemError as error:
        return error.status, set(), []
    return result.status, set(map(",".join, result.answers)), unplaced(result.warnings)


def problem_of(case):
    return f"{case.axioms} fof(query,conjecture,{case.query})."


@pytest.fixture
def usual_recursion_limit():
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(1000)
    yield
    assert sys.getrecursionlimit() == 1000
    sys.setrecursionlimit(limit)


@pytest.mark.parametrize("name", CASES)
def test_the_three_front_ends_give_equal_results(name, tmp_path, usual_recursion_limit):
    case, children = CASES[name], psutil.Process().children()
    tables = {name: tmp_path / f"{name}.csv" for name in case.tables}
    for name, path in tables.items():
        path.write_text(case.tables[name])
    theory = dbd.Theory(case.axioms, tables=tables)
    status, answers, warnings = expected = by_command(case, tables)
    assert by_library(lambda: dbd.prove(problem_of(case), tables=tables, **case.options)) == expected
    for _ in range(2):  # the second time, what is remembered must be as good
        assert by_library(lambda: theory.ask(case.query, **case.options)) == expected
    assert (status, answers) == (case.status, case.answers)
    assert all(words in warning for words, warning in zip(case.warned_of, warnings, strict=True))
    assert set(psutil.Process().children()) <= set(children)


def test_deep_and_watched_requests_in_several_threads(usual_recursion_limit):
    text = problem_of(CASES["a deep term"])
    with ThreadPoolExecutor(4) as pool:
        jobs = [pool.submit(dbd.prove, text, cpu_limit=60 if number % 2 else None) for number in range(4)]
    assert [job.result().status for job in jobs] == ["Theorem"] * 4


def test_what_the_caller_holds_does_not_count_against_a_memory_limit():
    ballast = b"x" * (200 << 20)
    infinite = "fof(a,axiom,![X,Y,Z]: (~l(X,X) & l(X,s(X)) & ((l(X,Y) & l(Y,Z)) => l(X,Z))))."  # needs little memory
    assert dbd.prove(infinite, engine="finite", memory_limit=100, time_limit=0.3).status == "Timeout"
    assert len(ballast) > 100 << 20


def test_loading_a_theory_keeps_to_its_memory_limit():
    rows = ((f"{number:0200}", number) for number in range(50_000_000))
    with pytest.raises(MemoryError):
        dbd.Theory(tables={"p": rows}, memory_limit=30)


@pytest.mark.parametrize("options", [{"cores": 0}, {"memory_limit": -1}, {"cpu_limit": 0}, {"depth": -1}])
def test_bad_limits_are_value_errors(options):
    for call in lambda: dbd.prove("", **options), lambda: dbd.Theory().ask("$true", **options):
        with pytest.raises(ValueError, match=next(iter(options))):
            call()
