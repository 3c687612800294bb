"""A result that rests on a slip comes with a warning, and a correct problem with none."""

from pathlib import Path

import pytest
from proving import run_dbd

import dbd
from dbd.front.cli import lint

STAFF = "login,job,desk\nmia,auditor,4\nlev,clerk,12\nkim,clerk,30\n"
DOES = "fof(d,axiom,![L,J]: (does(L,J) <=> ?[D]: staff(L,J,D))).\n"
LEAVERS = "fof(q,conjecture,~?[I,K]: (gone(I) & keys(I,K)))."
SLIPS = {
    "misspelt": (DOES + 'fof(q,question,?[L]: deos(L,"clerk")).', {}, ["q.p:2:", "deos/2", "did you mean does?"]),
    "arity": (DOES + "fof(q,question,?[L]: does(L)).", {}, ["does/1", "does has 2 arguments"]),
    "no table": (DOES + "fof(q,conjecture,?[L]: (does(L,L) & gone(L))).", {}, ["--table gone=FILE"]),
    "no table under a definition": (
        DOES + "fof(b,axiom,![L]: (bad(L) <=> (gone(L) & ?[J]: does(L,J)))).\nfof(q,question,?[L]: bad(L)).",
        {},
        ["q.p:2:", "--table gone=FILE"],
    ),
    "one direction": (
        DOES.replace("<=>", "=>") + "fof(q,question,?[L,J]: does(L,J)).",
        {},
        ["nothing makes does true", "<=>"],
    ),
    "no completion": (DOES.replace("<=>", "<=") + 'fof(q,conjecture,~does("mia","clerk")).', {}, ["--complete does"]),
    "constant": (DOES + 'fof(q,conjecture,~does("lev","audtor")).', {}, ['"audtor"', 'did you mean "auditor"?']),
    "constant in an axiom": (
        'fof(d,axiom,![L]: (p(L) <=> ?[J,D]: (staff(L,J,D) & J = "clerck"))).\nfof(q,conjecture,~?[L]: p(L)).',
        {},
        ["q.p:1:", 'did you mean "clerk"?'],
    ),
    "plain constant": (DOES + "fof(q,conjecture,~?[L]: does(L,audtor)).", {}, ['did you mean "auditor"?']),
    "zeros": ('fof(q,conjecture,~?[L,J]: staff(L,J,"004")).', {}, ['"004"', 'did you mean "4"?']),
    "swapped arguments": (DOES + 'fof(q,conjecture,~?[J]: does("clerk",J)).', {}, ["order of the columns"]),
    "join by zeros": (LEAVERS, {"gone": "id\n0031\n0052\n", "keys": "id,key\n31,a\n52,b\n"}, ["only in zeros"]),
    "join by case": (
        LEAVERS,
        {"gone": "id\nMia\nLev\nkim\n", "keys": "id,key\nmia,a\nlev,b\nkim,c\n"},
        ["only in case"],
    ),
    "join by blanks": (LEAVERS, {"gone": "id\nA 1\nB 2\n", "keys": "id,key\nA1,a\nB2,b\n"}, ["only in blanks"]),
    "join by dates": (
        LEAVERS,
        {"gone": "id\n2024-03-25\n2024-04-26\n", "keys": "id,key\n25/03/2024,a\n26/04/2024,b\n"},
        ["spelling of dates"],
    ),
    "join of strangers": (LEAVERS, {"gone": "id\nE1\nE2\n", "keys": "id,key\nmia,a\nlev,b\n"}, ["share no value"]),
    "first row": ('fof(q,conjecture,~gone("Mia")).', {"gone": "Mia\nLev\n"}, ['"Mia" was read as the header']),
    "total": ("fof(q,question,?[A,B]: t(A,B)).", {"t": "who,sum\na,3\nb,4\nTotal,7\n"}, ["t.csv:4:", "total"]),
    "total in other words": (
        "fof(q,question,?[A,B]: t(A,B)).",
        {"t": "k,n\na,3\nb,4\nc,1\nd,2\nall,10\n"},
        ["t.csv:6:"],
    ),
    "units": ("fof(q,question,?[A,B]: t(A,B)).", {"t": "part,mass\n-,kg\na,3\nb,4\n"}, ["t.csv:2:", "units"]),
    "header again": ("fof(q,question,?[A,B]: t(A,B)).", {"t": "k,v\na,x\nk,v\nb,y\n"}, ["occurs again", "line 3"]),
}
SOUND = {
    "an absent pair": DOES + 'fof(q,conjecture,~does("mia","clerk")).',
    "an unknown": DOES + 'fof(a,axiom,does(someone,"auditor")). fof(q,conjecture,someone = "mia").',
    "Horn rules": DOES.replace("<=>", "<=") + 'fof(q,question,?[L]: does(L,"clerk")).',
    "an open choice": DOES
    + 'fof(a,axiom,![L]: (does(L,"clerk") => (early(L) | late(L)))). fof(q,conjecture,early("lev") | late("lev")).',
    "any predicate": DOES + 'fof(q,conjecture,(![L]: (does(L,"clerk") => tired(L))) => tired("kim")).',
}


@pytest.fixture
def given(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def given(text, tables):
        Path("q.p").write_text(text)
        for name, content in (tables or {"staff": STAFF}).items():
            Path(f"{name}.csv").write_text(content)
        return {name: f"{name}.csv" for name in tables or ["staff"]}

    return given


@pytest.mark.parametrize("name", SLIPS)
def test_a_slip_is_doubted(name, given, capfd):
    text, contents, words = SLIPS[name]
    tables = given(text, contents)
    result = dbd.prove(Path("q.p"), tables=tables, time_limit=20)
    assert result.is_decided and len(result.warnings) == 1
    assert all(word in result.warnings[0] for word in words), result.warnings
    assert lint.main(["q.p", *(f"--table={name}={path}" for name, path in tables.items())]) == 1
    assert result.warnings[0] in capfd.readouterr().out
    with pytest.raises(dbd.ProblemError, match="strict"):
        dbd.prove(Path("q.p"), tables=tables, strict=True)


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_problem_is_not(name, given):
    assert dbd.prove(Path("q.p"), tables=given(SOUND[name], {}), strict=True).status == "Theorem"


@pytest.mark.parametrize("path", sorted(Path(__file__).parents[2].glob("problems/**/*.p")), ids=lambda path: path.stem)
def test_no_bundled_problem_is_doubted(path, capfd):
    assert lint.main([str(path)]) == 0, capfd.readouterr().out


def test_strict_is_an_error_with_no_verdict(given):
    given(SLIPS["constant"][0], {})
    run = run_dbd("--strict", "--table", "staff=staff.csv", "q.p")
    assert (run.returncode, "SZS status InputError" in run.stdout, "Theorem" in run.stdout) == (2, True, False)
    assert run_dbd("lint", "missing.p").returncode == 2


def test_a_plain_answer_warns_as_python_does(given):
    theory = dbd.Theory(DOES, tables=given("", {}))
    with pytest.warns(UserWarning, match="did you mean does") as caught:
        assert not theory.entails('doess("mia","auditor")')
        assert theory.answers("dose(L,J)") == []
    assert [warning.filename for warning in caught] == [__file__] * 2
    assert not theory.ask("does(L,J)", {"L": "nobody", "J": "clerk"}).warnings
    with pytest.raises(dbd.ProblemError, match="auditor"):
        dbd.Theory(DOES, tables={"staff": "staff.csv"}, strict=True).entails('does("mia","auditer")')


def test_a_total_is_named_where_it_breaks_a_typed_column(given):
    tables = given(
        "tff(t,type,t: ($i * $int * $$date) > $o).", {"t": "k,n,d\na,3,2024-01-02\nb,4,2024-01-03\nTotal,7,\n"}
    )
    with pytest.raises(dbd.ProblemError, match="looks like a total"):
        dbd.prove(Path("q.p"), tables=tables)


@pytest.mark.parametrize("spelt", ["{:07}", " {} ", "{}.0"])
def test_a_long_join_is_judged_by_a_sample(spelt):
    tables = {"gone": [spelt.format(n) if n % 2 else n for n in range(9000)], "keys": [(n, "k") for n in range(20_000)]}
    (warning,) = dbd.prove(LEAVERS, tables=tables).warnings
    assert "share 4,500 values, and about 4,500 more" in warning
    assert not dbd.prove(LEAVERS, tables=tables | {"gone": range(15_000, 30_000)}).warnings


def test_among_functions_only_a_slip_is_doubted():
    theory = dbd.Theory("fof(a,axiom,![X]: (even(X) <=> ~even(s(X)))).")
    assert [len(theory.ask(f"{name}(z)").warnings) for name in ("evne", "evenn", "odd")] == [1, 1, 0]
