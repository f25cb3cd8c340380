"""The other libraries, each given its fastest way in from arrays.

Putting the arrays in the form that a library asks for is not timed: two arcs for an undirected
edge, its integer type. Building its own graph from them is. For PyMaxflow that includes splitting
off the arcs at terminals; "pymaxflow-prepared" gets that, and opposite arcs paired, for nothing.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib.metadata import version
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from . import lemon
from .generators.instance import Array, Instance
from .timing import UnsuitedError

Solve: TypeAlias = Callable[[Any, Any], float]
Build: TypeAlias = Callable[[], Solve]


class Library(NamedTuple):
    title: str
    version: Callable[[], str]  # Raises ImportError if the library is absent.


LIBRARIES = {
    "ortools": Library("OR-Tools", partial(version, "ortools")),
    "pymaxflow": Library("PyMaxflow", partial(version, "PyMaxflow")),
    "pymaxflow-prepared": Library("PyMaxflow, prepared", partial(version, "PyMaxflow")),
    "scipy": Library("SciPy", partial(version, "scipy")),
    "lemon": Library("LEMON", lemon.version),
    "igraph": Library("igraph", partial(version, "igraph")),
    "networkx": Library("networkx", partial(version, "networkx")),
}


def _ortools_flow(instance: Instance) -> Build:
    from ortools.graph.python.max_flow import SimpleMaxFlow

    arcs = _arcs(instance)

    def build() -> Solve:
        solver = SimpleMaxFlow()
        solver.add_arcs_with_capacity(*arcs)

        def solve(source: int, sink: int) -> int:
            status = solver.solve(source, sink)
            if status != solver.OPTIMAL:
                raise RuntimeError(status)
            return int(solver.optimal_flow())

        return solve

    return build


def _scipy_flow(instance: Instance) -> Build:
    from scipy.sparse import csgraph, csr_array

    tails, heads, capacities = _arcs(instance)
    shape = instance.n_nodes, instance.n_nodes
    if csr_array((capacities, (tails, heads)), shape).max() >= 2**30:
        raise UnsuitedError("residual capacities can exceed 32 bits")
    capacities = capacities.astype(np.int32)

    def build() -> Solve:
        matrix = csr_array((capacities, (tails, heads)), shape)
        return lambda source, sink: int(csgraph.maximum_flow(matrix, source, sink).flow_value)

    return build


def _pymaxflow_flow(instance: Instance) -> Build:
    """Its terminals are part of the graph, so it solves for the instance's own, and only once."""
    import maxflow  # noqa: F401  (so that loading it is not timed)

    arcs = (instance.tails, instance.heads, instance.capacity_array)

    def build() -> Solve:
        (tails, heads, along), at_terminals = _split_off_terminals(instance, *arcs)
        against = np.zeros_like(along) if instance.directed else along
        return _pymaxflow_graph(instance, (tails, heads, along, against), *at_terminals)

    return build


def _prepared_pymaxflow_flow(instance: Instance) -> Build:
    directed = replace(instance, directed=True)
    (tails, heads, capacities), at_terminals = _split_off_terminals(directed, *_arcs(instance))
    keys = np.minimum(tails, heads).astype(np.int64) * instance.n_nodes + np.maximum(tails, heads)
    pairs, pair_of = np.unique(keys, return_inverse=True)
    rising = _sums(pair_of, capacities * (tails < heads), len(pairs))
    falling = _sums(pair_of, capacities * (tails > heads), len(pairs))
    smaller, larger = (ends.astype(np.uint32) for ends in np.divmod(pairs, instance.n_nodes))
    return partial(_pymaxflow_graph, instance, (smaller, larger, rising, falling), *at_terminals)


def _split_off_terminals(
    instance: Instance, tails: Array, heads: Array, capacities: Array
) -> tuple[tuple[Array, ...], tuple[Array, Array]]:
    """The edges between inner nodes, and each node's capacity from the source and to the sink."""
    source, sink = instance.source, instance.sink
    outer = (tails == source) | (heads == sink) | (tails == sink) | (heads == source)
    near, far, amounts = tails[outer], heads[outer], capacities[outer]
    if not instance.directed:
        near, far, amounts = np.r_[near, far], np.r_[far, near], np.r_[amounts, amounts]
    supply = np.bincount(far, amounts * (near == source), instance.n_nodes).astype(np.int64)
    demand = np.bincount(near, amounts * (far == sink), instance.n_nodes).astype(np.int64)
    demand[sink] = supply[sink]  # So that the sink's own node passes on the direct arcs' flow.
    supply[source] = demand[source] = 0
    inner = ~outer & (tails != heads)
    return (tails[inner], heads[inner], capacities[inner]), (supply, demand)


def _pymaxflow_graph(
    instance: Instance, edges: tuple[Array, ...], supply: Array, demand: Array
) -> Solve:
    from maxflow import GraphInt

    graph = GraphInt(instance.n_nodes, len(edges[0]))
    graph.add_grid_tedges(graph.add_nodes(instance.n_nodes), supply, demand)
    graph.add_edges(*edges)
    return lambda source, sink: int(graph.maxflow())


def _igraph_builder(instance: Instance) -> Callable[[], tuple[Any, list[Any] | None]]:
    import igraph

    edges = np.column_stack([instance.tails, instance.heads]).astype(np.int64)
    capacities = None if instance.capacities is None else instance.capacities.tolist()
    return lambda: (igraph.Graph(instance.n_nodes, edges, instance.directed), capacities)


def _igraph_flow(instance: Instance) -> Build:
    make = _igraph_builder(instance)

    def build() -> Solve:
        graph, capacities = make()
        return partial(graph.maxflow_value, capacity=capacities)

    return build


def _igraph_tree(instance: Instance) -> Callable[[], list[Any]]:
    make = _igraph_builder(instance)

    def weights() -> list[Any]:
        graph, capacities = make()
        return list(graph.gomory_hu_tree(capacities).es["flow"])

    return weights


def _networkx_builder(instance: Instance) -> Callable[[], Any]:
    import networkx

    tails, heads = instance.tails, instance.heads
    if not instance.directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    keys = tails.astype(np.int64) * instance.n_nodes + heads
    pairs, pair_of = np.unique(keys, return_inverse=True)
    columns = (
        *np.divmod(pairs, instance.n_nodes),
        _sums(pair_of, instance.capacity_array, len(pairs)),
    )

    def make() -> Any:
        kind = networkx.DiGraph if instance.directed else networkx.Graph
        graph = networkx.empty_graph(instance.n_nodes, kind)
        edges = zip(*(column.tolist() for column in columns), strict=True)
        graph.add_weighted_edges_from(edges, "capacity")
        return graph

    return make


def _networkx_flow(instance: Instance) -> Build:
    from networkx import maximum_flow_value

    make = _networkx_builder(instance)
    return lambda: partial(maximum_flow_value, make())


def _networkx_tree(instance: Instance) -> Callable[[], list[Any]]:
    from networkx import gomory_hu_tree

    make = _networkx_builder(instance)
    return lambda: [weight for _, _, weight in gomory_hu_tree(make()).edges(data="weight")]


def _arcs(instance: Instance) -> tuple[Array, Array, Array]:
    tails, heads, capacities = instance.tails, instance.heads, instance.capacity_array
    if instance.directed:
        return tails, heads, capacities
    return np.concatenate([tails, heads]), np.concatenate([heads, tails]), np.tile(capacities, 2)


def _sums(bins: Array, amounts: Array, n_bins: int) -> Array:
    sums = np.zeros(n_bins, amounts.dtype)
    np.add.at(sums, bins, amounts)
    return sums


#: ``FLOW_PEERS[name](instance)`` prepares arrays, calling that builds, and calling that solves.
FLOW_PEERS: dict[str, Callable[[Instance], Build]] = {
    "ortools": _ortools_flow,
    "pymaxflow": _pymaxflow_flow,
    "pymaxflow-prepared": _prepared_pymaxflow_flow,
    "scipy": _scipy_flow,
    "igraph": _igraph_flow,
    "networkx": _networkx_flow,
}

#: ``TREE_PEERS[name](instance)`` prepares arrays, and calling that gives the tree's weights.
TREE_PEERS: dict[str, Callable[[Instance], Callable[[], list[Any]]]] = {
    "lemon": lemon.tree,
    "igraph": _igraph_tree,
    "networkx": _networkx_tree,
}
