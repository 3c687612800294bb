"""The command line."""

import gc
import sys

from dbd.front.cli.bundle import install

COMMANDS = {
    "check": "verify a proof or a model",
    "explain": "say what was found about a problem, and why the answer is what it is",
    "lint": "print the warnings about a problem, without solving it",
    "export": "write the complete part and the query for another engine",
    "bench": "run provers over many problems, and compare them",
}
"""Each is a module of this package with `main(arguments) -> int`, imported only when it is run."""


def main(arguments: list[str] | None = None) -> int:
    """Without `arguments`, the process is taken to be dbd's own."""
    is_own, arguments = arguments is None, sys.argv[1:] if arguments is None else arguments
    if arguments and arguments[0] in COMMANDS:
        command, arguments = arguments[0], arguments[1:]
    else:
        command = "prove"
        gc.disable()  # imports make no garbage, and the worker collects at its own pace
    if is_own and command != "bench":
        install()
    code: int = __import__(f"dbd.front.cli.{command}", fromlist=["main"]).main(arguments)
    return code
