"""The predicates that a user names outside the problem's text."""

from __future__ import annotations

import re
from collections.abc import Iterable

from dbd.logic.problem import Problem
from dbd.logic.terms import Symbol
from dbd.logic.words import quote, unquote

NAMES_ADVICE = "write constants in double quotes, declare them $distinct, or give --closed-domain"


def spelling_of(name: str) -> str:
    """The TPTP word for a name that was given with or without its single quotes."""
    return quote(unquote(name) if re.fullmatch(r"'.+'", name) else name)


def predicates_named(problem: Problem, name: str) -> list[Symbol]:
    """The problem's predicates called `name`, of any arity unless it is written `name/arity`."""
    return named_among(problem.signature.predicates, name)


def named_among(predicates: Iterable[Symbol], name: str) -> list[Symbol]:
    word, arity = split_arity(name)
    return [p for p in predicates if p.name == word and arity in (None, p.arity)]


def split_arity(name: str) -> tuple[str, int | None]:
    found = re.fullmatch(r"(.+)/([0-9]{1,5})", name)
    return (spelling_of(found[1]), int(found[2])) if found else (spelling_of(name), None)


def suggestion(predicates: Iterable[Symbol], name: str) -> str:
    """The end of a message about an unknown predicate."""
    from difflib import get_close_matches

    close = get_close_matches(name.lower(), [predicate.name for predicate in predicates], 1)
    return f"; did you mean {close[0]}?" if close else ""
