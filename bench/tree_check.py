"""An exact check of a large cut tree, with none of the code that builds one.

If each tree edge's weight is the graph's capacity across the split that the edge makes, no weight
is below its minimum cut. That takes O((n + m) log n), and none of pyflow's code. No weight is above
it if they add up to the total of a true cut tree, or if each edge's ends have a flow of that value.
"""

from __future__ import annotations

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

import pyflow

Array: TypeAlias = NDArray[Any]


class WrongTreeError(AssertionError):
    """The tree is not a cut tree of the graph."""


def check_tree(graph: Any, parent: Array, weight: Array, total: float | None = None) -> float:
    """Prove that this is a cut tree of `graph`. Return the sum of the weights.

    `graph` has `n_nodes`, `tails`, `heads` and `capacities` (None for 1 each). `parent` is -1 at
    the root. A float weight must be the correctly rounded capacity of its split.

    `total` is that of a true cut tree from elsewhere. It spares a flow for each tree edge, but only
    if the weights are integers: a rounded or infinite sum can hide a cut that is too heavy.
    """
    found, capacities, splits = _checked_splits(graph, parent, weight)
    if total is not None and found != total:
        raise WrongTreeError(f"the weights add up to {found}, not {total}")
    if total is None or not isinstance(found, int):
        _check_flows(graph, parent, capacities, splits)
    return found


def total_of_splits(graph: Any, parent: Array, weight: Array) -> float:
    """The sum of the weights, if each is that of its split. The splits may not be minimal."""
    return _checked_splits(graph, parent, weight)[0]


def _checked_splits(graph: Any, parent: Array, weight: Array) -> tuple[float, Array, list[int]]:
    """The total; and as integers on one scale, the capacities and what each node's edge needs."""
    n_nodes = graph.n_nodes
    if not len(parent) == len(weight) == n_nodes:
        raise WrongTreeError(f"{len(parent)} parents and {len(weight)} weights for {n_nodes} nodes")
    if n_nodes and ((parent == -1).sum() != 1 or parent.min() < -1 or parent.max() >= n_nodes):
        raise WrongTreeError("the parents must be nodes, with -1 at exactly one root")
    jumps, depth = _ancestor_jumps(parent)
    meeting = _lowest_common_ancestors(jumps, depth, graph.tails, graph.heads)

    def across_splits(amounts: Array) -> list[int]:
        sums = np.zeros(n_nodes + 1, amounts.dtype)
        np.add.at(sums, graph.tails, amounts)
        np.add.at(sums, graph.heads, amounts)
        np.add.at(sums, meeting, -2 * amounts)
        for jump in jumps:  # Each pass doubles the depth to which subtrees are summed.
            np.add.at(sums, jump, sums.copy())
            sums[n_nodes] = 0
        return list(sums[:n_nodes].tolist())

    given = np.ones(len(graph.tails), np.int64) if graph.capacities is None else graph.capacities
    infinite = given == math.inf
    integers, scale = _exact_integers(np.where(infinite, 0, given))
    splits = across_splits(integers)
    unbounded = across_splits(infinite.astype(np.int64)) if infinite.any() else [0] * n_nodes
    weights = weight.tolist()
    children = np.flatnonzero(parent >= 0).tolist()
    for node in children:
        exact = scale == 1 and isinstance(weights[node], int)
        split = math.inf if unbounded[node] else splits[node] if exact else splits[node] / scale
        if weights[node] != split:
            raise WrongTreeError(
                f"tree edge ({node}, {parent[node]}) has weight {weights[node]}, "
                f"but its split has capacity {split}"
            )
    if infinite.any():  # No finite cut reaches this stand-in.
        infinity = sum(integers.tolist()) + 1
        integers = integers.astype(object)
        integers[infinite] = infinity
        splits = [infinity if n else split for split, n in zip(splits, unbounded, strict=True)]
    return total_weight([weights[node] for node in children]), integers, splits


def _check_flows(graph: Any, parent: Array, capacities: Array, needs: list[int]) -> None:
    """Each node can send its parent what it needs.

    Edges are proved heaviest first, in batches, and then contracted, which keeps the flows short.
    That hides nothing: a cut too light for one edge cannot part the ends of a heavier, proved one.
    """
    waiting = sorted(np.flatnonzero(parent >= 0).tolist(), key=needs.__getitem__, reverse=True)
    merged, start = np.arange(graph.n_nodes), 0
    while batch := waiting[start : start + start // 4 + 8]:
        tails, heads = merged[graph.tails], merged[graph.heads]
        kept = tails != heads
        contracted = pyflow.Graph.from_arrays(
            tails[kept], heads[kept], capacities[kept], n_nodes=graph.n_nodes
        )
        for node in batch:
            ends = node, int(merged[parent[node]])
            if pyflow.max_flow(contracted, *ends).value < needs[node]:
                raise WrongTreeError(
                    f"tree edge ({node}, {parent[node]}) is not minimal: "
                    "a lighter cut than its split parts its ends"
                )
        merged[batch], start = parent[batch], start + len(batch)
        while (merged != (above := merged[merged])).any():
            merged = above


def total_weight(weights: list[Any]) -> float:
    """The sum, which is exact for integers and does not depend on the order for floats."""
    return math.fsum(weights) if float in set(map(type, weights)) else sum(weights)


def _ancestor_jumps(parent: Array) -> tuple[list[Array], Array]:
    """Each node's ancestors 1, 2, 4, ... steps up (node n is above the root), and its depth."""
    n_nodes = len(parent)
    jump = np.append(np.where(parent < 0, n_nodes, parent), n_nodes).astype(np.int32)
    depth = np.append(np.ones(n_nodes, np.int32), np.int32(0))
    jumps: list[Array] = []
    while (jump != n_nodes).any():
        if len(jumps) >= n_nodes.bit_length():
            raise WrongTreeError("the parents form a cycle")
        jumps.append(jump)
        depth, jump = depth + depth[jump], jump[jump]
    return jumps, depth


def _lowest_common_ancestors(jumps: list[Array], depth: Array, us: Array, vs: Array) -> Array:
    gap = depth[us] - depth[vs]
    low, high = np.where(gap > 0, us, vs), np.where(gap > 0, vs, us)
    gap = np.abs(gap)
    for level, jump in enumerate(jumps):
        low = np.where(gap >> level & 1, jump[low], low)
    for jump in reversed(jumps):
        above_low, above_high = jump[low], jump[high]
        apart = above_low != above_high
        low, high = np.where(apart, above_low, low), np.where(apart, above_high, high)
    return np.where(low == high, low, jumps[0][low]) if jumps else low


def _exact_integers(capacities: Array) -> tuple[Array, int]:
    """The capacities times a common scale, in a type whose sums cannot wrap, and that scale."""
    small = 2**61 // max(1, len(capacities))
    if capacities.dtype.kind in "iu" and int(capacities.max(initial=0)) < small:
        return capacities.astype(np.int64), 1
    ratios = [capacity.as_integer_ratio() for capacity in capacities.tolist()]
    scale = max((denominator for _, denominator in ratios), default=1)  # All are powers of two.
    return np.array([top * (scale // bottom) for top, bottom in ratios], object), scale
