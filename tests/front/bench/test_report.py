import csv
import html
import os
import re

from dbd.front.bench import tables
from dbd.front.bench.records import Record
from dbd.front.bench.report import write_report
from dbd.front.bench.scores import Comparison

AWKWARD = ["-rf.p", "a b.p", 'it\'s "so".p', "=1+1.p", "<img src=x>|*[a](b)`&lt;.p", "two\nlines.p", "$(touch x).p"]


def record(problem, prover, status, seconds):
    return Record(problem, "0", None, prover, "1", "x {file}", 10.0, 10.0, 100, status, seconds)


def test_awkward_names_stay_text_in_commands_csv_and_markdown(bench):
    names = [*AWKWARD, "$\\x$.4.p", "$\\x$.8.p", os.fsdecode(b"\xff.p")]
    for name in names:
        bench.problem(name, "Theorem", "% SZS status Theorem\n")
    comparison = Comparison(bench.run("cat=cat {file}"))
    assert comparison.score("cat").solved == len(names)

    page = write_report(comparison, bench.out).read_text()
    shown = {name.encode(errors="backslashreplace").decode() for name in names}
    cells = [line.split("|")[1].strip() for line in page.split("## Times")[1].splitlines()[4 : 4 + len(names)]]
    assert set(map(html.unescape, cells)) == shown
    assert not re.search(r"[<>*`\[$\\]", "".join(cells).replace("\\udcff", ""))

    with (bench.out / "runs.csv").open(newline="") as file:
        cells = [row["problem"] for row in csv.DictReader(file)]
    assert {cell.removeprefix("'") for cell in cells} == shown
    assert not any(cell.startswith(("=", "-")) for cell in cells)
    for image in ("cactus.png", "scaling.png"):
        assert f"]({image})" in page
        assert (bench.out / image).read_bytes().startswith(b"\x89PNG")


def test_losses_are_counted_and_listed_worst_first():
    outcomes = {
        "alone.p": (1.0, None),
        "faster.p": (1.0, 2.0),
        "slower.p": (3.0, 2.0),
        "much slower.p": (9.0, 2.0),
        "unsolved.p": (None, 5.0),
        "hard.p": (None, None),
    }
    comparison = Comparison(
        record(problem, prover, "Theorem" if seconds else "Timeout", seconds or 10.0)
        for problem, times in outcomes.items()
        for prover, seconds in zip(("dbd", "alt"), times, strict=True)
    )
    lines = tables.wins_and_losses(comparison).splitlines()
    assert lines[2] == "| 1 | 1 | 2 | 1 | 1 |"
    assert lines[-3:] == [
        "| unsolved.p | alt | 5.00 | Timeout |",
        "| much slower.p | alt | 2.00 | 9.00 |",
        "| slower.p | alt | 2.00 | 3.00 |",
    ]


def test_a_report_in_which_nothing_was_solved(tmp_path):
    comparison = Comparison(record(f"f.{size}.p", prover, "GaveUp", 0.0) for size in (0, 1) for prover in "ab")
    assert "| a | 2 | 0 | 0 | 0 | 20.00 |" in write_report(comparison, tmp_path).read_text()
    assert (tmp_path / "scores.csv").read_text().splitlines()[1] == "a,2,0,0,0,20.0"


def test_unequal_limits_are_pointed_out(bench):
    bench.problem("a.p")
    records = bench.run(bench.saying("one", "Theorem"), wall=30)
    assert "different limits" not in tables.conditions(Comparison(records))
    records += bench.run(bench.saying("two", "Theorem"), wall=40)
    assert "different limits" in tables.conditions(Comparison(records))
