from datetime import date
from fractions import Fraction

import pytest
from proving import run_dbd

import dbd

X = "tff(t,type,x:$int). tff(t,type,y:$int)."


@pytest.mark.parametrize(
    ("claim", "status"),
    [
        ("$sum(9223372036854775807,1) = 9223372036854775808", "Theorem"),
        (f"$less({'9' * 5000},$product({'9' * 2600},{'9' * 2600}))", "Theorem"),
        (
            "$quotient_e(-7,2) = -4 & $quotient_t(-7,2) = -3 & $remainder_f(7,-2) = -1 & $remainder_e(-7,-2) = 1",
            "Theorem",
        ),
        ("$sum(0.1,0.2) = 0.3 & $product($quotient(1.0,3.0),3.0) = 1.0 & $quotient(1,3) = 1/3", "Theorem"),
        ("$quotient_e(1,0) = $quotient_e(1,0)", "Theorem"),
        ("$quotient_e(1,0) = 0", "GaveUp"),
        ("$quotient_e(1,0) = $quotient_t(1,0)", "GaveUp"),
        ("?[R:$rat]: ($less(0/1,R) & $less(R,1/1))", "Theorem"),
        ("?[N:$int]: ($less(0,N) & $less(N,1))", "CounterSatisfiable"),
        ("![R:$rat]: $product(R,R) != 2/1", "GaveUp"),
        ("$less(x,1000000000000000)", "CounterSatisfiable"),
        ("![N:$int]: ?[M:$int]: $less(N,M)", "Theorem"),
        ("$$min(?[N:$int]: ($less(0,N) & $less(N,1))) = 0", "CounterSatisfiable"),
        ("$$sum(?[N:$int]: ($lesseq(1,N) & $lesseq(N,100))) = 5050", "Theorem"),
        ('$difference($$date("2024-03-01"),$$date("2024-02-01")) = 29', "Theorem"),
    ],
    ids=lambda value: value[:40],
)
def test_verdicts(claim, status):
    result = dbd.prove(f"{X} tff(g,conjecture,{claim}).", time_limit=0.5 if status == "GaveUp" else 20)
    assert result.status.replace("Timeout", "GaveUp") == status


def test_nothing_closes_the_integers_and_no_other_engine_finds_a_model():
    assert dbd.prove(f"{X} tff(g,conjecture,x = 1 | x = 2).", closed_domain=True).status == "CounterSatisfiable"
    for engine in ("ctr", "sat", "finite", "chase"):
        assert not dbd.prove(f"{X} tff(a,axiom,$less(x,y)).", engine=engine, time_limit=0.3).is_decided


def test_an_aggregate_without_a_guard_is_named():
    result = dbd.prove("tff(g,conjecture,$$count(?[N:$int]: $less(0,N)) = 3).", engine="instances")
    assert (result.is_decided, "<text>:1: in $$count" in " ".join(result.notes)) == (False, True)


def test_recursive_rules_compute():
    text = """tff(t,type,road:($i*$i*$int)>$o). tff(t,type,far:($i*$int)>$o). tff(a,axiom,far("a",0)).
    tff(b,axiom,![A,B,D:$int,L:$int]: ((far(A,D) & road(A,B,L) & $less(D,10)) => far(B,$sum(D,L))))."""
    tables = {"road": [("a", "b", 4), ("b", "a", 3)]}
    assert sorted(dbd.Theory(text, tables=tables).answers('far("b",D)')) == [("11",), ("4",)]
    assert not dbd.Theory(text, tables=tables).entails('~far("b",5)')
    assert dbd.Theory(text, tables=tables, complete="far").entails('~far("b",5)')


def test_a_theory_takes_numbers_and_dates():
    theory = dbd.Theory(
        "tff(t,type,left:($i*$$date)>$o).", tables={"left": [("ann", "2020-01-01"), ("bo", "2030-01-01")]}
    )
    assert theory.answers("left(U,D) & $less(D,Today)", {"Today": date(2026, 1, 1)}) == [("ann", "2020-01-01")]
    assert theory.frame("left(U,D)")["D"].tolist() == [date(2020, 1, 1), date(2030, 1, 1)]
    plain = dbd.Theory(tables={"has": [("ann", "r"), ("bo", "r"), ("bo", "s")]})
    assert plain.answers("N = $$count(?[U]: has(U,R))", {"R": "r"}) == [("2",)]
    assert plain.entails('~has("ann","s")')


def test_best_values():
    text = f"{X} tff(a,axiom,$lesseq(0,x) & $lesseq($sum($product(2,x),y),9) & $lesseq(2,y))."
    result = dbd.prove(text, maximize="$quotient(x,2)", show=["x"])
    assert (result.value, result.is_optimal, result.tables["x"]) == (Fraction(3, 2), True, (("x",), [("3",)]))
    wishes = "fof(a,axiom,~(p & q)). fof(b,axiom-soft(3),p). fof(c,axiom-soft(2),q). fof(d,axiom-soft,q)."
    assert (dbd.prove(wishes).value, dbd.prove(wishes + "fof(e,axiom-soft,q).").value) == (3, 3)
    assert dbd.prove(wishes + "fof(e,axiom-soft(9),~p).").value == 3


def test_the_best_model_is_kept_when_time_runs_out(tmp_path):
    (problem := tmp_path / "p.p").write_text(f"{X} tff(a,axiom,$less(0,x)).")
    run = run_dbd("-t", "3", "--maximize", "x", problem)
    values = [line.split()[-1] for line in run.stdout.splitlines() if line.startswith("% Value:")]
    assert (run.returncode, run.stdout.count("SZS status Satisfiable")) == (0, 1)
    assert f"% Best value: {values[-1]}, not proved optimal." in run.stdout
    assert f"x = {values[-1]})" in run.stdout


def test_export_refuses_by_name():
    run = run_dbd("export", "--to", "sql", "-", stdin="tff(g,conjecture,$less(1,2)).")
    assert run.returncode > 0 and "dbd export does not cover arithmetic" in run.stdout + run.stderr


def test_a_clash_of_numbers_is_explained():
    text = "tff(t,type,x:$int). tff(low,axiom,$less(x,3)). tff(idle,axiom,x != 1). tff(high,axiom,$greater(x,5))."
    run = run_dbd("explain", "-", stdin=text)
    assert [name in run.stdout for name in ("low", "idle", "high")] == [True, False, True]


@pytest.mark.parametrize(
    ("term", "cause"), [("x y", "expected the end"), ("z", "must be a number"), ("$sum(z,x)", "takes numbers")]
)
def test_a_bad_objective(term, cause):
    with pytest.raises(dbd.ProblemError, match=cause) as caught:
        dbd.prove(X, minimize=term)
    assert caught.value.path == "--minimize"
