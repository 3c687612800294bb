"""Libraries that only some formats need."""

from __future__ import annotations

from importlib import import_module

from dbd.logic.hints import Any

EXTRAS = {"python_calamine": "excel", "xlsxwriter": "excel", "pyarrow": "arrow", "pandas": "pandas", "polars": "polars"}


def library(name: str, purpose: str) -> Any:
    """Raises ImportError with the command that installs it."""
    try:
        return import_module(name)
    except ImportError:
        package = name.partition(".")[0]
        command = f"pip install {package.replace('_', '-')}"
        raise ImportError(
            f"{purpose} needs {package}; run `{command}`, or install dbd with the extra [{EXTRAS[package]}]"
        ) from None
