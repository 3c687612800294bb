"""The module paths that a released manual names, and where each leads. An import of one gives the module itself."""

from __future__ import annotations

import sys
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

_GROUNDING = {
    "translation": ["existence", "flattening", "functions", "merging", "witnesses"],
    "narrowing": ["closures", "demand", "exclusion", "sorts", "splitting", "tabling"],
    "clauses": ["bounds", "instantiation", "options"],
    "solving": ["cases", "symmetry"],
    "evidence": ["refutation"],
}
MOVED = {
    "access": "engines.access",
    "answers": "pipeline.answers",
    "api": "front.api",
    "bench": "front.bench",
    "certify": "evidence.certify",
    "checker": "evidence.checker",
    "clausify": "analysis.clausify",
    "cli": "front.cli",
    "cli.solving": "pipeline.stages",
    "cli.supervisor": "pipeline.supervisor",
    "completion": "engines.grounding.completion",
    "data": "formats.tables",
    "data.closed_domain": "analysis.assumptions.closed_domain",
    "data.completion": "analysis.assumptions.completion",
    "data.tables": "formats.tables.loading",
    "deadline": "logic.deadline",
    "definitions": "analysis.definitions",
    "domain": "analysis.domain",
    "evaluation": "engines.evaluation",
    "explain": "evidence.explain",
    "export": "formats.export",
    "grounding": "engines.grounding",
    "grounding.replay": "engines.grounding.evidence.lrat",
    "grounding.sat": "engines.grounding.solving.solvers",
    **{f"grounding.{name}": f"engines.grounding.{job}.{name}" for job, names in _GROUNDING.items() for name in names},
    "local": "engines.local",
    "proper": "engines.evaluation.proper",
    "prover": "pipeline",
    "prover.engines": "engines.registry",
    "saturation": "engines.saturation",
    "task": "analysis.task",
    "tptp": "formats.tptp",
    "tptp.errors": "logic.errors",
}
"""Both sides are under `dbd`. A module that is not listed moved with its package."""


def spec_for(name: str) -> ModuleSpec | None:
    """How to import a released path under `dbd`; None if it is not one."""
    old, rest = name.removeprefix("dbd."), ""
    while old and old not in MOVED:
        old, _, last = old.rpartition(".")
        rest = f".{last}{rest}"
    home = find_spec(f"dbd.{MOVED[old]}{rest}") if old else None
    if home is None:
        return None
    return ModuleSpec(name, _Forwarder(home.name), is_package=home.submodule_search_locations is not None)


class _Forwarder(Loader):
    def __init__(self, home: str) -> None:
        self._home = home

    def exec_module(self, module: ModuleType) -> None:
        home = import_module(self._home)
        if hasattr(module, "__path__"):
            # A package stays a shell with an empty path, or Python would load its modules again under the old names.
            vars(module).update({name: value for name, value in vars(home).items() if _is_own(name, value)})
        else:
            sys.modules[module.__name__] = home


def _is_own(name: str, value: object) -> bool:
    return not name.startswith("_") and not isinstance(value, ModuleType)
