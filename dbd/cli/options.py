"""The options of the proving command, each declared once."""

from __future__ import annotations

import argparse
from typing import Any, NoReturn

from dbd import __version__
from dbd.cli import COMMANDS
from dbd.prover.engines import ENGINES


class UsageError(Exception):
    pass


def positive_number(text: str) -> float:
    try:
        if 0 < float(text) < float("inf"):
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a positive number, not {text!r}")


def whole_number(text: str, least: int = 0) -> int:
    if text.isdecimal() and int(text) >= least:
        return int(text)
    raise argparse.ArgumentTypeError(f"expected a whole number, {least} or more, not {text!r}")


def positive_integer(text: str) -> int:
    return whole_number(text, 1)


OPTIONS: dict[tuple[str, ...], dict[str, Any]] = {
    ("file",): {"metavar": "FILE", "help": "a TPTP problem, or - for standard input"},
    ("-t", "--time-limit"): {"type": positive_number, "metavar": "SECONDS", "help": "limit on wall-clock time"},
    ("--cpu-limit",): {"type": positive_number, "metavar": "SECONDS", "help": "limit on CPU time, of all processes"},
    ("-m", "--memory-limit"): {"type": positive_number, "metavar": "MIB", "help": "limit on memory, of all processes"},
    ("--closed-domain",): {"action": "store_true", "help": "assume that the constants are distinct and all there is"},
    ("--engine",): {"choices": list(ENGINES), "help": "use only this engine"},
    ("--cores",): {
        "type": positive_integer,
        "metavar": "N",
        "help": "engines to run side by side (default: all cores)",
    },
    ("--depth",): {"type": whole_number, "metavar": "N", "help": "most nested assumptions for the access engine"},
    ("--proof",): {"action": "store_true", "help": "print a proof or a model with the verdict"},
    ("--stats",): {"action": "store_true", "help": "say which engine answered, why it was picked, and what it did"},
    ("--version",): {"action": "version", "version": f"dbd {__version__}"},
}


class _Formatter(argparse.RawDescriptionHelpFormatter):
    def __init__(self, prog: str) -> None:
        super().__init__(prog, max_help_position=32, width=110)  # asking the terminal would import shutil: 5 ms


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(message)


def parse_options(arguments: list[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="dbd",
        description="Decide a TPTP problem and print its SZS status.",
        epilog="".join(f"dbd {command} ...: {summary}\n" for command, summary in COMMANDS.items()),
        formatter_class=_Formatter,
        allow_abbrev=False,
    )
    for flags, settings in OPTIONS.items():
        parser.add_argument(*flags, **settings)
    return parser.parse_args(arguments)
