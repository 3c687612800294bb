"""Loads dbd's modules from the one file of bytecode that a wheel has. docs/internals/start-up.md says why and how.

This module is loaded the slow way, so it imports only what a bare interpreter has already.
"""

import _imp
import marshal
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec
    from types import ModuleType
    from typing import Any
else:
    from _frozen_importlib import ModuleSpec

    ModuleType = type(sys)

FILE_NAME = f"modules.{sys.implementation.cache_tag}.bundle"
HEADER = 4  # bytes that give the length of the index
ROOT = __file__.rsplit(os.sep, 3)[0]


class Bundle:
    """A finder and loader for one thread.

    The index gives for each module its file below dbd's folder, where its code lies in the bundle unless it is
    compiled, and the modules that it needs at once. Those are loaded first, without the import system's locks and
    searches.
    """

    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor
        size = int.from_bytes(os.pread(descriptor, HEADER, 0))
        self._index: dict[str, bytes] = marshal.loads(os.pread(descriptor, size, HEADER))
        self._start = HEADER + size

    def find_spec(self, name: str, path: object = None, target: object = None) -> "ModuleSpec | None":
        return self._spec(name) if name in self._index else None

    def _spec(self, name: str) -> ModuleSpec:
        file, offset, size, needs = marshal.loads(self._index[name])
        spec = ModuleSpec(name, self, origin=ROOT + file, loader_state=(offset, size, needs))  # type: ignore[arg-type]
        if file.endswith("__init__.py"):
            spec.submodule_search_locations = [ROOT + file.rpartition("/")[0]]
        return spec

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        module: ModuleType = ModuleType(spec.name) if spec.loader_state[1] else _imp.create_dynamic(spec)
        module.__spec__, module.__file__ = spec, spec.origin
        if spec.submodule_search_locations:
            module.__path__ = spec.submodule_search_locations
        return module

    def exec_module(self, module: "Any") -> None:
        offset, size, needs = module.__spec__.loader_state
        for name in needs:
            if name not in sys.modules:
                self.load(name)
        if size:
            module.__defer__, module.__load__ = self._defer, self.load
            exec(marshal.loads(os.pread(self._descriptor, size, self._start + offset)), vars(module))
        else:
            _imp.exec_dynamic(module)

    def load(self, name: str) -> ModuleType:
        if module := sys.modules.get(name):
            return module
        package, _, last = name.rpartition(".")
        parent = self.load(package)
        module = sys.modules[name] = self.create_module(self._spec(name))
        try:
            self.exec_module(module)
        except BaseException:
            sys.modules.pop(name, None)
            raise
        setattr(parent, last, module)
        return module

    def _defer(self, members: "dict[str, Any]", home: str, name: str, alias: str) -> object:
        """In place of a function or class that is only ever called: its module is loaded at the first call."""
        if home in sys.modules:
            return getattr(sys.modules[home], name)

        def first_call(*arguments: object, **keywords: object) -> object:
            members[alias] = getattr(self.load(home), name)
            return members[alias](*arguments, **keywords)

        return first_call


def install() -> None:
    """For a process that is dbd's own. A checkout has no bundle, and goes on with its sources."""
    try:
        descriptor = os.open(f"{ROOT}{os.sep}{FILE_NAME}", os.O_RDONLY)
    except OSError:
        return
    if descriptor > 2:
        sys.meta_path.insert(0, Bundle(descriptor))
        sys.setdlopenflags(os.RTLD_LAZY)  # most of a library's functions are never called
    else:  # a standard stream was closed, and the bundle must not be taken for it
        os.close(descriptor)
