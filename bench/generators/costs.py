"""Seeded minimum-cost flow problems of the kinds that favour each method."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

import pyflow

from .instance import Array, neighbours


class CostProblem(NamedTuple):
    tails: Array
    heads: Array
    capacities: Array
    costs: Array
    supplies: Array

    def solve(self, **options: Any) -> pyflow.CostFlow:
        graph = pyflow.Graph.from_arrays(*self[:3], n_nodes=len(self.supplies), directed=True)
        return pyflow.min_cost_flow(graph, self.supplies, cost=self.costs, **options)


def _joined(supplies: Array, *parts: tuple[Any, Any, Any, Any]) -> CostProblem:
    """Of tails, heads, capacities and costs that broadcast, sorted by their ends."""
    flat = [[column.ravel() for column in np.broadcast_arrays(*part)] for part in parts]
    columns = np.concatenate(flat, axis=1).astype(np.int64)
    return CostProblem(*columns[:, np.lexsort(columns[1::-1])], supplies.astype(np.int64))


def random_network(n_edges: int, degree: int) -> CostProblem:
    """With about sqrt(n) supplies and demands, and a dear ring that can carry all."""
    rng, n = np.random.default_rng(1), max(n_edges // degree, 4)
    supplies, ends = np.zeros(n, int), rng.permutation(n)[: 2 * round(n**0.5 / 2)].reshape(2, -1)
    supplies[ends[0]] = rng.integers(200, 1800, ends.shape[1])
    supplies[ends[1]] = -supplies[ends[0]]
    ring = np.arange(n), np.roll(np.arange(n), 1), abs(supplies).sum(), 10_000
    numbers = rng.integers(1, [[1000], [10_000]], (2, n_edges))
    return _joined(supplies, ring, (*rng.integers(0, n, (2, n_edges)), *numbers))


def torus(n_edges: int) -> CostProblem:
    """A tube that is filled to its limit, with a dear way round it."""
    rng, girth = np.random.default_rng(1), max(round((n_edges / 160) ** 0.5), 3)
    node = np.arange(n_edges // 8 // girth * girth).reshape(-1, girth)
    source, sink, parts = node.size, node.size + 1, []
    for reach in range(1, 6):
        tube = np.pad(node, [(reach, reach), (0, 0)], constant_values=(source, sink))
        widths, costs = rng.integers(
            1, [[[1000 // 3 ** (reach - 1)]], [[10_000]]], (2, *tube[reach:].shape)
        )
        parts.append((tube[:-reach], tube[reach:], widths, costs))
    total = sum(widths[heads == sink].sum() for _, heads, widths, _ in parts)
    for reach in (1, 2, 3):
        parts.append(
            (node, np.roll(node, reach, 1), *rng.integers(1, [[[1000]], [[9]]], (2, *node.shape)))
        )
    supplies = np.r_[np.zeros(node.size), total, -total]
    return _joined(supplies, *parts, (source, sink, total, 10_000 * len(node)))


def _grid(supplies: Array, costs: Callable[[int], Any]) -> CostProblem:
    near, far = neighbours(np.arange(supplies.size).reshape(supplies.shape))
    numbers = abs(supplies).sum(), costs(len(near))
    return _joined(supplies.ravel(), (near, far, *numbers), (far, near, *numbers))


def image_grid(n_edges: int) -> CostProblem:
    """The earth mover's distance from a picture to its mirror image."""
    y, x = np.indices([round((n_edges / 4) ** 0.5)] * 2) / (n_edges / 4) ** 0.5
    picture = np.random.default_rng(1).poisson(500 * (1.1 + np.sin(7 * x * y + 2 * x)))
    return _grid(picture - picture[::-1, ::-1], lambda _: 1)


def radar(n_edges: int) -> CostProblem:
    """Residues of a wrapped phase come in near pairs."""
    rng, side = np.random.default_rng(1), round((n_edges / 4) ** 0.5)
    residues, places = np.zeros((side, side), int), rng.integers(0, side, (2, side * side // 40))
    np.add.at(residues, tuple(places), 1)
    np.add.at(residues, tuple((places + rng.integers(-2, 3, places.shape)).clip(0, side - 1)), -1)
    return _grid(residues, lambda count: rng.integers(1, 100, count))


def dispatch(n_edges: int) -> CostProblem:
    """Each rider may take one of the twelve nearest drivers, or a dear one of its own."""
    from scipy.spatial import KDTree

    riders, drivers = np.random.default_rng(1).random((2, n := n_edges // 13, 2))
    distances, nearest = KDTree(drivers).query(riders, 12)
    own = np.arange(n)[:, None]
    parts = (own, n + nearest, 1, 1e5 * distances), (own, n + own, 1, 1e5)
    return _joined(np.repeat([1, -1], n), *parts)


def crowd(n_edges: int) -> CostProblem:
    """Tracks through frames of 40 detections. Each pays if it is visited, and is split in two."""
    rng = np.random.default_rng(1)
    seen = np.arange(n_edges // 240 * 40).reshape(-1, 40)
    n, moves = seen.size, []
    for shift in (-1, 0, 1):
        costs = rng.integers(0, 100, seen[1:].shape) + 300 * abs(shift)
        moves.append((n + seen[:-1], np.roll(seen[1:], shift, 1), 1, costs))
    visits = seen, n + seen, 1, rng.integers(-900, 100, seen.shape)
    ends = (2 * n, seen, 1, 800), (n + seen, 2 * n + 1, 1, 800), (2 * n, 2 * n + 1, n, 0)
    return _joined(np.r_[np.zeros(2 * n), n, -n], visits, *moves, *ends)


#: By a rough number of edges.
FAMILIES: dict[str, Callable[[int], CostProblem]] = {
    "random sparse": lambda n_edges: random_network(n_edges, 8),
    "random dense": lambda n_edges: random_network(n_edges, 100),
    "torus": torus,
    "image grid": image_grid,
    "dispatch": dispatch,
    "crowd": crowd,
    "radar": radar,
}
