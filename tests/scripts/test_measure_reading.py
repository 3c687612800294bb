import re
import sys

import pytest


@pytest.mark.skipif(sys.platform != "linux", reason="peak memory is read from /proc")
def test_each_shape_gets_its_figures(run_script):
    run = run_script("measure_reading.py", "--rows", 10_000, "--repeats", 1)
    assert run.returncode == 0, run.stderr
    rows = re.findall(r"^\| (\w+) \| ([\d.]+) \| [\d.]+ \| ([\d.]+) \| [\d.]+ \|$", run.stdout, re.MULTILINE)
    assert [shape for shape, _, _ in rows] == ["facts", "table", "disequalities"]
    assert all(0.2 <= float(megabytes) <= 0.6 and float(memory) > 1 for _, megabytes, memory in rows)
