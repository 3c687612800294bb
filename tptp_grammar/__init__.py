"""The grammar of the TPTP that dbd reads. It is the specification: tests hold the compiled reader equal to it."""

from __future__ import annotations

from functools import cache

from lark import Lark


@cache
def load_parser() -> Lark:
    """A Lark parser for whole files."""
    return Lark.open_from_package(__name__, "tptp.lark", start="tptp_file", parser="lalr", maybe_placeholders=True)
