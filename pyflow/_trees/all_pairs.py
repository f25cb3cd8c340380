"""The matrix of a cut tree's values between all of some nodes."""

from __future__ import annotations

import math

import numpy as np

from .._base.types import Array, Indices
from .._core import arrays


def dendrogram_ranks(parents: Indices, heaviest_first: Indices) -> Indices:
    """Keys that sort the nodes so that each k-edge-connected class, for every k, is one run."""
    n_nodes = len(parents)
    merged = arrays.list_mergers(parents, heaviest_first)[:, :2].astype(np.int32)
    merger_of = np.full(2 * n_nodes - 1, -1, np.int32)
    merger_of[merged] = np.arange(n_nodes, 2 * n_nodes - 1)[:, None]
    layout = arrays.lay_out_subtrees(merger_of)
    assert layout is not None
    return layout[0][:n_nodes].copy()


def matrix_by_pairs(index: arrays.PathIndex, weight: Array, nodes: Array) -> Array:
    """By one query a pair."""
    rows, columns = np.triu_indices(len(nodes), 1)
    values = _values_between(index, weight, nodes[rows], nodes[columns])
    matrix = np.full((len(nodes), len(nodes)), math.inf, values.dtype)
    matrix[rows, columns] = matrix[columns, rows] = values
    return matrix


def matrix_by_ranks(index: arrays.PathIndex, weight: Array, nodes: Array, ranks: Indices) -> Array:
    """By one query a node: in order of rank, two nodes have the least of the steps between them."""
    order = np.argsort(ranks[nodes])
    steps = _values_between(index, weight, nodes[order[:-1]], nodes[order[1:]])
    matrix = np.empty((len(nodes), len(nodes)), steps.dtype)
    line, places = np.empty(len(nodes), steps.dtype), np.argsort(order)
    for at, row in enumerate(order.tolist()):  # `line` is this row, with its columns in `order`.
        if at:
            np.minimum(line[:at], steps[at - 1 : at], out=line[:at])
        line[at] = math.inf
        np.minimum.accumulate(steps[at:], out=line[at + 1 :])
        matrix[row] = line[places]
    return matrix


def _values_between(index: arrays.PathIndex, weight: Array, ones: Array, others: Array) -> Array:
    """In a type that holds both them and ``inf``."""
    values = weight[index.lightest_edges(np.stack([ones, others], axis=1).astype(np.int32))]
    fits = values.dtype == np.float64 or values[values != math.inf].max(initial=0) <= 2**53
    return np.asarray(values, np.float64 if fits else object)
