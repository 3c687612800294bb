"""The input options, and what they tell the user."""

import pytest

from dbd.front.cli.inputs import INPUT_OPTIONS, inputs_of
from dbd.front.cli.options import UsageError, parse_options
from dbd.front.cli.report import Notes
from dbd.logic.deadline import Deadline
from dbd.pipeline.loading import load
from dbd.pipeline.turns import prepare


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.csv").write_text("Members\nuser;role\nAnn;buyer\nBo;7\n")
    (tmp_path / "bare.csv").write_text("Ann,buyer\nBo,buyer\n")

    def run(text, *arguments):
        (tmp_path / "q.p").write_text(text, encoding="utf-8")
        recorder = Notes()
        problem = load(inputs_of(parse_options(["q.p", *arguments], INPUT_OPTIONS)), Deadline(), recorder)
        return prepare(problem, Deadline(20)).run().status, recorder.result.notes

    return run


def test_the_header_is_echoed(run):
    assert run('fof(g, conjecture, ~member("Bo", "buyer")).', "--table", "member=m.csv") == (
        "Theorem",
        ["Table member: 2 rows from m.csv; skipped the title on line 1: Members; header: user, role"],
    )


def test_a_constant_spelled_like_a_cell_gets_a_warning(run):
    status, notes = run("fof(g, conjecture, member(ann, buyer) & member('Bo', 7) & p(x)).", "--table", "member=m.csv")
    assert status == "CounterSatisfiable"
    assert [note.split("; write ")[1].split(",")[0] for note in notes[1:5]] == ['"Ann"', '"buyer"', '"Bo"', '"7"']


def test_a_header_that_looks_like_data_gets_a_warning(run):
    text = 'fof(g, conjecture, member("Ann", "buyer")).'
    status, notes = run(text, "--table", "member=bare.csv")
    assert status == "CounterSatisfiable" and "--no-header" in notes[1]
    assert run(text, "--table", "member=bare.csv", "--no-header")[0] == "Theorem"


def test_an_unused_table_gets_a_warning(run):
    assert "did you mean member?" in run("fof(g, conjecture, member(x, y)).", "--table", "members=m.csv")[1][1]


def test_the_closed_domain_has_the_cells_and_completion_rests_on_it(run):
    text = """fof(1, axiom, ![X]: near(X, X)). fof(2, axiom, ![X,Y,Z]: ((member(X,Y) & near(Y,Z)) => near(X,Z))).
        fof(3, axiom, p(k)). fof(g, conjecture, near("Bo", "7") & ~near(k, "Ann") & ~p("Bo"))."""
    status, notes = run(text, "--complete", "near,p", "--closed-domain", "--table", "member=m.csv")
    assert status == "Theorem" and sum(note.startswith("Assuming") for note in notes) == 3


@pytest.mark.parametrize("arguments", [["--table", "m.csv"], ["--complete", "p,"], ["--skip-lines", "-1"]])
def test_bad_values_are_usage_errors(run, arguments):
    with pytest.raises(UsageError, match=arguments[0]):
        run("", *arguments)


def test_a_quoted_name_that_only_looks_like_a_cell_gets_a_warning(run, tmp_path):
    (tmp_path / "n.csv").write_text("name\nZoe\u0308\xa0M\nAnn\n", encoding="utf-8")
    _, notes = run('fof(g, conjecture, p("Zo\u00eb M") | p("Ann") | p("Bo")).', "--table", "p=n.csv")
    assert 'write "Zoe\u0308\xa0M"' in notes[1] and "write" not in notes[2]


def test_a_total_row_and_a_header_of_two_lines_get_warnings(run, tmp_path):
    (tmp_path / "t.csv").write_text("Who,,What\nname,team,quota\nAnn,a,3\nTotal,,3\n")
    _, notes = run("fof(g, conjecture, ?[X]: p(X, X, X)).", "--table", "p=t.csv")
    assert "--skip-lines" in notes[1] and '1 empty cell, read as the name "", first in the row "Total"' in notes[-1]
