"""Maximum-flow problems. RMF, Washington and AK are families of the first DIMACS challenge."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from .instance import Instance, neighbours, network

_MAX_CAPACITY = 10_000


def rmf(side: int, n_frames: int, seed: int = 1) -> Instance:
    """Goldfarb and Grigoriadis: roomy square grids, each matched to the next by narrow arcs."""
    rng = np.random.default_rng(seed)
    n_nodes = n_frames * side**2
    frames = np.arange(n_nodes).reshape(n_frames, -1)
    near, far = neighbours(frames.reshape(n_frames, side, side), axes=(1, 2))
    roomy = _MAX_CAPACITY * side**2
    narrow = rng.integers(1, _MAX_CAPACITY + 1, frames[1:].shape)
    between = frames[:-1], rng.permuted(frames[1:], axis=1), narrow
    arcs = network(n_nodes, (near, far, roomy), (far, near, roomy), between)
    return replace(arcs, n_nodes=n_nodes, source=0, sink=n_nodes - 1)


def washington(width: int, n_levels: int, *, mesh: bool = False, seed: int = 1) -> Instance:
    """Each node has three arcs into the next level: to random nodes, or in a mesh the nearest."""
    rng = np.random.default_rng(seed)
    n_inner = width * n_levels
    levels = np.arange(n_inner).reshape(n_levels, width, 1)
    shape = n_levels - 1, width, 3
    rows = (levels[0] + np.arange(-1, 2)) % width if mesh else rng.integers(0, width, shape)
    return network(
        n_inner,
        (n_inner, levels[0], 3 * _MAX_CAPACITY),
        (levels[:-1], levels[1:, :1] + rows, rng.integers(1, _MAX_CAPACITY + 1, shape)),
        (levels[-1], n_inner + 1, 3 * _MAX_CAPACITY),
    )


def ak(k: int) -> Instance:
    """Cherkassky and Goldberg's network, quadratic for push-relabel and Dinitz. Value 2k + 3."""
    n_inner = 4 * k + 4
    leaking, collecting, nested = np.split(np.arange(n_inner), [k + 1, 2 * k + 2])
    ample = max(10**6, 2 * k + 3)
    return network(
        n_inner,
        (leaking[:-1], leaking[1:], np.arange(k + 1, 1, -1)),
        (leaking[-1], collecting[-1], 1),
        (leaking, collecting[0], 1),
        (collecting[:-1], collecting[1:], k + 1),
        (nested[:-1], nested[1:], k),
        (nested[:k], nested[::-1][:k], 1),
        (n_inner, [leaking[0], nested[0]], ample),
        ([collecting[-1], nested[-1]], n_inner + 1, ample),
    )


def segmentation(shape: tuple[int, ...], seed: int = 1) -> Instance:
    """Graph-cut segmentation of a noisy image or volume of bright blobs on a dark ground."""
    from scipy.ndimage import gaussian_filter

    rng = np.random.default_rng(seed)
    noise = 0.8
    field = gaussian_filter(rng.standard_normal(shape), max(shape) / 20, mode="wrap")
    image = (field > np.quantile(field, 0.6)).ravel() + rng.normal(0, noise, math.prod(shape))
    pixels = np.arange(len(image))
    near, far = neighbours(pixels.reshape(shape))
    contrast = (image[near] - image[far]) ** 2
    smoothness = 1 + np.rint(800 / len(shape) * np.exp(-contrast / (2 * contrast.mean())))
    evidence = np.rint(100 * (image - 0.5) / noise**2)  # Log-likelihood ratio of blob to ground.
    bright, dark = evidence > 0, evidence < 0
    return network(
        len(image),
        (near, far, smoothness),
        (far, near, smoothness),
        (len(image), pixels[bright], evidence[bright]),
        (pixels[dark], len(image) + 1, -evidence[dark]),
    )


def matching(n_left: int, degree: int = 5, seed: int = 1) -> Instance:
    """Bipartite matching with equal sides, where each left node picks `degree` partners."""
    left = np.arange(n_left)
    partners = n_left + np.random.default_rng(seed).integers(0, n_left, (n_left, degree))
    return network(
        2 * n_left,
        (2 * n_left, left, 1),
        (left[:, None], partners, 1),
        (n_left + left, 2 * n_left + 1, 1),
    )


def between_regions(graph: Instance) -> Instance:
    """Separate the tenth of `graph` nearest to an outlying node from the tenth farthest from it."""
    from scipy.sparse.csgraph import breadth_first_order

    adjacency = graph.adjacency()
    outlier = breadth_first_order(adjacency, graph.degrees().argmax())[0][-1]
    order = breadth_first_order(adjacency, outlier)[0]
    size = max(1, len(order) // 10)
    strength = np.zeros(graph.n_nodes, np.int64)
    for ends in (graph.tails, graph.heads):
        np.add.at(strength, ends, graph.capacity_array)
    return network(
        graph.n_nodes,
        (graph.tails, graph.heads, graph.capacity_array),
        (graph.n_nodes, order[:size], strength[order[:size]]),
        (order[-size:], graph.n_nodes + 1, strength[order[-size:]]),
        directed=False,
    )


def between_hubs(graph: Instance) -> Instance:
    """Separate the two nodes of highest degree."""
    sink, source = np.argsort(graph.degrees(), kind="stable")[-2:].tolist()
    return replace(graph, source=source, sink=sink)


def supply_chain(n_nodes: int, seed: int = 1) -> Instance:
    """Random supplies and demands along a one-way path."""
    nodes, amounts = np.arange(n_nodes), np.random.default_rng(seed).integers(-100, 101, n_nodes)
    supplies = n_nodes, nodes[amounts > 0], amounts[amounts > 0]
    demands = nodes[amounts < 0], n_nodes + 1, -amounts[amounts < 0]
    return network(n_nodes, supplies, demands, (nodes[:-1], nodes[1:], 10**9))


def across_a_wheel(n_spokes: int) -> Instance:
    """Between opposite points of a wide rim, whose unit spokes each need a path of their own."""
    inner, half = np.arange(1, n_spokes - 1), n_spokes // 2 - 1
    rim = np.concatenate([[n_spokes - 1], inner[:half], [n_spokes], inner[half:]])
    return network(n_spokes - 1, (rim, np.roll(rim, 1), n_spokes // 8), (rim, 0, 1), directed=False)


def copies(problem: Instance, count: int, *, in_series: bool = False) -> Instance:
    """Of a problem whose terminals are its last two nodes: side by side, or one after another."""
    size, groups = problem.n_nodes - 2, []
    n_inner = count * size + (count - 1) * in_series
    joints = [n_inner, *range(count * size, n_inner), n_inner + 1]
    for at in range(count):
        ends = joints[at : at + 2] if in_series else [n_inner, n_inner + 1]
        number = np.r_[np.arange(size) + at * size, ends]
        groups.append((number[problem.tails], number[problem.heads], problem.capacity_array))
    return network(n_inner, *groups, directed=problem.directed)


def reversed_arcs(problem: Instance) -> Instance:
    ends = {"source": problem.sink, "sink": problem.source}
    return replace(problem, tails=problem.heads, heads=problem.tails, **ends)


def shuffled(problem: Instance, seed: int = 1) -> Instance:
    """With its nodes and its edges in a random order."""
    rng = np.random.default_rng(seed)
    number, order = rng.permutation(problem.n_nodes), rng.permutation(problem.n_edges)
    edges = (
        number[problem.tails[order]],
        number[problem.heads[order]],
        problem.capacity_array[order],
    )
    ends = int(number[problem.source]), int(number[problem.sink])
    return Instance(problem.n_nodes, *edges, problem.directed, *ends)


def supply_strip(n_nodes: int, width: int = 4, seed: int = 1) -> Instance:
    """Random supplies and demands on a narrow grid with ample edges."""
    chain, nodes = supply_chain(n_nodes, seed), np.arange(n_nodes // width * width)
    outer = np.maximum(chain.tails, chain.heads) >= n_nodes
    terminal_edges = chain.tails[outer], chain.heads[outer], chain.capacity_array[outer]
    grid = *neighbours(nodes.reshape(-1, width)), 10**8
    return network(n_nodes, terminal_edges, grid, directed=False)


def ladder_with_hubs(n_nodes: int, n_hubs: int = 30) -> Instance:
    """Between the ends of two wide rails, with thin rungs and thin edges to hubs."""
    left, right = np.arange(n_nodes // 2 * 2).reshape(-1, 2).T
    first_hub = 2 * len(left)
    rails = np.arange(first_hub - 2), np.arange(2, first_hub), n_nodes // 8
    to_hubs = (left, first_hub + left // 2 % n_hubs, 1), (right, first_hub + n_hubs, 2)
    ladder = network(first_hub + n_hubs - 1, rails, (left, right, 3), *to_hubs, directed=False)
    return replace(ladder, source=0, sink=first_hub - 1)


def comb(n_teeth: int) -> Instance:
    """One wide path from the source, with a unit arc from each of its nodes to the sink."""
    spine = np.arange(n_teeth)
    wide = np.r_[n_teeth, spine[:-1]], spine, n_teeth
    return network(n_teeth, wide, (spine, n_teeth + 1, 1))
