"""The problems of a batch: finding them, naming them, and reading what they say of themselves."""

from __future__ import annotations

import hashlib
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from dbd.front.bench.errors import BenchError

LIST_SUFFIXES = (".txt", ".list")
STATUS_LINE = re.compile(rb"^%[ \t]*Status[ \t]*:[ \t]*(\w+)", re.MULTILINE)
_SIZED_NAME = re.compile(r"(.+)\.([0-9]+)\.p")


@dataclass(frozen=True)
class Problem:
    name: str
    path: Path  # absolute, so that no prover can take it for an option
    translation: Path | None  # the same question as a clingo program
    library: Path  # the root for includes
    digest: str
    expected: str | None


def family_and_size(name: str) -> tuple[str, int] | None:
    """The parts of a name of the form FAMILY.SIZE.p."""
    match = _SIZED_NAME.fullmatch(name)
    return (match[1], int(match[2])) if match else None


def collect_problems(paths: Iterable[Path], library: Path | None = None) -> list[Problem]:
    """The problems in files, folders and lists, each once."""
    files = list(dict.fromkeys(Path(os.path.abspath(file)) for path in paths for file in _files(path)))
    return [_describe(name, file, library) for file, name in _short_names(files).items()]


def _files(path: Path) -> Iterator[Path]:
    if path.is_dir():
        found = sorted(file for file in path.rglob("*.p") if file.is_file())
    elif not path.is_file():
        raise BenchError(f"{path}: no such file or folder")
    else:
        found = list(_listed_files(path)) if path.suffix in LIST_SUFFIXES else [path]
    if not found:
        raise BenchError(f"{path}: it holds no problem (*.p)")
    yield from found


def _listed_files(listing: Path) -> Iterator[Path]:
    for number, line in enumerate(os.fsdecode(listing.read_bytes()).splitlines(), 1):
        if line.strip() and not line.startswith("#"):
            path = listing.parent / line
            if not path.is_file():
                raise BenchError(f"{listing}:{number}: no such file: {line!r}")
            yield path


def _short_names(files: list[Path]) -> dict[Path, str]:
    """Name each file by as few of the last parts of its path as tell it from the others."""
    names: dict[Path, str] = {}
    depth = 0
    while len(names) < len(files):
        depth += 1
        endings = {file: "/".join(file.parts[-depth:]) for file in files if file not in names}
        uses = Counter(endings.values())
        names |= {file: ending for file, ending in endings.items() if uses[ending] == 1}
    return {file: names[file].lstrip("/") for file in files}


def _describe(name: str, path: Path, library: Path | None) -> Problem:
    text = path.read_bytes()
    digest = hashlib.sha256(text)
    program = path.with_suffix(".lp")
    translation = program if program.is_file() else None
    if translation:
        digest.update(translation.read_bytes())
    status = STATUS_LINE.search(text)
    root = library or next((folder for folder in path.parents if (folder / "Axioms").is_dir()), path.parent)
    return Problem(
        name, path, translation, root.absolute(), digest.hexdigest()[:16], status[1].decode() if status else None
    )
