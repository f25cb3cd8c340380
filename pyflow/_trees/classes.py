"""Classes of nodes that no light cut parts, by exact values."""

from __future__ import annotations

import gc
import itertools
from typing import Any

import numpy as np

from .._base.types import Array, Indices, Mask
from .._core import arrays
from .._graph import Labels
from .certified_sinks import KernelTree


def class_roots(tree: KernelTree, least: int) -> Indices:
    """For each node, one that stands for all joined to it by edges of `least` units or more."""
    is_heavy = np.empty(len(tree.parents), bool)
    tree.weights.fill_at_least(is_heavy.view(np.uint8), least)
    heavy = np.flatnonzero(is_heavy & (tree.parents >= 0)).astype(np.int32)
    return arrays.PathIndex(tree.parents, heavy).class_roots(len(heavy))


def falling_order(parents: Indices, rising: Array) -> Indices:
    """The lower nodes of the tree's edges by falling weight, from all nodes by rising weight."""
    return np.asarray(rising[parents[rising] >= 0][::-1], np.int32, order="C")


def lightest_split(tree: KernelTree) -> tuple[int, Mask]:
    """The least weight of an edge, and the nodes below that edge."""
    lower = int(falling_order(tree.parents, tree.weights.rising_order())[-1])
    layout = arrays.lay_out_subtrees(tree.parents)
    assert layout is not None
    offsets = layout[0] - layout[0][lower]
    return tree.weights.integer(lower), (offsets >= 0) & (offsets < layout[1][lower])


def as_sets(labels: Labels, classes: Array) -> list[set[Any]]:
    """The labels by their numbers in `classes`, the largest set first."""
    sizes = np.bincount(classes)[classes]
    order = np.argsort((sizes.max(initial=0) - sizes) << 32 | classes)
    members, n_in_company = labels.take(order), int(np.count_nonzero(sizes > 1))
    starts = np.flatnonzero(np.diff(classes[order[:n_in_company]], prepend=-1)).tolist()
    was_collecting = gc.isenabled()
    gc.disable()  # So many new sets would start full collections, which take most of the time.
    try:
        sets = [set(members[at:end]) for at, end in itertools.pairwise([*starts, n_in_company])]
        return sets + [{label} for label in members[n_in_company:]]
    finally:
        if was_collecting:
            gc.enable()
