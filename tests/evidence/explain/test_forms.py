"""One explanation as text, as JSON, from Python, and as a page in a browser."""

import html
import json
import pickle
import re
import shutil
import subprocess

import pytest
from proving import run_dbd

import dbd
from dbd.evidence.explain.report import walk

MARKUP = "</summary><img src=x onerror=document.title=1><script>document.title=1</script>&amp;"
TEXT = f"""
fof(member, axiom, ![U,R]: (member(U,R) <=> (U = "{MARKUP}" & R = "buyer"))).
fof('<b>can</b>', axiom, ![U]: (can(U) <=> ?[R]: member(U,R))).
fof(goal, conjecture, ?[U]: can(U)).
"""
BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
HARNESS = """<!DOCTYPE html><script>
function look(frame) {{
  const page = frame.contentDocument, row = page.querySelector("p.row"), fold = row.parentElement.firstElementChild;
  page.querySelectorAll("details").forEach(each => each.open = true);
  const shown = [row.checkVisibility()];
  for (const turn of [1, 2]) {{ fold.click(); shown.push(row.checkVisibility()); }}
  const lines = [...page.querySelectorAll("summary, p")].map(each => each.textContent);
  const tags = [...new Set([...page.body.querySelectorAll("*")].map(each => each.localName))].sort();
  document.body.textContent = JSON.stringify({{shown, lines, tags, title: page.title}});
}}
</script><body><iframe onload="look(this)" srcdoc="{page}"></iframe></body>"""


def printed(*options):
    run = run_dbd("explain", *options, "-", stdin=TEXT)
    assert run.returncode == 0, run.stderr
    return run.stdout


def test_json_has_the_lines_of_the_text():
    found = json.loads(printed("--json"))
    assert (found["format"], found["status"]) == (1, "Theorem")
    lines = ["  " * depth + node["text"] for depth, node in walk(found["sections"])]
    assert lines == list(filter(None, printed().splitlines()))
    (row,) = [node for _, node in walk(found["sections"]) if node["kind"] == "row"]
    assert (row["name"], row["line"]) == ("member", 2)


def test_python_gets_a_string_that_has_the_other_forms():
    found = dbd.prove(TEXT, explain=True).explanation
    assert isinstance(found, str) and found.startswith("Answer: Theorem")
    assert json.loads(found.json())["sections"] == found.tree == pickle.loads(pickle.dumps(found)).tree
    assert html.escape(MARKUP) in found.html() and MARKUP not in found.html()
    assert dbd.prove(TEXT).explanation is None


def test_a_cell_cannot_add_lines_to_the_text():
    found = dbd.Explanation("Theorem", [{"kind": "row", "text": "a\nb\x1b[2J", "children": []}])
    assert found == "a\\nb\\x1b[2J\n"


@pytest.mark.skipif(not BROWSER, reason="no Chromium is installed")
def test_the_page_folds_and_shows_markup_as_text(tmp_path):
    (harness := tmp_path / "harness.html").write_text(HARNESS.format(page=html.escape(printed("--html"))))
    flags = "--headless --no-sandbox --disable-gpu --disable-background-networking --no-first-run --dump-dom"
    offline = ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={tmp_path / 'profile'}"]
    run = subprocess.run(
        [BROWSER, *flags.split(), *offline, harness.as_uri()], capture_output=True, text=True, timeout=100
    )
    seen = json.loads(html.unescape(re.search("<body>(.*)</body>", run.stdout, re.DOTALL)[1]))
    assert seen["shown"] == [True, False, True]
    assert (seen["title"], seen["tags"]) == ("dbd: Theorem", ["details", "h1", "p", "summary"])
    assert seen["lines"] == [node["text"] for _, node in walk(json.loads(printed("--json"))["sections"])]
    assert any(MARKUP in line for line in seen["lines"])
