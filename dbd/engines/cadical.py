"""Where the library is that cadical.h loads."""

from __future__ import annotations

import os
from importlib.machinery import PathFinder


def library_path() -> bytes:
    library = PathFinder.find_spec("pysolvers")
    if library is None or library.origin is None:
        raise ImportError("the SAT solver is missing; install python-sat")
    return os.fsencode(library.origin)
