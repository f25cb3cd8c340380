"""Turning edges given as tuples of labels into arrays."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from .._base.columns import as_list, is_masked_array, named_columns
from .._base.digits import safe_repr
from .._base.errors import InputError, InputTypeError, NotFoundError
from .._base.types import Indices
from .labels import Labels, labels_from, unhashable


def list_rows(
    edges: Iterable[Sequence[Any]], *, may_be_mappings: bool = False
) -> list[Sequence[Any]]:
    """Each edge as a tuple of its fields."""
    if type(edges) is not list:
        _refuse_lookalikes(edges)
    if isinstance(edges, np.ndarray) and edges.ndim:
        found = named_columns(edges)
        if found is not None or (edges.ndim == 2 and edges.shape[1]):
            return list(zip(*map(as_list, found[1] if found else np.asarray(edges).T), strict=True))
    elif not isinstance(edges, Iterable) or isinstance(edges, str | bytes | np.ndarray):
        raise InputTypeError(f"edges must be an iterable of tuples, not {type(edges).__name__}")
    rows = list(iter(edges))  # The length of a view may be wrong, and slow.
    if set(map(type, rows)) <= {tuple} and all(rows):
        return rows
    if may_be_mappings and all(isinstance(row, Mapping) for row in rows):
        return rows
    for edge_id, edge in enumerate(rows):
        if isinstance(edge, str | bytes) or not isinstance(edge, Sequence | np.ndarray):
            raise InputTypeError(_not_an_edge(edge_id, edge))
        if not len(edge):
            raise InputError(_not_an_edge(edge_id, edge))
    return [row if isinstance(row, tuple) else tuple(as_list(row)) for row in rows]


def split_edges(rows: list[Sequence[Any]]) -> tuple[list[Any], list[Any] | None]:
    """The ends of all edges, tail then head, and their capacities if they have any."""
    ends: list[Any] = []
    capacities: list[Any] = []
    n_fields = None
    for edge_id, edge in enumerate(rows):
        if len(edge) != n_fields:
            if len(edge) not in (2, 3):
                raise InputError(_not_an_edge(edge_id, edge))
            if n_fields is not None:
                raise InputError(
                    f"edge {edge_id} {safe_repr(edge)} has {'a' if len(edge) == 3 else 'no'} "
                    "capacity, unlike the edges before it; give one for every edge or for none"
                )
            n_fields = len(edge)
        ends += edge[:2]
        capacities += edge[2:]
    return ends, capacities or None


def _not_an_edge(edge_id: int, edge: Any) -> str:
    return f"edge {edge_id} is {safe_repr(edge)}, not (u, v) or (u, v, capacity)"


def _refuse_lookalikes(edges: Any) -> None:
    """Refuse iterables whose items can pass for edges and mean something else."""
    if is_masked_array(edges) and np.ma.flatten_mask(np.ma.getmask(edges)).any():
        raise InputError("the array of edges has masked entries")
    if type(edges).__module__ == "networkx.classes.reportviews":
        if "Multi" in type(edges).__name__ and getattr(edges, "keys", False):
            raise InputTypeError(
                "this view lists each edge's key, which is no capacity; "
                "give the networkx graph itself to as_graph"
            )
    elif hasattr(edges, "adjacency"):
        raise InputTypeError("a networkx graph is not a list of edges; give it to as_graph")
    elif isinstance(edges, Mapping):
        raise InputTypeError(
            "a mapping is not a list of edges; for {(u, v): capacity}, "
            "give [(u, v, c) for (u, v), c in mapping.items()]"
        )


def index_ends(
    ends: list[Any], nodes: Iterable[Hashable] | None = None
) -> tuple[Labels, Indices, Indices]:
    """The labels, by default in order of first appearance, and tails and heads as positions."""
    if nodes is None:
        try:
            nodes = dict.fromkeys(ends)
        except TypeError:
            raise unhashable(next(end for end in ends if not _is_hashable(end))) from None
    elif not isinstance(nodes, Iterable):
        raise InputTypeError(f"nodes must be an iterable of labels, not {nodes!r}")
    labels = labels_from(as_list(nodes))
    index = {label: position for position, label in enumerate(labels.sequence)}
    try:
        positions = np.fromiter(map(index.__getitem__, ends), np.int32, len(ends))
    except (KeyError, TypeError):
        at = next(i for i, end in enumerate(ends) if not _is_hashable(end) or end not in index)
        raise NotFoundError(
            f"edge {at // 2} names node {ends[at]!r}, which is not in nodes"
        ) from None
    return labels, positions[0::2].copy(), positions[1::2].copy()


def _is_hashable(label: Any) -> bool:
    try:
        hash(label)
    except TypeError:
        return False
    return True
