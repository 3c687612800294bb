import doctest
import re
import shlex
import subprocess
from pathlib import Path

import pytest
from proving import COMMAND, run_dbd

DOCS = Path(__file__).parents[3] / "docs"


def blocks_of(page):
    return re.findall(r"^```\w*\n(.*?)^```$", (DOCS / page).read_text(), re.M | re.S)


def run_commands(page, folder):
    """Run what follows each `$ `, and hold the output to the page. Returns it."""
    lines = "".join(block for block in blocks_of(page) if block.startswith("$ ")).splitlines()
    commands = [line[2:] for line in lines if line.startswith(("$ ", "> "))]
    script = "\n".join([f'dbd() {{ {shlex.join(COMMAND)} "$@"; }}', *commands])
    run = subprocess.run(["sh", "-c", script], cwd=folder, capture_output=True, text=True, check=True)
    assert run.stdout.splitlines() == [line for line in lines if not line.startswith(("$ ", "> "))]
    return run.stdout


def run_python(page, folder, monkeypatch):
    monkeypatch.chdir(folder)
    failed, attempted = doctest.testfile(str(DOCS / page), module_relative=False)
    assert (failed, attempted >= 3) == (0, True)


@pytest.mark.parametrize("page", ["reference/python.md", "guides/audit.md"])
def test_the_python_examples(page, monkeypatch):
    run_python(page, DOCS / "guides" / "audit", monkeypatch)


def test_the_commands_of_the_audit():
    assert '[["Cleo","order goods","approve payment"]|_]' in run_commands("guides/audit.md", DOCS / "guides" / "audit")


@pytest.mark.parametrize("page", ["tutorial.md", "guides/recipes.md"])
def test_a_page_that_starts_in_an_empty_folder(page, tmp_path, monkeypatch):
    assert "Theorem" in run_commands(page, tmp_path)
    run_python(page, tmp_path, monkeypatch)


@pytest.mark.parametrize(("page", "line"), [("../README.md", "cy,mail,2026-11-02"), ("reference/numbers.md", "proved")])
def test_the_examples_with_numbers(page, line, tmp_path):
    assert line in run_commands(page, tmp_path)


def test_every_link_leads_somewhere_and_the_index_has_every_page():
    reached = {}
    for page in (*DOCS.rglob("*.md"), DOCS.parent / "README.md"):
        for target, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
            path = (page.parent / target).resolve() if target else page
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.M) if anchor else []
            assert path.exists(), (page, target)
            assert anchor in ["", *(re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings)], page
            reached.setdefault(page, {page}).add(path)
    assert reached[DOCS / "README.md"] >= set(DOCS.rglob("*.md"))


def test_the_example_of_a_question(tmp_path):
    problem, output = blocks_of("reference/answers.md")
    (tmp_path / "family.p").write_text(problem)
    assert sorted(run_dbd(tmp_path / "family.p").stdout.splitlines()) == sorted(output.splitlines())
