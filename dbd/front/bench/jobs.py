"""One prover on one problem. `run_job` is all that a worker, local or remote, has to do."""

from __future__ import annotations

import math
import os
import platform
import re
import tempfile
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

import psutil

from dbd.front.bench.errors import BenchError
from dbd.front.bench.measuring import measure
from dbd.front.bench.monitor import Limits, Measurement, Request
from dbd.front.bench.problems import STATUS_LINE, Problem
from dbd.front.bench.provers import Prover, fill
from dbd.front.bench.records import Record
from dbd.front.bench.statuses import SELF_CONTRADICTION, VERDICTS, read_status

KEPT_OUTPUT_BYTES = 1 << 16


@dataclass(frozen=True)
class Job:
    problem: Problem
    prover: Prover
    limits: Limits

    def record(self, status: str) -> Record:
        """A record of this job with nothing measured."""
        problem, prover = self.problem, self.prover
        return Record(
            problem.name,
            problem.digest,
            problem.expected,
            prover.name,
            prover.version,
            prover.template,
            *self.limits,
            status,
        )

    def is_answered_by(self, record: Record) -> bool:
        """Whether the record is of this text, this command, this version and these limits."""
        return (record.digest, record.command, record.prover_version) == (
            self.problem.digest,
            self.prover.template,
            self.prover.version,
        ) and (record.wall_limit, record.cpu_limit, record.memory_limit) == self.limits


def run_job(job: Job) -> tuple[Record, bytes]:
    """The record, and the beginning of the output."""
    if not job.problem.path.is_file():
        raise BenchError(f"{job.problem.path} is not on the machine that was to run it")
    with tempfile.TemporaryDirectory(prefix="dbd-bench-") as scratch:
        request = _request(job, Path(scratch))
        measured = measure(request, job.limits)
        with open(request.output, errors="replace", encoding="utf-8") as lines:
            status = _status(read_status(lines), measured)
        with open(request.output, "rb") as file:
            output = file.read(KEPT_OUTPUT_BYTES)
    record = replace(
        job.record(status),
        wall_seconds=round(measured.wall_seconds, 4),
        cpu_seconds=round(measured.cpu_seconds, 4),
        memory_mib=round(measured.memory_mib, 1),
        exit_code=measured.exit_code,
        machine=describe_machine(),
        finished=datetime.now(UTC).isoformat(timespec="seconds"),
    )
    return record, output


def _request(job: Job, scratch: Path) -> Request:
    problem, limits = job.problem, job.limits
    file, folder = problem.path, Path.cwd()
    if job.prover.reads_status_line:
        # It gets a copy that does not give the answer away, and finds the original's neighbours from its folder.
        file, folder = scratch / "problem.p", problem.path.parent
        file.write_bytes(STATUS_LINE.sub(b"%", problem.path.read_bytes()))
    values = {
        "file": file,
        "program": problem.translation,
        "library": problem.library,
        "seconds": math.ceil(min(limits.wall_seconds, limits.cpu_seconds)),
        "memory": limits.memory_mib,
    }
    environment = os.environ | {"TPTP": str(problem.library), "TMPDIR": str(scratch)}
    return Request(fill(job.prover.template, values), str(folder), environment, str(scratch / "output"))


def _status(said: str | None, measured: Measurement) -> str:
    """A verdict printed before the prover was stopped counts."""
    if said and (said in VERDICTS or said == SELF_CONTRADICTION):
        return said
    return measured.stopped or said or ("Error" if measured.exit_code else "Unknown")


@cache
def describe_machine() -> str:
    """The hardware and the system, with nothing that names the machine."""
    processor = platform.machine()
    with suppress(OSError):
        if model := re.search(r"^model name\s*: (.+)", Path("/proc/cpuinfo").read_text(), re.MULTILINE):
            processor = " ".join(model[1].split())
    memory = f"{psutil.virtual_memory().total / 2**30:.0f} GiB"
    return f"{processor}, {os.cpu_count()} cores, {memory}, {platform.system()}, Python {platform.python_version()}"
