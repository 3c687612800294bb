"""Compiles the package's modules into one file."""

from __future__ import annotations

import ast
import marshal
import re
import runpy
from collections import defaultdict
from collections.abc import Iterator
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

from bundling.slimming import slimmed

UNBUNDLED = "dbd.front.api", "dbd.front.bench", "dbd.front.cli.bench", "dbd.forwarding", "dbd.__main__"
"""The commands that use the bundle load none of these."""
LOADED_BEFORE = "dbd", "dbd.front", "dbd.front.cli", "dbd.front.cli.bundle"
_COMPILED_IMPORT = re.compile(r"^\s*from (dbd[\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)
_COMPILED_NEED = re.compile(r"^from (dbd[\w.]+) c?import ", re.MULTILINE)


def write_bundle(package: Path, folder: Path) -> Path:
    """From the sources in `package`, into the folder `dbd` of a build."""
    loader = runpy.run_path(str(package / "front" / "cli" / "bundle.py"))
    files = dict(_modules(package))
    trees = {name: ast.parse(path.read_bytes()) for name, path in files.items() if path.suffix == ".py"}
    exported = _exported(trees, package)
    index, codes, size = {}, [], 0
    for name, path in files.items():
        file, code = f"/{path.relative_to(package)}", b""
        if name in trees:
            tree = _without_columns(slimmed(trees[name], files, exported[name]))
            code = marshal.dumps(compile(tree, f"dbd{file}", "exec", dont_inherit=True, optimize=0))
            homes = list(_imported(tree))
        else:
            file, homes = file.removesuffix(".pyx") + EXTENSION_SUFFIXES[0], _COMPILED_NEED.findall(path.read_text())
        index[name] = marshal.dumps((file, size, len(code), [home for home in dict.fromkeys(homes) if home in files]))
        codes.append(code)
        size += len(code)
    head, target = marshal.dumps(index), folder / str(loader["FILE_NAME"])
    target.write_bytes(b"".join([len(head).to_bytes(loader["HEADER"]), head, *codes]))
    return target


def _without_columns(tree: ast.Module) -> ast.Module:
    """They only serve the marks under a line of a traceback."""
    for node in ast.walk(tree):
        if hasattr(node, "lineno"):
            vars(node).update(end_lineno=node.lineno, col_offset=-1, end_col_offset=-1)
    return tree


def _modules(package: Path) -> Iterator[tuple[str, Path]]:
    for path in sorted([*package.rglob("*.py"), *package.rglob("*.pyx")]):
        parts = "dbd", *path.relative_to(package).with_suffix("").parts
        name = ".".join(parts).removesuffix(".__init__")
        if name not in LOADED_BEFORE and not name.startswith(UNBUNDLED):
            yield name, path


def _imported(tree: ast.Module) -> Iterator[str]:
    for node in tree.body:
        if isinstance(node, ast.ImportFrom) and node.module:
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def _exported(trees: dict[str, ast.Module], package: Path) -> dict[str, set[str]]:
    """For each module, the names that are imported from it."""
    exported: dict[str, set[str]] = defaultdict(set)
    for node in (node for tree in trees.values() for node in ast.walk(tree)):
        if isinstance(node, ast.ImportFrom) and node.module:
            exported[node.module].update(alias.name for alias in node.names)
    for path in [*package.rglob("*.pyx"), *package.rglob("*.pxi")]:
        for home, names in _COMPILED_IMPORT.findall(path.read_text()):
            exported[home].update(re.findall(r"\w+", names))
    return exported
