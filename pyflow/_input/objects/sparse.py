"""SciPy sparse adjacency matrices."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np

from ..._base.errors import InputError
from ..._base.types import Indices
from ..._graph import (
    Capacities,
    RangeLabels,
    check_capacities,
    mirrored_half,
    nonzero_entries,
    opposite_pairs,
)
from ..tables import Choices, Direction, Edges, Opposites
from .attributes import refuse_name, with_given_capacities


def from_sparse(matrix: Any, choices: Choices) -> Edges:
    refuse_name(choices, "a sparse matrix")
    if choices.has_array:
        raise InputError("a matrix has no rows of edges for an array of capacities to follow")
    rows, columns, values = nonzero_entries(matrix)
    is_given = choices.capacity is ...
    capacities = check_capacities(
        values if is_given else None, len(rows), lambda i: f"entry ({rows[i]}, {columns[i]})"
    )
    direction = Direction(True, "the matrix is not symmetric", is_binding=True)
    labels = RangeLabels(int(matrix.shape[0]))
    edges = Edges(labels, rows, columns, capacities, direction, opposites=Opposites.ADDED)
    if choices.gives_capacities:
        edges = with_given_capacities(edges, choices, ({"capacity": v} for v in values.tolist()))
    if choices.directed:
        return edges
    half = mirrored_half(rows, columns, edges.capacities)
    if half is not None:
        direction = Direction(False, "the matrix is symmetric", is_binding=True)
        edges = edges if choices.opposite == "add" else edges.take(half)
        return dataclasses.replace(edges, direction=direction)
    if choices.directed is not None and choices.opposite is None:
        _refuse_opposite_entries(rows, columns, edges.capacities)
    return edges


def _refuse_opposite_entries(rows: Indices, columns: Indices, capacities: Capacities) -> None:
    """In an asymmetric matrix, two opposite entries could be one edge or two."""
    forward, backward = opposite_pairs(rows, columns, None)
    if len(forward):
        values = capacities.values
        pair = np.argmax(values[forward] != values[backward])  # An unequal pair, if there is one.
        u, v = rows[forward[pair]], columns[forward[pair]]
        raise InputError(
            f"the matrix is not symmetric, yet has both ({u}, {v}) = {values[forward[pair]]} and "
            f"({v}, {u}) = {values[backward[pair]]}; for an undirected graph, pass "
            "opposite='add', or a symmetric matrix such as A.maximum(A.T); Graph.from_matrix "
            "takes one that is symmetric but for rounding"
        )
