"""The type rules of TFF0. A symbol that is not declared takes and gives $i, and so does an untyped variable."""

from __future__ import annotations

from collections.abc import Iterable

from dbd.analysis.sorts.sorting import BOOLEAN, INDIVIDUAL, SORT, fits
from dbd.logic.arithmetic import (
    ARITIES,
    CALENDAR,
    DIFFERENCE,
    INT,
    NUMBERS,
    OPERATIONS,
    RELATIONS,
    SUM,
    base_sort,
    numeral_sort,
    result_sort,
)
from dbd.logic.compounds import Conditional
from dbd.logic.deadline import Deadline
from dbd.logic.errors import TptpTypeError
from dbd.logic.formulas import Atom, Exists, Forall, Formula, Leaf, OneOf, each_row, equation
from dbd.logic.problem import Declaration, Facts, Statement, TableAxiom, TypedProblem
from dbd.logic.terms import EQUALITY, Application, Constant, Symbol, Term, applied, variable_name, variable_sort
from dbd.logic.traversal import LEAVES, children, leaves
from dbd.logic.words import unquote

_NO_SORT = ""  # of a constant whose name was declared as something else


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
        self._sorts = {
            INDIVIDUAL,
            *NUMBERS,
            *(name for name, _, result, _, _ in problem.declarations if result == SORT),
        }
        self._declared: dict[str, Declaration] = {}
        self._predicates: dict[Symbol, Declaration] = {}
        self._constant_sorts: dict[int, str] = {}
        for declaration in problem.declarations:
            if declaration[2] != SORT:
                self._declare(declaration)
        for facts in problem.facts:
            deadline.check()
            self._check_facts(facts)
        for statement in (*problem.axioms, *problem.conjectures):
            deadline.check()
            if not (isinstance(statement, TableAxiom) and (problem.has_numbers or problem.cell_sorts)):
                self._check_statement(statement)
        for head, compound in problem.compounds.items():
            term = applied(head, compound.parameters)
            name, _, _, path, line = self._declared[self._head(term)]
            if isinstance(compound, Conditional):
                parts = [compound.condition, equation(term, compound.then), equation(term, compound.otherwise)]
            else:
                parts = [Exists(compound.variables, compound.body)]
            for part in parts:
                self._check_statement(Statement(name[1:].partition(" ")[0], "axiom", part, path=path, line=line))

    def constant_sort(self, constant: int) -> str:
        sort = self._constant_sorts.get(constant)
        return (
            sort
            if sort is not None
            else (self._problem.has_numbers and numeral_sort(self._names.spelling(constant))) or INDIVIDUAL
        )

    def _is_cell(self, term: Term, sort: str) -> bool:
        """Whether it is a distinct object, and tables give this sort such."""
        if sort not in self._problem.cell_sorts or not isinstance(term, int) or term in self._constant_sorts:
            return False
        return self._names.spelling(term).startswith('"')

    def _may_stand(self, term: Term, sort: str) -> bool:
        return self._is_cell(term, sort) or fits(self._sort_of(term), sort)

    def _declare(self, declaration: Declaration) -> None:
        name, arguments, result, path, line = declaration
        for sort in arguments if result == BOOLEAN else (*arguments, result):
            if sort not in self._sorts:
                raise self._error(path, line, sort, _undeclared(sort))
        earlier = self._declared.setdefault(name, declaration)
        if earlier[2] == result == BOOLEAN:  # the TPTP library has predicates of one name with several arities
            earlier = self._predicates.setdefault(Symbol(name, len(arguments)), declaration)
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
            if (
                call.function if isinstance(call := atom.arguments[0], Application) else atom.predicate
            ).name in ARITIES:
                fit = False
            elif isinstance(call, Application):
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
        if self._problem.has_numbers or self._problem.cell_sorts:
            return all(self._may_stand(Constant(constant), sort) for constant in dict.fromkeys(constants))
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
        elif isinstance(leaf, Atom) and leaf.predicate.name in ARITIES:
            if leaf.predicate not in RELATIONS:
                raise self._misapplied(leaf.predicate, "a predicate")
            self._operand_sorts(leaf.predicate.name, leaf.arguments)
        elif isinstance(leaf, Atom) and leaf.predicate != EQUALITY:
            self._check_arguments(leaf.predicate, leaf.arguments, self._predicate_type(leaf.predicate))
        else:
            first = max(
                leaf.arguments, key=lambda term: not any(self._is_cell(term, s) for s in self._problem.cell_sorts)
            )
            sort = self._sort_of(first)
            for other in leaf.arguments:
                if other is not first and not self._may_stand(other, sort):
                    cause = f"{self._described(first)} is compared with {self._described(other)}"
                    raise _MisfitError(self._head(other), cause)

    def _operand_sorts(self, name: str, arguments: tuple[Term, ...]) -> list[str]:
        sorts = list(map(self._sort_of, arguments))
        for argument, sort in zip(arguments, sorts, strict=True):
            if sort not in NUMBERS:
                advice = "; a column holds numbers only if tff declares it so" * (sort == INDIVIDUAL)
                raise _MisfitError(name, f"{name} takes numbers, but gets {self._described(argument)}{advice}")
        if not fits(sorts[0], sorts[-1]):
            cause = f"{name} gets {self._described(arguments[0])} and {self._described(arguments[-1])}"
            raise _MisfitError(name, f"{cause}, which must be of one type")
        return sorts

    def _operation_sort(self, term: Application) -> str:
        function, arguments = term
        if function.name in CALENDAR and function.arity == 1:
            self._check_calendar(function.name, arguments[0])
            return function.name
        if function not in OPERATIONS:
            raise self._misapplied(function, "a function")
        sorts = self._operand_sorts(function.name, arguments)
        if function in (SUM, DIFFERENCE) and sorts[0] != sorts[1]:  # so many days later, or earlier
            return sorts[1] if sorts[0] == INT and function == SUM else sorts[0]
        return result_sort(function.name, base_sort(sorts[0]))

    def _check_calendar(self, sort: str, text: Term) -> None:
        from dbd.logic.calendar import EXAMPLES, number_of

        try:
            number_of(unquote(self._names.spelling(text), '"') if isinstance(text, int) else "", sort)
        except ValueError:
            raise _MisfitError(sort, f'{sort} takes text in the form "{EXAMPLES[sort]}", and one that exists') from None

    def _misapplied(self, symbol: Symbol, use: str) -> _MisfitError:
        kind = "a predicate" if any(relation.name == symbol.name for relation in RELATIONS) else "a function"
        cause = f"{symbol.name} is used as {use} of arity {symbol.arity}, but is {kind} of arity {ARITIES[symbol.name]}"
        return _MisfitError(symbol.name, cause)

    def _check_arguments(self, symbol: Symbol, arguments: tuple[Term, ...], sorts: tuple[str, ...]) -> None:
        for number, (argument, sort) in enumerate(zip(arguments, sorts, strict=True), 1):
            if not self._may_stand(argument, sort):
                reason = "" if symbol.name in self._declared else f", as {symbol.name} is not declared"
                cause = f"argument {number} of {symbol.name} must have the type {sort}{reason}"
                raise _MisfitError(symbol.name, f"{cause}, but it is {self._described(argument)}")

    def _sort_of(self, term: Term) -> str:
        if isinstance(term, str):
            return variable_sort(term)
        if isinstance(term, Application):
            if term.function.name in ARITIES:
                return self._operation_sort(term)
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
        _, arguments, result, _, _ = self._predicates.get(symbol) or self._declared[symbol.name]
        if len(arguments) != symbol.arity or (result == BOOLEAN) != is_predicate:
            raise self._misuse(symbol.name, f"a {'predicate' if is_predicate else 'function'} of arity {symbol.arity}")
        return arguments, result

    def _misuse(self, name: str, use: str) -> _MisfitError:
        return _MisfitError(name, f"{name} is used as {use}, but its type is {_shown(self._declared[name])}")

    def _head(self, term: Term) -> str:
        if isinstance(term, Application):
            return term.function.name
        return variable_name(term) if isinstance(term, str) else self._names.spelling(term)

    def _described(self, term: Term) -> str:
        text = self._head(term) + ("(...)" if isinstance(term, Application) else "")
        is_implicit = isinstance(term, int) and term not in self._constant_sorts and self._sort_of(term) == INDIVIDUAL
        reason = "" if not is_implicit else "a distinct object, so " if text.startswith('"') else "not declared, so "
        return f"{text[:60]} ({reason}of type {self._sort_of(term)})"

    def _error(self, path: str, line: int, name: str, cause: str) -> TptpTypeError:
        """The error, at the place where the name first stands in the statement that starts on this line."""
        lines = self._problem.texts.get(path, b"").splitlines()[line - 1 :] if line else []
        import re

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
