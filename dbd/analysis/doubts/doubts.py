"""All doubts about a problem, for any number of questions."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping

from dbd.analysis.doubts.predicates import predicate_doubts
from dbd.analysis.doubts.sources import Sources, place_of
from dbd.logic._names import Names
from dbd.logic.arithmetic import numeral_sort
from dbd.logic.caching import cached_property
from dbd.logic.formulas import Formula
from dbd.logic.hints import TYPE_CHECKING
from dbd.logic.problem import Facts, Statement, TableAxiom, statement_of
from dbd.logic.sentences import Sentence
from dbd.logic.terms import Symbol
from dbd.logic.traversal import Vocabulary
from dbd.logic.words import unquote

if TYPE_CHECKING:
    from dbd.analysis.doubts._cells import Cells
    from dbd.analysis.doubts.columns import Columns
    from dbd.analysis.table import Table

MOST_DOUBTS = 10  # of one kind
MOST_SENTENCES = 2000  # whose constants and joins are looked at


def few(doubts: Iterable[str], what: str) -> list[str]:
    found = list(dict.fromkeys(doubts))
    return found if len(found) <= MOST_DOUBTS else [*found[:MOST_DOUBTS], f"{len(found) - MOST_DOUBTS:,} more {what}"]


class Doubts:
    """`sentences` are the axioms as they were written."""

    def __init__(
        self,
        names: Names,
        sentences: list[Sentence],
        tables: Mapping[Symbol, Table],
        completed: Container[Symbol],
        is_closed: bool,
    ) -> None:
        self._names = names
        self._sentences = sentences
        self._is_closed = is_closed
        self._tables = tables
        self._sources = Sources(sentences, completed)

    @cached_property
    def columns(self) -> Columns:
        from dbd.analysis.doubts.columns import Columns

        return Columns(self._names, self._tables, self._sources, self._is_closed)

    def of_axioms(self) -> list[str]:
        if not self._tables:
            return []
        own = [each for each in self._sentences if not isinstance(each.source, (Facts, TableAxiom))][:MOST_SENTENCES]
        doubts = (
            doubt
            for each in own
            for doubt in self._of_cells(each.formula, statement_of(each.source), self._names.spelling)
        )
        return few(doubts, "constants or joins of the axioms are doubtful")

    def of_question(self, formula: Formula, statement: Statement, names: Names | None = None) -> list[str]:
        """The formula's constants are those of the `names`, or of the axioms."""
        spelling = (self._names if names is None else names).spelling
        doubts = list(predicate_doubts(formula, statement, self._sources, bool(self._tables)))
        if self._tables:
            doubts += self._of_cells(formula, statement, spelling)
        elif self._sources.has_data:
            doubts += self._misspelt(map(spelling, Vocabulary([formula]).constants), statement)
        return few(doubts, "parts of the question are doubtful")

    def _of_cells(self, formula: Formula, statement: Statement, spelling: Callable[[int], str]) -> list[str]:
        uses = [
            (spelling(term), used) for term, used in dict.fromkeys(self.columns.uses(formula)) if isinstance(term, int)
        ]
        strays = {constant: doubt for constant, used in uses if (doubt := self.columns.stray(constant, used))}
        return [place_of(statement) + doubt for doubt in (*strays.values(), *self.columns.join_doubts(formula))]

    def lookalikes(self, spellings: Iterable[str], has_numbers: bool = False, is_once: bool = False) -> list[str]:
        """Of constants that are no cells, but differ from one only in quotes, case or the form of a letter."""
        spellings = [s for s in dict.fromkeys(spellings) if not (has_numbers and _may_be_number(s))]
        if not (self._tables and spellings):
            return []
        names, cells, doubts = self._names, self.columns.all_cells, []
        strangers = [s for s in spellings if (constant := names.find(s)) is None or constant not in cells]
        cells = cells.narrowed(strangers) if is_once else cells
        for spelling in strangers:
            cell = "" if (twin := cells.like(spelling)) is None else names.spelling(twin)
            if cell.startswith('"') and _look(cell) == _look(spelling):
                doubts.append(
                    f"{spelling} is not the cell {cell}; write {cell}, in double quotes and just so, to mean it"
                )
        return few(doubts, "constants are spelled like cells")

    def _misspelt(self, spellings: Iterable[str], statement: Statement) -> Iterator[str]:
        """Where the data is in the text: a constant that no axiom has, and that is nearly one of its cells."""
        for spelling in spellings:
            constant = self._names.find(spelling)
            if spelling[0] in "-'0123456789" or (constant is not None and self._is_in_axioms(constant)):
                continue
            twin = self._listed.like(spelling)
            twin = self._listed.nearest(spelling) if twin is None and not any(map(str.isdigit, spelling)) else twin
            if twin is not None:
                yield f"{place_of(statement)}{spelling} is in no axiom; did you mean {self._names.spelling(twin)}?"

    def _is_in_axioms(self, constant: int) -> bool:
        return constant in self._listed or any(constant in each.vocabulary.constants for each in self._sentences)

    @cached_property
    def _listed(self) -> Cells:
        from dbd.analysis.doubts._cells import Cells

        cells = Cells(self._names)
        for table in [table for sentence in self._sentences for table in sentence.vocabulary.tables]:
            cells.add(table.rows)
        return cells


def _look(spelling: str) -> str:
    from unicodedata import normalize

    return normalize("NFKC", unquote(spelling, '"' if spelling[0] == '"' else "'")).casefold()


def _may_be_number(spelling: str) -> bool:
    """A numeral, the text of a date or a time, or a constant that the reader made."""
    return spelling[0] == "'" or bool(numeral_sort(spelling)) or not spelling.strip('"0123456789-:T ')
