import pytest

from dbd.front.bench.errors import BenchError
from dbd.front.bench.problems import collect_problems


def test_files_folders_and_lists_give_each_problem_once_under_a_name_of_its_own(bench):
    bench.problem("x/same.p", "Theorem")
    bench.problem("y/same.p")
    other = bench.problem("y/other one.tptp", "Open")
    listing = bench.problem("all.txt", text="# a comment\n\ny/other one.tptp\nx/../x/same.p\n")
    problems = collect_problems([bench.problems, listing, other])
    assert [(p.name, p.expected) for p in problems] == [
        ("x/same.p", "Theorem"),
        ("y/same.p", None),
        ("other one.tptp", "Open"),
    ]


def test_the_include_root_is_the_one_given_or_the_nearest_with_axioms(bench):
    bench.problem("tptp/Axioms/A.ax")
    path = bench.problem("tptp/Problems/SYN/a.p")
    assert collect_problems([path])[0].library == bench.problems / "tptp"
    assert collect_problems([path], bench.root)[0].library == bench.root


def test_paths_that_give_no_problem(bench):
    listing = bench.problem("all.list", text="\nabsent.p\n")
    for path, cause in [(bench.root / "no.p", "no such file"), (bench.problems, "no problem"), (listing, "all.list:2")]:
        with pytest.raises(BenchError, match=cause):
            collect_problems([path])
