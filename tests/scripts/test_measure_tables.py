"""The script that times frames and changes."""

from scripting import run_script


def test_it_prints_both_tables():
    run = run_script("measure_tables.py", "--rows", 500)
    assert (run.returncode, run.stdout.count("\n| ")) == (0, 14), run.stderr
