"""Answers and predicates as sorted tables: CSV, TSV, JSON, a workbook, or a data frame."""

from __future__ import annotations

import csv
import io
import json
import os
import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime, time
from fractions import Fraction
from urllib.parse import quote

from dbd.formats.extras import library
from dbd.logic.arithmetic import DATE, DATETIME, TIME, digits_of, numeral_sort, value_of
from dbd.logic.hints import Any, NamedTuple, TypeAlias
from dbd.logic.words import unquote

FORMATS = ("csv", "tsv", "json", "xlsx")
SHEET_ROWS, SHEET_DIGITS, CELL_LENGTH = 1_048_576, 15, 32_767
_MOMENTS: dict[str, Any] = {DATE: date, DATETIME: datetime, TIME: time}
_SHOWN = {date: "yyyy-mm-dd", datetime: "yyyy-mm-dd hh:mm:ss", time: "hh:mm:ss"}
_CONTROLS = {0x2400 + code: code for code in range(32)} | {0x2421: 127}
_FORMULA = re.compile(r"[\s]*[=@]|[\t\r]|\s*[-+](?![0-9.,]*$)")

Value: TypeAlias = str | int | Fraction | date | time


class Words(NamedTuple):
    """A table whose cells are spelled as in TPTP."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]


def value_for(word: str) -> Value:
    if word[0] == '"':
        return unquote(word, '"').translate(_CONTROLS)
    if word.startswith("$$"):
        sort, text, _ = word.split('"')
        moment: Value = _MOMENTS[sort[:-1]].fromisoformat(text)
        return moment
    return value_of(word) if numeral_sort(word) else unquote(word)


def sorted_values(table: Words) -> list[tuple[Value, ...]]:
    """Numbers and dates come in their own order, and before text."""
    values = {word: value_for(word) for word in {word for row in table.rows for word in row}}
    order = sorted(values, key=lambda word: (_kind(values[word]), values[word]))
    rank, ranked = {word: n for n, word in enumerate(order)}.__getitem__, [values[word] for word in order].__getitem__
    return [tuple(map(ranked, row)) for row in sorted([tuple(map(rank, row)) for row in table.rows])]


def _kind(value: Value) -> str:
    return "" if isinstance(value, (int, Fraction)) else "~" if isinstance(value, str) else type(value).__name__


def _text(value: Value) -> str:
    """A rational is written in decimals if that is exact."""
    if isinstance(value, (date, time)):
        return value.isoformat()
    if not isinstance(value, Fraction):
        return value if isinstance(value, str) else digits_of(value)
    places = value.denominator.bit_length()
    if 10**places % value.denominator:
        return f"{digits_of(value.numerator)}/{digits_of(value.denominator)}"
    digits = digits_of(abs(value.numerator) * 10**places // value.denominator).rjust(places + 1, "0")
    return f"{'-' * (value < 0)}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def _inert(value: Value) -> str:
    """A spreadsheet would run text that begins like a formula, unless an apostrophe stands before it."""
    return "'" + value if isinstance(value, str) and _FORMULA.match(value) else _text(value)


def as_text(table: Words, delimiter: str = ",") -> str:
    text = io.StringIO()
    rows = [table.header, *sorted_values(table)]
    ending = "\r\n" if any("␍" in word for row in table.rows for word in row) else "\n"  # so that it is quoted
    csv.writer(text, delimiter=delimiter, lineterminator=ending).writerows([map(_inert, row) for row in rows])
    return text.getvalue()


def _json_cell(value: Value) -> str:
    text = _text(value)
    return text if isinstance(value, (int, Fraction)) and "/" not in text else json.dumps(text, ensure_ascii=False)


def as_json(tables: Mapping[str, Words], is_named: bool) -> str:
    """A list with an object for each row; or, if it `is_named`, an object with such a list for each table."""
    lists = {}
    for name, table in tables.items():
        keys = [json.dumps(title) for title in table.header]
        rows = (
            ", ".join([f"{k}: {_json_cell(v)}" for k, v in zip(keys, row, strict=True)]) for row in sorted_values(table)
        )
        lists[name] = "[" + ",".join([f"\n  {{{row}}}" for row in rows]) + "\n]"
    named = ",\n".join([f"{json.dumps(name)}: {text}" for name, text in lists.items()])
    return f"{{\n{named}\n}}\n" if is_named else "".join(lists.values()) + "\n"


def as_workbook(tables: Mapping[str, Words]) -> bytes:
    """A number that a workbook would round is text. Raises ValueError for a table that it cannot hold."""
    content, taken = io.BytesIO(), set[str]()
    with library("xlsxwriter", "writing a workbook").Workbook(content, {"in_memory": True}) as book:
        shown = {kind: book.add_format({"num_format": text}) for kind, text in _SHOWN.items()}
        for name, table in tables.items():
            if len(table.rows) >= SHEET_ROWS or any(len(word) > CELL_LENGTH for row in table.rows for word in row):
                raise ValueError(f"{name} has more rows or longer cells than a sheet can hold; write CSV")
            title = re.sub(r"[\[\]:*?/\\']", "_", name)[:31]
            title = f"{title[:26]}~{len(taken)}" if title.lower() in taken else title
            taken.add(title.lower())
            sheet = book.add_worksheet(title)
            for line, row in enumerate([table.header, *sorted_values(table)]):
                for column, value in enumerate(row):
                    if isinstance(value, (date, time)) and getattr(value, "year", 1901) > 1900:
                        sheet.write_datetime(line, column, value, shown[type(value)])
                    elif isinstance(value, (int, Fraction)) and re.fullmatch(
                        rf"-?[0-9.]{{1,{SHEET_DIGITS}}}", _text(value)
                    ):
                        sheet.write_number(line, column, float(value))
                    else:
                        sheet.write_string(line, column, _text(value))
    return content.getvalue()


def as_frame(table: Words, kind: str) -> Any:
    if kind not in ("pandas", "polars", "pyarrow"):
        raise ValueError(f"a frame is one of pandas, polars and pyarrow, not {kind!r}")
    module, rows = library(kind, "a frame"), sorted_values(table)
    columns: dict[str, list[Any]] = {title: [row[n] for row in rows] for n, title in enumerate(table.header)}
    for title, cells in columns.items():
        if any(isinstance(cell, Fraction) for cell in cells):
            columns[title] = list(map(float, cells))
    return (module.table if kind == "pyarrow" else module.DataFrame)(columns)


def contents(tables: Mapping[str, Words], path: str, form: str, is_named: bool) -> dict[str, bytes]:
    """For each file. CSV holds one table, so where they are named each goes to STEM.NAME.csv."""
    if form in ("json", "xlsx"):
        return {path: as_json(tables, is_named).encode() if form == "json" else as_workbook(tables)}
    stem, extension = os.path.splitext(path)
    paths = [f"{stem}.{quote(name, safe='')}{extension}" if is_named else path for name in tables]
    texts = [as_text(table, "," if form == "csv" else "\t") for table in tables.values()]
    # Without the mark, Excel reads the file in a code page.
    return {
        own: text.encode("utf-8" if text.isascii() or not path else "utf-8-sig")
        for own, text in zip(paths, texts, strict=True)
    }


def save(path: str, content: bytes) -> None:
    """An earlier file stays whole unless this one is."""
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as device:
            device.write(content)
        return
    draft = f"{(path := os.path.realpath(path))}.{os.getpid()}.part"
    try:
        with open(draft, "xb") as file:
            file.write(content)
        os.replace(draft, path)
    finally:
        if os.path.exists(draft):
            os.remove(draft)
