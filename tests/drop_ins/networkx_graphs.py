"""Small networkx graphs, and the comparison of the backend's outcome with networkx's."""

import math

import networkx as nx
from networkx.algorithms import connectivity

from ..random_graphs import CAPACITY_KINDS

LOCAL_FUNCTIONS = {
    connectivity.local_edge_connectivity: connectivity.build_auxiliary_edge_connectivity,
    connectivity.local_node_connectivity: connectivity.build_auxiliary_node_connectivity,
}
LABELS = [0, 5, "a", "1A", (1, 2), frozenset([3]), 2.5, -1, "z"]


def random_nx_graph(rng, kind, capacities="small"):
    """Loops and isolated nodes turn up, and half of the infinite edges have no attribute."""
    nodes = rng.sample(LABELS, rng.randint(2, len(LABELS)))
    graph = nx.empty_graph(nodes, kind)
    for _ in range(rng.randint(0, 3 * len(nodes))):
        capacity = CAPACITY_KINDS[capacities](rng)
        data = {} if capacity == math.inf and rng.random() < 0.5 else {"capacity": capacity}
        graph.add_edge(rng.choice(nodes), rng.choice(nodes), **data)
    return graph


def path(*capacities):
    return nx.Graph((at, at + 1, {"capacity": c}) for at, c in enumerate(capacities))


def outcome(function, *args, **kwargs):
    try:
        return function(*args, **kwargs)
    except (nx.NetworkXException, KeyError, ValueError) as error:
        return type(error)


def assert_same_outcome(function, *args, **kwargs):
    ours = outcome(function, *args, **kwargs, backend="pyflow")
    assert ours == outcome(function, *args, **kwargs, backend="networkx")
    return ours


def some_edges(graph, rng):
    return [edge for edge in graph.edges if rng.random() < 0.6]
