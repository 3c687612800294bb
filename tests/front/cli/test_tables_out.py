"""Answers and parts of a model, as tables."""

import csv
import json

import pytest
from proving import run_dbd
from python_calamine import CalamineWorkbook

import dbd

ROWS = [["=1+1", "x"], ["a,b", 'say "hi"'], ["zed", "007"]]
ASK = "fof(q,question,?[Key,Value]: t(Key,Value))."
CHOICE = """fof(a,axiom,![X,Y]: (t(X,Y) => (in(X) <=> X != "zed"))). fof(b,axiom,![X]: (in(X) => ?[Y]: t(X,Y)))."""


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with open("t.csv", "w", newline="") as file:
        csv.writer(file).writerows([["k", "v"], *ROWS[::-1]])
    return lambda text, *arguments: run_dbd("--table", "t=t.csv", *arguments, "-", stdin=text)


def read(path):
    with open(path, newline="") as file:
        return list(csv.reader(file))


def test_answers_are_sorted_under_their_variables(run, tmp_path):
    assert [run(ASK, "-o", f"out.{kind}").returncode for kind in ("csv", "json", "xlsx")] == [0] * 3
    assert CalamineWorkbook.from_path("out.xlsx").get_sheet_by_index(0).to_python() == [["Key", "Value"], *ROWS]
    assert json.loads((tmp_path / "out.json").read_text()) == [{"Key": key, "Value": value} for key, value in ROWS]
    assert read("out.csv") == [["Key", "Value"], ["'=1+1", "x"], *ROWS[1:]]


def test_an_input_is_never_overwritten(run):
    assert (run(ASK, "-o", "t.csv").returncode, read("t.csv")[0]) == (2, ["k", "v"])


def test_no_table_is_written_without_a_verdict(run, tmp_path):
    done = run(
        "fof(a,axiom,![X]: (p(X) | q(f(X)))). fof(q,question,?[X]: p(X)).", "--engine", "datalog", "-o", "out.csv"
    )
    assert (done.returncode, (tmp_path / "out.csv").exists()) == (1, False)


def test_each_question_has_its_table(run):
    text = 'fof(keys,question,?[K]: t(K,"x")). fof(none,question,?[V]: t("zed",V) & $false).'.replace(
        't("zed",V) & $false', '(t("zed",V) & V = "x")'
    )
    done = run(text, "--each", "-o", "out.xlsx")
    assert "Theorem for keys" in done.stdout and "CounterSatisfiable for none" in done.stdout
    book = CalamineWorkbook.from_path("out.xlsx")
    assert {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names} == {
        "keys": [["K"], ["=1+1"]],
        "none": [["V"]],
    }


def test_a_predicate_of_the_model_is_shown(run):
    assert run(CHOICE, "--show", "in", "-o", "in.json").returncode == 0
    with open("in.json") as file:
        assert [list(row.values()) for row in json.load(file)] == [["=1+1"], ["a,b"]]
    assert "did you mean in" in run(CHOICE, "--show", "inn").stdout


@pytest.mark.parametrize("library", ["pandas", "polars", "pyarrow"])
def test_frames_go_round(library):
    frame = dbd.Theory(tables={"t": ROWS[::-1]}).frame("t(Key,Value)", library=library)
    assert sorted(map(list, dbd.Theory(tables={"t(Value,Key)": frame}).answers("t(V,K)"))) == sorted(
        row[::-1] for row in ROWS
    )
    assert len(dbd.prove(CHOICE, tables={"t": ROWS}, show="in").frame("in", library)) == 2
