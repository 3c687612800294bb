from datetime import date
from decimal import Decimal

import pytest
from proving import run_dbd

import dbd


def cells(sort, texts, **options):
    problem = f"tff(t,type,t:($i*{sort})>$o). tff(q,question,?[K,V:{sort}]: t(K,V))."
    result = dbd.prove(problem, tables={"t": [(f"k{n}", text) for n, text in enumerate(texts)]}, **options)
    return [value for _, value in sorted(result.rows)]


@pytest.mark.parametrize(
    ("sort", "texts", "values"),
    [
        ("$int", ["1,234", "1 234", "42.0", "-7", "007", "\u22123", "12,34,567"], "1234 1234 42 -7 7 -3 1234567"),
        ("$int", [5, 5.0, Decimal("6.00"), str(2**70), 1e16], f"5 5 6 {2**70} {10**16}"),
        ("$int", ["1.234", "1.234.567"], "1234 1234567"),
        ("$rat", ["12.50", "1,234.5", "1e-3", "1/3", 0.1], "25/2 2469/2 1/1000 1/3 1/10"),
        ("$rat", ["1,250", "12,5"], "5/4 25/2"),
        ("$real", ["2", ".5"], "2.0 0.5"),
        ("$$date", ["2024-02-29", "01/02/2024", "31/12/2024"], "2024-02-29 2024-02-01 2024-12-31"),
        ("$$date", ["01/02/2024", "12/31/2024", "3 Mar 1969"], "2024-01-02 2024-12-31 1969-03-03"),
        ("$$date", ["Dec 5, 2024", "2024/1/2", "05.05.2020"], "2024-12-05 2024-01-02 2020-05-05"),
        ("$$date", [date(2020, 1, 2), "2020-01-03 00:00:00"], "2020-01-02 2020-01-03"),
        ("$$datetime", ["2024-01-02T03:04:05+01:00", "2024-01-02"], "2024-01-02T02:04:05 2024-01-02T00:00:00"),
        ("$$time", ["9:05", "12:00 AM", "1:02:03 pm"], "09:05:00 00:00:00 13:02:03"),
    ],
)
def test_cells_as_spreadsheets_save_them(sort, texts, values):
    assert cells(sort, texts) == values.split()


@pytest.mark.parametrize(
    ("sort", "texts", "cause"),
    [
        ("$int", ["1", "4.5"], "not an integer"),
        ("$int", ["1", "1,23"], "not an integer"),
        ("$int", ["1", "n/a"], "not an integer"),
        ("$int", ["1", "1.234"], "not an integer"),
        ("$int", ["1", "1.23457E+11"], "lost digits"),
        ("$int", ["1", ""], "--empty"),
        ("$int", [1, None], "--empty"),
        ("$rat", ["1", "1,234"], "--decimal"),
        ("$$date", ["05/05/2024", "01/02/2024"], "--date-order dmy or --date-order mdy"),
        ("$$date", ["31/01/2024", "01/31/2024"], "in the order dmy"),
        ("$$date", ["2024-01-01", "2023-02-29"], "is no date"),
        ("$$date", ["2024-01-01", "1/1/24"], "four digits"),
        ("$$date", ["2024-01-01", "45000"], "is no date"),
        ("$$date", ["2024-01-01", "2024-01-01 10:00"], "$$datetime"),
    ],
)
def test_a_bad_cell_is_named(sort, texts, cause):
    with pytest.raises(dbd.ProblemError) as caught:
        cells(sort, texts)
    assert (caught.value.line, caught.value.column, cause in caught.value.cause) == (2, 2, True)


def test_the_user_settles_what_is_doubtful():
    assert cells("$$date", ["01/02/2024"], date_order="mdy") == ["2024-01-02"]
    assert cells("$int", ["1.234"], decimal="comma") == ["1234"]
    assert cells("$int", ["", "3"], empty="skip") == ["3"]
    assert cells("$$date", [None], empty={"2": "9999-12-31"}) == ["9999-12-31"]


def test_an_error_in_a_file_has_its_line(tmp_path):
    (tmp_path / "t.csv").write_text('Stock\n\nid,count\n"a\nb",1\n\nc,two\n')
    (tmp_path / "p.p").write_text("tff(t,type,t:($i*$int)>$o).")
    run = run_dbd("--table", f"t={tmp_path / 't.csv'}", tmp_path / "p.p")
    assert (run.returncode, "t.csv:7:2: in row 7, column count: 'two' is not an integer" in run.stdout) == (2, True)


def test_cells_of_a_users_sort():
    types = "tff(t,type,p:$tType). tff(t,type,r:$tType). tff(t,type,admin:r). tff(t,type,has:(p*r)>$o)."
    tables = {"has": [("7", "7"), ("ann", "admin")]}
    for claim in ['has("7","7") & has("ann",admin)', '~has("7",admin)', '![P:p]: (has(P,admin) => P = "ann")']:
        assert dbd.prove(f"{types} tff(g,conjecture,{claim}).", tables=tables).status == "Theorem"
    everyone = f"{types} tff(g,conjecture,![P:p]: ?[R:r]: has(P,R))."
    assert dbd.prove(everyone, tables=tables).status == "CounterSatisfiable"
    assert dbd.prove(everyone, tables=tables, closed_domain=True).status == "Theorem"


def test_without_a_declaration_cells_stay_text():
    with pytest.raises(dbd.ProblemError, match="only if tff declares it so"):
        dbd.prove("tff(g,conjecture,?[X]: (t(X) & $less(X,3))).", tables={"t": [1]})
