"""Z3, spoken to in SMT-LIB through its C library alone. Its Python package takes longer to load than most calls."""

from __future__ import annotations

import ctypes
import os
import sys
from functools import cache
from importlib.machinery import PathFinder


@cache
def _library() -> ctypes.CDLL:
    package = PathFinder.find_spec("z3")
    name = "libz3.dylib" if sys.platform == "darwin" else "libz3.so"  # some releases ship both
    path = os.path.join(os.path.dirname(package.origin), "lib", name) if package and package.origin else ""
    if not os.path.exists(path):
        raise ImportError("the arithmetic solver is missing; install z3-solver")
    library, pointer = ctypes.CDLL(path), ctypes.c_void_p
    library.Z3_mk_config.restype = library.Z3_mk_context.restype = pointer
    library.Z3_mk_context.argtypes = library.Z3_del_context.argtypes = library.Z3_del_config.argtypes = [pointer]
    library.Z3_set_error_handler.argtypes = [pointer, pointer]
    library.Z3_eval_smtlib2_string.argtypes = [pointer, ctypes.c_char_p]
    library.Z3_eval_smtlib2_string.restype = ctypes.c_char_p
    return library


class Context:
    def __init__(self) -> None:
        self._library = library = _library()
        self._context = library.Z3_mk_context(configuration := library.Z3_mk_config())
        library.Z3_del_config(configuration)
        library.Z3_set_error_handler(self._context, None)

    def __del__(self) -> None:
        if hasattr(self, "_context"):
            self._library.Z3_del_context(self._context)

    def answer(self, commands: str) -> str:
        """What Z3 prints, errors included."""
        text: str = self._library.Z3_eval_smtlib2_string(self._context, commands.encode()).decode()
        return text
