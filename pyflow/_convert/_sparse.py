"""SciPy sparse adjacency matrices."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from .._capacities import Capacities, check_capacities
from .._errors import InputError
from .._graph import Graph, assemble_graph
from .._labels import RangeLabels
from .._mirror import mirrored_half
from .._types import INT64_MAX, MAX_NODES, Array, Indices
from ._attributes import refuse_name


def from_sparse(matrix: Any, capacity: Hashable, directed: bool | None) -> Graph:
    refuse_name(capacity, "a sparse matrix")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    if matrix.shape[0] > MAX_NODES:
        raise InputError(f"{matrix.shape[0]:,} nodes are more than the limit of {MAX_NODES:,}")
    labels = RangeLabels(int(matrix.shape[0]))
    rows, columns, values = _nonzero_entries(matrix)
    capacities = check_capacities(
        None if capacity is None else values,
        len(rows),
        lambda i: f"entry ({rows[i]}, {columns[i]})",
    )
    if not directed:
        half = mirrored_half(rows, columns, capacities)
        if half is not None:
            return assemble_graph(labels, rows[half], columns[half], capacities.take(half), False)
        if directed is not None:
            _refuse_opposite_entries(rows, columns, capacities)
    return assemble_graph(labels, rows, columns, capacities, directed is None or directed)


def _nonzero_entries(matrix: Any) -> tuple[Indices, Indices, Array]:
    """Each nonzero cell once, in order of storage. The matrix is left as it is."""
    entries = matrix.tocoo()
    rows, columns, values = entries.row.astype(np.int32), entries.col.astype(np.int32), entries.data
    keys = _cell_keys(rows, columns)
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


def _sum_type(values: Array, n_terms: int) -> np.dtype[Any]:
    """A type in which `n_terms` of `values` add up without wrapping."""
    if values.dtype.kind not in "biu":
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


def _refuse_opposite_entries(rows: Indices, columns: Indices, capacities: Capacities) -> None:
    """In an asymmetric matrix, two opposite entries could be one edge or two."""
    _, forward, backward = np.intersect1d(
        _cell_keys(rows, columns), _cell_keys(columns, rows), True, return_indices=True
    )
    above = rows[forward] < columns[forward]
    forward, backward = forward[above], backward[above]
    if len(forward):
        values = capacities.values
        pair = np.argmax(values[forward] != values[backward])  # An unequal pair, if there is one.
        u, v = rows[forward[pair]], columns[forward[pair]]
        raise InputError(
            f"the matrix is not symmetric, yet has both ({u}, {v}) = {values[forward[pair]]} and "
            f"({v}, {u}) = {values[backward[pair]]}; for an undirected graph, pass a symmetric "
            "matrix such as A + A.T or A.maximum(A.T)"
        )


def _cell_keys(rows: Indices, columns: Indices) -> Array:
    return rows.astype(np.int64) << 32 | columns
