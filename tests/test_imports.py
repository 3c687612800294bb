"""The shape of the package: imports run one way, and the start-up path stays light."""

import re
import shutil
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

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


def package(module):
    return ".".join(module.split(".")[:2])


@pytest.mark.parametrize("unit", [str, package], ids=["modules", "packages"])
def test_there_is_no_import_cycle(unit):
    sorter = TopologicalSorter()
    for module, imported in imports().items():
        sorter.add(unit(module), *({unit(other) for other in imported} - {unit(module)}))
    order = list(sorter.static_order())  # raises CycleError, which names the cycle
    assert order.index(unit("dbd.logic.terms")) < order.index(unit("dbd.cli.solving"))


def test_logic_imports_nothing_else():
    graph = imports()
    assert {package(other) for module in graph if package(module) == "dbd.logic" for other in graph[module]} == {
        "dbd.logic"
    }


def test_a_plain_run_imports_nothing_heavy():
    command = [sys.executable, "-P", "-X", "importtime", "-m", "dbd", "-"]
    text = "fof(a,axiom,p | q). fof(g,conjecture,q | p)."
    run = subprocess.run(command, input=text, capture_output=True, text=True, check=True)
    loaded = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert "dbd.task" in loaded
    assert loaded.isdisjoint({"argparse", "dataclasses", "json", "lark", "psutil", "pysat", "shutil", "subprocess"})


def test_sources_without_their_compiled_modules_say_what_to_do(tmp_path):
    shutil.copytree(ROOT / "dbd", tmp_path / "dbd", ignore=shutil.ignore_patterns("*.so", "*.cpp"))
    run = subprocess.run([sys.executable, "-S", "-c", "import dbd; dbd.prove"], cwd=tmp_path, capture_output=True)
    assert run.stderr.splitlines()[-1].startswith(f"ImportError: the dbd in {tmp_path / 'dbd'} is not".encode())
