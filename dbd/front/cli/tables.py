"""The report of a run whose answers or predicates are wanted as tables."""

from __future__ import annotations

import os

from dbd.formats.extras import library
from dbd.formats.tables.writing import FORMATS, Words, as_text, contents, save
from dbd.front.cli.options import Options, UsageError
from dbd.front.cli.report import Report
from dbd.logic.words import counted, unquote
from dbd.pipeline.request import Request
from dbd.pipeline.result import Ending, Recorder


class TableReport(Report):
    """Tables are written at the end, since they are sorted. Raises UsageError at once if they could not be."""

    def __init__(self, name: str, options: Options) -> None:
        super().__init__(name, options.stats)
        self._path: str = options.output or ""
        self._format: str = options.format or os.path.splitext(self._path)[1][1:].lower() or "csv"
        self._gathers_answers = bool(options.output or options.format)
        self._is_named = options.each or sum(map(len, options.show or ())) > 1
        self._prints_model = options.proof or not options.show
        self._tables: dict[str, Words] = {}
        self._sources = [options.file, *(path for _, path in options.table or ())]
        self._is_short = False
        self._check()

    def _check(self) -> None:
        if self._format not in FORMATS:
            raise UsageError(f"--output: end the name in .{', .'.join(FORMATS)}, or give --format")
        if self._format == "xlsx" and not self._path:
            raise UsageError("--format xlsx needs --output")
        if self._path and (os.path.isdir(self._path) or not os.access(os.path.dirname(self._path) or ".", os.W_OK)):
            raise UsageError(f"--output: cannot write the file {self._path}")
        self._check_apart(self._path)
        try:
            library("xlsxwriter", "writing a workbook") if self._format == "xlsx" else None
        except ImportError as error:
            raise UsageError(str(error)) from None

    def _check_apart(self, path: str) -> None:
        for source in self._sources if os.path.isfile(path) else ():
            cuts = [source[:at] for at in range(len(source) + 1) if source[at : at + 1] in ":["]
            if any(os.path.isfile(cut) and os.path.samefile(cut, path) for cut in cuts):
                raise UsageError(f"--output: {path} is an input, and would be lost")

    def answer(self, rows: list[tuple[str, ...]]) -> None:
        if not self._gathers_answers:
            return super().answer(rows)
        self._answers += len(rows)
        return Recorder.answer(self, rows)

    def answer_many(self, cells: bytes, width: int, spellings: dict[int, str]) -> None:
        (Recorder if self._gathers_answers else Report).answer_many(self, cells, width, spellings)

    def close_answers(self, ending: str) -> None:
        """An empty table would read as "nobody", so a list that may lack rows is kept only if it was cut on purpose."""
        super().close_answers(ending)
        if self._gathers_answers and Ending(ending) in (Ending.COMPLETE, Ending.LIMIT):
            self._tables[unquote(self.name) if self._is_named else "answers"] = Words(
                self.result.variables, self.result.answers
            )
        elif self._gathers_answers:
            Report.answer(self, self.result.answers)
            self._is_short = True

    def tabulate(self, name: str, header: tuple[str, ...], rows: list[tuple[str, ...]]) -> None:
        self._tables[f"{self.name}.{name}" if self._questions else name] = Words(header, rows)

    def show(self, request: Request) -> None:
        super().show(request)
        if self._is_short or (self._path and not self._tables):
            self.note("A table is written only where it is known to be whole.")
        try:
            self._write_tables()
        except (OSError, ValueError) as error:
            self.note(f"error: cannot write {self._path}: {getattr(error, 'strerror', None) or error}")
            self._is_lost = True
        self._is_lost |= self._is_short

    def _write_tables(self) -> None:
        if not self._path and self._format != "json":
            for name, table in self._tables.items():
                self.note(f"{name}: {counted(len(table.rows), 'row')}")
                self.write(as_text(table, "," if self._format == "csv" else "\t"))
            return
        is_named = self._is_named or len(self._tables) > 1
        for path, content in contents(self._tables, self._path, self._format, is_named).items() if self._tables else ():
            if path:
                self._check_apart(path)
                save(path, content)
            self.note(f"Wrote {path}.") if path else self.write(content)
