"""A sheet of a workbook, as the CSV text that it would be saved as. Each of its rows is one line."""

from __future__ import annotations

import io
from collections.abc import Sequence
from itertools import zip_longest

from dbd.analysis.table import look_of
from dbd.formats.extras import library
from dbd.formats.tables._cells import PADDING
from dbd.formats.tables.scalars import texts_of
from dbd.logic.errors import InputError
from dbd.logic.hints import Any

TITLE_ROWS = 30
DIGITS = 15  # that a spreadsheet keeps of a number
_PICTURES = {code: 0x2400 + code for code in range(32)} | {127: 0x2421, ord('"'): '""'}


def sheet_text(content: bytes, path: str, wanted: str | None, default: str, titles: Sequence[str]) -> tuple[bytes, str]:
    """The text and the sheet's name. With none `wanted`, it is `default` or the only one with these `titles`."""
    calamine = library("python_calamine", "a workbook")
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [each.name for each in book.sheets_metadata if each.typ == calamine.SheetTypeEnum.WorkSheet]
        found = [name for name in sheets if name.casefold() == (wanted or default).casefold()]
        found = found or [
            name for name in sheets if not wanted and (len(sheets) == 1 or _has(book.get_sheet_by_name(name), titles))
        ]
        if len(found) != 1:
            cause = f"the workbook has no sheet {wanted or default}; write {path}:SHEET with one of {', '.join(sheets)}"
            raise InputError(path, 0, 0, cause)
        sheet = book.get_sheet_by_name(found[0])
        rows = sheet.to_python(skip_empty_area=False)
        merged = [(top, left, bottom) for (top, left), (bottom, _) in sheet.merged_cell_ranges or () if bottom > top]
    except calamine.CalamineError as fault:
        raise InputError(path, 0, 0, f"this is an archive, or a workbook that cannot be read: {fault}") from None
    for top, left, bottom in merged:  # a cell that spans rows belongs to each
        for row in rows[top + 1 : bottom + 1]:
            row[left : left + 1] = rows[top][left : left + 1]
    columns = [texts_of(list(map(_rounded, column))) for column in zip_longest(*rows, fillvalue="")]
    lines = (
        ",".join([f'"{cell.strip(PADDING).translate(_PICTURES)}"' for cell in row])
        for row in zip(*columns, strict=True)
    )
    return "".join([f"{line}\n" for line in lines]).encode(), found[0]


def _has(sheet: Any, titles: Sequence[str]) -> bool:
    rows = sheet.to_python(nrows=TITLE_ROWS) if titles and sheet.height else [[]] * bool(sheet.height)
    return any({look_of(str(cell)) for cell in row}.issuperset(map(look_of, titles)) for row in rows)


def _rounded(value: object) -> object:
    return float(f"{value:.{DIGITS}g}") if isinstance(value, float) and not value.is_integer() else value
