"""Simple undirected graphs with capacity 1."""

from __future__ import annotations

import numpy as np

from .instance import Instance, neighbours, simple_graph, without_isolated_nodes


def dense(n_nodes: int, seed: int = 1) -> Instance:
    """Each possible edge, with probability one half."""
    coins = np.random.default_rng(seed).random((n_nodes, n_nodes)) < 0.5
    return simple_graph(n_nodes, *np.nonzero(np.triu(coins)))


def path(n_nodes: int) -> Instance:
    return simple_graph(n_nodes, *neighbours(np.arange(n_nodes)))


def ring(n_nodes: int) -> Instance:
    nodes = np.arange(n_nodes)
    return simple_graph(n_nodes, nodes, np.roll(nodes, 1))


def wheel(n_spokes: int) -> Instance:
    rim = np.arange(1, n_spokes + 1)
    return simple_graph(n_spokes + 1, [rim, rim], [np.roll(rim, 1), np.zeros_like(rim)])


def grid(side: int) -> Instance:
    return simple_graph(side**2, *neighbours(np.arange(side**2).reshape(side, side)))


def ring_of_cliques(n_cliques: int, size: int = 10) -> Instance:
    cliques = np.arange(n_cliques * size).reshape(n_cliques, size)
    first, second = np.triu_indices(size, 1)
    tails = np.column_stack([cliques[:, first], cliques[:, 0]])
    heads = np.column_stack([cliques[:, second], np.roll(cliques[:, -1], 1)])
    return simple_graph(cliques.size, tails, heads)


def two_hubs(n_common: int) -> Instance:
    """Nodes 0 and 1, and their common neighbours."""
    return simple_graph(n_common + 2, [[0], [1]], np.arange(2, n_common + 2))


def nearest_neighbours(n_nodes: int, k: int = 6, seed: int = 1) -> Instance:
    """Random points in a square, each joined to the `k` nearest."""
    from scipy.spatial import KDTree

    points = np.random.default_rng(seed).random((n_nodes, 2))
    _, nearest = KDTree(points).query(points, min(k + 1, n_nodes))
    return simple_graph(n_nodes, np.arange(n_nodes)[:, None], nearest)


def roads(side: int, seed: int = 1) -> Instance:
    """A street grid with a third of its edges missing: planar, with a mean degree near 2.7."""
    streets = grid(side)
    kept = np.random.default_rng(seed).random(streets.n_edges) < 2 / 3
    return without_isolated_nodes(Instance(side**2, streets.tails[kept], streets.heads[kept]))


def scale_free(n_nodes: int, degree: int = 10, exponent: float = 2.5, seed: int = 1) -> Instance:
    """Chung and Lu's model: ends are drawn in proportion to power-law weights."""
    rng = np.random.default_rng(seed)
    weights = rng.permutation(np.arange(1, n_nodes + 1)) ** (-1 / (exponent - 1))
    tails, heads = rng.choice(n_nodes, (2, n_nodes * degree // 2), p=weights / weights.sum())
    return without_isolated_nodes(simple_graph(n_nodes, tails, heads))
