import re

import clingo
import pytest
from proving import REFUTED, status_of

from dbd.formats.tptp.reader import read_problem
from dbd.logic.budget import MILLISECOND
from dbd.logic.deadline import Deadline
from dbd.pipeline.turns import prepare


@pytest.mark.parametrize("seed", [0, 1])
def test_clingo_and_dbd_both_find_the_status_that_was_built_in(run_script, tmp_path, seed):
    assert run_script("generate_workloads.py", tmp_path, "small", "--seed", seed).returncode == 0
    paths = sorted(tmp_path.glob("*.p"))
    assert len(paths) == 44
    for path in paths:
        status = re.match(r"% Status : (\w+)", path.read_text())[1]
        control = clingo.Control()
        control.load(str(path.with_suffix(".lp")))
        control.ground([("base", [])])
        assert control.solve().unsatisfiable == (status in REFUTED), path.name
        assert status_of(path.read_text()) == status, path.name


def test_the_files_do_not_depend_on_hash_order(run_script, tmp_path, monkeypatch):
    for seed in "12":
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        run_script("generate_workloads.py", tmp_path / seed, 20)
    one, two = ({path.name: path.read_text() for path in (tmp_path / seed).iterdir()} for seed in "12")
    assert len(one) == 88
    assert one == two


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["huge"], "not 'huge'"), (["3", "grid-pos"], "least size of grid-pos is 4"), (["small", "maze"], "no family")],
)
def test_bad_usage(run_script, tmp_path, arguments, cause):
    run = run_script("generate_workloads.py", tmp_path, *arguments)
    assert run.returncode == 2
    assert cause in run.stderr


def test_no_family_is_a_cliff_at_medium_size(run_script, tmp_path):
    assert run_script("generate_workloads.py", tmp_path, "medium").returncode == 0
    for path in sorted(tmp_path.glob("*.p")):
        turns = prepare(read_problem(str(path)), Deadline())
        with turns.task.budget.allowing(400 * MILLISECOND):
            assert turns.run().status == re.match(r"% Status : (\w+)", path.read_text())[1], path.name


def test_the_jobs_with_numbers_agree_with_clingo_and_duckdb(run_script):
    run = run_script("measure_numbers.py", "--small", "--runs", 1)
    assert (run.returncode, run.stdout.count("\n| "), "?" in run.stdout) == (0, 6, False), run.stderr
