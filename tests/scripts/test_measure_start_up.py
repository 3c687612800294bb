import re

from dbd.engines.registry import ENGINES


def test_every_engine_decides_its_problem_and_gets_a_ratio(run_script):
    run = run_script("measure_start_up.py", "--repeats", 1)
    assert run.returncode == 0, run.stderr
    assert re.findall(r"^\| (\w+)(?: \| [\d.]+){3} \|$", run.stdout, re.MULTILINE) == list(ENGINES)
