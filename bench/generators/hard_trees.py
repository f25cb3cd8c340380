"""Shapes and weightings that are hard for some way of building a cut tree."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from . import shapes
from .instance import Array, Edges, Instance, neighbours, simple_graph


def _rng() -> np.random.Generator:
    return np.random.default_rng(1)


def _joined(n_nodes: int, *groups: Edges) -> Instance:
    columns = zip(*(np.broadcast_arrays(*group) for group in groups), strict=True)
    return Instance(n_nodes, *(np.concatenate([part.ravel() for part in c]) for c in columns))


def lattice(*sides: int, wraps: bool = False) -> Instance:
    nodes = np.arange(math.prod(sides)).reshape(sides)
    if not wraps:
        return Instance(nodes.size, *neighbours(nodes))
    return simple_graph(
        nodes.size, [nodes] * nodes.ndim, [np.roll(nodes, 1, axis) for axis in range(nodes.ndim)]
    )


def _square(n_nodes: int) -> tuple[int, int]:
    return (round(n_nodes**0.5),) * 2


def with_hubs(graph: Instance, n_hubs: int = 1) -> Instance:
    """Each node gets a unit edge to one of the new hubs, in turn."""
    nodes = np.arange(graph.n_nodes)
    spokes = nodes, graph.n_nodes + nodes % n_hubs, 1
    return _joined(graph.n_nodes + n_hubs, (graph.tails, graph.heads, graph.capacity_array), spokes)


def expander(n_nodes: int) -> Instance:
    rng, nodes = _rng(), np.arange(n_nodes)
    return simple_graph(n_nodes, [nodes] * 2, [rng.permutation(n_nodes) for _ in range(2)])


def nested_clusters(n_nodes: int) -> Instance:
    """Halves within halves, of which the larger are joined by more edges."""
    rng, tails, heads = _rng(), [], []
    for level in range(1, n_nodes.bit_length() + 1):
        starts = np.repeat(np.arange(0, n_nodes, 1 << level), level + 1)
        near, far = starts + rng.integers(0, 1 << level - 1, (2, len(starts)))
        tails.append(near % n_nodes)
        heads.append((far + (1 << level - 1)) % n_nodes)
    return simple_graph(n_nodes, np.concatenate(tails), np.concatenate(heads))


def tree_in_a_ring(n_nodes: int) -> Instance:
    lower, leaves = np.arange(1, n_nodes), np.arange(n_nodes // 2, n_nodes)
    return simple_graph(n_nodes, np.r_[lower, leaves], np.r_[(lower - 1) // 2, np.roll(leaves, 1)])


# The next four follow families of Goldberg and Tsioutsiouliklis, "Cut Tree Algorithms: An
# Experimental Study" (2001).


def prism_of_triangles(n_nodes: int) -> Instance:
    """Each node of a closed ladder is a triangle, so no lightest side is a single node."""
    prism = lattice(n_nodes // 6, 2, wraps=True)
    ends = np.stack([prism.tails, prism.heads]).ravel()
    corners = np.empty_like(ends)
    corners[ends.argsort(kind="stable")] = nodes = np.arange(len(ends))
    tails, heads = corners.reshape(2, -1)
    return _joined(
        len(nodes), (tails, heads, 1), *[(nodes, nodes - nodes % 3 + (nodes + 1) % 3, 1)] * 3
    )


def double_cycle(n_nodes: int) -> Instance:
    nodes = np.arange(n_nodes)
    return _joined(n_nodes, (nodes, np.roll(nodes, 1), 1000), (nodes, np.roll(nodes, 3), 1))


def heavy_skeleton(n_nodes: int, *, is_path: bool) -> Instance:
    """A heavy path or tree on the first nodes, the rest hung on it, and light random edges."""
    rng, lower, n_first = _rng(), np.arange(1, n_nodes), n_nodes // 10
    parents = rng.integers(0, np.minimum(lower, n_first))
    if is_path:
        parents[:n_first] = np.arange(n_first)
    heavy = lower, parents, rng.integers(1, 100_000, len(lower))
    return _joined(
        n_nodes,
        heavy,
        (*rng.integers(0, n_nodes, (2, 2 * n_nodes)), rng.integers(1, 101, 2 * n_nodes)),
    )


def planted_clusters(n_nodes: int) -> Instance:
    rng = _rng()
    tails, heads = rng.integers(0, n_nodes, (2, 8 * n_nodes))
    scale = np.where(tails % 4 == heads % 4, n_nodes, 1)
    return Instance(n_nodes, tails, heads, rng.integers(1, 100 * scale + 1))


def bicycle_wheel(n_nodes: int) -> Instance:
    """All nodes are about equally strong."""
    return with_hubs(replace(shapes.ring(n_nodes), capacities=np.full(n_nodes, n_nodes // 4)), 2)


#: By a rough number of nodes.
SHAPES: dict[str, Callable[[int], Instance]] = {
    "ladder": lambda n: lattice(n // 2, 2),
    "strip": lambda n: lattice(n // 8, 8),
    "prism": lambda n: lattice(n // 2, 2, wraps=True),
    "prism of triangles": prism_of_triangles,
    "tube": lambda n: lattice(n // 5, 5, wraps=True),
    "grid": lambda n: lattice(*_square(n)),
    "torus": lambda n: lattice(*_square(n), wraps=True),
    "cube": lambda n: lattice(*(round(n ** (1 / 3)),) * 3),
    "ring of cliques": lambda n: shapes.ring_of_cliques(n // 5, 5),
    "expander": expander,
    "nested clusters": nested_clusters,
    "tree in a ring": tree_in_a_ring,
    "scale-free": lambda n: shapes.scale_free(n, 6),
    "wheel": lambda n: with_hubs(shapes.ring(n)),
    "ladder with two hubs": lambda n: with_hubs(lattice(n // 2, 2), 2),
    "grid with a hub": lambda n: with_hubs(lattice(*_square(n))),
    "grid with many hubs": lambda n: with_hubs(lattice(*_square(n)), round(n**0.5) // 4 | 1),
    "double cycle": double_cycle,
    "heavy path": lambda n: heavy_skeleton(n, is_path=True),
    "heavy tree": lambda n: heavy_skeleton(n, is_path=False),
    "planted clusters": planted_clusters,
    "bicycle wheel": bicycle_wheel,
}


def _lower_ends(graph: Instance) -> Array:
    return np.minimum(graph.tails, graph.heads).astype(np.int64)


def _light_at_hubs(graph: Instance) -> Array:
    is_hub = graph.degrees() > 30
    return np.where(
        is_hub[graph.tails] | is_hub[graph.heads],
        1,
        _rng().integers(1, graph.n_nodes, graph.n_edges),
    )


WEIGHTINGS: dict[str, Callable[[Instance], Array]] = {
    "own": lambda graph: graph.capacity_array,
    "random": lambda graph: _rng().integers(1, 10**6, graph.n_edges),
    "near-equal": lambda graph: _rng().integers(10**6, 10**6 + 10, graph.n_edges),
    "falling": lambda graph: graph.n_nodes + 9 - _lower_ends(graph),
    "valley": lambda graph: np.abs(2 * _lower_ends(graph) - graph.n_nodes) + 9,
    "gentle slope": lambda graph: 10**8 + _lower_ends(graph),
    "gentle hill": lambda graph: 10**8 - np.abs(2 * _lower_ends(graph) - graph.n_nodes),
    "magnitudes": lambda graph: 2 ** _rng().integers(0, 40, graph.n_edges),
    "light hubs": _light_at_hubs,
}


def crossed(shape: str, weighting: str, n_nodes: int) -> Instance:
    graph = SHAPES[shape](n_nodes)
    return replace(graph, capacities=WEIGHTINGS[weighting](graph))


def _wheel(n_nodes: int, n_hubs: int) -> Instance:
    return with_hubs(replace(shapes.ring(n_nodes), capacities=np.full(n_nodes, n_nodes)), n_hubs)


HARD_TREES: dict[str, Callable[[int], Instance]] = {
    "light hub": lambda n: with_hubs(crossed("grid", "random", n)),
    "falling ladder": lambda n: crossed("ladder", "falling", n),
    "heavy wheel": lambda n: _wheel(n, 1),
    "heavy wheel, two hubs": lambda n: _wheel(n, 2),
    "spread grid": lambda n: crossed("grid", "magnitudes", n),
}
