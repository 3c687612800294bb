"""What the subroles of `type` mean.

A datatype has the terms that its constructors build, all different, and nothing else. If every constructor is a
constant, that is closure and unique names, for a codatatype too. Any other datatype has no first-order axioms.
"""

from __future__ import annotations

from array import array

from dbd.analysis.sorts.sorting import SORT
from dbd.logic._names import Names
from dbd.logic.errors import InappropriateError, TptpTypeError
from dbd.logic.formulas import Distinct, Forall, OneOf
from dbd.logic.problem import Declaration, Implied, Statement
from dbd.logic.terms import Constant
from dbd.logic.words import quote, unquote

KINDS = ("datatype", "codatatype")
CONSTRUCTOR = "_constructor"


def datatype_axioms(subroles: list[tuple[str, Declaration]], names: Names) -> list[Statement]:
    """The typed axioms of each enumeration. Raises InappropriateError for any other datatype."""
    marked = [(unquote(subrole), declaration) for subrole, declaration in subroles if "datatype" in subrole]
    sorts: dict[str, tuple[str, Declaration]] = {}
    for subrole, declaration in marked:
        name, _, result, path, line = declaration
        if subrole.removesuffix(CONSTRUCTOR) not in KINDS:
            raise InappropriateError(path, line, 0, f"the subrole {subrole[:40]} is not supported")
        if subrole in KINDS and result != SORT:
            raise TptpTypeError(path, line, 0, f"{name} is declared a {subrole}, so its type must be {SORT}")
        if subrole in KINDS and sorts.setdefault(name, (subrole, declaration))[0] != subrole:
            raise TptpTypeError(path, line, 0, f"{name} is declared both a datatype and a codatatype")
    members: dict[str, dict[Constant, None]] = {sort: {} for sort in sorts}
    for subrole, (name, arguments, result, path, line) in marked:
        if subrole in KINDS:
            continue
        kind = subrole.removesuffix(CONSTRUCTOR)
        if result not in sorts or sorts[result][0] != kind:
            cause = f"{name} is a constructor of {result}, which is not declared with the role type-{kind}"
            raise TptpTypeError(path, line, 0, cause)
        if arguments:
            cause = f"the constructor {name} takes arguments, and of {kind}s only enumerations are supported"
            raise InappropriateError(path, line, 0, cause)
        members[result][names.intern(name)] = None
    return [axiom for sort, (_, declaration) in sorts.items() for axiom in _axioms(declaration, tuple(members[sort]))]


def _axioms(declaration: Declaration, constructors: tuple[Constant, ...]) -> list[Statement]:
    sort, _, _, path, line = declaration
    if not constructors:
        raise InappropriateError(path, line, 0, f"the datatype {sort} has no constructor, and no sort may be empty")
    variables = (f"X:{sort}",)
    closure = Forall(variables, OneOf(variables, array("i", constructors)))
    axioms: list[Statement] = [Implied(quote(f"sort_{unquote(sort)}_closure"), "axiom", closure, path=path, line=line)]
    if len(constructors) > 1:
        name = quote(f"sort_{unquote(sort)}_unique_names")
        axioms.append(Implied(name, "axiom", Distinct(constructors), path=path, line=line))
    return axioms
