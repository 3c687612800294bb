import shlex
import time

import psutil
import pytest

from dbd.front.bench.batch import Batch, identify_all, run_batch
from dbd.front.bench.executors import local_executor
from dbd.front.bench.monitor import Limits
from dbd.front.bench.problems import collect_problems
from dbd.front.bench.provers import parse_provers


class Bench:
    """A folder of problems, and provers that are shell scripts with the problem as $1."""

    def __init__(self, root):
        self.root, self.problems, self.out = root, root / "problems", root / "out"
        self.problems.mkdir()

    def problem(self, name, status=None, text=""):
        path = self.problems / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text((f"% Status   : {status}\n" if status else "") + text)
        return path

    def fake(self, name, script):
        path = self.root / f"{name}.sh"
        path.write_text(f'cd {shlex.quote(str(self.root))}\necho "{name} ${{1##*/}}" >> calls\n{script}\n')
        return f"{name}=sh {shlex.quote(str(path))} {{file}}"

    def saying(self, name, status):
        return self.fake(name, f"echo '% SZS status {status}'")

    def lines(self, name):
        path = self.root / name
        return path.read_text(errors="surrogateescape").splitlines() if path.exists() else []

    def run(self, *provers, wall=60, cpu=60, memory=4096, **options):
        with local_executor(2) as executor:
            found = identify_all(parse_provers(provers), executor)
            batch = Batch(collect_problems([self.problems]), found, Limits(wall, cpu, memory), self.out, **options)
            return run_batch(batch, executor)

    def statuses(self, *provers, **options):
        return {(record.problem, record.prover): record.status for record in self.run(*provers, **options)}

    @staticmethod
    def wait_until(condition):
        give_up = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < give_up
            time.sleep(0.02)

    @staticmethod
    def is_gone(pid):
        try:
            return psutil.Process(int(pid)).status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True


@pytest.fixture
def bench(tmp_path, monkeypatch):
    monkeypatch.delenv("TPTP", raising=False)
    return Bench(tmp_path)
