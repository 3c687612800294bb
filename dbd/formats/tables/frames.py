"""Data frames and Arrow tables, read column by column."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Container, Mapping, Sequence
from contextlib import suppress

from dbd.analysis.table import Table, picked
from dbd.formats.extras import library
from dbd.formats.tables._cells import RowError, intern_integers, intern_rows, intern_texts, side_by_side, taken
from dbd.formats.tables.scalars import texts_of
from dbd.logic._names import Names
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InputError
from dbd.logic.formulas import Rows
from dbd.logic.hints import Any


def is_frame(source: object) -> bool:
    is_columns = isinstance(source, Mapping) and all(isinstance(each, (list, tuple)) for each in source.values())
    return is_columns or _home(source) in ("pandas", "polars", "pyarrow") or hasattr(source, "__arrow_c_stream__")


def _home(source: object) -> str:
    homes = (kind.__module__.partition(".")[0] for kind in type(source).__mro__)
    return next((home for home in homes if home in ("pandas", "polars", "pyarrow")), "")


def _columns(frame: Any) -> tuple[list[str], Callable[[int], Any]]:
    """The titles, and a way to get each column. An index of pandas counts if it has a name."""
    home = _home(frame)
    if isinstance(frame, Mapping):
        return list(map(str, frame)), list(frame.values()).__getitem__
    if home == "pandas":
        if not hasattr(frame, "index"):
            frame = (
                frame.to_frame(index=False) if hasattr(frame, "to_frame") else library(home, "a frame").Series(frame)
            )
        frame = frame.to_frame() if frame.ndim == 1 else frame
        if named := [name for name in frame.index.names if name is not None and name not in frame.columns]:
            frame = frame.reset_index(named)
        return list(map(str, frame.columns)), lambda place: frame.iloc[:, place]
    if home == "polars":
        frame = frame.collect() if hasattr(frame, "collect") else frame.to_frame() if hasattr(frame, "dtype") else frame
        return frame.columns, frame.to_series
    arrow = library("pyarrow", "an Arrow table")
    table = arrow.table([frame], [""]) if isinstance(frame, (arrow.Array, arrow.ChunkedArray)) else arrow.table(frame)
    return table.column_names, table.column


def read_frame(
    frame: object, path: str, picks: Sequence[str], integers: Container[int], names: Names, deadline: Deadline
) -> Table:
    """In the columns of `integers`, integers come as numerals."""
    titles, column_at = _columns(frame)
    places, columns = picked(titles, len(titles), picks, path), []
    for number, place in enumerate(places):
        deadline.check()
        try:
            columns.append(_constants(column_at(place), number in integers, names, deadline))
        except (TypeError, RowError) as fault:
            raise InputError(path, 0, 0, f"in the column {titles[place]}: {getattr(fault, 'cause', fault)}") from None
    if len(set(map(len, columns))) != 1:
        raise InputError(path, 0, 0, "the columns differ in length" if columns else "a table needs at least one column")
    table = Table(path, len(columns), side_by_side(columns))
    table.header, table.places = [titles[place] for place in places], [place + 1 for place in places]
    return table


def _constants(column: Any, as_numerals: bool, names: Names, deadline: Deadline) -> Rows:
    """Without Arrow, or with values of several types, a column is read as a list."""
    if not isinstance(column, (list, tuple)):
        with suppress(ImportError):
            import pyarrow

            with suppress(pyarrow.ArrowException, OverflowError):
                own = (
                    column.to_arrow()
                    if _home(column) == "polars"
                    else pyarrow.array(column)
                    if _home(column) == "pandas"
                    else column
                )
                chunks = own.chunks if isinstance(own, pyarrow.ChunkedArray) else [own]
                whole = own.combine_chunks() if len(chunks) > 1 and pyarrow.types.is_temporal(own.type) else None
                pieces = [
                    _of_arrow(chunk, as_numerals, names, deadline)
                    for chunk in (chunks if whole is None else [whole])
                    if len(chunk)
                ]
                return pieces[0] if len(pieces) == 1 else array("i", b"".join(map(bytes, pieces)))
        column = column.to_pylist() if hasattr(column, "to_pylist") else column.to_list()
    return intern_rows(names, texts_of(column), 1, deadline)


def _of_arrow(values: Any, as_numerals: bool, names: Names, deadline: Deadline) -> Rows:
    import pyarrow

    kinds, kind = pyarrow.types, values.type
    if kinds.is_dictionary(kind):  # its dictionary may have values that no row uses
        return _of_arrow(values.dictionary_decode(), as_numerals, names, deadline)
    if kinds.is_string(kind) or kinds.is_large_string(kind) or str(kind) == "string_view":
        values = values if kinds.is_large_string(kind) else values.cast(pyarrow.large_string())
        values = values.fill_null("") if values.null_count else values
        return intern_texts(names, _view(values, 1, "q", 1), memoryview(values.buffers()[2] or b"").cast("B"))
    if kinds.is_integer(kind) and kind != pyarrow.uint64() and not values.null_count:
        return intern_integers(
            names, _view(values if kind == pyarrow.int64() else values.cast(pyarrow.int64()), 1, "q"), as_numerals
        )
    if kinds.is_floating(kind) and kind != pyarrow.float64():  # widened, 0.1 would have sixteen more digits
        values = values.cast(pyarrow.float32()).cast(pyarrow.string()).cast(pyarrow.float64())
    encoded = values.dictionary_encode(null_encoding="encode")
    constants = intern_rows(names, texts_of(encoded.dictionary.to_pylist()), 1, deadline)
    return taken(constants, _view(encoded.indices.fill_null(0), 1, "i"))


def _view(values: Any, buffer: int, code: Any, more: int = 0) -> memoryview:
    size = array(code).itemsize
    part = memoryview(values.buffers()[buffer]).cast("B")[
        size * values.offset : size * (values.offset + len(values) + more)
    ]
    return part.cast(code)


def read_parquet(content: bytes, path: str, picks: Sequence[str]) -> Any:
    arrow, parquet = library("pyarrow", "a Parquet file"), library("pyarrow.parquet", "a Parquet file")
    try:
        file = parquet.ParquetFile(arrow.BufferReader(content))
        titles = [title for title in file.schema_arrow.names if not title.startswith("__index_level_")]
        return file.read(list({titles[n]: None for n in picked(titles, len(titles), picks, path)}), use_threads=False)
    except (arrow.ArrowException, OSError) as fault:
        raise InputError(path, 0, 0, f"cannot read the Parquet file: {fault}") from None
