"""The shape of the package: imports run one way, and the start-up path stays light."""

import os
import re
import shutil
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import dbd

ROOT = Path(__file__).parent.parent
IMPORT = re.compile(r"^\s*(?:from (dbd[\w.]*) c?import \(?\s*(\w+)|import (dbd[\w.]*))", re.MULTILINE)


def imports():
    """For each module, the modules of dbd that it imports anywhere, but for type checking only."""
    paths = [path for pattern in ("*.py", "*.pyx") for path in (ROOT / "dbd").rglob(pattern)]
    sources = {".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path for path in paths}
    graph = {}
    for module, path in sources.items():
        text = re.sub(r"^if TYPE_CHECKING:\n(?:    .*\n|\n)+", "", path.read_text(), flags=re.MULTILINE)
        found = IMPORT.findall(text)
        graph[module] = {
            plain or (f"{base}.{name}" if f"{base}.{name}" in sources else base) for base, name, plain in found
        }
    return graph


STAGES = ["logic", "datalog", "analysis", "formats", "engines", "evidence", "pipeline", "front"]


def part(module, depth):
    return ".".join(module.split(".")[1 : 1 + depth])


def test_there_is_no_import_cycle():
    order = list(TopologicalSorter(imports()).static_order())  # raises CycleError, which names the cycle
    assert order.index("dbd.logic.terms") < order.index("dbd.pipeline.stages")


def test_the_folders_are_the_stages_and_imports_run_one_way():
    assert sorted(path.parent.name for path in (ROOT / "dbd").glob("*/__init__.py")) == sorted(STAGES)
    for module, imported in imports().items():
        if part(module, 1) in STAGES:
            allowed = ["", *STAGES[: STAGES.index(part(module, 1)) + 1]]
            assert {part(other, 1) for other in imported} <= set(allowed), module


def test_no_folder_of_engines_imports_another():
    folders = {f"engines.{path.parent.name}" for path in (ROOT / "dbd" / "engines").glob("*/__init__.py")}
    assert len(folders) >= 5
    for module, imported in imports().items():
        if part(module, 2) in folders:
            assert {part(other, 2) for other in imported} & folders <= {part(module, 2)}, module


def test_a_front_end_calls_no_engine():
    for module, imported in imports().items():
        if part(module, 1) == "front":
            assert {other for other in imported if part(other, 1) == "engines"} <= {"dbd.engines.registry"}, module
            assert imported.isdisjoint({"dbd.pipeline.turns", "dbd.pipeline.stages", "dbd.analysis.task"}), module


def test_a_plain_run_imports_nothing_heavy():
    command = [sys.executable, "-P", "-X", "importtime", "-m", "dbd", "-"]
    text = "fof(a,axiom,p | q). fof(g,conjecture,q | p)."
    run = subprocess.run(command, input=text, capture_output=True, text=True, check=True)
    loaded = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert "resource" in loaded  # by the worker
    assert loaded.isdisjoint(
        {"argparse", "dataclasses", "json", "lark", "psutil", "pysat", "shutil", "subprocess", "typing"}
    )


@pytest.fixture
def checkout(tmp_path):
    """Sources as `pip install .` leaves them: with no compiled module."""
    shutil.copytree(ROOT / "dbd", tmp_path / "dbd", ignore=shutil.ignore_patterns("*.so", "*.cpp"))
    return tmp_path


@pytest.mark.parametrize(
    "arguments",
    [
        ["-c", "import dbd; print(dbd.prove('fof(g,conjecture,$true).').status)"],
        ["-c", "from dbd.tptp.reader import parse_problem; from dbd import prove; print(prove('t.p').status)"],
        ["-m", "dbd", "t.p"],
    ],
)
def test_python_started_in_a_checkout_gets_the_installed_package(checkout, arguments):
    (checkout / "t.p").write_text("fof(g,conjecture,$true).")
    environment = os.environ | {"PYTHONPATH": str(Path(dbd.__file__).parent.parent)}  # an editable install has no entry
    run = subprocess.run([sys.executable, *arguments], cwd=checkout, capture_output=True, text=True, env=environment)
    assert ("Theorem" in run.stdout, run.stderr) == (True, "")


def test_sources_with_nothing_installed_say_what_to_do(checkout):
    run = subprocess.run([sys.executable, "-S", "-c", "import dbd; dbd.prove"], cwd=checkout, capture_output=True)
    assert run.stderr.splitlines()[-1].startswith(f"ImportError: the dbd in {checkout / 'dbd'} is not".encode())
