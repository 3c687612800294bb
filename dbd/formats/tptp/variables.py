"""Legal names for the variables that the prover made up."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from dbd.logic.formulas import Distinct, Exists, Forall, Formula
from dbd.logic.normal_forms import spelled_out
from dbd.logic.terms import Variable, variable_name
from dbd.logic.traversal import LEAVES, children, fresh_variable, substitute, with_children

_VARIABLE = re.compile(r"[A-Z][A-Za-z0-9_]*")


def _bound_variables(formula: Formula) -> Iterator[Variable]:
    pending = [formula]
    while pending:
        formula = pending.pop()
        if isinstance(formula, (Forall, Exists)):
            yield from formula.variables
        pending += children(formula)


def legal_spellings(sentences: Iterable[Formula]) -> dict[Variable, Variable]:
    """New names for the variables that TPTP would not accept, such as the prover's own with a prime."""
    variables = {variable: None for sentence in sentences for variable in _bound_variables(sentence)}
    taken, spellings = {variable_name(variable) for variable in variables}, {}
    owners: dict[str, Variable] = {}
    for variable in variables:
        name, colon, sort = variable.partition(":")
        if not _VARIABLE.fullmatch(name):
            stem = re.sub(r"\W", "_", name)
            owners.setdefault(name, fresh_variable(stem if _VARIABLE.fullmatch(stem) else "V", taken))
            taken.add(owners[name])
            spellings[variable] = owners[name] + colon + sort
    return spellings


def respelled(formula: Formula, spellings: dict[Variable, Variable]) -> Formula:
    if not spellings:
        return formula
    if isinstance(formula, LEAVES):
        leaf = substitute(formula, spellings)
        is_illegal = isinstance(formula, Distinct) and leaf != formula  # `$distinct` is for constants only
        return spelled_out(leaf) if is_illegal and isinstance(leaf, Distinct) else leaf
    if isinstance(formula, (Forall, Exists)):
        variables = tuple([spellings.get(variable, variable) for variable in formula.variables])
        return type(formula)(variables, respelled(formula.body, spellings))
    return with_children(formula, [respelled(part, spellings) for part in children(formula)])
