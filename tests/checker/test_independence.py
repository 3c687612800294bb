import subprocess
import sys
from pathlib import Path

import dbd.checker

SCRIPT = """
import importlib, pkgutil, sys, dbd.checker
for module in pkgutil.iter_modules(dbd.checker.__path__):
    importlib.import_module("dbd.checker." + module.name)
print(*sorted({name.split(".")[1] for name in sys.modules if name.startswith("dbd.")}))
"""


def test_the_checker_loads_no_engine():
    run = subprocess.run([sys.executable, "-P", "-c", SCRIPT], capture_output=True, text=True, check=True)
    assert run.stdout.split() == ["checker", "deadline", "logic", "tptp"]


def test_the_checker_does_not_use_the_provers_sat_solver():
    sources = [path.read_text().lower() for path in Path(dbd.checker.__file__).parent.glob("*.py")]
    assert any("glucose" in source for source in sources)
    assert not any("cadical" in source or "minisat" in source for source in sources)
