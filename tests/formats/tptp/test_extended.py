import pytest
from proving import run_dbd

import dbd

TYPES = "s:$tType a:s b:s p:$o q:$o r:s>$o f:s>s"


def status(claim, types=TYPES, **options):
    declarations = "".join(f"tff(t,type,{each})." for each in types.split())
    return dbd.prove(f"{declarations} tff(g,conjecture,{claim}).", time_limit=20, **options).status


def chain(count):
    return (
        "".join(f"$let(x{n + 1}:$int, x{n + 1} := $sum(x{n},$abs(x{n})), " for n in range(count))
        + f"x{count}"
        + ")" * count
    )


@pytest.mark.parametrize(
    ("claim", "holds"),
    [
        ("$ite(p,a,b) = a | $ite(p,a,b) = b", True),
        ("$ite(p,a,b) = a", False),
        ("$ite(p,q,~q) <=> (p <=> q)", True),
        ("![X:s]: (r($ite(r(X),X,a)) | ~r(a))", True),
        ("f($ite(p,$ite(q,a,b),$ite(q,$ite(r(a),a,a),$ite(r(b),b,$ite(r(f(a)),b,b))))) = $ite(q,f(a),f(b))", True),
        ("$let(c:s, c := a, $let(a:s, a := b, c != a)) | a = b", True),
        ("$let([a:s,b:s], [a := b, b := a], f(a) = b) <=> f(b) = a", True),
        ("![X:s]: $let(g:s>$o, g(Y) := (X = Y), ![X:s]: g(X))", False),
        ("$let(t:$o, t := p & q, t => p)", True),
        ("![B:$o]: (B | ~B)", True),
        ("?[B:$o]: (B & ~p)", False),
        ("(p & q) = (q & p)", True),
        ("p = q | p = (~q)", True),
        ("(p = q) => (p => q)", True),
        (f"$let(x0:$int, x0 := 1, {chain(40)}) = {2**40}", True),
    ],
)
def test_meaning(claim, holds):
    assert status(claim) == ("Theorem" if holds else "CounterSatisfiable")


def test_a_formula_as_an_argument():
    assert status("(h(p & q) & p & ~q) => h($false)", TYPES + " h:$o>$o") == "Theorem"
    assert status("h(p) => h(q)", TYPES + " h:$o>$o") == "CounterSatisfiable"


def test_a_new_symbol_is_neither_an_element_nor_an_answer():
    claim = "f($ite(p,$ite(q,a,b),$ite(q,$ite(r(a),a,a),$ite(r(b),b,$ite(r(f(a)),b,b))))) = a"
    assert status(claim, closed_domain=True) == "CounterSatisfiable"


@pytest.mark.parametrize(
    ("claim", "kind", "cause"),
    [
        ("$ite(p,a,1) = a", "TypeError", "compared with"),
        ("$ite(p,a) = a", "TypeError", "takes 3 arguments"),
        ("$let(c:s, d := a, p)", "TypeError", "must declare d"),
        ("$let([c:s,d:s], [c,d] := [a,b], p)", "Inappropriate", "tuples"),
        ("$$count(r(a)) = 1", "TypeError", "begins with its variables"),
        ("$$sum(?[X:s]: r(X)) = 1", "TypeError", "first variable"),
        ("$$average(a) = 1", "Inappropriate", "$$average"),
        ("$less(1,1/2)", "TypeError", "of one type"),
        ("$less(1)", "TypeError", "arity"),
        ('$less($$date("2024-01-01"),$$time("10:00"))', "TypeError", "of one type"),
        ('$$date("2024-02-30") = 1', "TypeError", "2024-12-31"),
        ("$ite(p,X,a) = a", "InputError", "X is not bound"),
        ("$ite(p,a,b = a", "SyntaxError", "expected"),
    ],
)
def test_errors(claim, kind, cause):
    with pytest.raises(dbd.ProblemError) as caught:
        status(claim)
    assert (caught.value.status, cause in caught.value.cause, caught.value.line) == (kind, True, 1)


def test_a_proof_without_numbers_is_checked(tmp_path):
    problem, proof = tmp_path / "p.p", tmp_path / "p.s"
    problem.write_text("tff(t,type,on:$o). tff(a,axiom,c = $ite(on,a,b)). tff(g,conjecture,c = a | c = b).")
    proof.write_text(run_dbd("--proof", problem).stdout)
    assert run_dbd("check", problem, proof).stdout.startswith("% verified")
