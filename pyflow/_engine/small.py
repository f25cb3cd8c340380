"""Small graphs go to a kernel that needs no network, scaling or workspace made beforehand."""

from __future__ import annotations

import numpy as np

from .._base.types import Array, Indices, Number
from .._core.small_int128 import small_flow, small_tree
from .._graph import Graph, Terminals, capacities_of

#: The kernel may still decline: for its nodes, or for the span of its floats.
MOST_EDGES = 1024
_MOST_TREE_WORK = 3000  # Nodes times edges. Beyond, the general builder is faster.


def solve_small(graph: Graph, terminals: Terminals) -> tuple[Number, bytes, int, int] | None:
    """The value, each node's place, the rounds and the arcs scanned; or None."""
    plain = _plain(graph)
    return plain and small_flow(plain, *terminals)


def tree_of_small(graph: Graph) -> tuple[Indices, Array, bool, Indices] | None:
    """Of an undirected graph: parents, weights, whether integral, and edges by falling weight."""
    plain = _plain(graph)
    if plain is None or not 0 < (n_nodes := plain[0]) * len(plain[1]) <= _MOST_TREE_WORK:
        return None
    parents, order = np.empty(n_nodes, np.int32), np.empty(n_nodes - 1, np.int32)
    weights = np.empty(n_nodes, np.int64 if plain[5] else np.float64)
    is_done = small_tree(plain, parents, weights, order)
    return (parents, weights, plain[5], order) if is_done else None


def _plain(graph: Graph) -> tuple[int, Indices, Indices, Array, bool, bool, bool] | None:
    values, integral = capacities_of(graph)
    if len(values) > MOST_EDGES or (kind := values.dtype.kind) == "O":
        return None
    return graph.n_nodes, graph.tails, graph.heads, values, kind == "f", integral, graph.directed
