"""The command must do the same from a bundle as from the sources."""

import ast
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from bundling.slimming import slimmed
from bundling.writing import write_bundle
from measure_start_up import PROBLEMS

import dbd

ROOT = Path(__file__).parents[2]
MAIN = "import sys; from dbd.front.cli import main; sys.exit(main())"


@pytest.fixture(scope="module")
def builds(tmp_path_factory):
    """One without a bundle, and one with."""
    folders = tmp_path_factory.mktemp("plain"), tmp_path_factory.mktemp("bundled")
    for folder in folders:
        shutil.copytree(dbd.__path__[0], folder / "dbd", ignore=shutil.ignore_patterns("*.bundle", "*.cpp"))
    write_bundle(ROOT / "dbd", folders[1] / "dbd")
    return folders


def run(build, *arguments, text="", program=MAIN, options=()):
    command = [sys.executable, "-P", *options, "-c", program, *arguments]
    environment = os.environ | {"PYTHONPATH": str(build)}
    done = subprocess.run(command, input=text, capture_output=True, text=True, env=environment, cwd=ROOT, timeout=100)
    return done.returncode, re.sub(r"(?m)^% seconds.*", "", done.stdout), done.stderr


def test_every_module_loads_without_its_source(builds):
    program = """if True:
        import sys
        from dbd.front.cli.bundle import install
        install()
        bundle = sys.meta_path[0]
        print(sum(bundle.load(name).__spec__.loader is bundle for name in bundle._index) == len(bundle._index) > 400)
    """
    assert run(builds[1], program=program) == (0, "True\n", "")


def test_the_output_is_the_same(builds):
    prove = "--cores", "1", "--proof", "--stats"
    cases = [((*prove, "--engine", engine, "-"), text) for engine, text in PROBLEMS.items()]
    cases += [((*prove, path), "") for path in sorted(ROOT.glob("problems/*.p"))]
    cases += [
        ((*words, "problems/separation_of_duty.p"), "") for words in (["explain"], ["lint"], ["export", "--to", "sql"])
    ]
    for arguments, text in cases:
        plain, bundled = (run(build, *arguments, text=text) for build in builds)
        assert plain == bundled, arguments
        assert plain[0] == 0, plain


@pytest.mark.parametrize("engine", sorted(set(PROBLEMS) - {"instances"}))
def test_an_engine_needs_none_of_the_slow_standard_modules(builds, engine):
    path = f"{builds[1]}{os.pathsep}{sysconfig.get_path('platlib')}"  # without `site`, which may load anything
    code, _, errors = run(path, "--engine", engine, "-", text=PROBLEMS[engine], options=["-S", "-X", "importtime"])
    names = {line.split("|")[-1].strip() for line in errors.splitlines()}
    assert (code, "dbd.front.cli.prove" in names) == (0, True)
    assert names.isdisjoint({"contextlib", "enum", "functools", "importlib", "re", "signal", "typing"})


def test_the_bundle_is_not_read_in_place_of_a_closed_input(builds):
    plain, bundled = (run(build, "-", program=f"import os; os.close(0); {MAIN}") for build in builds)
    assert plain == bundled


def test_a_record_is_a_named_tuple():
    source = """from __future__ import annotations
from dbd.logic.hints import NamedTuple
class Pair(NamedTuple):
    left: int
    right: str = "r"
    def twice(self) -> int:
        return 2 * self.left
"""

    def observed(tree):
        exec(compile(tree, "pair.py", "exec"), members := {"__name__": "pair"})
        pair = members["Pair"](left=3)
        with pytest.raises(TypeError):
            members["Pair"]()
        facts = pair._fields, pair._field_defaults, pair._asdict(), pair.__match_args__, hasattr(pair, "__dict__")
        return pair, repr(pair._replace(right="s")), pair.twice(), facts

    assert observed(slimmed(ast.parse(source), (), ())) == observed(ast.parse(source))
