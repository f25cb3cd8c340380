"""Graphs that come from measurements: similarities, pictures and solids, with their own weights."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from . import shapes
from .hard_trees import lattice
from .instance import Array, Instance


def _complete(matrix: Array) -> Instance:
    tails, heads = np.triu_indices(len(matrix), 1)
    return Instance(len(matrix), tails, heads, matrix[tails, heads])


def _side(n_edges: int) -> int:
    return round((2 * n_edges) ** 0.5)


def _smooth_noise(shape: tuple[int, ...], width: float, seed: int) -> Array:
    """Of variance 1, and alike over about `width` cells."""
    frequencies = np.meshgrid(*map(np.fft.fftfreq, shape), indexing="ij", sparse=True)
    blur = np.exp(-2 * (np.pi * width) ** 2 * sum(along**2 for along in frequencies))
    field = np.fft.ifftn(np.fft.fftn(np.random.default_rng(seed).normal(size=shape)) * blur).real
    return np.asarray(field / field.std()).ravel()


def gaussian_kernel(n_edges: int, dimensions: int = 2) -> Instance:
    """All pairs of points in eight clusters. The weights fall to 1e-100 and below."""
    rng, n_nodes = np.random.default_rng(1), _side(n_edges)
    centres = rng.uniform(0, 30 / dimensions**0.5, (8, dimensions))
    points = centres[np.arange(n_nodes) % 8] + rng.normal(size=(n_nodes, dimensions))
    return _complete(np.exp(-((points[:, None] - points) ** 2).sum(2) / 2))


def correlations(n_edges: int) -> Instance:
    """The sixth power of the correlations of series that each follow one of ten others."""
    rng, n_nodes = np.random.default_rng(1), _side(n_edges)
    followed = rng.normal(size=(10, 200))[np.arange(n_nodes) % 10]
    series = followed * rng.uniform(0.2, 1.5, (n_nodes, 1)) + rng.normal(size=followed.shape)
    return _complete(np.corrcoef(series) ** 6)


def picture(n_edges: int) -> Instance:
    """Contrast weights between grey pixels: flat regions with sharp borders, and some texture."""
    shape = (round((n_edges / 2) ** 0.5),) * 2
    regions = 60 * np.floor(_smooth_noise(shape, 8, 1))
    texture = 6 * _smooth_noise(shape, 0.7, 2) * (_smooth_noise(shape, 12, 3) > 0)
    grid, grey = lattice(*shape), np.rint(regions + texture)
    return replace(grid, capacities=np.exp(-((grey[grid.tails] - grey[grid.heads]) ** 2) / 50))


def porous_solid(n_edges: int) -> Instance:
    """A cube whose cells have smooth, log-normal conductances."""
    shape = (round((n_edges / 3) ** (1 / 3)),) * 3
    cube, resistance = lattice(*shape), np.exp(2 * _smooth_noise(shape, 2, 1))
    conductance = 2000 / (resistance[cube.tails] + resistance[cube.heads])
    return replace(cube, capacities=np.ceil(conductance).astype(np.int64))


def message_counts(n_edges: int) -> Instance:
    """A scale-free graph with Pareto weights, so that strong nodes come in loosely tied pairs."""
    graph = shapes.scale_free(n_edges // 5, 10)
    counts = np.minimum(1 + np.random.default_rng(1).pareto(1, graph.n_edges), 1e8)
    return replace(graph, capacities=counts.astype(np.int64))


def closed_strip(n_edges: int, width: int = 3) -> Instance:
    """A ring, so many nodes wide, along which the weights fall by half."""
    nodes = np.arange(n_edges // (2 * width - 1) * width).reshape(-1, width)
    tails = np.concatenate([nodes, nodes[:, :-1]], axis=None)
    heads = np.concatenate([np.roll(nodes, -1, 0), nodes[:, 1:]], axis=None)
    return Instance(nodes.size, tails, heads, 2 * nodes.size - np.minimum(tails, heads))


#: By a rough number of edges.
MEASUREMENTS: dict[str, Callable[[int], Instance]] = {
    "Gaussian kernel": gaussian_kernel,
    "Gaussian kernel, ten dimensions": lambda n_edges: gaussian_kernel(n_edges, 10),
    "correlations": correlations,
    "picture": picture,
    "porous solid": porous_solid,
    "message counts": message_counts,
    "closed strip": closed_strip,
}
