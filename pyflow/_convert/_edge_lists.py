"""Edges as tuples, as the rows of an array, or as columns."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from .._capacities import as_column
from .._errors import InputError, InputTypeError
from .._graph import Graph, build_graph
from .._labels import index_integers
from .._tuples import index_ends, split_edges
from .._types import INT64_MAX, Array
from ._attributes import mapping_values, refuse_name


def from_tuples(edges: Iterable[Any], capacity: Hashable, directed: bool) -> Graph:
    if _is_nested_matrix(edges):
        raise square_error(len(list(edges)))
    ends, third_fields = split_edges(edges)
    labels, tails, heads = index_ends(ends)
    if third_fields is not None and isinstance(third_fields[0], Mapping):
        for edge_id, field in enumerate(third_fields):
            if not isinstance(field, Mapping):
                raise InputTypeError(f"edge {edge_id} has {field!r} where edge 0 has attributes")
        capacities = mapping_values(
            capacity, third_fields, lambda edge_id: (ends[2 * edge_id], ends[2 * edge_id + 1])
        )
    else:
        if ends:
            refuse_name(capacity, "this list of edges")
        capacities = None if capacity is None else third_fields
    return build_graph(labels, tails, heads, capacities, directed)


def from_array(edges: Array, capacity: Hashable, directed: bool) -> Graph:
    if edges.ndim == 2 and len(edges) == edges.shape[1] and edges.dtype.kind in "biuf":
        raise square_error(len(edges))
    if edges.ndim != 2 or edges.shape[1] not in (2, 3):
        raise InputError(f"an array of edges must have shape (m, 2) or (m, 3), not {edges.shape}")
    if isinstance(edges, np.matrix):
        edges = np.asarray(edges)
    columns = [as_column(column, f"edges[:, {i}]") for i, column in enumerate(edges.T)]
    if edges.dtype.kind not in "iuf":
        return from_tuples(zip(*(c.tolist() for c in columns), strict=True), capacity, directed)
    refuse_name(capacity, "an array")
    capacities = columns[2] if len(columns) == 3 and capacity is not None else None
    return from_numeric_ends(columns[0], columns[1], capacities, directed)


def from_numeric_ends(tails: Array, heads: Array, capacities: Any, directed: bool) -> Graph:
    """A graph whose nodes are the whole numbers in two numeric arrays, in rising order."""
    for ends in (tails, heads):
        if ends.dtype.kind == "f":
            # From this size on, a float may be a rounded id, and distinct nodes would merge.
            exact = (ends == np.floor(ends)) & (np.abs(ends) < 2.0 / np.finfo(ends.dtype).eps)
            if not exact.all():
                edge_id = int(np.argmin(exact))
                raise InputError(
                    f"edge {edge_id} has node {ends[edge_id]}, which is not a whole number that "
                    f"{ends.dtype} tells from the next; Graph.from_edges takes any labels"
                )
    if any(
        ends.dtype == np.uint64 and int(ends.max(initial=0)) > INT64_MAX for ends in (tails, heads)
    ):
        ends_by_edge = [int(end) for edge in zip(tails, heads, strict=True) for end in edge]
        return build_graph(
            *index_ends(ends_by_edge, sorted(set(ends_by_edge))), capacities, directed
        )
    indexed = index_integers(tails.astype(np.int64, copy=False), heads.astype(np.int64, copy=False))
    return build_graph(*indexed, capacities, directed)


def square_error(size: int) -> InputError:
    return InputError(
        f"a {size} by {size} table could be an adjacency matrix; if it is, pass "
        "scipy.sparse.csr_array(matrix), and if its rows are edges, use Graph.from_edges(rows)"
    )


def _is_nested_matrix(rows: Any) -> bool:
    """Whether `rows` is a square list of lists of numbers with zeros on its diagonal."""
    return (
        isinstance(rows, list)
        and len(rows) > 1
        and all(
            isinstance(row, list)
            and len(row) == len(rows)
            and all(isinstance(entry, numbers.Real) for entry in row)
            and row[i] == 0
            for i, row in enumerate(rows)
        )
    )
