"""Command-line options: each is declared once, in a table that feeds the parser and the help.

A table maps an option's flags, or the name of an operand, to settings with the names that argparse gives them:
`help`, `metavar`, `type`, `choices`, `default`, `dest`, `required`, and the actions "store_true", "append" and
"version". argparse itself is slow to import and to set up.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from types import SimpleNamespace

from dbd.logic.hints import Any, NoReturn, TypeAlias

Options: TypeAlias = SimpleNamespace
Settings: TypeAlias = dict[str, Any]
Table: TypeAlias = dict[tuple[str, ...], Settings]


class UsageError(ValueError):
    pass


def positive_number(text: str) -> float:
    try:
        if 0 < float(text) < float("inf"):
            return float(text)
    except ValueError:
        pass
    raise UsageError(f"expected a positive number, not {text!r}")


def whole_number(text: str, least: int = 0) -> int:
    if text.isdecimal() and int(text) >= least:
        return int(text)
    raise UsageError(f"expected a whole number, {least} or more, not {text!r}")


def positive_integer(text: str) -> int:
    return whole_number(text, 1)


def parse_options(arguments: list[str], table: Table, program: str = "dbd", about: str = "") -> Options:
    """The value of every option of the table. Raises UsageError; `--help` and `--version` print and exit."""
    values = {_name(flags, settings): _default(settings) for flags, settings in table.items()}
    given: set[tuple[str, ...]] = set()
    for flags, text in _occurrences(arguments, table):
        if not flags:
            _finish(_help(table, program, about))
        settings = table[flags]
        name, action = _name(flags, settings), settings.get("action")
        if action == "version":
            _finish(settings["version"])
        value = True if text is None else _value(flags, settings, text)
        values[name] = [*(values[name] or ()), value] if action == "append" else value
        given.add(flags)
    if missing := [_synopsis(f, s) for f, s in table.items() if f not in given and _is_required(f, s)]:
        raise UsageError(f"missing {' and '.join(missing)}")
    return Options(**values)


def _occurrences(arguments: list[str], table: Table) -> Iterator[tuple[tuple[str, ...], str | None]]:
    """The key of each option as it occurs, with the text of its value. The key of `--help` is empty."""
    keys = {flag: flags for flags in table for flag in flags if not _is_operand(flags)}
    operands, pending, has_options = filter(_is_operand, table), iter(arguments), True
    for argument in pending:
        if has_options and argument == "--":
            has_options = False
        elif not has_options or argument == "-" or not argument.startswith("-"):
            if not (operand := next(operands, None)):
                raise UsageError(f"unexpected argument {argument!r}")
            yield operand, argument
        elif argument in ("-h", "--help"):
            yield (), None
        else:
            flag, text = _split(argument)
            if flag not in keys:
                raise UsageError(f"unknown option {flag}")
            if not _takes_value(table[keys[flag]]):
                if text is not None:
                    raise UsageError(f"{flag} takes no value")
            elif text is None and (text := next(pending, None)) is None:
                raise UsageError(f"{flag} needs a value")
            yield keys[flag], text


def _split(argument: str) -> tuple[str, str | None]:
    """The flag and the value of `--flag=value` or `-fvalue`."""
    if not argument.startswith("--"):
        return argument[:2], argument[2:].removeprefix("=") or None
    flag, equals, text = argument.partition("=")
    return flag, text if equals else None


def _value(flags: tuple[str, ...], settings: Settings, text: str) -> object:
    if "choices" in settings and text not in settings["choices"]:
        raise UsageError(f"{flags[-1]}: expected one of {', '.join(settings['choices'])}, not {text!r}")
    try:
        return settings.get("type", str)(text)
    except ValueError as error:
        raise UsageError(f"{flags[-1]}: {error}") from None


def _name(flags: tuple[str, ...], settings: Settings) -> str:
    return str(settings.get("dest", flags[-1].lstrip("-").replace("-", "_")))


def _default(settings: Settings) -> Any:
    return settings.get("default", False if settings.get("action") == "store_true" else None)


def _is_operand(flags: tuple[str, ...]) -> bool:
    return not flags[0].startswith("-")


def _is_required(flags: tuple[str, ...], settings: Settings) -> bool:
    return bool(settings.get("required", _is_operand(flags)))


def _takes_value(settings: Settings) -> bool:
    return settings.get("action") not in ("store_true", "version")


def _synopsis(flags: tuple[str, ...], settings: Settings) -> str:
    value = str(settings.get("metavar", _name(flags, settings).upper())) if _takes_value(settings) else ""
    return value if _is_operand(flags) else f"{', '.join(flags)} {value}".rstrip()


def _help(table: Table, program: str, about: str) -> str:
    required = " ".join(_synopsis(f, s) for f, s in table.items() if _is_required(f, s))
    lines = [f"usage: {program} [options] {required}", "", about, ""]
    for flags, settings in (table | {("-h", "--help"): {"action": "store_true", "help": "print this help"}}).items():
        choices = f": {', '.join(settings['choices'])}" if "choices" in settings else ""
        lines.append(f"  {_synopsis(flags, settings):26}  {settings['help']}{choices}")
    return "\n".join(lines)


def _finish(text: str) -> NoReturn:
    print(text)
    sys.exit(0)
