import re


def test_each_engine_gets_its_figures(run_script, monkeypatch):
    monkeypatch.setenv("PATH", "")  # E would use up its time limit on each problem
    run = run_script("measure_calculi.py", "--facts", 2000)
    assert run.returncode == 0, run.stderr
    counts = re.findall(r"^\| [\d,]+ \| Theorem \| [\d.]+ \| (\d+) \|$", run.stdout, re.MULTILINE)
    assert (len(set(counts[:3])), len(counts[3:]), len(set(counts[3:]))) == (3, 4, 1)
    assert len(re.findall(r"\| CounterSatisfiable \| [\d.]+ \| not installed \|", run.stdout)) == 4
