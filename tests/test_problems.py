import re
from pathlib import Path

import pytest
from proving import run_dbd

PROBLEMS = sorted((Path(__file__).parent.parent / "problems").glob("*.p"))


@pytest.mark.parametrize("path", PROBLEMS, ids=lambda path: path.stem)
def test_each_bundled_problem_gets_its_status(path):
    expected = re.search(r"^% Status *: *(\w+)", path.read_text(), re.MULTILINE)[1]
    run = run_dbd("-t", 60, path)
    assert (run.stdout, run.stderr, run.returncode) == (f"% SZS status {expected} for {path.stem}\n", "", 0)
