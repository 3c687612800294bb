"""A stored batch: one line of JSON for each run, only ever appended. docs/reference/bench.md defines it."""

from __future__ import annotations

import fcntl
import json
import os
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self, get_type_hints

from dbd.front.bench.errors import BenchError

FORMAT_VERSION = 1
FILE_NAME = "runs.jsonl"


@dataclass(frozen=True)
class Record:
    problem: str
    digest: str
    expected: str | None
    prover: str
    prover_version: str | None
    command: str
    wall_limit: float
    cpu_limit: float
    memory_limit: int
    status: str
    wall_seconds: float = 0.0
    cpu_seconds: float = 0.0
    memory_mib: float = 0.0
    exit_code: int | None = None
    machine: str = ""
    finished: str = ""


_FIELD_TYPES = {name: int | float if kind is float else kind for name, kind in get_type_hints(Record).items()}


def current_records(records: Iterable[Record]) -> dict[tuple[str, str], Record]:
    """The last record for each problem and prover, less those made before the problem's text last changed."""
    records = list(records)
    digests = {record.problem: record.digest for record in records}
    return {(record.problem, record.prover): record for record in records if record.digest == digests[record.problem]}


def read_records(folder: Path) -> list[Record]:
    path = folder / FILE_NAME
    if not path.is_file():
        raise BenchError(f"{folder} holds no batch: there is no {FILE_NAME}")
    return _parse(_whole_lines(path.read_bytes()), path)


def _whole_lines(data: bytes) -> bytes:
    """The data less a last line that a crash tore."""
    start = data.rfind(b"\n") + 1
    try:
        json.loads(data[start:])
    except ValueError:
        return data[:start]
    return data


def _parse(data: bytes, path: Path) -> list[Record]:
    return [_parse_line(line, f"{path}:{number}") for number, line in enumerate(data.splitlines(), 1) if line.strip()]


def _parse_line(line: bytes, place: str) -> Record:
    try:
        values = json.loads(line)
    except ValueError:
        raise BenchError(f"{place}: the line is not JSON") from None
    version = values.get("version") if isinstance(values, dict) else None
    if not isinstance(version, int) or version < 1:
        raise BenchError(f"{place}: the line is not a record: it has no version")
    if version > FORMAT_VERSION:
        raise BenchError(
            f"{place}: the record has version {version}; this dbd reads up to {FORMAT_VERSION}. Upgrade dbd"
        )
    for name, kind in _FIELD_TYPES.items():
        if name not in values or not isinstance(values[name], kind):
            raise BenchError(f"{place}: the field {name} is missing or has the wrong type")
    return Record(**{name: values[name] for name in _FIELD_TYPES})


class Journal:
    """A batch's records, open for appending. One process at a time may hold it."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        path = folder / FILE_NAME
        self._file = path.open("a+b")
        try:
            self._lock(folder)
            self._file.seek(0)
            data = _whole_lines(self._file.read())
            self.records = _parse(data, path)
        except BaseException:
            self._file.close()
            raise
        self._file.truncate(len(data))
        if data and not data.endswith(b"\n"):
            self._file.write(b"\n")

    def _lock(self, folder: Path) -> None:
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise BenchError(f"another batch is writing to {folder}") from None

    def append(self, record: Record) -> None:
        self._file.write(json.dumps({"version": FORMAT_VERSION, **asdict(record)}).encode() + b"\n")
        self._file.flush()
        os.fsync(self._file.fileno())
        self.records.append(record)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()
