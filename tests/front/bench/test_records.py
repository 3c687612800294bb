from pathlib import Path

import pytest

from dbd.front.bench.errors import BenchError
from dbd.front.bench.records import Journal, read_records
from dbd.front.bench.scores import Comparison, Score

VERSION_1 = (Path(__file__).parent / "runs_version_1.jsonl").read_bytes()
LINES = VERSION_1.splitlines(keepends=True)


def stored(folder, data):
    (folder / "runs.jsonl").write_bytes(data)
    return folder


def test_version_1_is_read_and_scored(tmp_path):
    comparison = Comparison(read_records(stored(tmp_path, VERSION_1)))
    assert comparison.missing == ["absent"]
    assert list(map(comparison.score, comparison.entrants)) == [
        Score("dbd", problems=2, solved=2, unique=1, flagged=0, par2=2.0),
        Score("peer", problems=2, solved=1, unique=0, flagged=0, par2=10.25),
    ]


def test_version_1_is_what_is_written(tmp_path):
    with Journal(tmp_path / "copy") as journal:
        for record in read_records(stored(tmp_path, VERSION_1)):
            journal.append(record)
    assert (tmp_path / "copy" / "runs.jsonl").read_bytes() == VERSION_1


@pytest.mark.parametrize("kept", [1, 100, len(LINES[2]) - 2, len(LINES[2]) - 1])
def test_a_torn_last_line_loses_nothing_else(tmp_path, kept):
    records = read_records(stored(tmp_path, VERSION_1))
    whole = 3 if kept == len(LINES[2]) - 1 else 2
    assert read_records(stored(tmp_path, LINES[0] + LINES[1] + LINES[2][:kept])) == records[:whole]
    with Journal(tmp_path) as journal:
        for record in records[whole:]:
            journal.append(record)
    assert (tmp_path / "runs.jsonl").read_bytes() == VERSION_1


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b'{"version": 2}\n', "version 2; this dbd reads up to 1"),
        (b'{"version": 2}', "version 2; this dbd reads up to 1"),
        (b'{"version": 1, "pro\n', "not JSON"),
        (b"\xff\n", "not JSON"),
        (b"[1]\n", "no version"),
        (b'{"version": 1}\n', "field problem"),
        (LINES[0].replace(b"20.5", b'"much"'), "field memory_mib"),
    ],
)
def test_a_bad_record_is_refused_with_its_place_and_left_as_it_is(tmp_path, line, cause):
    stored(tmp_path, LINES[0] + line)
    for read in (read_records, Journal):
        with pytest.raises(BenchError, match=f"runs.jsonl:2: .*{cause}"):
            read(tmp_path)
    assert (tmp_path / "runs.jsonl").read_bytes() == LINES[0] + line


def test_two_batches_cannot_share_a_folder(tmp_path):
    with Journal(tmp_path), pytest.raises(BenchError, match="another batch"):
        Journal(tmp_path)
