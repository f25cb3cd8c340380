"""A benchmark input as plain arrays, which any library can take."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

import pyflow

Array: TypeAlias = NDArray[Any]
Edges: TypeAlias = tuple[ArrayLike, ArrayLike, ArrayLike]


@dataclass(frozen=True, eq=False)
class Instance:
    """Edges on the nodes ``0..n_nodes-1``. No capacities means 1 each."""

    n_nodes: int
    tails: Array
    heads: Array
    capacities: Array | None = None
    directed: bool = False
    source: int | None = None
    sink: int | None = None

    @property
    def n_edges(self) -> int:
        return len(self.tails)

    @property
    def capacity_array(self) -> Array:
        return np.ones(self.n_edges, np.int64) if self.capacities is None else self.capacities

    def degrees(self) -> Array:
        return np.bincount(np.concatenate([self.tails, self.heads]), minlength=self.n_nodes)

    def graph(self) -> pyflow.Graph:
        return pyflow.Graph.from_arrays(
            self.tails, self.heads, self.capacities, n_nodes=self.n_nodes, directed=self.directed
        )

    def weighted(self, seed: int = 1) -> Instance:
        """The same edges with random capacities from 1 to 1000."""
        return replace(self, capacities=np.random.default_rng(seed).integers(1, 1001, self.n_edges))

    def adjacency(self) -> Any:
        """The symmetric float64 CSR matrix of the edges, without their capacities."""
        from scipy import sparse

        ends = np.concatenate([self.tails, self.heads]), np.concatenate([self.heads, self.tails])
        return sparse.csr_matrix((np.ones(2 * self.n_edges), ends), (self.n_nodes, self.n_nodes))


def simple_graph(n_nodes: int, tails: ArrayLike, heads: ArrayLike) -> Instance:
    """An undirected unit graph with no loops or repeats: edges are (smaller, larger), sorted."""
    smaller, larger = np.minimum(tails, heads).ravel(), np.maximum(tails, heads).ravel()
    keys = np.sort((smaller.astype(np.int64) << 32 | larger)[smaller != larger])
    keys = keys[np.diff(keys, prepend=-1) != 0]
    return Instance(n_nodes, (keys >> 32).astype(np.int32), (keys & 0xFFFFFFFF).astype(np.int32))


def without_isolated_nodes(instance: Instance) -> Instance:
    present = instance.degrees() > 0
    position = np.cumsum(present, dtype=np.int32) - 1
    tails, heads = position[instance.tails], position[instance.heads]
    return replace(instance, n_nodes=int(present.sum()), tails=tails, heads=heads)


def network(n_inner: int, *groups: Edges, directed: bool = True) -> Instance:
    """A flow problem with source ``n_inner`` and sink ``n_inner + 1``.

    Each group is tails, heads and capacities, broadcast against each other.
    """
    columns = zip(*(np.broadcast_arrays(*group) for group in groups), strict=True)
    tails, heads, capacities = (np.concatenate([part.ravel() for part in c]) for c in columns)
    ends = tails.astype(np.int32), heads.astype(np.int32)
    return Instance(n_inner + 2, *ends, capacities.astype(np.int64), directed, n_inner, n_inner + 1)


def neighbours(nodes: Array, axes: tuple[int, ...] | None = None) -> tuple[Array, Array]:
    """Both ends of every pair of entries in `nodes` that are adjacent along one of `axes`."""
    along = range(nodes.ndim) if axes is None else axes
    return (
        np.concatenate([np.delete(nodes, -1, axis).ravel() for axis in along]),
        np.concatenate([np.delete(nodes, 0, axis).ravel() for axis in along]),
    )
