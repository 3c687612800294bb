"""Build a StarExec package of the dbd that this Python imports.

The package holds dbd, its dependencies, the interpreter, the standard library, every shared library that these
need, and the dynamic loader. It needs only /bin/sh and a Linux kernel, on a processor like the one that built it.
"""

from __future__ import annotations

import argparse
import configparser
import io
import marshal
import os
import re
import subprocess
import sys
import sysconfig
import tarfile
import time
from collections.abc import Iterator
from fnmatch import fnmatch
from importlib import metadata
from importlib.machinery import SourceFileLoader
from importlib.util import MAGIC_NUMBER, find_spec
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent.parent
PYTHON_FOLDER = f"runtime/{sys.platlibdir}/python{sys.version_info.major}.{sys.version_info.minor}"

BUILD_FILES = ("__pycache__", "*.cpp", "*.h", "*.pxd", "*.pyi", "*.pyx")
UNUSED_STANDARD_LIBRARY = (
    *("site-packages", "dist-packages", "config-*", "sitecustomize.py", "test", "_test*", "*_test.*", "xx*", "_xx*"),
    *("distutils", "ensurepip", "idlelib", "lib2to3", "pydoc_data", "turtle*", "unittest", "venv"),
    # These would bring large system libraries with them.
    *("*tkinter*", "*curses*", "readline.*", "*sqlite3*", "_ssl.*", "_hashlib.*", "*dbm*", "nis.*", "_crypt.*"),
)


class BuildError(Exception):
    pass


def _tree(root: Path, place: str, excluded: tuple[str, ...] = BUILD_FILES) -> Iterator[tuple[str, Path]]:
    """The files under `root`, each after its name in the package."""
    for path in sorted(root.iterdir()):
        if any(fnmatch(path.name, pattern) for pattern in excluded):
            continue
        if path.is_dir():
            yield from _tree(path, f"{place}{path.name}/", excluded)
        elif path.is_file():
            yield place + path.name, path


def _own_files() -> Iterator[tuple[str, Path]]:
    for package in ("dbd", "tptp_grammar"):
        spec = find_spec(package)
        if spec is None or spec.origin is None:
            raise BuildError(f"{sys.executable} cannot import {package}; install dbd first")
        root = Path(spec.origin).parent
        for source in root.rglob("*.pyx"):
            if not any(source.parent.glob(f"{source.stem}.*.so")):
                raise BuildError(f"{source} has not been compiled; install dbd first")
        yield from _tree(root, f"{PYTHON_FOLDER}/{package}/")


def _dependencies() -> list[metadata.Distribution]:
    """The distributions that dbd needs to run, directly or not."""
    settings = configparser.ConfigParser()
    settings.read(PROJECT / "setup.cfg")
    wanted = settings["options"]["install_requires"].strip().splitlines()
    found: dict[str, metadata.Distribution] = {}
    while wanted:
        requirement, _, condition = wanted.pop().partition(";")
        name = re.split(r"[^\w.-]", requirement)[0]
        if name in found or "extra" in condition:
            continue
        try:
            found[name] = metadata.distribution(name)
        except metadata.PackageNotFoundError:
            if condition:  # it is for another platform
                continue
            raise BuildError(f"dbd needs {name}, which is not installed") from None
        wanted += found[name].requires or []
    return list(found.values())


def _dependency_files() -> Iterator[tuple[str, Path]]:
    for distribution in _dependencies():
        if not distribution.files:
            raise BuildError(f"{distribution.name} does not list its files; install it with pip")
        for file in distribution.files:
            if ".." not in file.parts and "__pycache__" not in file.parts:
                yield f"{PYTHON_FOLDER}/{file}", Path(file.locate())


def _shared_libraries(binaries: list[Path]) -> Iterator[tuple[str, Path]]:
    listing = subprocess.run(["ldd", *binaries], capture_output=True, text=True, check=False).stdout
    if missing := re.search(r"(\S+) => not found", listing):
        raise BuildError(f"cannot find the shared library {missing[1]}")
    loader = re.search(r"^\t(?:/\S+ => )?(/.*/ld-[^/]+) \(0x", listing, re.MULTILINE)
    if loader is None:
        raise BuildError("ldd names no dynamic loader; the package needs a dynamically linked Python on Linux")
    yield "runtime/lib/loader", Path(loader[1])
    for name, path in re.findall(r"^\t([^/\s]+) => (/.*) \(0x", listing, re.MULTILINE):
        yield f"runtime/lib/{name}", Path(path)


def _contents() -> dict[str, Path]:
    interpreter = Path(sys.executable).resolve()
    standard_library = Path(sysconfig.get_path("stdlib"))
    files = {"LICENSE": PROJECT / "LICENSE", "runtime/bin/python": interpreter}
    files.update(_tree(HERE / "package", ""))
    files.update(_own_files())
    files.update(_dependency_files())
    files.update(_tree(standard_library, f"{PYTHON_FOLDER}/", BUILD_FILES + UNUSED_STANDARD_LIBRARY))
    files.update(_shared_libraries([interpreter, *(path for path in files.values() if path.suffix == ".so")]))
    return files


def _bytecode(source: Path) -> bytes:
    """A module that loads without its source. A node cannot cache bytecode, and copying may change files' times."""
    code = SourceFileLoader(source.stem, str(source)).get_code(source.stem)
    return MAGIC_NUMBER + bytes(12) + marshal.dumps(code)


def build(target: Path) -> None:
    files = _contents()
    partial = target.with_name(target.name + ".part")
    try:
        # Level 9 takes many times as long, for an archive that is little smaller.
        with tarfile.open(partial, "w:gz", compresslevel=1) as archive:
            for name, path in files.items():
                is_module = name.endswith(".py")
                data = _bytecode(path) if is_module else path.read_bytes()
                member = tarfile.TarInfo(name + "c" if is_module else name)
                member.size, member.mtime = len(data), int(time.time())
                member.mode = 0o755 if name.startswith(("bin/", "run_")) or os.access(path, os.X_OK) else 0o644
                archive.addfile(member, io.BytesIO(data))
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", type=Path, metavar="OUT.tgz")
    target = parser.parse_args().target
    try:
        build(target)
    except (BuildError, OSError) as error:
        sys.exit(f"build_starexec: {error}")
    print(f"{target}: {target.stat().st_size / 1e6:.0f} MB")
