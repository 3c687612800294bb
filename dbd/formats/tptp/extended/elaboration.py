"""From TXF to plain typed formulas.

A formula that is an argument becomes an element of a sort of two truth values. `$let` is put in place, or becomes a
definition if it is long. `$ite` and the aggregates become new functions, which `compounds` explains.
"""

from __future__ import annotations

from array import array
from collections.abc import Mapping

from dbd.analysis.sorts.sorting import BOOLEAN, Sorts
from dbd.formats.tptp._lexer import Lexer
from dbd.formats.tptp.extended.expressions import CONNECTIVES, Expression, Typing, is_symbol
from dbd.formats.tptp.syntax import TRUTH_VALUES
from dbd.logic.arithmetic import AGGREGATES, ARITIES, INT, NUMBERS, RELATIONS
from dbd.logic.compounds import Aggregate, Compound, Conditional
from dbd.logic.errors import InappropriateError, InputError, ProblemError, TptpTypeError
from dbd.logic.formulas import (
    FALSE,
    TRUE,
    And,
    Atom,
    Distinct,
    Exists,
    Forall,
    Formula,
    Iff,
    Implies,
    Leaf,
    OneOf,
    Or,
    conjoin,
    equation,
    negate,
)
from dbd.logic.hints import NamedTuple, TypeAlias
from dbd.logic.problem import Declaration, Implied, Statement
from dbd.logic.signature import Signature
from dbd.logic.terms import (
    Application,
    Constant,
    Head,
    Symbol,
    Term,
    Variable,
    applied,
    split,
    subterms,
    typed_variable,
    variable_sort,
)
from dbd.logic.traversal import Vocabulary, free_variables, fresh_variable, substitute, universal_closure
from dbd.logic.words import counted

MOST_IN_PLACE = 30  # symbols of a `$let`; a chain of longer ones could grow exponentially
_FORMULA_HEADS = (*CONNECTIVES, "~", "!", "?", "=", "!=", "$true", "$false", "$distinct", *(r.name for r in RELATIONS))


class _Local(NamedTuple):
    """A symbol of a `$let`. `body` is a formula if the result is `$o`, and otherwise the only argument of an atom."""

    typing: Typing
    parameters: tuple[Variable, ...]
    body: Formula


_Scope: TypeAlias = "dict[str, Variable | _Local]"


def _holding(*terms: Term) -> Distinct:
    """A leaf, so that what walks formulas can walk these terms."""
    return Distinct(terms)


class Elaborator:
    """It adds to `declarations`. `axioms` and `compounds` say what its new symbols mean."""

    def __init__(self, signature: Signature, declarations: list[Declaration]) -> None:
        self.axioms: list[Statement] = []
        self.compounds: dict[Head, Compound] = {}
        self.has_numbers = False
        self._signature = signature
        self._declarations = declarations
        self._sorts = Sorts(signature.names, declarations)
        self.place = "", 0
        self._variables: set[str] = set()
        self._heads: dict[object, Head] = {}  # of the compounds, whatever their place

    def sentence(
        self, expression: Expression, lexer: Lexer, line: int, free: Mapping[str, Variable] | None = None
    ) -> Formula:
        self._begin(lexer, line)
        self._variables.update(free or ())
        return self._formula(expression, dict(free or {}))

    def closed_term(self, expression: Expression, lexer: Lexer) -> tuple[Term, Formula]:
        """The term, and what must hold for it to have a value."""
        self._begin(lexer, 1)
        term = self._term(expression, {})
        return term, conjoin(self._needs(_holding(term)))

    def _begin(self, lexer: Lexer, line: int) -> None:
        self._lexer, self.place, self._variables = lexer, (lexer.path, line), set()
        self._sorts.update()

    def _error(self, kind: type[ProblemError], expression: Expression, cause: str) -> ProblemError:
        return self._lexer.error(kind, expression.offset, cause)

    # Truth values

    def with_truth_values(self, declaration: Declaration) -> Declaration:
        name, arguments, result, path, line = declaration
        self.place = path, line
        return name, tuple(map(self._as_sort, arguments)), result, path, line

    def _as_sort(self, sort: str) -> str:
        self.has_numbers |= sort in NUMBERS
        return self._truth_sort() if sort == BOOLEAN else sort

    def _truth_sort(self) -> str:
        self._sorts.update()
        if "'$true'" not in self._sorts.declared:
            self._declarations += [(TRUTH_VALUES, (), "$tType", *self.place)]
            self._declarations += [(name, (), TRUTH_VALUES, *self.place) for name in ("'$true'", "'$false'")]
            self._sorts.update()
            values, variables = (self._truth(True), self._truth(False)), (f"X:{TRUTH_VALUES}",)
            self._assert("truth_values", Forall(variables, OneOf(variables, array("i", values))))
            self._assert("truth_values_differ", Distinct(values))
        return TRUTH_VALUES

    def _truth(self, value: bool) -> Constant:
        self._truth_sort()
        return self._signature.names.intern("'$true'" if value else "'$false'")

    def _assert(self, name: str, formula: Formula) -> None:
        self.axioms.append(Implied(name, "axiom", formula, "fof", *self.place))

    # Formulas

    def _is_formula(self, expression: Expression, scope: _Scope) -> bool:
        head = expression.head
        if head == "$let":
            inner = {typing.name: _Local(typing, (), TRUE) for typing in expression.binds}
            return self._is_formula(expression.parts[-1], scope | inner)
        if head == "$ite":
            return self._is_formula(expression.parts[-1], scope)
        if isinstance(meaning := scope.get(head), _Local):
            return meaning.typing.result == BOOLEAN
        if meaning:
            return variable_sort(meaning) == TRUTH_VALUES
        return head in _FORMULA_HEADS or (head in self._sorts.declared and self._sorts.declared[head][2] == BOOLEAN)

    def _formula(self, expression: Expression, scope: _Scope) -> Formula:
        head, parts = expression.head, expression.parts
        if head in CONNECTIVES:
            return _connected(head, [self._formula(part, scope) for part in parts])
        if head == "~":
            return negate(self._formula(parts[0], scope))
        if head in ("!", "?"):
            variables, scope = self._bound(expression.binds, scope)
            return (Forall if head == "!" else Exists)(variables, self._formula(parts[0], scope))
        if head in ("=", "!="):
            same = self._equation(parts, scope)
            return same if head == "=" else negate(same)
        if head == "$let":
            return self._formula(parts[-1], self._let(expression, scope))
        if head == "$ite":
            self._check_arity(expression, 3)
            condition, then, otherwise = (self._formula(part, scope) for part in parts)
            return And((Implies(condition, then), Implies(negate(condition), otherwise)))
        if head in ("$true", "$false"):
            self._check_arity(expression, 0)
            return TRUE if head == "$true" else FALSE
        return self._atom(expression, scope)

    def _equation(self, sides: tuple[Expression, ...], scope: _Scope) -> Formula:
        if all(self._is_formula(side, scope) for side in sides):
            return Iff(self._formula(sides[0], scope), self._formula(sides[1], scope))
        return self._defined(equation(self._term(sides[0], scope), self._term(sides[1], scope)))

    def _atom(self, expression: Expression, scope: _Scope) -> Formula:
        head, meaning = expression.head, scope.get(expression.head)
        if not self._is_formula(expression, scope) and (meaning or not is_symbol(head) or head[0] == "$"):
            self._term(expression, scope)
            raise self._error(TptpTypeError, expression, f"a formula is due here, but {head[:40]} is a term")
        if isinstance(meaning, _Local):
            return self._instance(meaning, expression, scope)
        if meaning:
            return equation(meaning, self._truth(True))
        arguments = tuple([self._term(part, scope) for part in expression.parts])
        if head == "$distinct":
            return self._defined(Distinct(arguments))
        self.has_numbers |= head in ARITIES
        self._signature.predicates[predicate := Symbol(head, len(arguments))] = None
        return self._defined(Atom(predicate, arguments))

    def _defined(self, leaf: Leaf) -> Formula:
        return conjoin([*self._needs(leaf), leaf])

    def _needs(self, leaf: Leaf) -> list[Formula]:
        """The least and the greatest of nothing have no value."""
        needs: list[Formula] = []
        for term in subterms(leaf.arguments):
            if isinstance(term, str) or (compound := self.compounds.get(split(term)[0])) is None:
                continue
            need: Formula = TRUE
            if isinstance(compound, Conditional):
                then, otherwise = (conjoin(self._needs(_holding(side))) for side in compound[2:])
                if (then, otherwise) != (TRUE, TRUE):
                    need = And((Implies(compound.condition, then), Implies(negate(compound.condition), otherwise)))
            elif compound.kind in ("$$min", "$$max"):
                need = Exists(compound.variables, compound.body)
            needs.append(substitute(need, dict(zip(compound.parameters, split(term)[1], strict=True))))
        return needs

    def _bound(self, typings: tuple[Typing, ...], scope: _Scope) -> tuple[tuple[Variable, ...], _Scope]:
        """No two variables of a statement share a name, so that no `$let` can capture one."""
        inner: dict[str, Variable] = {}
        for name, _, sort in typings:
            own = fresh_variable(name, self._variables)
            self._variables.add(own)
            inner[name] = typed_variable(own, self._as_sort(sort))
        return tuple(inner.values()), scope | inner

    def _check_arity(self, expression: Expression, arity: int) -> None:
        if len(expression.parts) != arity:
            cause = f"{expression.head[:40]} takes {counted(arity, 'argument')}, not {len(expression.parts)}"
            raise self._error(TptpTypeError, expression, cause)

    # Terms

    def _term(self, expression: Expression, scope: _Scope) -> Term:
        head, parts, meaning = expression.head, expression.parts, scope.get(expression.head)
        if isinstance(meaning, str):
            return meaning
        if self._is_formula(expression, scope):
            return self.conditional(self._formula(expression, scope), self._truth(True), self._truth(False))
        if meaning:
            (term,) = self._instance(meaning, expression, scope).arguments  # type: ignore[union-attr]
            return term
        if head == "$let":
            return self._term(parts[-1], self._let(expression, scope))
        if head == "$ite":
            self._check_arity(expression, 3)
            condition = self._formula(parts[0], scope)
            return self.conditional(condition, self._term(parts[1], scope), self._term(parts[2], scope))
        if head in AGGREGATES:
            return self._aggregate(expression, scope)
        if head[0].isupper():
            cause = f"the variable {head[:40]} is not bound; a quantifier reaches over one atom or one pair of brackets"
            raise self._error(InputError, expression, cause)
        if head[0] == "$":
            if head not in ARITIES:
                raise self._error(InappropriateError, expression, f"{head[:40]} is not supported")
            self._check_arity(expression, ARITIES[head])
        self.has_numbers |= head[0] in "$+-0123456789"
        if not parts:
            return self._signature.names.intern(self._spelling(expression))
        self._signature.functions[function := Symbol(head, len(parts))] = None
        return Application(function, tuple([self._term(part, scope) for part in parts]))

    def _spelling(self, expression: Expression) -> str:
        from dbd.formats.tptp.numerals import canonical_numeral

        try:
            return canonical_numeral(expression.head) if expression.head[0] in "+-0123456789" else expression.head
        except OverflowError as fault:
            raise self._error(InappropriateError, expression, str(fault)) from None

    def conditional(self, condition: Formula, then: Term, otherwise: Term) -> Term:
        self._sorts.update()
        if condition in (TRUE, FALSE) and self._sorts.of(then) == self._sorts.of(otherwise):
            return then if condition == TRUE else otherwise
        parameters = free_variables(And((condition, _holding(then, otherwise))))
        sort = self._sorts.common((then, otherwise))
        return self._term_for(Conditional(parameters, condition, then, otherwise), "$ite", sort)

    def _aggregate(self, expression: Expression, scope: _Scope) -> Term:
        kind = expression.head
        if len(expression.parts) != 1 or expression.parts[0].head != "?":
            cause = f"{kind} takes one formula that begins with its variables, as in {kind}(?[X:$int]: p(X))"
            raise self._error(TptpTypeError, expression, cause)
        formula = self._formula(expression.parts[0], scope)
        assert isinstance(formula, Exists)
        sort = INT if kind == "$$count" else variable_sort(formula.variables[0])
        if sort not in NUMBERS:
            cause = f"{kind} is taken over its first variable, which must be a number, but has the type {sort}"
            raise self._error(TptpTypeError, expression, cause)
        self.has_numbers, parameters = True, free_variables(formula)
        return self._term_for(Aggregate(parameters, kind, formula.variables, formula.body, self.place), kind, sort)

    def know(self, compounds: Mapping[Head, Compound]) -> None:
        """A term that is written like one of these gets its symbol."""
        self._heads |= {compound[:4]: head for head, compound in compounds.items()}
        self.compounds |= compounds

    def _term_for(self, compound: Compound, kind: str, sort: str) -> Term:
        if (key := compound[:4]) not in self._heads:
            self._heads[key] = split(self._new_term(kind, compound.parameters, sort))[0]
            self.compounds[self._heads[key]] = compound
        return applied(self._heads[key], compound.parameters)

    def _new_term(self, kind: str, parameters: tuple[Variable, ...], sort: str) -> Application | Constant:
        function = self._sorts.declare(kind, parameters, sort, self.place).function
        if parameters:
            self._signature.functions[function] = None
            return Application(function, parameters)
        self._signature.introduced.add(constant := self._signature.names.intern(function.name))
        return constant

    # Local definitions

    def _let(self, expression: Expression, scope: _Scope) -> _Scope:
        typings, sides = {typing.name: typing for typing in expression.binds}, expression.parts[:-1]
        inner = dict(scope)
        for left, right in zip(sides[::2], sides[1::2], strict=True):
            if (typing := typings.pop(left.head, None)) is None:
                raise self._error(TptpTypeError, left, f"$let must declare {left.head[:40]}, and define it once")
            self._check_arity(left, len(typing.arguments))
            names = [part.head for part in left.parts]
            if len(set(names)) < len(names) or not all(name[0].isupper() for name in names):
                raise self._error(TptpTypeError, left, "the arguments in a definition must be different variables")
            binds = tuple([Typing(name, (), sort) for name, sort in zip(names, typing.arguments, strict=True)])
            inner[typing.name] = self._local(typing, *self._bound(binds, scope), right)
        if typings:
            raise self._error(TptpTypeError, expression, f"$let declares {next(iter(typings))} but does not define it")
        return inner

    def _local(self, typing: Typing, parameters: tuple[Variable, ...], scope: _Scope, right: Expression) -> _Local:
        is_formula = typing.result == BOOLEAN
        body = self._formula(right, scope) if is_formula else _holding(self._fitting(right, typing.result, scope))
        size = sum(1 for _ in subterms(body.arguments)) if isinstance(body, Distinct) else Vocabulary([body]).size
        if size <= MOST_IN_PLACE or (isinstance(body, Distinct) and conjoin(self._needs(body)) != TRUE):
            return _Local(typing, parameters, body)
        variables = free_variables(body)
        if isinstance(body, Distinct) and not is_formula:
            term = self._new_term("$let", variables, typing.result)
            self._assert(f"let_{len(self.axioms)}", universal_closure(equation(term, body.arguments[0])))
            return _Local(typing, parameters, _holding(term))
        atom = Atom(*self._sorts.declare("$let", variables, BOOLEAN, self.place))
        self._signature.predicates[atom.predicate] = None
        self._assert(f"let_{len(self.axioms)}", universal_closure(Iff(atom, body)))
        return _Local(typing, parameters, atom)

    def _fitting(self, expression: Expression, sort: str, scope: _Scope) -> Term:
        term, sort = self._term(expression, scope), self._as_sort(sort)
        if not self._sorts.may_stand(term, sort):
            cause = f"a term of type {sort} is due here, but this has the type {self._sorts.of(term)}"
            raise self._error(TptpTypeError, expression, cause)
        return term

    def _instance(self, local: _Local, expression: Expression, scope: _Scope) -> Formula:
        self._check_arity(expression, len(local.parameters))
        pairs = zip(expression.parts, local.typing.arguments, strict=True)
        arguments = [self._fitting(part, sort, scope) for part, sort in pairs]
        instance = substitute(local.body, dict(zip(local.parameters, arguments, strict=True)))
        return conjoin([*self._needs(_holding(*arguments)), instance]) if local.typing.result == BOOLEAN else instance


def _connected(connective: str, parts: list[Formula]) -> Formula:
    formula: Formula
    if connective in ("&", "~&", "|", "~|"):
        formula = (And if connective[-1] == "&" else Or)(tuple(parts))
    else:
        formula = (Implies if len(connective) == 2 else Iff)(*(parts[::-1] if connective == "<=" else parts))
    return negate(formula) if "~" in connective else formula
