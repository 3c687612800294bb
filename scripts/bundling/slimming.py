"""Rewrites a module so that it does the same and loads sooner."""

from __future__ import annotations

import ast
from collections import Counter
from collections.abc import Container, Iterator

STANDINS = "dbd.front.cli.standins"
LIGHTER_HOMES = {
    "contextlib": dict.fromkeys(["contextmanager", "nullcontext", "suppress"], STANDINS),
    "dbd.logic.hints": {"NamedTuple": STANDINS},
    "enum": dict.fromkeys(["Enum", "IntEnum"], STANDINS),
    "functools": {"cache": STANDINS, "partial": "_functools", "reduce": "_functools"},
    "importlib": {"import_module": STANDINS},
    "importlib.machinery": {"PathFinder": "_frozen_importlib_external"},
    "types": dict.fromkeys(["MappingProxyType", "SimpleNamespace"], STANDINS),
}
"""For a module, the names that can be had from a lighter one."""


def slimmed(tree: ast.Module, bundled: Container[str], exported: Container[str]) -> ast.Module:
    """`exported` are the names that other modules take from this one."""
    imports = [node for node in tree.body if isinstance(node, ast.ImportFrom)]
    has_records = any(node.module == "dbd.logic.hints" and "NamedTuple" in _bound(node) for node in imports)
    _Stripper(has_records, bundled).visit(tree)
    uses = Counter(node.id for node in ast.walk(tree) if isinstance(node, ast.Name))
    calls = Counter(n.func.id for n in ast.walk(tree) if isinstance(n, ast.Call) and isinstance(n.func, ast.Name))

    def rewritten(node: ast.stmt) -> Iterator[ast.stmt]:
        if not isinstance(node, ast.ImportFrom) or node.module is None:
            yield node
            return
        homes: dict[str, list[ast.alias]] = {}
        for alias, name in zip(node.names, _bound(node), strict=True):
            if uses[name] or name in exported:
                homes.setdefault(LIGHTER_HOMES.get(node.module, {}).get(alias.name, node.module), []).append(alias)
        for home, aliases in homes.items():
            statement = ast.ImportFrom(home, aliases, 0)
            names = _bound(statement)
            is_only_called = all(uses[name] == calls[name] and name not in exported for name in names)
            if is_only_called and home in bundled and home != STANDINS:
                for alias, name in zip(aliases, names, strict=True):
                    yield _parsed(f"{name} = __defer__(globals(), {home!r}, {alias.name!r}, {name!r})", node)
            else:
                yield ast.copy_location(statement, node)

    tree.body = [new for node in tree.body for new in rewritten(node)]
    if has_records:
        tree.body.insert(0, ast.parse("_new_tuple = tuple.__new__").body[0])
    _lighten_signal(tree)
    return ast.fix_missing_locations(tree)


def _bound(node: ast.ImportFrom) -> list[str]:
    return [alias.asname or alias.name for alias in node.names]


def _parsed(text: str, place: ast.stmt) -> ast.stmt:
    statement = ast.parse(text).body[0]
    for node in ast.walk(statement):
        ast.copy_location(node, place)
    return statement


def _lighten_signal(tree: ast.Module) -> None:
    """`signal` wraps the numbers of `_signal` in enumerations, and a module that needs none of these gets the core."""
    core = __import__("_signal")
    used = {n.attr for n in ast.walk(tree) if isinstance(n, ast.Attribute) and getattr(n.value, "id", "") == "signal"}
    for node in tree.body:
        if isinstance(node, ast.Import) and ast.unparse(node) == "import signal" and used <= set(dir(core)):
            node.names = [ast.alias("_signal", "signal")]


class _Stripper(ast.NodeTransformer):
    """Takes out what only readers and type checkers need, and lets the bundle load what a function imports."""

    def __init__(self, has_records: bool, bundled: Container[str]) -> None:
        self._has_records = has_records
        self._bundled = bundled

    def visit_Expr(self, node: ast.Expr) -> ast.AST:
        return ast.copy_location(ast.Pass(), node) if isinstance(node.value, ast.Constant) else self.generic_visit(node)

    def visit_If(self, node: ast.If) -> ast.AST | list[ast.stmt]:
        self.generic_visit(node)
        return (node.orelse or [ast.Pass()]) if ast.unparse(node.test) == "TYPE_CHECKING" else node

    def visit_ImportFrom(self, node: ast.ImportFrom) -> list[ast.stmt]:
        is_late = node.col_offset > 0 and node.module is not None and node.module in self._bundled
        return [_parsed(f"__load__({node.module!r})", node), node] if is_late else [node]

    def visit_arg(self, node: ast.arg) -> ast.arg:
        node.annotation = None
        return node

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.returns = None
        return self.generic_visit(node)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.stmt:
        plain = ast.Assign([node.target], self.visit(node.value)) if node.value else ast.Pass()
        return ast.copy_location(plain, node)

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        fields = [each for each in node.body if isinstance(each, ast.AnnAssign)]
        bases = [ast.unparse(base) for base in node.bases]
        if self._has_records and bases == ["NamedTuple"]:
            node.body = [*(each for each in node.body if each not in fields), *_record_members(fields, node)]
        elif node.decorator_list or {"NamedTuple", "TypedDict"} & set(bases):  # these read the annotations
            for field in fields:
                field.annotation = ast.Constant(ast.unparse(field.annotation))
            node.body = [each if each in fields else self.visit(each) for each in node.body]
            return node
        return self.generic_visit(node)


def _record_members(fields: list[ast.AnnAssign], place: ast.stmt) -> list[ast.stmt]:
    names = [ast.unparse(field.target) for field in fields]
    defaults = [f"={ast.unparse(field.value)}" if field.value else "" for field in fields]
    parameters, values = ", ".join(map(str.__add__, names, defaults)), "".join(f"{name}, " for name in names)
    new = f"def __new__(_cls, {parameters}): return _new_tuple(_cls, ({values}))"
    return [_parsed("__slots__ = ()", place), _parsed(new, place)]
