"""The provers that are known by name, and command templates for any other."""

from __future__ import annotations

import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace

from dbd.front.bench.errors import BenchError
from dbd.front.bench.warm import WARM

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._+-]*")
_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_VERSION_NUMBER = re.compile(r"\d+(?:\.\d+)+")


@dataclass(frozen=True)
class Prover:
    name: str
    template: str
    version_template: str | None = None
    reads_status_line: bool = False
    fallback: Prover | None = None  # another way to start it, if this one is not installed
    version: str | None = None  # set by `identify`; empty for a prover that has no way to tell

    @property
    def needs_translation(self) -> bool:
        return "{program}" in self.template


_CLINGO_MODULE = Prover("clingo", "{python} -P -m clingo --quiet=2 {program}", "{python} -P -m clingo --version")
_DBD_VERSION = "{python} -P -m dbd --version"
_E = "--silent --cpu-limit={seconds} {file}"
KNOWN_PROVERS = {
    prover.name: prover
    for prover in (
        Prover("dbd", "{python} -P -m dbd --cores 1 -t {seconds} {file}", _DBD_VERSION),
        Prover("dbd-warm", WARM + " --cores 1 -t {seconds} {file}", _DBD_VERSION),
        Prover("eprover", f"eprover --auto {_E}", "eprover --version"),
        Prover("z3", "z3 -tptp tptp.root={library} -T:{seconds} {file}", "z3 --version", reads_status_line=True),
        Prover("cvc5", "cvc5 --lang=tptp --finite-model-find {file}", "cvc5 --version"),
        Prover("spass", "SPASS -TPTP -PGiven=0 -PProblem=0 -TimeLimit={seconds} {file}", "SPASS"),
        Prover("clingo", "clingo --quiet=2 {program}", "clingo --version", fallback=_CLINGO_MODULE),
        Prover(
            "vampire",
            "vampire --mode portfolio --schedule casc -p off -t {seconds} -m {memory} {file}",
            "vampire --version",
        ),
        Prover("cvc5-saturate", "cvc5 --lang=tptp --full-saturate-quant {file}", "cvc5 --version"),
        Prover("eprover-schedule", f"eprover --auto-schedule {_E}", "eprover --version"),
    )
}


def parse_provers(specifications: list[str]) -> list[Prover]:
    """Each is a known name or NAME=TEMPLATE."""
    provers: dict[str, Prover] = {}
    for prover in map(_parse_prover, specifications):
        if provers.setdefault(prover.name, prover) != prover:
            raise BenchError(f"two different provers are named {prover.name}")
    return list(provers.values())


def _parse_prover(specification: str) -> Prover:
    name, has_template, template = specification.partition("=")
    if not has_template:
        if known := KNOWN_PROVERS.get("eprover" if name.lower() == "e" else name.lower()):
            return known
        raise BenchError(f"unknown prover {name!r}: give one of {', '.join(KNOWN_PROVERS)}, or NAME=COMMAND")
    if not _NAME.fullmatch(name):
        raise BenchError(f"{name!r} cannot name a prover: use letters, digits, and after the first also . _ + -")
    if "{file}" not in template and "{program}" not in template:
        raise BenchError(f"the command of {name} must contain {{file}} or {{program}}")
    try:
        shlex.split(template)
    except ValueError as error:
        raise BenchError(f"the command of {name}: {error}") from None
    return Prover(name, template, _DBD_VERSION if template.split()[0] == WARM else None)


def fill(template: str, values: Mapping[str, object]) -> list[str]:
    """The words of a command. They are split before they are filled, so a value stays within its word."""
    values = {"python": sys.executable, **values}
    program, *arguments = (
        _PLACEHOLDER.sub(lambda match: str(values.get(match[1], match[0])), word) for word in shlex.split(template)
    )
    # pip puts z3 beside Python, which is not on PATH unless the environment was activated.
    found = shutil.which(program) or shutil.which(program, path=os.path.dirname(sys.executable))
    return [os.path.abspath(found) if found else program, *arguments]


def identify(prover: Prover) -> Prover:
    """The prover as it is installed on this machine. Its version stays None if it is not."""
    version = _installed_version(prover)
    return identify(prover.fallback) if version is None and prover.fallback else replace(prover, version=version)


def _installed_version(prover: Prover) -> str | None:
    command = fill(prover.version_template or prover.template, {})
    if not shutil.which(command[0]):
        return None
    if not prover.version_template:
        return ""
    try:
        asked = subprocess.run(command, input="", capture_output=True, errors="replace", timeout=60, check=False)
    except (OSError, subprocess.TimeoutExpired):
        return None
    number = _VERSION_NUMBER.search(asked.stdout)
    return number[0] if number else None if asked.returncode else ""
