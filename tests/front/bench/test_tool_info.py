import bz2
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from benchexec.tools.template import BaseTool2
from proving import COMMAND

import dbd
from dbd.front.bench.tool_info import Tool
from dbd.front.cli.options import parse_options
from dbd.front.cli.prove import OPTIONS

DEFINITION = Path(__file__).parents[3] / "scripts" / "benchexec.xml"


def test_benchexec_runs_the_definition(bench, monkeypatch):
    bench.problem("proved.p", text="include('Axioms/A.ax'). fof(goal, conjecture, p).")
    bench.problem("open one.p", text="fof(goal, conjecture, p).")
    bench.problem("broken.p", text="fof(")
    bench.problem("library/Axioms/A.ax", text="fof(fact, axiom, p).")
    monkeypatch.setenv("TPTP", str(bench.problems / "library"))
    scripts = bench.root / "scripts"
    scripts.mkdir()
    (scripts / "dbd").write_text(f'#!/bin/sh\nexec {shlex.join(COMMAND)} "$@"\n')
    (scripts / "dbd").chmod(0o755)
    # Containers, and limits on CPU time, memory and cores, need rights that a test cannot count on.
    unprivileged = ["--no-container", "--timelimit=-1", "--memorylimit=-1", "--limitCores=-1"]
    command = [sys.executable, "-P", "-m", "benchexec.benchexec", *unprivileged, "--tool-directory", scripts]
    command.append(shutil.copy(DEFINITION, scripts))
    done = subprocess.run(command, cwd=bench.root, capture_output=True, text=True, timeout=120, check=False)
    if "without freezer cgroup" in done.stdout + done.stderr:
        pytest.skip("BenchExec has no cgroup to run a tool in")
    assert done.returncode == 0, done.stderr

    (archive,) = (bench.root / "results").glob("*.xml.bz2")
    results = ElementTree.fromstring(bz2.decompress(archive.read_bytes()))
    runs = {Path(run.get("name")).stem: {c.get("title"): c.get("value") for c in run} for run in results.iter("run")}
    assert results.get("version") == dbd.__version__
    assert {name: (run["status"].split()[0], run["SZS status"]) for name, run in runs.items()} == {
        "proved": ("true", "Theorem"),
        "open one": ("false", "CounterSatisfiable"),
        "broken": ("ERROR", "SyntaxError"),
    }
    assert runs["proved"]["engine"] == "datalog"


def test_limits_become_options_that_the_definition_may_override():
    task = BaseTool2.Task.with_files(["-a.p"])
    limits = BaseTool2.ResourceLimits(cputime=60, cputime_hard=70, walltime=90, memory=3 << 30, cpu_cores=2)
    options = parse_options(Tool().cmdline("dbd", ["--cores", "1"], task, limits)[1:], OPTIONS)
    assert (options.cpu_limit, options.time_limit, options.memory_limit) == (60, 90, 3072)
    assert (options.cores, options.file) == (1, "-a.p")


@pytest.mark.parametrize(
    ("status", "result"),
    [("ContradictoryAxioms", "true"), ("Timeout", "TIMEOUT"), ("MemoryOut", "OUT OF MEMORY"), ("GaveUp", "unknown")],
)
def test_results(status, result):
    run = BaseTool2.Run(["dbd"], None, BaseTool2.RunOutput([f"% SZS status {status} for a\n"]), None)
    assert Tool().determine_result(run) == result
