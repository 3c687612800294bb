"""dbd: a TPTP theorem prover that computes what the axioms define completely."""

import os
import sys

__version__ = "0.1.0"
__all__ = [
    "AccessKnowledgeBase",
    "Explanation",
    "OutOfTimeError",
    "ProblemError",
    "ProperKnowledgeBase",
    "Result",
    "Theory",
    "UndecidedError",
    "__version__",
    "prove",
]

TYPE_CHECKING = False  # type checkers take this name to be true; importing `typing` for it would slow every start
if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec

    from dbd.engines.access.knowledge_base import AccessKnowledgeBase
    from dbd.engines.evaluation.proper.knowledge_base import ProperKnowledgeBase
    from dbd.evidence.explain.report import Explanation
    from dbd.front.api.proving import prove
    from dbd.front.api.theory import Theory, UndecidedError
    from dbd.logic.deadline import OutOfTimeError
    from dbd.logic.errors import ProblemError
    from dbd.pipeline.result import Result

_HOMES = {
    "AccessKnowledgeBase": "dbd.engines.access.knowledge_base",
    "Explanation": "dbd.evidence.explain.report",
    "OutOfTimeError": "dbd.logic.deadline",
    "ProblemError": "dbd.logic.errors",
    "ProperKnowledgeBase": "dbd.engines.evaluation.proper.knowledge_base",
    "Result": "dbd.pipeline.result",
    "Theory": "dbd.front.api.theory",
    "UndecidedError": "dbd.front.api.theory",
    "prove": "dbd.front.api.proving",
}


def __getattr__(name: str) -> object:
    """Import each public name when it is first used."""
    if name not in _HOMES:
        raise AttributeError(f"module 'dbd' has no attribute {name!r}")
    if not _is_compiled():
        raise ImportError(f"the dbd in {__path__[0]} is not compiled, and none is installed: run `pip install .`")
    from importlib import import_module

    value = globals()[name] = getattr(import_module(_HOMES[name]), name)
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


class _ReleasedPaths:
    """The last finder that Python asks, so only an import of a path that has moved pays for it."""

    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> "ModuleSpec | None":
        if not name.startswith("dbd."):
            return None
        from dbd.forwarding import spec_for

        return spec_for(name)


def _is_compiled() -> bool:
    try:
        return any(name.endswith((".so", ".pyd")) for name in os.listdir(os.path.join(__path__[0], "logic")))
    except OSError:  # not a folder, so not a checkout
        return True


def _give_way_to_installed() -> bool:
    """Python started in a checkout finds these sources first, and `pip install .` compiles none of them in place."""
    from importlib.machinery import PathFinder
    from importlib.util import module_from_spec

    here = os.path.realpath(os.path.dirname(__path__[0]))
    spec = PathFinder.find_spec("dbd", [entry for entry in sys.path if os.path.realpath(entry) != here])
    if spec is None or spec.loader is None or not spec.origin or hasattr(sys.modules["dbd"], "_stands_in"):
        return False
    module = sys.modules["dbd"] = module_from_spec(spec)
    vars(module)["_stands_in"] = True  # so that two checkouts on the path do not give way to each other
    spec.loader.exec_module(module)
    return True


if _is_compiled() or not _give_way_to_installed():
    sys.meta_path.append(_ReleasedPaths())
