"""The domains of an interpretation. A sort is listed, or a function makes it a copy of another."""

from __future__ import annotations

from dbd.analysis.sorts.sorting import INDIVIDUAL
from dbd.evidence.checker.language import Language
from dbd.evidence.checker.models.definitions import listed_elements
from dbd.evidence.checker.models.structure import FiniteStructure
from dbd.evidence.checker.results import UncheckedError
from dbd.logic.arithmetic import NUMBERS
from dbd.logic.formulas import Atom, Exists, Forall, Formula
from dbd.logic.terms import EQUALITY, Application, Symbol, Term, variable_sort
from dbd.logic.traversal import Vocabulary, replace_terms


class _Domains(dict[str, list[int]]):
    def __missing__(self, sort: str) -> list[int]:
        raise UncheckedError(f"the interpretation does not list a finite domain{f' for {sort}' * (sort != INDIVIDUAL)}")


def with_domains(parts: list[Formula], language: Language) -> tuple[FiniteStructure, list[Formula]]:
    """A structure that has nothing else yet, and the parts without the functions that copy.

    Untyped formulas that list no domain are taken to be about their distinct objects.
    """
    domains = _Domains(reversed(list(filter(None, map(listed_elements, parts)))))
    if not domains and not language.is_typed:
        vocabulary = Vocabulary(parts)
        constants = dict.fromkeys(
            [*vocabulary.constants, *(cell for table in vocabulary.tables for cell in table.rows)]
        )
        domains[INDIVIDUAL] = list(filter(language.names.is_distinct_object, constants)) or domains[INDIVIDUAL]
    structure, copying = FiniteStructure(language, domains, is_total=True), set[Symbol]()
    for sort, function, original in filter(None, map(_promotion, parts)):
        if sort not in domains and sort not in NUMBERS and (original in domains or original in NUMBERS):
            copying.add(function)
            if original in NUMBERS:
                structure.aliases[sort] = original
            else:
                domains[sort] = domains[original]

    def plain(term: Term) -> Term:
        if not isinstance(term, Application):
            return term
        arguments = tuple(map(plain, term.arguments))
        return arguments[0] if term.function in copying else Application(term.function, arguments)

    return structure, [replace_terms(part, plain) for part in parts] if copying else parts


def _promotion(part: Formula) -> tuple[str, Symbol, str] | None:
    match part:
        case Forall((outer,), Exists((inner,), Atom(predicate, sides))) if predicate == EQUALITY and outer in sides:
            call = sides[sides[0] == outer]
            if isinstance(call, Application) and call.arguments == (inner,):
                return variable_sort(outer), call.function, variable_sort(inner)
    return None
