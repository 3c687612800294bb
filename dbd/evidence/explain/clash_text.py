"""A clash, in reading order: from what was asked, row by row along shared names, then the rules."""

from __future__ import annotations

from itertools import filterfalse, islice

from dbd.analysis.sorts.sorting import Sorts
from dbd.evidence.explain.clash import Clash
from dbd.evidence.explain.premises import Kind, Premise, table_in
from dbd.evidence.explain.report import Node, node
from dbd.evidence.explain.wording import cited, in_words, listed, place_of, show
from dbd.formats.tptp.numerals import shown_as
from dbd.formats.tptp.typed_writer import with_compounds_written
from dbd.formats.tptp.writer import Verbatim
from dbd.logic.formulas import Atom, Forall, Formula, Implies, OneOf, each_row
from dbd.logic.problem import Problem, Statement, TableAxiom, TableRow
from dbd.logic.terms import Constant, Symbol
from dbd.logic.traversal import Vocabulary, replace_atoms
from dbd.logic.words import counted

MOST_NAMED = 12  # rows or values in one line


def clash_node(clash: Clash, problem: Problem, conjectures: list[Statement], room: int) -> Node:
    wording, premises = _Wording(problem), _in_reading_order(clash.premises, conjectures)
    lines = list({(each["text"]): each for each in map(wording.node, premises[:room])}.values())
    lines += [node("note", f"... and {len(premises) - room:,} more")] if len(premises) > room else []
    rows = sum(premise.kind is Kind.ROW for premise in premises)
    axioms = {premise.statement for premise in premises if premise.kind is Kind.AXIOM}
    tables = {premise.statement for premise in premises if premise.kind in (Kind.TABLE, Kind.ABSENCE)}
    parts = [counted(len(axioms), "axiom")] * bool(axioms) + [counted(rows, "row")] * bool(rows)
    parts += [f"what {counted(len(tables), 'table')} {'lacks' if len(tables) == 1 else 'lack'}"] * bool(tables)
    if not parts:
        return node("clash", "The conjecture needs no axiom.")
    basis = f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else parts[0]
    claim = f"The conjecture follows from {basis}" if conjectures else f"The clash is in {basis}"
    return node("clash", claim + ("; none can be left out:" if clash.is_minimal else "; fewer may do:"), lines)


def _is_data(premise: Premise) -> bool:
    return premise.kind is not Kind.AXIOM and (premise.kind is not Kind.ROW or isinstance(premise.statement, TableRow))


def _in_reading_order(premises: list[Premise], conjectures: list[Statement]) -> list[Premise]:
    constants = {premise: list(Vocabulary([premise.formula]).constants) for premise in premises}
    general = [p for p in premises if not constants[p] or (p.kind is Kind.AXIOM and isinstance(p.formula, Forall))]
    waiting = dict.fromkeys(sorted(filterfalse(set(general).__contains__, premises), key=_is_data))
    users: dict[Constant, list[Premise]] = {}
    for premise in waiting:
        for constant in constants[premise]:
            users.setdefault(constant, []).append(premise)
    told: list[Premise] = []
    recent = list(Vocabulary(each.formula for each in conjectures).constants)[::-1]
    while waiting:
        near = next((p for p in users.get(recent[-1], ()) if p in waiting), None) if recent else None
        if near is None and recent:
            recent.pop()
            continue
        told.append(near := near or next(iter(waiting)))
        del waiting[near]
        recent += sorted(constants[near], key=lambda constant: constant not in recent[-1:])
    return told + sorted(general, key=lambda premise: (premise.kind is Kind.AXIOM, premise.statement.line))


class _Wording:
    def __init__(self, problem: Problem) -> None:
        self._names = problem.signature.names
        self._compounds = problem.typed.compounds if problem.typed else {}
        self._sorts = Sorts(self._names, problem.numeric.declarations if problem.numeric else [])

    def _spelling(self, constant: int, predicate: Symbol, column: int) -> str:
        return shown_as(self._names.spelling(constant), self._sorts.arguments(predicate)[column])

    def _dated(self, atom: Atom) -> Atom:
        """Each constant as its text, since a date is held as a number."""
        if atom.predicate.name[0] in "=$":
            return atom
        terms = enumerate(atom.arguments)
        cells = [Verbatim(self._spelling(t, atom.predicate, at)) if isinstance(t, int) else t for at, t in terms]
        return Atom(atom.predicate, tuple(cells))

    def _shown(self, formula: Formula) -> str:
        written = with_compounds_written(formula, self._compounds, self._names) if self._compounds else formula
        return show(replace_atoms(written, self._dated), self._names)

    def node(self, premise: Premise) -> Node:
        statement, formula = premise.statement, premise.formula
        text, place = self._shown(statement.formula if premise.kind is Kind.AXIOM else formula), place_of(statement)
        named = place if isinstance(statement, (TableRow, TableAxiom)) else f"{statement.name}, {place}"
        if premise.kind is Kind.AXIOM:
            return cited("axiom", f"{statement.name}: {text}, {place}", statement, text)
        if premise.kind is Kind.ROW:
            words = isinstance(formula, Atom) and in_words(self._dated(formula))
            return cited("row", f"{words or text}, {named}", statement, text)
        return cited("absence", f"{self._lack(premise) or text}, {named}", statement, text)

    def _lack(self, premise: Premise) -> str | None:
        table = table_in(premise.source) if isinstance(premise.source, Statement) else None
        if table is None or table.rows is None:
            return None
        name, width = table.head.predicate.name, len(table.rows.arguments)
        if premise.kind is Kind.TABLE or premise.formula == table.closure:
            count = counted(len(table.rows.rows) // width, "row")
            extent = "exactly" if premise.kind is Kind.TABLE else "only"
            return f"{name} has {extent} its {count}: {self._rows(table.rows, table.head)}"
        match premise.formula:
            case Forall((variable,), Implies(Atom() as atom, OneOf() as allowed)):
                place = atom.arguments.index(variable)
                column = table.rows.arguments.index(table.head.arguments[place])
                others = dict.fromkeys(c for c in table.rows.rows[column::width] if c not in allowed.rows)
                but = f", not of {self._listed([self._spelling(c, atom.predicate, place) for c in others])}" * (
                    0 < len(others) <= MOST_NAMED
                )
                return f"{self._shown(atom)} holds only of {self._rows(allowed, atom)}{but}"
        return None

    def _rows(self, table: OneOf, atom: Atom) -> str:
        places = list(map(atom.arguments.index, table.arguments))
        rows = [
            ",".join([self._spelling(cell, atom.predicate, place) for cell, place in zip(row, places, strict=True)])
            for row in islice(each_row(table.rows, len(places)), 2 * MOST_NAMED)
        ]
        return self._listed(
            rows if len(table.arguments) == 1 else [f"({row})" for row in rows], len(table.rows) // len(table.arguments)
        )

    def _listed(self, items: list[str], total: int | None = None) -> str:
        return ", ".join(items) if len(items) <= MOST_NAMED else listed(items, total)
