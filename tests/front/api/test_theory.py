import os
import random
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from oracles import z3_has_model
from theories import KINDS, Maker, complete_theory, mixed_theory, seeds
from trees import Case, constants_of, show, subformulas

import dbd
from dbd.pipeline.theory import store, subject

POLICY = "fof(can, axiom, ![U,P]: (can(U,P) <=> ?[R]: (member(U,R) & grants(R,P))))."
TABLES = {"member": [("Ann", "buyer"), ('B"o', "boss")], "grants": [("buyer", "order"), ("boss", "pay"), ("boss", 7)]}
NAMES = "fof(d,axiom,![X]: (" + " | ".join(f'X = "{i}"' for i in range(3000)) + "))."
ENDLESS = "![A,B,C,D]: (A = B | B = C | A = C | A = D | B = D | C = D | (A != B & C != D))"
TYPED = """tff(s,type,s:$tType). tff(t,type,t:$tType). tff(a,type,a:s). tff(b,type,b:t). tff(p,type,p:s>$o).
    tff(all,axiom,![X:s]: p(X))."""


@pytest.fixture
def policy():
    return dbd.Theory(POLICY, tables={name: iter(rows) for name, rows in TABLES.items()})


@pytest.mark.parametrize("kind", [*KINDS, "mixed"])
def test_many_queries_agree_with_z3(kind):
    decided = 0
    for seed in seeds(12):
        axioms = mixed_theory(seed).axioms if kind == "mixed" else complete_theory(seed, kind)[0].axioms
        theory, maker = dbd.Theory(Case(axioms).text), Maker(seed)
        atoms = [part for axiom in axioms for part in subformulas(axiom) if part[0] == "atom"]
        known = sorted({(atom[1], len(atom[2])) for atom in atoms})
        for number in range(8):
            maker.predicates = known + [("new", 1)] * (number == 5)
            maker.terms = constants_of(axioms) + ['"new"', '"other"', "new_one", "e0", "sK0"] * (number % 2) or ["a"]
            query = maker.formula([], random.Random(seed + number).randrange(3), rank=1)
            result = theory.ask(show(query), time_limit=0.3)
            has_countermodel = z3_has_model(Case(axioms, query).sentences, 200)
            if result.is_decided and has_countermodel is not None:
                decided += 1
                assert bool(result) != has_countermodel, Case(axioms, query).text
    assert decided >= 60


def test_values_are_cells(policy):
    assert policy.entails("can(U,P)", {"U": 'B"o', "P": 7})
    assert not policy.entails("can(U,P)", {"U": "Ann", "P": "pay"})
    assert policy.answers("can(U,P)", {"P": "pay"}) == [('B"o',)]
    assert sorted(policy.answers("?[R]: member(U,R)")) == [("Ann",), ('B"o',)]
    assert policy.ask('?[U]: can(U,"order")', answers=True).answers == [('"Ann"',)]
    assert len(policy.answers("can(U,P)", limit=2)) == 2


def test_new_constants_are_answered_without_a_new_analysis(policy, monkeypatch):
    monkeypatch.setattr(subject, "Task", None)
    assert policy.entails('~can("Zed","order")')
    assert not policy.entails('~can(zed,"order")')  # zed may be Ann
    assert policy.entails("X != Y", {"X": "Zed", "Y": "Yan"})
    assert not policy.entails("X != Y", {"X": "Zed", "Y": "Zed"})
    assert policy.answers('can("Zed",P)') == []


def test_a_closed_domain_takes_in_the_constants_of_one_query():
    theory = dbd.Theory("fof(a,axiom,p(a) & p(b)).", closed_domain=True)
    assert theory.entails("![X]: p(X)")
    assert not theory.entails("p(c)")
    assert theory.entails("c != a")
    assert theory.entails("![X]: p(X) & $true")


@pytest.mark.parametrize("axiom", ['can("Ann","pay")', "q & ~q"])
def test_contradictory_axioms_entail_everything(axiom):
    theory = dbd.Theory(f"{POLICY} fof(bad,axiom,{axiom}).", tables=TABLES)
    assert theory.entails('can("Ann","boss")')
    assert theory.entails('~can("Ann","order")')
    with pytest.raises(dbd.UndecidedError, match="Contradictory"):
        theory.answers("can(U,P)")


def test_a_worn_analysis_is_replaced(monkeypatch):
    monkeypatch.setattr(store, "MOST_WEAR", 10_000)
    monkeypatch.setattr(store, "MOST_REMEMBERED", 10)
    theory, sizes = dbd.Theory("fof(a,axiom,![X]: (p(X) | q(X))). fof(b,axiom,~q(a))."), []
    for number in range(60):
        assert theory.entails(f"p(a) & ![X{number}]: (p(X{number}) | q(X{number}))")
        kept = theory._store
        sizes.append(len(kept.analysis.task.problem.signature.names) + len(kept._forms) + len(kept.verdicts))
    assert max(sizes[30:]) <= max(sizes[:30])


def test_typed_queries():
    theory = dbd.Theory(TYPED)
    assert theory.entails("p(a)")
    assert theory.entails("![X:s]: p(X)")
    assert theory.answers("?[X:s]: p(X)") == [("a",)]
    for query in "p(b)", "![X]: p(X)":
        with pytest.raises(dbd.ProblemError) as caught:
            theory.ask(query)
        assert caught.value.status == "TypeError"


def test_evidence_and_explanation(policy):
    assert "SZS output start Refutation" in policy.ask('can("Ann","order")', proof=True).solution
    assert "SZS output start FiniteModel" in policy.ask('can("Zed","order")', proof=True).solution
    assert 'witness: R = "buyer"' in policy.explain("can(U,P)", {"U": "Ann", "P": "order"})
    assert 'no case has member("Zed",R)' in policy.explain('can("Zed","order")')


@pytest.mark.parametrize(
    ("query", "where", "error"),
    [
        ("can(", None, dbd.ProblemError),
        ("can(U,P)", {"U": "Ann"}, dbd.ProblemError),
        ('can(U,"pay")', {"U": "Ann", "V": "Bo"}, dbd.ProblemError),
        ('can(U,"pay")', {"U": None}, TypeError),
    ],
)
def test_bad_queries_raise_and_do_no_harm(policy, query, where, error):
    with pytest.raises(error):
        policy.ask(query, where)
    assert policy.entails('can("Ann","order")')


def test_limits_and_depth_in_other_threads():
    theory = dbd.Theory(NAMES)
    deep = "![X]: (p(X) | " * 5000 + "$true" + ")" * 5000
    with ThreadPoolExecutor(3) as pool:
        jobs = [pool.submit(theory.ask, ENDLESS, time_limit=0.2) for _ in range(2)]
        jobs.append(pool.submit(dbd.prove, f"{NAMES} fof(g,conjecture,{ENDLESS}).", time_limit=0.2, engine="datalog"))
        assert [job.result().status for job in jobs] == ["Timeout"] * 3
        assert pool.submit(theory.ask, deep).result().status == "Theorem"
    assert theory.entails('"1" != "2"')


def test_prove_takes_text_or_a_path(tmp_path):
    text = "fof(a,axiom,p(a)). fof(q,question,?[X]: p(X))."
    (tmp_path / "one (1).p").write_text(text)
    for source in text, text.encode(), tmp_path / "one (1).p", str(tmp_path / "one (1).p"):
        result = dbd.prove(source)
        assert (result.status, result.answers, result.has_all_answers) == ("Theorem", [("a",)], True)
    with pytest.raises(dbd.ProblemError, match=r"missing\.p"):
        dbd.prove(str(tmp_path / "missing.p"))
    with pytest.raises(ValueError, match="engine"):
        dbd.prove(text, engine="none")


def test_prove_with_assumptions():
    text = 'fof(a,axiom,p("a")). fof(g,conjecture,~p("b")).'
    assert not dbd.prove(text)
    assert "Assuming" in (result := dbd.prove(text, complete=["p"], proof=True)).notes[0]
    assert result.status == "Theorem"
    assert "Refutation" in result.solution


def test_the_library_is_silent_and_alone(capfd, monkeypatch):
    for module, name in (os, "fork"), (signal, "signal"):
        monkeypatch.setattr(module, name, None)
    assert dbd.prove("fof(a,axiom,p(a) | p(b)). fof(b,axiom,~p(b)). fof(q,question,?[X]: p(X)).", proof=True).answers
    assert capfd.readouterr() == ("", "")


def test_importing_dbd_imports_nothing_else():
    code = "import sys; before = set(sys.modules); import dbd; print(*set(sys.modules) - before)"
    assert subprocess.run([sys.executable, "-P", "-c", code], capture_output=True, check=True).stdout == b"dbd\n"
    assert all(getattr(dbd, name) for name in dbd.__all__)
