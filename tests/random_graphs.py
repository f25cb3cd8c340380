"""Small seeded multigraphs, with every kind of capacity and so every integer width."""

import math
import sys

import pyflow

CAPACITY_KINDS = {
    "unit": lambda rng: 1,
    "small": lambda rng: rng.randint(0, 4),
    "wide": lambda rng: rng.randint(1, 1000),
    "int32": lambda rng: rng.choice([1, 2**29, 2**30 - 1, 2**30 - 2]),
    "int64": lambda rng: rng.randrange(2**45),
    "huge": lambda rng: rng.choice([1, 2**62 + 1, 2**63 - 1, rng.randrange(2**63)]),
    "tenths": lambda rng: rng.randint(0, 9) / 10,
    "float": lambda rng: rng.random() * 2.0 ** rng.randint(-20, 20),
    "stand-in": lambda rng: rng.choice([0.1, 0.7, 3, 1e30, sys.maxsize]),
    "extreme": lambda rng: rng.choice([5e-324, 1e-300, 0.1, 1e300, rng.random()]),
    "infinite": lambda rng: rng.choice([1, 2, 5, 2**60 + 1, math.inf]),
    "float-infinite": lambda rng: rng.choice([0.1, 0.25, 7.5, math.inf]),
}


def random_graph(rng, kind, *, directed, most_nodes=12):
    """Loops, parallel edges, chains and isolated nodes all turn up."""
    n_nodes = rng.randint(2, most_nodes)
    reach = rng.choice([2, 4, n_nodes])
    edges = []
    for _ in range(rng.randint(0, rng.choice([2, 3, 5]) * n_nodes)):
        tail = rng.randrange(n_nodes)
        edges.append(
            (tail, (tail + rng.randint(-reach, reach)) % n_nodes, CAPACITY_KINDS[kind](rng))
        )
    return pyflow.Graph.from_edges(edges, nodes=range(n_nodes), directed=directed)


def random_terminals(rng, graph):
    """One source and one sink, or lists of several."""
    nodes = rng.sample(graph.nodes, min(graph.n_nodes, rng.choice([2, 2, 3, 5])))
    n_sources = rng.randint(1, len(nodes) - 1)
    return nodes if len(nodes) == 2 else (nodes[:n_sources], nodes[n_sources:])
