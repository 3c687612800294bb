import subprocess
import sys
from pathlib import Path

import dbd.evidence.checker

SCRIPT = """
import importlib, pkgutil, sys, dbd.evidence.checker
for module in pkgutil.walk_packages(dbd.evidence.checker.__path__, "dbd.evidence.checker."):
    if not module.name.endswith(".joins"):  # for large queries, and the verdict says so
        importlib.import_module(module.name)
print(*sorted({".".join(name.split(".")[1:3]) for name in sys.modules if name.count(".") > 1 and name[:4] == "dbd."}))
"""


def test_the_checker_loads_no_engine():
    run = subprocess.run([sys.executable, "-P", "-c", SCRIPT], capture_output=True, text=True, check=True)
    assert [name for name in run.stdout.split() if not name.startswith("logic.")] == [
        "analysis.sorts",
        "datalog._relation",
        "evidence.checker",
        "formats.tptp",
        "formats.z3",
    ]


def test_the_checker_does_not_use_the_provers_sat_solver():
    sources = [path.read_text().lower() for path in Path(dbd.evidence.checker.__file__).parent.rglob("*.py")]
    assert any("glucose" in source for source in sources)
    assert not any("cadical" in source or "minisat" in source for source in sources)
