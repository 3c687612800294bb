"""The script that times frames and changes."""


def test_it_prints_both_tables(run_script):
    run = run_script("measure_tables.py", "--rows", 500)
    assert (run.returncode, run.stdout.count("\n| ")) == (0, 14), run.stderr
