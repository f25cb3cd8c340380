"""networkx graphs."""

from __future__ import annotations

from collections.abc import Hashable
from itertools import chain, compress
from operator import methodcaller
from typing import Any

import numpy as np

from .._graph import Graph, build_graph
from .._labels import labels_from
from ._attributes import mapping_values


def from_networkx(graph: Any, capacity: Hashable) -> Graph:
    """Edges in the order of ``graph.edges``, read from the adjacency dicts, which is faster."""
    adjacency = dict(graph.adjacency())
    neighbours = adjacency.values()
    labels = labels_from(adjacency)
    position_of = dict(zip(adjacency, range(len(labels)), strict=True))

    degrees = np.fromiter(map(len, neighbours), np.intp)
    tails = np.repeat(np.arange(len(labels), dtype=np.int32), degrees)
    heads = np.fromiter(map(position_of.__getitem__, chain.from_iterable(neighbours)), np.int32)
    values = methodcaller("values")
    entries: Any = chain.from_iterable(map(values, neighbours))
    if not graph.is_directed():
        first_listing = tails <= heads
        tails, heads = tails[first_listing], heads[first_listing]
        entries = compress(entries, first_listing.tolist())
    if graph.is_multigraph():
        bundles = list(entries)
        multiplicities = np.fromiter(map(len, bundles), np.intp)
        tails, heads = np.repeat(tails, multiplicities), np.repeat(heads, multiplicities)
        entries = chain.from_iterable(map(values, bundles))

    capacities = mapping_values(
        capacity,
        [] if capacity is None else list(entries),
        lambda edge_id: (labels.at(tails[edge_id]), labels.at(heads[edge_id])),
    )
    return build_graph(labels, tails, heads, capacities, graph.is_directed())
