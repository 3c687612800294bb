import doctest
import re
import shlex
import subprocess
from pathlib import Path

import pytest
from proving import COMMAND, run_dbd

DOCS = Path(__file__).parents[2] / "docs"


def blocks_of(page):
    return re.findall(r"^```\w*\n(.*?)^```$", (DOCS / page).read_text(), re.M | re.S)


@pytest.mark.parametrize("page", ["python.md", "audit.md"])
def test_the_python_examples(page, monkeypatch):
    monkeypatch.chdir(DOCS / "audit")
    failed, attempted = doctest.testfile(str(DOCS / page), module_relative=False)
    assert (failed, attempted >= 5) == (0, True)


def test_the_commands_of_the_audit():
    lines = "".join(block for block in blocks_of("audit.md") if block.startswith("$ ")).splitlines()
    commands = [line[2:] for line in lines if line.startswith("$ ")]
    script = "\n".join([f'dbd() {{ {shlex.join(COMMAND)} "$@"; }}', *commands])
    run = subprocess.run(["sh", "-c", script], cwd=DOCS / "audit", capture_output=True, text=True, check=True)
    assert run.stdout.splitlines() == [line for line in lines if not line.startswith("$ ")]
    assert '[["Cleo","order goods","approve payment"]|_]' in run.stdout


def test_the_example_of_a_question(tmp_path):
    problem, output = blocks_of("answers.md")
    (tmp_path / "family.p").write_text(problem)
    assert sorted(run_dbd(tmp_path / "family.p").stdout.splitlines()) == sorted(output.splitlines())
