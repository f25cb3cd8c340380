"""A dense matrix in any container as one square array, with no value changed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._base.columns import as_list, as_numbers, gaps, is_masked_array, named_columns
from .._base.digits import in_full, safe_repr
from .._base.errors import InputError, InputTypeError
from .._base.optional import loaded_classes
from .._base.types import Array


def square_cells(matrix: Any) -> tuple[Array, list[Any] | None]:
    """The cells, which may be the caller's own array, and the names of the nodes if it has any."""
    if _is_one_block(matrix):
        return _from_frame(matrix, list(matrix.columns), matrix.to_numpy().T)
    if (found := named_columns(matrix)) is not None:
        return _from_frame(matrix, *found)
    if isinstance(matrix, list | tuple):
        return _from_rows(matrix), None
    if not hasattr(matrix, "__array__"):
        raise InputTypeError(
            "matrix must be a square array, a list of rows, a data frame or a SciPy sparse "
            f"matrix, not {type(matrix).__name__}"
        )
    cells = np.asarray(matrix)
    _check_square(cells.shape)
    if cells.dtype.kind not in "biufO":
        raise InputTypeError(f"a matrix must hold real numbers, not {cells.dtype}")
    if is_masked_array(matrix) and (is_masked := gaps(matrix)).any():
        row, column = divmod(int(is_masked.argmax()), len(cells))
        raise InputError(
            f"row {row}, column {column} is masked; if that means no edge, pass matrix.filled(0)"
        )
    return cells, None


def _is_one_block(frame: Any) -> bool:
    """Whether it is a square pandas frame of one type of number, which needs no copy."""
    if not isinstance(frame, loaded_classes("pandas", "DataFrame")):
        return False
    types = set(frame.dtypes)
    is_plain = all(isinstance(dtype, np.dtype) and dtype.kind in "biuf" for dtype in types)
    return is_plain and len(types) == 1 and len(frame) == len(frame.columns)


def _check_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        advice = "; for a condensed one, see scipy.spatial.distance.squareform" * (len(shape) == 1)
        raise InputError(f"an adjacency matrix must be square, not of shape {shape}{advice}")


def _from_rows(rows: Sequence[Any]) -> Array:
    for at, row in enumerate(rows):
        if not isinstance(row, list | tuple) and getattr(row, "ndim", 0) != 1:
            raise InputTypeError(f"row {at} is {safe_repr(row):.60}, not a list of numbers")
        if len(row) != len(rows):
            raise InputError(
                f"an adjacency matrix must be square, but row {at} of {len(rows)} has length "
                f"{len(row)}"
            )
    return _stack(rows)


def _stack(lines: Sequence[Any] | Array) -> Array:
    """Lines of one length as rows: of objects, unless a type of NumPy's holds them all exactly."""
    if isinstance(lines, np.ndarray):
        return lines
    arrays = []
    for line in lines:
        # With a gap, a line's own library would make floats of its integers.
        if (numbers := None if gaps(line).any() else as_numbers(line)) is None:
            break
        arrays.append(numbers)
    else:
        if arrays and _share_a_type(arrays):
            return np.stack(arrays)
    cells = np.empty((len(lines), len(lines)), object)
    for at, line in enumerate(lines):
        cells[at] = np.fromiter(as_list(line), object, len(lines))
    return cells


def _share_a_type(arrays: list[Array]) -> bool:
    types = {array.dtype for array in arrays}
    if np.result_type(*types).kind != "f":
        return True
    return any(dtype.kind == "f" for dtype in types) and all(
        int(array.max()) <= 2**53 for array in arrays if array.dtype.kind in "iu"
    )


def _from_frame(frame: Any, names: list[Any], columns: Any) -> tuple[Array, list[Any] | None]:
    index, rows = frame.index if hasattr(frame, "iloc") else None, None
    if index is not None and not _is_unnamed(index):
        rows = as_list(index)
    elif len(names) == len(frame) + 1:  # An index that has become the first or the last column.
        for at in (0, len(frame)):
            cells, others = as_list(columns[at]), names[:at] + names[at + 1 :]
            if _column_order(cells, others) is not None:
                rows, names, columns = cells, others, columns[:at] + columns[at + 1 :]
                break
    _check_square((len(frame), len(names)))

    order = _column_order(list(range(len(frame))) if rows is None else rows, names)
    if order is not None:
        return _stack(
            columns if isinstance(order, range) else [columns[at] for at in order]
        ).T, rows
    # Names on one axis serve both, unless some are also positions and so may mean other rows.
    if rows is None and (index is None or set(names).isdisjoint(range(len(names)))):
        return _stack(columns).T, names
    if rows and index is not None and _is_unnamed(frame.columns):
        return _stack(columns).T, rows
    strays = [row for row in rows or range(len(names)) if row not in names]
    fault = f"no column is named as the row {strays[0]!r}" if strays else "a row's name is repeated"
    raise InputError(
        f"a frame's rows and columns must be the same nodes, but {fault}; reindex it with "
        "fill_value=0, or to match them by position pass frame.to_numpy() and nodes="
    )


def _is_unnamed(axis: Any) -> bool:
    """Whether this is what pandas makes up for an axis that was given no labels."""
    is_range = isinstance(axis, loaded_classes("pandas", "RangeIndex"))
    return is_range and axis.name is None and (axis.start, axis.step) == (0, 1)


def _column_order(rows: list[Any], names: list[Any]) -> Sequence[int] | None:
    """The column of each row, if they have the same names. A header makes text of numbers."""
    row_texts, texts = list(map(in_full, rows)), list(map(in_full, names))
    if row_texts == texts:
        return range(len(rows))
    for wanted, found in ((rows, names), (row_texts, texts)):
        position_of = {name: at for at, name in enumerate(found)}
        try:
            if len(position_of) == len(found) and position_of.keys() == set(wanted):
                return [position_of[name] for name in wanted]
        except TypeError:  # What is not hashable names nothing.
            return None
    return None
