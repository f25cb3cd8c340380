"""Everyday kinds of graph and weight. Nodes that are near in number are near in space."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from . import shapes
from .instance import Array, Instance, neighbours, simple_graph


def streets(n_edges: int) -> Instance:
    """The largest connected part of a grid that has lost three edges in ten."""
    from scipy.sparse.csgraph import connected_components

    grid = shapes.grid(round((n_edges / 1.4) ** 0.5))
    kept = np.random.default_rng(1).random(grid.n_edges) < 0.7
    grid = Instance(grid.n_nodes, grid.tails[kept], grid.heads[kept])
    part = connected_components(grid.adjacency())[1]
    is_inside = part == np.bincount(part).argmax()
    names, kept = np.cumsum(is_inside) - 1, is_inside[grid.tails]
    return simple_graph(int(is_inside.sum()), names[grid.tails[kept]], names[grid.heads[kept]])


def solid(n_edges: int) -> Instance:
    side = round((n_edges / 3) ** (1 / 3))
    return simple_graph(side**3, *neighbours(np.arange(side**3).reshape([side] * 3)))


def bipartite(n_edges: int) -> Instance:
    """Each node of the first half picks five of the second."""
    half = n_edges // 5
    partners = np.random.default_rng(1).integers(half, 2 * half, (half, 5))
    return simple_graph(2 * half, np.arange(half)[:, None], partners)


def nearest_neighbours(n_edges: int) -> Instance:
    """Random points in a square, from left to right, each joined to the eight nearest."""
    from scipy.spatial import KDTree

    points = np.random.default_rng(1).random((n_edges * 2 // 9, 2))
    points = points[points[:, 0].argsort()]
    nearest = KDTree(points).query(points, 9)[1]
    return simple_graph(len(points), np.arange(len(points))[:, None], nearest)


def closure(n_edges: int) -> Instance:
    """The blocks of a mine, deepest first. Each needs the five nearest above it."""
    side = round((n_edges / 5 * 2) ** (1 / 3))
    blocks = np.arange(side // 2 * side * side).reshape(-1, side, side)
    near, far = neighbours(blocks[:-1], (1, 2))
    tails = np.concatenate([blocks[:-1].ravel(), near, far])
    heads = np.concatenate([blocks[:-1].ravel(), far, near]) + side * side
    return Instance(blocks.size, tails.astype(np.int32), heads.astype(np.int32), directed=True)


#: By a rough number of edges.
FAMILIES: dict[str, Callable[[int], Instance]] = {
    "streets": streets,
    "mesh": lambda n_edges: shapes.grid(round((n_edges / 2) ** 0.5)),
    "solid": solid,
    "social": lambda n_edges: shapes.scale_free(n_edges // 5),
    "bipartite": bipartite,
    "dense": lambda n_edges: shapes.dense(round((4 * n_edges) ** 0.5)),
    "neighbours": nearest_neighbours,
    "closure": closure,
}

WEIGHTS: dict[str, Callable[[np.random.Generator, int], Array | None]] = {
    "unit": lambda rng, count: None,
    "integers": lambda rng, count: rng.integers(1, 1001, count),
    "floats": lambda rng, count: rng.exponential(1, count),
}


def ordinary(family: str, weights: str, n_edges: int) -> Instance:
    instance = FAMILIES[family](n_edges)
    capacities = WEIGHTS[weights](np.random.default_rng(2), instance.n_edges)
    return replace(instance, capacities=capacities)
