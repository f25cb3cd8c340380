"""Columns of other libraries (NumPy, pandas, polars, Arrow) as plain values, with none changed."""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from typing import Any

import numpy as np

from .optional import loaded_classes
from .types import Array, Mask

_UNITS_BELOW_PYTHON = ("ns", "ps", "fs", "as")  # For these, `tolist` gives ints.


def as_list(column: Any) -> list[Any]:
    """The cells as Python values; as NumPy's own where Python has none that is equal."""
    if (kind := _type_name(column)) in ("Time", "time64[ns]", "time64[ns][pyarrow]"):
        return _times_of_day(column)
    if "time_unit='ns'" in kind:  # polars would round.
        pairs = zip(column.to_list(), exact := column.to_numpy(), exact.view("i8"), strict=True)
        return [fine if cell is not None and count % 1000 else cell for cell, fine, count in pairs]
    if isinstance(column, np.ndarray) and column.dtype.kind in "Mm":
        is_fine = np.datetime_data(column.dtype)[0] in _UNITS_BELOW_PYTHON
        return list(column if is_fine else column.tolist())
    for method in ("to_pylist", "to_list", "tolist"):
        if hasattr(column, method):
            return list(getattr(column, method)())
    return list(column)


def _type_name(column: Any) -> str:
    return (
        ""
        if isinstance(column, np.ndarray)
        else str(getattr(column, "dtype", None) or getattr(column, "type", ""))
    )


def _times_of_day(column: Any) -> list[Any]:
    """Python's times end at microseconds. A finer one is NumPy's duration since midnight."""
    if hasattr(column, "array") and hasattr(column.array, "__arrow_array__"):
        column = column.array.__arrow_array__()
    counts = as_list(
        column.to_physical() if hasattr(column, "to_physical") else column.cast("int64")
    )

    def as_time(count: int) -> Any:
        since = datetime.timedelta(microseconds=count // 1000)
        return (
            np.timedelta64(count, "ns") if count % 1000 else (datetime.datetime.min + since).time()
        )

    return [None if count is None else as_time(count) for count in counts]


def equal_times(label: Any) -> Iterator[Any]:
    """A time or a duration in the types of Python, NumPy and pandas, which hash differently."""
    if isinstance(label, datetime.date | datetime.timedelta):
        if getattr(label, "tzinfo", None) is not None:
            return
        kind = np.timedelta64 if isinstance(label, datetime.timedelta) else np.datetime64
        label = label.to_numpy() if hasattr(label, "to_numpy") else kind(label)
    if isinstance(label, np.datetime64 | np.timedelta64):
        for unit in ("D", "us", "ns"):
            if (same := label.astype(f"{label.dtype.kind}8[{unit}]")) == label:
                yield same if unit == "ns" else same.item()
        name = "Timestamp" if label.dtype.kind == "M" else "Timedelta"
        yield from (cls(label) for cls in loaded_classes("pandas", name))


def as_numbers(column: Any) -> Array | None:
    """The column as a native array, if it has no gaps and NumPy has its type of number."""
    kind = _type_name(column).lower()
    if isinstance(column, list | tuple) or any(word in kind for word in ("128", "time", "_view")):
        return None
    if not isinstance(column, np.ndarray):
        is_arrow = hasattr(column, "to_pylist")
        column = column.to_numpy(zero_copy_only=False) if is_arrow else column.to_numpy()
    if column.dtype.kind not in "biuf":
        return None
    return np.asarray(column, column.dtype.newbyteorder("="))


def text_codes(column: Any) -> tuple[list[str], Array] | None:
    """The distinct texts and each cell's index among them, if the column's library can tell."""
    kind = _type_name(column)
    if kind in ("str", "string") and hasattr(column, "factorize"):
        codes, texts = column.factorize()
    elif kind in ("string", "large_string") and hasattr(column, "combine_chunks"):
        encoded = column.combine_chunks().dictionary_encode()
        codes, texts = encoded.indices.to_numpy(), encoded.dictionary
    else:
        return None
    return as_list(texts), codes.astype(np.int64)


def is_masked_array(value: Any) -> bool:
    return isinstance(value, loaded_classes("numpy.ma", "MaskedArray"))  # Its import takes 40 ms.


def gaps(column: Any) -> Mask:
    """Which cells are null or masked."""
    if isinstance(column, np.ndarray):
        is_masked = np.ma.getmaskarray(column) if is_masked_array(column) else False
        return (
            np.zeros(column.shape, bool)
            | is_masked
            | (column.dtype.kind in "Mm" and np.isnat(column))
        )
    if isinstance(column, list):
        return np.array([cell is None for cell in column], bool)
    if isinstance(column, tuple) or type(column) in loaded_classes("pandas", "MultiIndex"):
        return np.zeros(len(column), bool)
    return np.asarray(column.isna() if hasattr(column, "isna") else column.is_null(), bool)


def named_columns(table: Any) -> tuple[list[Any], list[Any]] | None:
    """The names and the columns of a frame, an Arrow table or a record array; else None."""
    if isinstance(table, np.ndarray):
        names = table.dtype.names if table.ndim == 1 else None
        return None if names is None else (list(names), [table[name] for name in names])
    if hasattr(type(table), "column_names") and hasattr(type(table), "schema"):
        return list(table.column_names), list(table.columns)
    if hasattr(type(table), "to_numpy") and hasattr(table, "columns"):
        names = list(table.columns)
        if hasattr(table, "iloc"):
            return names, [table.iloc[:, position] for position in range(len(names))]
        return names, [table[name] for name in names]
    return None
