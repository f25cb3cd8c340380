"""Whether a directed graph has the same capacity both ways between any two nodes, exactly."""

from __future__ import annotations

import math

import numpy as np

from .._base.errors import InputError
from .._base.types import Array, Indices
from .._engine import Engine
from .._graph import Graph, assemble_graph, capacities_of, labels_of


def undirected_equivalent(graph: Graph, purpose: str) -> Graph:
    """An undirected graph with the same cut values."""
    if not graph.directed:
        return graph
    edge = _asymmetric_edge(graph)
    if edge is not None:
        tail, head = labels_of(graph).at(graph.tails[edge]), labels_of(graph).at(graph.heads[edge])
        hint = ", which adds opposite arcs; Graph.from_matrix takes a matrix that is "
        hint += "symmetric but for rounding"
        raise InputError(
            f"{purpose} needs an undirected or symmetric graph, but there is more capacity from "
            f"{tail!r} to {head!r} (edge {edge}) than back; see Graph.to_undirected()"
            + hint
            * (not capacities_of(graph).integral)
        )
    rising = np.flatnonzero(graph.tails < graph.heads)
    edges = graph.tails[rising], graph.heads[rising], capacities_of(graph).take(rising)
    return assemble_graph(labels_of(graph), *edges, False)


def _asymmetric_edge(graph: Graph) -> int | None:
    """The first arc whose ends have more capacity in its direction than back, or None."""
    if _arcs_pair_off(graph):
        return None
    # Only a network adds parallel arcs exactly. But inf is a number there, which 1 would increase.
    settled = _infinite_both_ways(graph)
    rest = np.flatnonzero(~settled)
    arcs = graph.tails[rest], graph.heads[rest], capacities_of(graph).take(rest)
    edge = Engine(assemble_graph(labels_of(graph), *arcs, True)).network.asymmetric_edge()
    return None if edge is None else int(rest[edge])


def _arcs_pair_off(graph: Graph) -> bool:
    """True proves symmetry."""
    tails, heads = graph.tails, graph.heads
    rising, falling = np.flatnonzero(tails < heads), np.flatnonzero(tails > heads)
    keys = _keys(tails[rising], heads[rising]), _keys(heads[falling], tails[falling])
    if capacities_of(graph).is_unit:
        return np.array_equal(np.sort(keys[0]), np.sort(keys[1]))
    sides = list(zip(keys, (graph.capacities[rising], graph.capacities[falling]), strict=True))
    return any(
        all(map(np.array_equal, *(arrange(*side) for side in sides)))
        for arrange in (_by_ends, _by_ends_and_capacity)
    )


def _by_ends(keys: Array, capacities: Array) -> tuple[Array, Array]:
    """Parallel arcs stay in any order, which makes the sort a quick one."""
    order = keys.argsort()
    return keys[order], capacities[order]


def _by_ends_and_capacity(keys: Array, capacities: Array) -> tuple[Array, Array]:
    """Without empty arcs. Parallel arcs are added up if that is exact."""
    order = np.argsort(capacities, kind="stable")[np.count_nonzero(capacities == 0) :]
    order = order[keys[order].argsort(kind="stable")]
    keys, capacities = keys[order], capacities[order]
    if capacities.dtype != np.int64 or not 0 < capacities.sum(dtype=float) < 2**62:
        return keys, capacities
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    return keys[starts], np.add.reduceat(capacities, starts)


def _infinite_both_ways(graph: Graph) -> Array:
    """For each arc, whether its ends are joined by an infinite arc in each direction."""
    infinite = graph.capacities == math.inf
    tails, heads = graph.tails[infinite], graph.heads[infinite]
    pairs = np.intersect1d(_keys(tails, heads), _keys(heads, tails))
    return np.isin(_keys(graph.tails, graph.heads), pairs)


def _keys(tails: Indices, heads: Indices) -> Array:
    return tails.astype(np.int64) << 32 | heads
