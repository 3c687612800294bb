"""The syntax of TXF, in which only types tell a formula from a term."""

from __future__ import annotations

from dbd.formats.tptp._lexer import Lexer
from dbd.logic.errors import InappropriateError, ProblemError, TptpSyntaxError
from dbd.logic.hints import NamedTuple

CONNECTIVES = ("&", "|", "=>", "<=", "<=>", "<~>", "~|", "~&")
MOST_DEPTH = 20_000
SYNONYMS = {"$iType": "$i", "$oType": "$o"}


class Typing(NamedTuple):
    name: str
    arguments: tuple[str, ...]
    result: str


class Expression(NamedTuple):
    """`head` is a word or an operator. A quantifier `binds` its variables.

    `$let` binds its symbols, and has for parts the two sides of each definition, and then its body.
    """

    head: str
    parts: tuple[Expression, ...]
    offset: int
    binds: tuple[Typing, ...] = ()


def parse_expression(lexer: Lexer, fault: ProblemError | None = None) -> Expression:
    """From the current token on. `fault` is what the plain reader said; it stands unless this one gets further."""
    try:
        parser = _Parser(lexer)
        expression = parser.formula()
    except TptpSyntaxError as error:
        raise error if not fault or (error.line, error.column) > (fault.line, fault.column) else fault from None
    lexer.advance_to(parser.offset)
    return expression


def parse_whole(lexer: Lexer, what: str) -> Expression:
    """A text that is one formula or term, as `what` says."""
    lexer.advance_to(0)
    expression = parse_expression(lexer)
    if (rest := lexer.formula_tokens()[0])[0]:
        raise lexer.error(TptpSyntaxError, rest[1], f"expected the end of the {what}, but found '{rest[0][:40]}'")
    return expression


class _Parser:
    def __init__(self, lexer: Lexer) -> None:
        self._lexer = lexer
        self._tokens = lexer.formula_tokens()[::-1]
        self._depth = 0
        self._word, self.offset = self._tokens.pop()

    def _take(self) -> str:
        word = self._word
        self._word, self.offset = self._tokens.pop()
        return word

    def _accepts(self, word: str) -> bool:
        if is_there := self._word == word and bool(self._tokens):
            self._take()
        return is_there

    def _expect(self, word: str, expected: str = "") -> None:
        if not self._accepts(word):
            raise self._unexpected(expected or f"'{word}'")

    def _unexpected(self, expected: str) -> ProblemError:
        found = self._word[:40] if self._word[:1] in "'\"" else f"'{self._word[:40]}'"
        cause = f"expected {expected}, but found {found or 'the end of the input'}"
        return self._lexer.error(TptpSyntaxError, self.offset, cause)

    def _unsupported(self, cause: str) -> ProblemError:
        return self._lexer.error(InappropriateError, self.offset, cause)

    def formula(self) -> Expression:
        parts, connective, offset = [self._unit()], self._word, self.offset
        while self._word in CONNECTIVES:
            if self._word != connective or (len(parts) > 1 and connective not in "&|"):
                cause = "brackets are needed here: connectives have no precedence, and only '&' or '|' may be repeated"
                raise self._lexer.error(TptpSyntaxError, self.offset, cause)
            self._take()
            parts.append(self._unit())
        return parts[0] if len(parts) == 1 else Expression(connective, tuple(parts), offset)

    def _unit(self) -> Expression:
        self._depth += 1
        if self._depth > MOST_DEPTH:
            raise self._unsupported(f"nesting deeper than {MOST_DEPTH:,} levels")
        offset = self.offset
        if self._accepts("~"):
            unit = Expression("~", (self._unit(),), offset)
        elif self._word in ("!", "?"):
            quantifier, variables = self._take(), self._variables()
            unit = Expression(quantifier, (self._unit(),), offset, variables)
        else:
            unit, offset = self._operand(), self.offset
            if self._word in ("=", "!="):
                unit = Expression(self._take(), (unit, self._operand()), offset)
        self._depth -= 1
        return unit

    def _variables(self) -> tuple[Typing, ...]:
        self._expect("[", "'[' after the quantifier")
        variables: list[Typing] = []
        while not variables or self._accepts(","):
            if not self._word[:1].isupper():
                raise self._unexpected("a variable, which starts with a capital letter")
            variables.append(Typing(self._take(), (), self._sort() if self._accepts(":") else "$i"))
        self._expect("]", "',' or ']'")
        self._expect(":", "':' after the quantified variables")
        return tuple(variables)

    def _operand(self) -> Expression:
        offset, word = self.offset, self._word
        if self._accepts("("):
            inner = self.formula()
            self._expect(")", "a connective or ')'")
            return inner
        if word == "[":
            raise self._unsupported("tuples are not supported")
        if not (is_symbol(word) or word[:1].isalnum() or word[:1] == '"' or word[1:2].isdigit()):
            raise self._unexpected("a formula or a term")
        self._take()
        if not (is_symbol(word) and self._accepts("(")):
            return Expression(word, (), offset)
        if word == "$let":
            return self._let(offset)
        parts = [self.formula()]
        while self._accepts(","):
            parts.append(self.formula())
        self._expect(")", "',' or ')'")
        return Expression(word, tuple(parts), offset)

    def _let(self, offset: int) -> Expression:
        is_list, typings = self._accepts("["), [self._typing()]
        while is_list and not self._accepts("]"):
            self._expect(",", "',' or ']'")
            typings.append(self._typing())
        self._expect(",")
        is_list, parts = self._accepts("["), self._definition()
        while is_list and not self._accepts("]"):
            self._expect(",", "',' or ']'")
            parts += self._definition()
        self._expect(",")
        parts.append(self.formula())
        self._expect(")", "a connective or ')'")
        return Expression("$let", tuple(parts), offset, tuple(typings))

    def _definition(self) -> list[Expression]:
        left = self._operand()
        if self._word in (",", "]"):
            raise self._unsupported("tuples are not supported")
        self._expect(":", "':='")
        self._expect("=", "':='")
        return [left, self.formula()]

    def _typing(self) -> Typing:
        if not is_symbol(self._word) or self._word[0] == "$":
            raise self._unexpected("the symbol to declare")
        name = self._take()
        self._expect(":", "':' and a type")
        sorts = self._type()
        return Typing(name, tuple(sorts[:-1]), sorts[-1])

    def _type(self) -> list[str]:
        """The sorts of the arguments, and then the result."""
        if self._accepts("("):
            sorts = self._type()
            while self._accepts("*"):
                sorts += self._type()
            self._expect(")")
        else:
            sorts = [self._sort()]
        return [*sorts, self._sort()] if self._accepts(">") else sorts

    def _sort(self) -> str:
        if self._accepts("("):
            sort = self._sort()
            if self._word in ("*", ">"):
                raise self._unsupported("only a sort is supported here, not a compound type")
            self._expect(")")
            return sort
        if self._word in ("!", "[", "$tType"):
            raise self._unsupported("polymorphic types and tuples are not supported")
        if not is_symbol(self._word):
            raise self._unexpected("a type")
        sort = self._take()
        if self._word == "(":
            raise self._unsupported("polymorphic types (TFF1) are not supported")
        return SYNONYMS.get(sort, sort)


def is_symbol(word: str) -> bool:
    return word[:1].islower() or word[:1] in ("'", "$")
