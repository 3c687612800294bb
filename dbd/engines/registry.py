"""The engines by name. Each is imported when it is first wanted."""

from __future__ import annotations

from importlib import import_module

from dbd.logic.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from dbd.engines.protocol import Engine

ENGINES = {
    "datalog": ("evaluation.engine", "Evaluation"),
    "ctr": ("saturation.engine", "Saturation"),
    "sat": ("grounding.engine", "Grounding"),
    "models": ("saturation.models", "Models"),
    "finite": ("grounding.finite", "FiniteModels"),
    "chase": ("grounding.chase.engine", "Chasing"),
    "completion": ("grounding.completion.engine", "TheoryCompletion"),
    "proper": ("evaluation.proper.engine", "ProperEvaluation"),
    "local": ("local.engine", "LocalInference"),
    "access": ("access.engine", "AccessLimited"),
    "linear": ("grounding.linear.engine", "LinearSearch"),
    "instances": ("instances.engine", "Instantiation"),
}


def engine_named(name: str) -> type[Engine]:
    module, attribute = ENGINES[name]
    kind: type[Engine] = getattr(import_module(f"dbd.engines.{module}"), attribute)
    return kind
