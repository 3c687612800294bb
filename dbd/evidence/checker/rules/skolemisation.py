"""Skolemisation steps.

If the arguments of a new symbol s include the free variables of `?[X]: F`, any structure can interpret s so that
`?[X]: F` and `F[s(..)/X]` agree everywhere. So one may stand for the other at any place, of either polarity; and
dually for `![X]: F`, where s picks a counterexample.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from types import MappingProxyType

from dbd.analysis.sorts.sorting import Sorts, fits
from dbd.evidence.checker.results import RejectedError
from dbd.evidence.checker.sources import Source
from dbd.formats.tptp.syntax import FormulaData, GeneralFunction, GeneralTerm
from dbd.logic._names import Names
from dbd.logic.formulas import And, Exists, Forall, Formula, Or
from dbd.logic.terms import Application, Symbol, Term, Variable, split, substitute_terms, variable_name, variable_sort
from dbd.logic.traversal import children, free_variables, substitute, with_children


def declared_witness(source: Source, names: Names) -> tuple[Variable, Term] | None:
    """The variable and the Skolem term, if the step declares exactly one."""
    found = [detail for detail in source.details if detail.name in ("skolemize", "bind")]
    match found:
        case [GeneralFunction(_, [str(variable), term])]:
            return variable, _skolem_term(term, names)
    return None


def _skolem_term(term: GeneralTerm, names: Names) -> Term:
    match term:
        case str(name) if not name[0].isupper() and not names.is_distinct_object(names.intern(name)):
            return names.intern(name)
        case GeneralFunction(name, arguments) if name != ":" and all(
            isinstance(a, str) and a[0].isupper() for a in arguments
        ):
            return Application(Symbol(name, len(arguments)), tuple(map(str, arguments)))
        case FormulaData("fot", Application(_, arguments) as value) if all(isinstance(a, str) for a in arguments):
            return value
        case FormulaData("fot", int(constant)):
            return _skolem_term(names.spelling(constant), names)
    raise RejectedError("its Skolem term is not a new symbol applied to variables")


def skolemised(
    formula: Formula,
    name: str,
    term: Term,
    sorts: Sorts,
    scope: Mapping[str, Variable] = MappingProxyType({}),
    is_existential: bool = False,
) -> Iterator[Formula]:
    """The formula with the term for one quantified variable, in each way that is sound. Names here have no sorts.

    If it `is_existential`, only in the ways that entail the formula.
    """
    if is_existential and not isinstance(formula, (And, Or, Forall, Exists)):
        return
    if isinstance(formula, (Forall, Exists)):
        own = {variable_name(variable): variable for variable in formula.variables}
        names = list(map(str, split(term)[1])) if not isinstance(term, str) else []
        if (
            name in own
            and not (is_existential and isinstance(formula, Forall))
            and all(each in scope and each not in own for each in names)
        ):
            (value,), arguments = substitute_terms((term,), scope), [scope[each] for each in names]
            due = sorts.arguments(value.function) if isinstance(value, Application) else ()
            is_typed = all(
                map(fits, (*map(variable_sort, arguments), sorts.of(value)), (*due, variable_sort(own[name])))
            )
            if is_typed and set(arguments).issuperset(free_variables(formula)):
                others = tuple([other for other in formula.variables if other != own[name]])
                body = substitute(formula.body, {own[name]: value})
                yield type(formula)(others, body) if others else body
        scope = {**scope, **own}
    parts = children(formula)
    for place, part in enumerate(parts):
        for changed in skolemised(part, name, term, sorts, scope, is_existential):
            yield with_children(formula, (*parts[:place], changed, *parts[place + 1 :]))
