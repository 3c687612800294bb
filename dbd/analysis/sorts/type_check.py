"""The type rules of TFF0. A symbol that is not declared takes and gives $i, and so does an untyped variable."""

from __future__ import annotations

import re
from collections.abc import Iterable

from dbd.logic.deadline import Deadline
from dbd.logic.errors import TptpTypeError
from dbd.logic.formulas import Atom, Exists, Forall, Formula, Leaf, OneOf, each_row, equation
from dbd.logic.problem import Declaration, Facts, Statement, TypedProblem
from dbd.logic.terms import EQUALITY, Application, Constant, Symbol, Term, Variable
from dbd.logic.traversal import LEAVES, children, leaves

INDIVIDUAL, BOOLEAN, SORT = "$i", "$o", "$tType"
_NO_SORT = ""  # of a constant whose name was declared as something else


def variable_sort(variable: Variable) -> str:
    return variable.partition(":")[2] or INDIVIDUAL


class _MisfitError(Exception):
    """`name` is the symbol at fault."""

    def __init__(self, name: str, cause: str) -> None:
        self.name = name
        self.cause = cause


class Typing:
    """A problem that has been checked. `members` has the constants of each sort that is in use."""

    def __init__(self, problem: TypedProblem, deadline: Deadline) -> None:
        self.members: dict[str, dict[int, None]] = {}
        self.predicates: dict[Symbol, tuple[str, ...]] = {}
        self.functions: dict[Symbol, tuple[tuple[str, ...], str]] = {}
        self._problem = problem
        self._names = problem.signature.names
        self._sorts = {INDIVIDUAL, *(name for name, _, result, _, _ in problem.declarations if result == SORT)}
        self._declared: dict[str, Declaration] = {}
        self._constant_sorts: dict[int, str] = {}
        for declaration in problem.declarations:
            if declaration[2] != SORT:
                self._declare(declaration)
        for facts in problem.facts:
            deadline.check()
            self._check_facts(facts)
        for statement in (*problem.axioms, *problem.conjectures):
            deadline.check()
            self._check_statement(statement)

    def constant_sort(self, constant: int) -> str:
        return self._constant_sorts.get(constant, INDIVIDUAL)

    def _declare(self, declaration: Declaration) -> None:
        name, arguments, result, path, line = declaration
        for sort in arguments if result == BOOLEAN else (*arguments, result):
            if sort not in self._sorts:
                raise self._error(path, line, sort, _undeclared(sort))
        earlier = self._declared.setdefault(name, declaration)
        if earlier is not declaration and earlier[1:3] != declaration[1:3]:
            cause = f"{name} is declared as {_shown(declaration)}, but as {_shown(earlier)}"
            raise self._error(path, line, name, f"{cause} at {earlier[3]}:{earlier[4]}")
        if not arguments and result != BOOLEAN:
            constant = self._names.intern(name)
            self._constant_sorts[constant] = result
            self.members.setdefault(result, {})[constant] = None
        elif (homonym := self._names.find(name)) is not None:
            self._constant_sorts[homonym] = _NO_SORT

    def _check_statement(self, statement: Statement) -> None:
        try:
            self._check(statement.formula)
        except _MisfitError as misfit:
            path, cause = statement.path or "<text>", f"in {statement.name}, {misfit.cause}"
            raise self._error(path, statement.line, misfit.name, cause) from None

    def _check_facts(self, facts: Facts) -> None:
        """Column by column; only if one is wrong are the statements built, to find the first at fault."""
        width, atom = len(facts.variables), next(leaves(facts.pattern))
        assert isinstance(atom, Atom)
        columns = [facts.rows[column::width] for column in range(width)]
        try:
            if isinstance(call := atom.arguments[0], Application):
                arguments, result = self._function_type(call.function)
                fit = all(map(self._all_fit, columns, (*arguments, result)))
            elif atom.predicate != EQUALITY:
                fit = all(map(self._all_fit, columns, self._predicate_type(atom.predicate)))
            else:
                for constant in dict.fromkeys(facts.rows):
                    self._sort_of(Constant(constant))
                fit = list(map(self.constant_sort, columns[0])) == list(map(self.constant_sort, columns[1]))
        except _MisfitError:
            fit = False
        for row, fact in enumerate(() if fit else facts.instances()):
            try:
                self._check(fact)
            except _MisfitError:
                self._check_statement(facts.origin(row))

    def _all_fit(self, constants: Iterable[int], sort: str) -> bool:
        members = self.members.setdefault(sort, {})
        if sort != INDIVIDUAL:
            return members.keys() >= set(constants)
        new = dict.fromkeys(constants)
        members.update(new)
        return all(self._constant_sorts[c] == INDIVIDUAL for c in new.keys() & self._constant_sorts.keys())

    def _check(self, formula: Formula) -> None:
        pending = [formula]
        while pending:
            formula = pending.pop()
            if isinstance(formula, LEAVES):
                self._check_leaf(formula)
            elif isinstance(formula, (Forall, Exists)):
                for sort in map(variable_sort, formula.variables):
                    if sort not in self._sorts:
                        raise _MisfitError(sort, _undeclared(sort))
                    self.members.setdefault(sort, {})
            pending += reversed(children(formula))

    def _check_leaf(self, leaf: Leaf) -> None:
        if isinstance(leaf, OneOf):
            width, sorts = len(leaf.arguments), list(map(self._sort_of, leaf.arguments))
            if not all(self._all_fit(leaf.rows[column::width], sort) for column, sort in enumerate(sorts)):
                for row in each_row(leaf.rows, width):
                    for argument, constant in zip(leaf.arguments, row, strict=True):
                        self._check_leaf(equation(argument, constant))
        elif isinstance(leaf, Atom) and leaf.predicate != EQUALITY:
            self._check_arguments(leaf.predicate, leaf.arguments, self._predicate_type(leaf.predicate))
        else:
            first, sort = leaf.arguments[0], self._sort_of(leaf.arguments[0])
            for other in leaf.arguments[1:]:
                if self._sort_of(other) != sort:
                    cause = f"{self._described(first)} is compared with {self._described(other)}"
                    raise _MisfitError(self._head(other), cause)

    def _check_arguments(self, symbol: Symbol, arguments: tuple[Term, ...], sorts: tuple[str, ...]) -> None:
        for number, (argument, sort) in enumerate(zip(arguments, sorts, strict=True), 1):
            if self._sort_of(argument) != sort:
                reason = "" if symbol.name in self._declared else f", as {symbol.name} is not declared"
                cause = f"argument {number} of {symbol.name} must have the type {sort}{reason}"
                raise _MisfitError(symbol.name, f"{cause}, but it is {self._described(argument)}")

    def _sort_of(self, term: Term) -> str:
        if isinstance(term, str):
            return variable_sort(term)
        if isinstance(term, Application):
            arguments, result = self._function_type(term.function)
            self._check_arguments(term.function, term.arguments, arguments)
            return result
        sort = self.constant_sort(term)
        if sort == _NO_SORT:
            raise self._misuse(self._names.spelling(term), "a constant")
        if sort == INDIVIDUAL:
            self.members.setdefault(sort, {})[term] = None
        return sort

    def _predicate_type(self, predicate: Symbol) -> tuple[str, ...]:
        if predicate not in self.predicates:
            self.predicates[predicate] = self._type(predicate, True)[0]
        return self.predicates[predicate]

    def _function_type(self, function: Symbol) -> tuple[tuple[str, ...], str]:
        if function not in self.functions:
            self.functions[function] = self._type(function, False)
            self.members.setdefault(self.functions[function][1], {})
        return self.functions[function]

    def _type(self, symbol: Symbol, is_predicate: bool) -> tuple[tuple[str, ...], str]:
        if symbol.name not in self._declared:
            return (INDIVIDUAL,) * symbol.arity, INDIVIDUAL
        _, arguments, result, _, _ = self._declared[symbol.name]
        if len(arguments) != symbol.arity or (result == BOOLEAN) != is_predicate:
            raise self._misuse(symbol.name, f"a {'predicate' if is_predicate else 'function'} of arity {symbol.arity}")
        return arguments, result

    def _misuse(self, name: str, use: str) -> _MisfitError:
        return _MisfitError(name, f"{name} is used as {use}, but its type is {_shown(self._declared[name])}")

    def _head(self, term: Term) -> str:
        if isinstance(term, Application):
            return term.function.name
        return term.partition(":")[0] if isinstance(term, str) else self._names.spelling(term)

    def _described(self, term: Term) -> str:
        text = self._head(term) + ("(...)" if isinstance(term, Application) else "")
        is_implicit = isinstance(term, int) and term not in self._constant_sorts
        reason = "" if not is_implicit else "a distinct object, so " if text.startswith('"') else "not declared, so "
        return f"{text[:60]} ({reason}of type {self._sort_of(term)})"

    def _error(self, path: str, line: int, name: str, cause: str) -> TptpTypeError:
        """The error, at the place where the name first stands in the statement that starts on this line."""
        lines = self._problem.texts.get(path, b"").splitlines()[line - 1 :] if line else []
        word = re.compile(rf"(?<!\w){re.escape(name)}(?!\w)")
        for number, text in enumerate(lines, line):
            decoded = text.decode(errors="replace")
            if found := word.search(decoded, decoded.find(",") + 1 if number == line else 0):
                return TptpTypeError(path, number, found.start() + 1, cause)
        return TptpTypeError(path, line, 0, cause)


def _undeclared(sort: str) -> str:
    return f"the sort {sort} is not declared; write tff({sort}_type, type, {sort}: $tType)."


def _shown(declaration: Declaration) -> str:
    _, arguments, result, _, _ = declaration
    if len(arguments) > 1:
        return f"({' * '.join(arguments)}) > {result}"
    return " > ".join((*arguments, result))
