"""A script in the SQL that DuckDB and SQLite share: a table for each table, and a view for each definition."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from dbd.datalog.goals import Argument
from dbd.formats.export.part import CompletePart
from dbd.formats.export.rules import Literal, Relation, Rule, RuleProgram
from dbd.logic.formulas import each_row

ROWS_PER_INSERT = 500
TERMS_PER_UNION = 100  # SQLite allows 500
MARK = "c0"  # the one column of a relation without arguments, which has a row if it is true


def sql_lines(part: CompletePart) -> Iterator[str]:
    program = RuleProgram(part)
    values = ["'" + value.replace("'", "''") + "'" for value in program.values]
    columns = {relation.name: relation.columns or [MARK] for relation in program.relations}
    yield "BEGIN TRANSACTION;"
    for relation in program.relations:
        if relation.rows is None:
            yield _view(relation, values, columns)
            continue
        yield f'CREATE TABLE "{relation.name}" ({", ".join(f"{column} TEXT NOT NULL" for column in relation.columns)});'
        rows = (
            f"  ({', '.join([values[cell] for cell in row])})" for row in each_row(relation.rows, len(relation.columns))
        )
        while batch := list(islice(rows, ROWS_PER_INSERT)):
            yield f'INSERT INTO "{relation.name}" VALUES\n' + ",\n".join(batch) + ";"
    yield "COMMIT;"
    for output in program.outputs:
        if output.columns:
            yield f'SELECT * FROM "{output.name}";'
        else:
            yield f'SELECT EXISTS (SELECT 1 FROM "{output.name}") AS holds;'


def _view(relation: Relation, values: list[str], columns: dict[str, list[str]]) -> str:
    own = columns[relation.name]
    selects = [_Select(values, columns).text(rule, own) for rule in relation.rules]
    while len(selects) > TERMS_PER_UNION:
        groups = [selects[at : at + TERMS_PER_UNION] for at in range(0, len(selects), TERMS_PER_UNION)]
        selects = ["SELECT * FROM (" + "\n  UNION ".join(group) + ") AS cases" for group in groups]
    nothing = "SELECT " + ", ".join(f"'' AS \"{column}\"" for column in own) + " WHERE 1 = 0"
    return f'CREATE VIEW "{relation.name}" AS\n  ' + "\n  UNION ".join(selects or [nothing]) + ";"


class _Select:
    """A negative literal is an outer join that finds nothing, for which SQLite makes an index of its own accord."""

    def __init__(self, values: list[str], columns: dict[str, list[str]]) -> None:
        self._values = values
        self._columns = columns
        self._places: dict[Argument, str] = {}
        self._tables: list[str] = []
        self._conditions: list[str] = []

    def text(self, rule: Rule, columns: list[str]) -> str:
        if not (rule.body and rule.body[0].positive):
            self._tables.append("(SELECT 1) AS t0")
        for literal in rule.body:
            self._add(literal)
        terms = [self._term(argument) for argument in rule.head] or ["''"]
        selected = ", ".join(f'{term} AS "{column}"' for term, column in zip(terms, columns, strict=True))
        where = f"\n    WHERE {' AND '.join(self._conditions)}" if self._conditions else ""
        return f"SELECT DISTINCT {selected}\n    FROM " + "\n    ".join(self._tables) + where

    def _term(self, argument: Argument) -> str:
        return self._places[argument] if isinstance(argument, str) else self._values[argument]

    def _add(self, literal: Literal) -> None:
        if literal.relation is None:
            self._conditions.append(" <> ".join(map(self._term, literal.arguments)))
            return
        alias, matches = f"t{len(self._tables)}", []
        places = [f'{alias}."{column}"' for column in self._columns[literal.relation]]
        for place, argument in zip(places, literal.arguments, strict=False):
            if isinstance(argument, str) and argument not in self._places:
                self._places[argument] = place
            else:
                matches.append(f"{place} = {self._term(argument)}")
        table = f'"{literal.relation}" AS {alias}'
        if not self._tables:
            self._conditions += matches
        else:
            table = f"{'JOIN' if literal.positive else 'LEFT JOIN'} {table} ON {' AND '.join(matches) or '1 = 1'}"
        if not literal.positive:
            self._conditions.append(f"{places[0]} IS NULL")
        self._tables.append(table)
