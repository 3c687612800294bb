"""What the writer needs for TFF: declarations, domains, and the terms that hold formulas."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Mapping

from dbd.analysis.sorts.sorting import SORT
from dbd.formats.tptp.syntax import TRUTH_VALUES
from dbd.formats.tptp.writer import Verbatim, format_formula, format_term
from dbd.logic._names import Names
from dbd.logic.compounds import Compound, Conditional, instance_of
from dbd.logic.formulas import TRUE, Distinct, Exists, Forall, Formula, OneOf, conjoin
from dbd.logic.hints import Any
from dbd.logic.problem import Declaration
from dbd.logic.terms import Application, Constant, Term, split, typed_variable
from dbd.logic.traversal import replace_terms
from dbd.logic.words import quote, unquote


def declaration_lines(declarations: Iterable[Declaration], taken: set[str]) -> Iterator[str]:
    """Sorts come first. Their names join those that are `taken`."""
    for name, arguments, result in sorted(dict.fromkeys(d[:3] for d in declarations), key=lambda d: d[2] != SORT):
        label = unquote(name).strip('"') + "_type"
        while quote(label) in taken:
            label += "_"
        taken.add(quote(label))
        sorts = ["$o" if sort == TRUTH_VALUES else sort for sort in arguments]
        domain = [f"({' * '.join(sorts)})"] if len(sorts) > 1 else sorts
        yield f"tff({quote(label)},type,{name}: {' > '.join([*domain, result])})."


def domain_formula(sort: str, elements: list[Constant], names: Names) -> Formula:
    """These are all the elements of the sort, and they differ."""
    variables = (typed_variable("X", sort),)
    are_objects = len(elements) < 2 or all(map(names.is_distinct_object, elements))
    return conjoin(
        [Forall(variables, OneOf(variables, array("i", elements))), TRUE if are_objects else Distinct(tuple(elements))]
    )


def with_compounds_written(formula: Formula, compounds: Mapping[Any, Compound], names: Names) -> Formula:
    """Only for the writer: the text of each such term stands where a variable could."""

    def written(term: Term) -> Term:
        if isinstance(term, str):
            return term
        head, arguments = split(term)
        if head not in compounds:
            if not isinstance(term, Application):
                return term
            return (
                Application(term.function, tuple(map(written, arguments)))
                if arguments
                else Verbatim(term.function.name)
            )
        compound = instance_of(compounds[head], arguments)
        if isinstance(compound, Conditional):
            sides = [format_term(written(side), names) for side in (compound.then, compound.otherwise)]
            return Verbatim(f"$ite({text(compound.condition)},{','.join(sides)})")
        return Verbatim(f"{compound.kind}({text(Exists(compound.variables, compound.body))})")

    def text(part: Formula) -> str:
        return format_formula(replace_terms(part, written), names)

    return replace_terms(formula, written)
