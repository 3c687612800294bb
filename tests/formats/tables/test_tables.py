"""Tables from rows, sheets and databases."""

import csv
import io
import random
import sqlite3
from contextlib import closing

import pytest
from theories import seeds

from dbd.formats.tables._cells import Records, intern_plain_lines, intern_rows
from dbd.formats.tables.loading import add_table, add_table_file
from dbd.formats.tptp.reader import parse_problem
from dbd.logic._names import Names
from dbd.logic.deadline import Deadline, OutOfTimeError
from dbd.logic.errors import ProblemError
from dbd.logic.formulas import each_row
from dbd.logic.words import unquote
from dbd.pipeline.turns import prepare

USES_P = "fof(goal, conjecture, ?[X,Y]: p(X,Y))."
CLEAN = "user,role\nZoë,buyer\nBo,treasurer\n"
ROWS = [("Zoë", "buyer"), ("Bo", "treasurer")]


def cells(problem, table):
    spelling = problem.signature.names.spelling
    return [tuple(unquote(spelling(cell), '"') for cell in row) for row in each_row(table.rows, table.width)]


@pytest.fixture
def read(tmp_path):
    def read(content, text=USES_P, name="p.csv", **layout):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        problem = parse_problem(text)
        table = add_table_file(problem, "p", str(tmp_path / name), **layout)
        return table.header, cells(problem, table)

    return read


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *[CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")],
        *[CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", ",\n", "\n,\n", " \n")],
        *[CLEAN.replace(",", delimiter) for delimiter in (";", "\t", "|", " , ", "\xa0,")],
        *[title + CLEAN for title in ("\n\n", "Roles\n", "Roles,\n,\n", "Roles\nof the staff\n\n", "sep=,\n")],
        "Roles, by user\n" + CLEAN.replace(",", ";"),
        '"user","role"\n"Zoë" , "buyer"\n"Bo","treasurer" ',
        ",,\n,Roles,\n,user,role\n,Zoë,buyer\n,Bo,treasurer\n",
        CLEAN + "\x1a",
    ],
)
@pytest.mark.parametrize("text", [USES_P, ""])
def test_a_sheet_reads_the_same_however_it_was_saved(read, content, text):
    assert read(content, text) == (["user", "role"], ROWS)


@pytest.mark.parametrize(
    ("content", "layout", "expected"),
    [
        (CLEAN.encode("cp1252"), {"encoding": "cp1252"}, ROWS),
        (CLEAN, {"encoding": "cp1252"}, ROWS),
        (CLEAN, {"header": False}, [("user", "role"), *ROWS]),
        ("Ann,\nBo,x\n", {"header": False}, [("Ann", ""), ("Bo", "x")]),
        ("Roles,2024\n\n" + CLEAN, {"skip": 2}, ROWS),
        ("a,b;c\nd,e;f\n", {"delimiter": ";"}, [("d,e", "f")]),
        ("name;price\nDoe, J;1,5\n", {}, [("Doe, J", "1,5")]),
        ('a,b\n"two\r\nlines",\\\n', {}, [("two␊lines", "\\")]),
        (",b\n0,x\n", {}, [("0", "x")]),
        ("a,b\n", {}, []),
        ("", {"header": False}, []),
    ],
)
def test_layouts(read, content, layout, expected):
    assert read(content, **layout)[1] == expected


@pytest.mark.parametrize(
    ("content", "layout", "line", "cause"),
    [
        (CLEAN.encode("cp1252"), {}, 2, "--encoding cp1252"),
        (CLEAN.encode("cp1252"), {"encoding": "ascii"}, 2, "neither UTF-8 nor ascii"),
        (CLEAN.encode("cp1252"), {"encoding": "klingon"}, 0, "no text encoding"),
        ("a,b;c\nd,e;f\n", {}, 1, "commas or by semicolons"),
        ("Roles,2024\n\n" + CLEAN, {}, 1, "--skip-lines 2"),
        ("# Source: payroll\nuser\nAnn\n", {}, 1, "--skip-lines 1"),
        (CLEAN + "Cleo\n", {}, 4, "1 cell, but the table has 2"),
        (CLEAN + "Doe, J,buyer\n", {}, 4, "3 cells"),
        (CLEAN + '"Cleo,buyer\nDi,buyer\n', {}, 4, "never closed"),
        (CLEAN + '"Cleo" C,buyer\n', {}, 4, "follows a closing quote"),
        ("a,b,c\n1,2,3\n", {}, 0, r"3 columns \(a, b, c\), but p has 2 arguments"),
        ("Roles\n" + CLEAN, {"header": False}, 2, "2 cells"),
        ("", {}, 0, "empty"),
        (b"PK\x03\x04", {}, 0, "workbook"),
        (CLEAN + "\0", {}, 4, "NUL"),
        (CLEAN, {"delimiter": "ab"}, 0, "one character"),
    ],
)
def test_a_doubtful_or_faulty_sheet_is_refused(read, content, layout, line, cause):
    with pytest.raises(ProblemError, match=cause) as caught:
        read(content, **layout)
    assert caught.value.line == line and caught.value.path.endswith("p.csv")


def test_one_column_is_not_mistaken_for_several_nor_several_for_one(read):
    unary = "fof(goal, conjecture, ?[X]: p(X))."
    assert read('name\nAnn\n"Doe, J"\na;b\n', unary)[1] == [("Ann",), ("Doe, J",), ("a;b",)]
    assert read("name\na;b\nc;d\ne\nf\n", unary)[1] == [("a;b",), ("c;d",), ("e",), ("f",)]
    with pytest.raises(ProblemError, match="2 columns"):
        read("a;b\nc;d\n", unary)


def test_what_the_csv_module_writes_is_read_back(read):
    for seed in seeds(300):
        rng = random.Random(seed)
        width, delimiter = rng.randint(1, 4), rng.choice(",;\t|")
        texts = ["".join(rng.choices("ab,;|\"'\\é ", k=rng.randint(1, 4))).strip() or "x" for _ in range(20)]
        rows = [tuple(rng.choices(texts, k=width)) for _ in range(rng.randrange(8))]
        header, file = [f"h{column}" for column in range(width)], io.StringIO()
        csv.writer(file, delimiter=delimiter, quoting=rng.choice([0, 1])).writerows([header, *rows])
        layout = {"delimiter": delimiter} if width == 1 else {}
        assert read(file.getvalue(), f"fof(1, axiom, p({','.join('a' * width)})).", **layout) == (header, rows), seed


def test_the_scan_of_plain_lines_agrees_with_the_general_reader():
    plain_lines = 0
    for seed in seeds(2000):
        rng = random.Random(seed)
        pieces = ["a", "bc", "é", '"a"', '"x,y"', ""] * 12 + [" ", "\xa0", '"', "\\", ",", "\t", "\r", "\n", "\x7f"]
        cells = ["".join(rng.choices(pieces, k=rng.choice([1, 1, 1, 2]))) for _ in range(12)]
        text = rng.choice(["\n", "\r\n"]).join(map(",".join, zip(cells[::2], cells[1::2], strict=True)))
        names = Names()
        records = Records(text.encode(), 0, ",", True)
        rows, lines = intern_plain_lines(names, records, 2, Deadline()), records.line_num
        consumed = "".join(io.StringIO(text, newline="").readlines()[:lines])
        for reader in (
            csv.reader(io.StringIO(consumed, newline=None), strict=True),
            Records(consumed.encode(), 0, ",", True),
        ):
            assert (rows, lines) == (intern_rows(names, reader, 2, Deadline(), 0), reader.line_num), text
        plain_lines += lines
    assert plain_lines > len(seeds(2000))


def test_a_table_is_complete_and_its_cells_are_the_quoted_names():
    problem = parse_problem(r'fof(g, conjecture, p("a\"\\", "1") & p("b", "") & ~p("b", "1") & ![X]: ~q(X)).')
    add_table(problem, "p", iter([('a"\\', 1), ["b", None]]))
    add_table(problem, "q", [])
    assert prepare(problem, Deadline(), "datalog").run().status == "Theorem"


@pytest.mark.parametrize(
    ("name", "rows", "cause"),
    [
        ("p", [("a", "b"), ("c",)], "<table p>:2: this row has 1 cell"),
        ("p", [("a", b"b")], "not bytes"),
        ("p", [{"a": 1, "b": 2}], "not dict"),
        ("p", [("a", "\udc80")], "surrogate"),
        ("p", ["ab"], "p has 2 arguments"),
        ("q", [], "q/2"),
        ("q", [()], "at least one column"),
        ("", ["a"], "cannot be the name"),
        ("t", ["b"], "already has the table"),
    ],
)
def test_faulty_rows(name, rows, cause):
    problem = parse_problem(USES_P)
    add_table(problem, "t", ["a"])
    with pytest.raises(ProblemError, match=cause):
        add_table(problem, name, rows)


def test_loading_heeds_the_deadline():
    with pytest.raises(OutOfTimeError):
        add_table(parse_problem(""), "p", iter(lambda: "a", None), Deadline(0))


def test_cells_join_the_sort_of_individuals():
    typed = """tff(1, type, s: $tType). tff(2, type, a: s). tff(3, axiom, ![X: s]: X = a).
        tff(4, type, q: s > $o). tff(g, conjecture, ?[X, Y]: (p(X) & p(Y) & X != Y) & ![X: s, Y: s]: X = Y)."""
    problem = parse_problem(typed)
    with pytest.raises(ProblemError, match=r"<text>:1: a has a table, so it must be a predicate"):
        add_table(problem, "a", ["x"])
    add_table(problem, "p", ["x", "y"])
    assert prepare(problem, Deadline(20)).run().status == "Theorem"


def test_sqlite_tables_and_views(tmp_path):
    path = tmp_path / "a?b#.db"
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(
            """CREATE TABLE p (user, role); INSERT INTO p VALUES ('Zoë', 1), (' Bo', NULL);
            CREATE VIEW "odd ""one" AS SELECT role, user FROM p WHERE role; CREATE TABLE blobs AS SELECT 1, x'00';"""
        )

    def load(name, suffix=""):
        problem = parse_problem("")
        table = add_table_file(problem, name, f"{path}{suffix}")
        return table.header, cells(problem, table)

    assert load("p") == (["user", "role"], [("Zoë", "1"), (" Bo", "")])
    assert load("q", ':odd "one') == (["role", "user"], [("1", "Zoë")])
    with pytest.raises(ProblemError, match=r"no table q; .* one of p, odd"):
        load("q")
    with pytest.raises(ProblemError, match="row 1 of blobs"):
        load("blobs")
    path.write_bytes(path.read_bytes()[:200])
    with pytest.raises(ProblemError, match="cannot read the database"):
        load("p")
