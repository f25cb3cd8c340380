"""The entries of a SciPy sparse matrix, whose arrays are not trusted."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.errors import InputError
from .._base.memory import check_nodes_fit
from .._base.types import INT64_MAX, MAX_NODES, Array, Indices


def nonzero_entries(matrix: Any) -> tuple[Indices, Indices, Array]:
    """Each nonzero cell once, in order of storage. The matrix is left as it is."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    if matrix.shape[0] > MAX_NODES:
        raise InputError(f"{matrix.shape[0]:,} nodes are more than the limit of {MAX_NODES:,}")
    check_nodes_fit(int(matrix.shape[0]))
    rows, columns, values = _stored_entries(matrix)
    keys = cell_keys(rows, columns)
    if not (keys[1:] > keys[:-1]).all():
        _, first, cell_of = np.unique(keys, return_index=True, return_inverse=True)
        if len(first) < len(keys):
            totals = np.zeros(len(first), _sum_type(values, int(np.bincount(cell_of).max())))
            with np.errstate(over="ignore", invalid="ignore"):
                np.add.at(totals, cell_of, values.astype(totals.dtype))
            _refuse_float_overflow(totals, values, cell_of, rows[first], columns[first])
            order = np.argsort(first)
            rows, columns, values = rows[first[order]], columns[first[order]], totals[order]
    nonzero = values != 0
    return rows[nonzero], columns[nonzero], values[nonzero]


def _stored_entries(matrix: Any) -> tuple[Indices, Indices, Array]:
    """SciPy's compiled `tocoo` trusts the arrays, which a caller may have filled or changed."""
    n_nodes = matrix.shape[0]
    if (layout := getattr(matrix, "format", None)) in ("csr", "csc", "bsr"):
        bounds = np.asarray(matrix.indptr, np.int64)
        n_rows = n_nodes // matrix.blocksize[0] if layout == "bsr" else n_nodes
        is_sound = bounds.shape == (n_rows + 1,) and bounds[0] == 0 and (np.diff(bounds) >= 0).all()
        if not is_sound or bounds[-1] > min(len(matrix.indices), len(matrix.data)):
            raise InputError("the matrix is damaged: its indptr does not fit its entries")
    if layout in ("csr", "csc"):
        ends = np.repeat(np.arange(n_nodes), np.diff(bounds)), matrix.indices[: bounds[-1]]
        rows, columns = ends if layout == "csr" else ends[::-1]
        values = matrix.data[: bounds[-1]]
    else:
        try:
            entries = matrix.tocoo()
        except ValueError as error:
            raise InputError(f"the matrix is damaged: {error}") from None
        rows, columns, values = entries.row, entries.col, entries.data
    if not len(rows) == len(columns) == len(values):
        raise InputError("the matrix is damaged: it has not as many indices as entries")
    for indices in (rows, columns):
        if len(indices) and not 0 <= indices.min() <= indices.max() < n_nodes:
            raise InputError(f"the matrix is damaged: it has an index outside 0..{n_nodes - 1}")
    return rows.astype(np.int32), columns.astype(np.int32), np.asarray(values)


def _sum_type(values: Array, n_terms: int) -> np.dtype[Any]:
    """A type in which `n_terms` of `values` add up without wrapping."""
    if values.dtype.kind == "b":  # To SciPy, True and True make True.
        return values.dtype
    if values.dtype.kind not in "iu":
        return np.promote_types(values.dtype, np.float64)
    largest = max(int(values.max()), -int(values.min()))
    return np.dtype(np.int64 if largest * n_terms <= INT64_MAX else object)


def _refuse_float_overflow(
    totals: Array, values: Array, cell_of: Array, rows: Indices, columns: Indices
) -> None:
    if totals.dtype.kind == "f":
        overflowed = np.isinf(totals)
        overflowed[cell_of[np.isinf(values)]] = False
        if overflowed.any():
            cell = np.argmax(overflowed)
            raise InputError(
                f"the duplicates of entry ({rows[cell]}, {columns[cell]}) add up to more than "
                "a float holds"
            )


def cell_keys(rows: Indices, columns: Indices) -> Array:
    return rows.astype(np.int64) << 32 | columns
