"""Running every prover on every problem, less what the records already answer."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from pathlib import Path
from queue import SimpleQueue

from dbd.front.bench.errors import BenchError
from dbd.front.bench.jobs import Job, run_job
from dbd.front.bench.monitor import Limits
from dbd.front.bench.problems import Problem, family_and_size
from dbd.front.bench.progress import progress_bar
from dbd.front.bench.provers import Prover, identify
from dbd.front.bench.records import Journal, Record, current_records
from dbd.front.bench.statuses import NO_TRANSLATION, NOT_INSTALLED, OUT_OF_RESOURCES, SKIPPED


@dataclass(frozen=True)
class Batch:
    problems: list[Problem]
    provers: list[Prover]  # as `identify_all` returns them
    limits: Limits
    folder: Path
    skips_larger: bool = False  # a prover out of resources on FAMILY.SIZE.p is spared the family's larger sizes
    keeps_output: bool = True


def identify_all(provers: list[Prover], executor: Executor) -> list[Prover]:
    """The provers as they are installed where the jobs will run."""
    futures = [executor.submit(identify, prover) for prover in provers]
    try:
        return [future.result() for future in futures]
    except Exception as error:
        raise BenchError(f"cannot ask for the provers' versions; do the workers have this dbd? {error!r}") from None


def run_batch(batch: Batch, executor: Executor) -> list[Record]:
    """Return the current record of each job. It is on disk as soon as the job ends."""
    total = len(batch.problems) * len(batch.provers)
    with Journal(batch.folder) as journal, progress_bar(batch.folder.name, total) as advance:
        runner = _Runner(batch, executor, journal, advance)
        runner.run()
    if runner.failures:
        count = len(runner.failures)
        raise BenchError(
            f"{count} of the runs could not be made; start again to retry. The first: {runner.failures[0]}"
        )
    return runner.records


def _chains(batch: Batch) -> Iterator[deque[Job]]:
    """The jobs, in sequences of which each job has to wait for the one before it."""
    families: dict[tuple[bool, str], list[tuple[int, Problem]]] = {}
    for problem in batch.problems:
        sized = family_and_size(problem.name) if batch.skips_larger else None
        family, size = sized or (problem.name, 0)
        families.setdefault((sized is not None, family), []).append((size, problem))
    for members in families.values():
        members.sort(key=lambda member: member[0])
        for prover in batch.provers:
            yield deque(Job(problem, prover, batch.limits) for _, problem in members)


class _Runner:
    def __init__(self, batch: Batch, executor: Executor, journal: Journal, advance: Callable[[], object]) -> None:
        self.records: list[Record] = []
        self.failures: list[str] = []
        self._batch = batch
        self._executor = executor
        self._journal = journal
        self._advance = advance
        digests = {problem.name: problem.digest for problem in batch.problems}
        self._stored = {
            key: record
            for key, record in current_records(journal.records).items()
            if record.digest == digests.get(key[0])
        }
        self._running: dict[Future[tuple[Record, bytes]], tuple[Job, deque[Job]]] = {}
        self._ended: SimpleQueue[Future[tuple[Record, bytes]]] = SimpleQueue()

    def run(self) -> None:
        for chain in _chains(self._batch):
            self._continue(chain)
        while self._running:
            future = self._ended.get()
            job, chain = self._running.pop(future)
            try:
                record, output = future.result()
            except Exception as error:
                self.failures.append(f"{job.prover.name} on {job.problem.name}: {str(error) or repr(error)}")
                continue
            self._keep(record)
            if self._batch.keeps_output:
                self._write_output(record, output)
            self._continue(chain, record.status)

    def _continue(self, chain: deque[Job], last_status: str | None = None) -> None:
        """Start the chain's next job that needs a run."""
        while chain:
            job = chain.popleft()
            record = self._without_a_run(job, last_status)
            if record is None:
                future = self._executor.submit(run_job, job)
                self._running[future] = job, chain
                future.add_done_callback(self._ended.put)
                return
            self._keep(record)
            last_status = record.status

    def _without_a_run(self, job: Job, last_status: str | None) -> Record | None:
        stored = self._stored.get((job.problem.name, job.prover.name))
        if stored and stored.status != SKIPPED and job.is_answered_by(stored):
            return stored
        if job.prover.version is None:
            return stored or job.record(NOT_INSTALLED)  # runs that were made before it was removed still stand
        if job.prover.needs_translation and not job.problem.translation:
            return job.record(NO_TRANSLATION)
        if last_status in (*OUT_OF_RESOURCES, SKIPPED):
            skipped = job.record(SKIPPED)
            return stored if stored == skipped else skipped
        return None

    def _keep(self, record: Record) -> None:
        if record is not self._stored.get((record.problem, record.prover)):
            self._journal.append(record)
        self.records.append(record)
        self._advance()

    def _write_output(self, record: Record, output: bytes) -> None:
        path = self._batch.folder / "output" / record.prover / Path(record.problem[:240] + ".txt")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(output)


def missing_names(provers: Iterable[Prover]) -> list[str]:
    return [prover.name for prover in provers if prover.version is None]
