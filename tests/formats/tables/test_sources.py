"""Frames, workbooks, databases and packed files give the rows that they show."""

import gzip
import random
import sqlite3
import sys
from contextlib import closing
from datetime import date, datetime

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter

import dbd

COLUMNS = {"id": [1, 2, 3], "boss": [None, 1, 1], "name": ["ann", None, 'é"\\'], "share": [0.5, 2.0, None]}
ROWS = [("1", "", "ann", "0.5"), ("2", "1", "", "2"), ("3", "1", 'é"\\', "")]


def rows_of(source, width, label="t", declaration=""):
    return sorted(
        dbd.Theory(declaration, tables={label: source}).ask(f"t({','.join('ABCDEF'[:width])})", answers=True).rows
    )


def workbook(path, **sheets):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return str(path)


@pytest.mark.parametrize(
    "make",
    [
        pd.DataFrame,
        lambda columns: pd.DataFrame(columns).convert_dtypes(),
        lambda columns: pd.DataFrame(columns, dtype=object),
        lambda columns: pd.DataFrame(columns).astype({"name": "category"}),
        pl.DataFrame,
        pl.LazyFrame,
        pa.table,
        lambda columns: pa.concat_tables([pa.table(columns).slice(0, 1), pa.table(columns).slice(1)]),
    ],
)
def test_a_frame_is_read_by_columns(make):
    assert rows_of(make(COLUMNS), 4) == ROWS
    assert rows_of(make(COLUMNS), 2, "t(name, id)") == sorted((row[2], row[0]) for row in ROWS)
    assert rows_of(make({"name": ["ann", "bob"]}), 1) == [("ann",), ("bob",)]


def test_pandas_needs_no_arrow(monkeypatch):
    frame = pd.DataFrame(COLUMNS, dtype=object)
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert rows_of(frame, 4) == ROWS


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_timestamps(make):
    frame = make({"day": [datetime(2024, 2, 29), None], "at": [datetime(2024, 1, 2, 3, 4, 5)] * 2})
    assert [row[0] for row in rows_of(frame, 2)] == ["", "2024-02-29"]
    assert rows_of(frame, 1, "t(at)", "tff(t,type,t: $$datetime > $o).") == [("2024-01-02T03:04:05",)]


def test_files_of_every_kind_agree(tmp_path):
    pq.write_table(pa.table(COLUMNS), tmp_path / "t.parquet")
    (tmp_path / "t.csv.gz").write_bytes(
        gzip.compress(pl.DataFrame(ROWS, list(COLUMNS), orient="row").write_csv().encode())
    )
    book = workbook(
        tmp_path / "t.xlsx", Notes=[["x"], ["y"]], Staff=[list(COLUMNS), *zip(*COLUMNS.values(), strict=True)]
    )
    for source in tmp_path / "t.parquet", tmp_path / "t.csv.gz", f"{book}:Staff":
        assert rows_of(source, 4) == ROWS
        assert rows_of(source, 2, "t(Boss,id)") == [("", "1"), ("1", "2"), ("1", "3")]
    assert rows_of(book, 1, "t(id)") == [("1",), ("2",), ("3",)]
    for source, label, cause in (book, "t", "Notes, Staff"), (f"{book}:Staff", "t(nmae)", "did you mean name"):
        with pytest.raises(dbd.ProblemError, match=cause):
            rows_of(source, 1, label)


def test_a_workbook_keeps_text_and_dates(tmp_path):
    book = workbook(tmp_path / "t.xlsx", Only=[["id", "day"], ["007", date(2024, 2, 1)]])
    assert rows_of(book, 2) == [("007", "2024-02-01")]


@pytest.mark.parametrize("name", ["t.xlsx", "t.parquet", "t.csv.gz"])
def test_a_cut_file_is_an_error(name, tmp_path):
    workbook(tmp_path / "t.xlsx", Only=[["id"], ["a"]])
    pq.write_table(pa.table(COLUMNS), tmp_path / "t.parquet")
    (tmp_path / "t.csv.gz").write_bytes(gzip.compress(b"id\n" + b"a\n" * 99))
    (path := tmp_path / name).write_bytes(path.read_bytes()[:-12])
    with pytest.raises(dbd.ProblemError, match=name):
        rows_of(path, 1)


def test_a_missing_extra_names_its_command(tmp_path, monkeypatch):
    book = workbook(tmp_path / "t.xlsx", Only=[["id"], ["a"]])
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(dbd.ProblemError, match=r"pip install"):
        rows_of(book, 1)


def test_whole_numbers_of_a_database_join(tmp_path):
    with closing(sqlite3.connect(path := tmp_path / "d.db")) as database:
        database.executescript(
            "create table a(n integer); create table b(n real);"
            "insert into a values (5); insert into b values (5.0), (5.5);"
        )
    assert dbd.Theory(tables={"a": path, "b": path}).answers("a(N) & b(N)") == [("5",)]


@pytest.mark.parametrize(
    ("name", "text", "rows"),
    [
        ("t.csv", 'k,v\n1," wide "\n2,wide\n3, wide \n', [("1", " wide "), ("2", "wide"), ("3", "wide")]),
        ("t.csv", 'k,v\n1,"a ""b"", c"\n', [("1", 'a "b", c')]),
        ("t.tsv", "place\nRome, Italy\nOslo, Norway\n", [("Oslo, Norway",), ("Rome, Italy",)]),
        ("t.facts", "a,b\nc,d\n", [("a,b",), ("c,d",)]),
        ("t.tsv", 'k\tv\n1\t"tall\n2\tshort\n3\t5"\n', [("1", '"tall'), ("2", "short"), ("3", '5"')]),
    ],
)
def test_quotes_and_tabs(name, text, rows, tmp_path):
    (tmp_path / name).write_text(text)
    assert rows_of(tmp_path / name, len(rows[0])) == rows


def test_long_columns_agree_with_rows():
    rng = random.Random(0)
    for numbers in range(-40, 40), [-(2**63), 0, 2**63 - 1], range(0, 10**9, 7):
        texts = ["", "a", "long enough to be hashed", "é"] * 50 + ['"', "\\", "\n"]
        rows = [(rng.choice(numbers), rng.choice(texts)) for _ in range(700)]
        assert rows_of(pl.DataFrame(rows, orient="row").slice(3), 2) == rows_of(rows[3:], 2)
