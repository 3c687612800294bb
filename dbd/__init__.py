"""dbd: a TPTP theorem prover that computes what the axioms define completely."""

__version__ = "0.1.0"
__all__ = [
    "AccessKnowledgeBase",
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
    from dbd.access.knowledge_base import AccessKnowledgeBase
    from dbd.api.proving import prove
    from dbd.api.results import Result, UndecidedError
    from dbd.api.theory import Theory
    from dbd.deadline import OutOfTimeError
    from dbd.proper.knowledge_base import ProperKnowledgeBase
    from dbd.tptp.errors import ProblemError

_HOMES = {
    "AccessKnowledgeBase": "dbd.access.knowledge_base",
    "OutOfTimeError": "dbd.deadline",
    "ProblemError": "dbd.tptp.errors",
    "ProperKnowledgeBase": "dbd.proper.knowledge_base",
    "Result": "dbd.api.results",
    "Theory": "dbd.api.theory",
    "UndecidedError": "dbd.api.results",
    "prove": "dbd.api.proving",
}


def __getattr__(name: str) -> object:
    """Import each public name when it is first used."""
    if name not in _HOMES:
        raise AttributeError(f"module 'dbd' has no attribute {name!r}")
    from importlib import import_module

    try:
        value = globals()[name] = getattr(import_module(_HOMES[name]), name)
    except ModuleNotFoundError as error:
        if not (error.name or "").startswith("dbd."):
            raise
        advice = "leave that folder, start Python with -P, or build in place with `pip install -e .`"
        raise ImportError(f"the dbd in {__path__[0]} is not compiled: {advice}") from None
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
