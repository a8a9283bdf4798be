"""Logs in memory. They go to the core as the text of a table, so that they are read and checked as a file is."""

import csv
import io
import os
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._keywords import Path, encoded

Log: TypeAlias = Path | ArrayLike | Mapping[str, ArrayLike] | io.TextIOBase

ROWS_AT_ONCE = 100_000


class Source(NamedTuple):
    name: bytes
    text: bytes | None  # None for a file
    keywords: dict[str, Any]  # those that were given, and those that the form of the log implies


def is_path(log: object) -> bool:
    return isinstance(log, str | bytes | os.PathLike)


def _array_of(name: str, values: Any) -> NDArray[Any]:
    try:
        if isinstance(values, np.ma.MaskedArray):
            return np.ma.filled(values.astype(float), np.nan)
        return np.asarray(values)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name}: {error}") from None


def _cells(column: NDArray[Any], unit: object) -> list[Any]:
    if column.dtype.kind == "M":
        return list(np.where(np.isnat(column), "nan", np.datetime_as_string(column)))
    if column.dtype.kind == "m":
        known: Any = unit if unit in ("s", "us", "ns") else "ms"
        column = column / np.timedelta64(1, known)
    if column.dtype.kind == "O":
        return ["nan" if cell is None or str(cell) in ("<NA>", "NaT") else cell for cell in column]
    return list(column.tolist())


def table_source(columns: Mapping[Any, Any], keywords: Mapping[str, Any], **implied: str) -> Source:
    arrays = {str(name): _array_of(str(name), values) for name, values in columns.items()}
    for name, column in arrays.items():
        if column.ndim != 1:
            raise InputError(f"{name}: expected one value for each row, got an array of shape {column.shape}")
    lengths = {len(column) for column in arrays.values()}
    if len(lengths) > 1:
        raise InputError("the columns differ in length: " + ", ".join(f"{n} has {len(c)}" for n, c in arrays.items()))
    if not any(lengths):
        raise InputError("the log is empty")
    if any(column.dtype.kind == "m" for column in arrays.values()):
        implied["unit"] = "ms"
    given = {**implied, **{keyword: value for keyword, value in keywords.items() if value is not None}}

    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(arrays)
    for first in range(0, max(lengths), ROWS_AT_ONCE):
        pieces = [_cells(column[first : first + ROWS_AT_ONCE], given.get("unit")) for column in arrays.values()]
        writer.writerows(zip(*pieces, strict=True))
    return Source(b"<arrays>", text.getvalue().encode(errors="replace"), given)


def source_of(log: Any, keywords: Mapping[str, Any]) -> Source:
    """A path; an open text; named columns; round trips; or rows of a reverse and a forward delay."""
    if is_path(log):
        return Source(encoded("log", log), None, dict(keywords))
    if isinstance(log, io.TextIOBase):
        return Source(b"<text>", log.read().replace("\r\n", "\n").encode(errors="replace"), dict(keywords))
    if isinstance(log, Mapping) or hasattr(log, "columns"):
        return table_source({name: log[name] for name in getattr(log, "columns", log)}, keywords)
    array = _array_of("log", log)
    if array.dtype.names:
        return table_source({name: array[name] for name in array.dtype.names}, keywords)
    if array.ndim == 1:
        return table_source({"rtt": array}, keywords, column="rtt")
    if array.ndim == 2 and array.shape[1] == 2:
        columns = {"reverse": array[:, 0], "forward": array[:, 1]}
        return table_source(columns, keywords, reverse_column="reverse", forward_column="forward")
    got = f"an array of shape {array.shape}" if array.ndim else type(log).__name__
    raise InputError(f"a log is a path, round trips, pairs of one-way delays or named columns, not {got}")
