"""`CutTree.cuts` and `CutTree.matrix`."""

import itertools
import math
import pickle
import random
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest

import pyflow

from ..certificates import check_cut, cut_capacity, reference_cuts
from ..random_graphs import CAPACITY_KINDS, random_graph


def with_copies(tree, folder):
    tree.save(folder / "saved.tree")
    return tree, pickle.loads(pickle.dumps(tree)), pyflow.CutTree.load(folder / "saved.tree")


def path(capacities):
    nodes = np.arange(len(capacities) + 1)
    return pyflow.Graph.from_arrays(nodes[:-1], nodes[1:], capacities)


@pytest.mark.parametrize("kind", CAPACITY_KINDS)
def test_cuts_hold_a_minimum_cut_for_every_pair(kind, tmp_path):
    rng = random.Random(kind)
    for _ in range(10):
        graph = random_graph(rng, kind, directed=False, most_nodes=8)
        exact = {p: reference_cuts(graph, *p)[0] for p in itertools.combinations(graph.nodes, 2)}
        for tree in with_copies(pyflow.gomory_hu(graph), tmp_path):
            cuts, weights = list(tree.cuts()), sorted(weight for *_, weight in tree.edges())
            capacities = [cut_capacity(graph, cut.mask) for cut in cuts]
            assert capacities == sorted(capacities)
            for cut in cuts:
                check_cut(graph, cut.source_side, cut.sink_side, cut)
                assert 0 < len(cut.source_side) <= len(cut.sink_side)
            for (u, v), value in exact.items():
                parts = (cut.mask[u] != cut.mask[v] for cut in cuts)
                assert next(itertools.compress(capacities, parts), math.inf) == value
            for below in (-1, *weights, math.inf):
                found = [cut.value for cut in tree.cuts(below=below)]
                assert found == [weight for weight in weights if weight < below]


def test_cuts_that_round_to_one_float_come_in_exact_order(tmp_path):
    edges = [(0, 1, 1.0), (1, 2, 1.0), (2, 3, 1.0), (0, 1, 2.0**-80), (2, 3, 2.0**-90)]
    for tree in with_copies(pyflow.gomory_hu(edges), tmp_path):
        assert [cut.edge_ids.tolist() for cut in tree.cuts()] == [[1], [2, 4], [0, 3]]


def test_the_bound_is_compared_exactly():
    tree = pyflow.gomory_hu(path([2**60 - 1, 2**60, 2**60 + 1]))
    bounds = 2.0**60, np.int64(2**60 + 1), Fraction(2**61 + 3, 2)
    assert [len(list(tree.cuts(below=below))) for below in bounds] == [1, 2, 3]


def test_small_sides_and_few_nodes_cost_nothing_like_the_tree():
    n_nodes = 200_000
    capacities = np.full(n_nodes - 1, 9)
    capacities[[2, -2]] = 1, 2  # One end holds the root, and so is no subtree.
    tree = pyflow.gomory_hu(path(capacities))
    assert (next(tree.cuts()).edges, tree.min_cut_value(0, 9)) == ([(2, 3)], 1)  # Builds indexes.
    tracemalloc.start()
    try:
        found = [(cut.source_side, cut.edge_ids.tolist()) for cut in tree.cuts(below=9)]
        values = tree.matrix([0, 5, n_nodes - 1])
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert found == [({0, 1, 2}, [2]), ({n_nodes - 2, n_nodes - 1}, [n_nodes - 3])]
    assert values.tolist() == [[math.inf, 1, 1], [1, math.inf, 2], [1, 2, math.inf]]
    assert peak < n_nodes / 4


@pytest.mark.parametrize("kind", CAPACITY_KINDS)
def test_the_matrix_has_every_value_exactly(kind, tmp_path):
    rng = random.Random(kind)
    for _ in range(10):
        graph = random_graph(rng, kind, directed=False, most_nodes=30)
        for tree in with_copies(pyflow.gomory_hu(graph), tmp_path):
            some = (rng.sample(graph.nodes, min(k, graph.n_nodes)) for k in (0, 1, 3, 12))
            for nodes in (None, *some):
                listed = graph.nodes if nodes is None else nodes
                assert tree.matrix(nodes).shape == (len(listed), len(listed))
                assert tree.matrix(nodes).tolist() == [
                    [math.inf if u == v else tree.min_cut_value(u, v) for v in listed]
                    for u in listed
                ]


@pytest.mark.parametrize(("large", "dtype"), [(2**53, float), (2**53 + 1, object), (9**99, object)])
def test_the_matrix_is_of_floats_where_they_are_exact(large, dtype):
    tree = pyflow.gomory_hu(path([large, 3, 4, 5]))
    for matrix in (tree.matrix(), tree.matrix([1, 0])):
        assert (matrix.dtype, matrix.item(0, 1)) == (dtype, large)
    assert tree.matrix([1, 2, 3]).dtype == float


@pytest.mark.parametrize("make", [list, tuple, iter, np.array, dict.fromkeys])
def test_the_matrix_follows_the_order_given(make):
    tree = pyflow.gomory_hu([("a", "b", 5), ("b", "c", 1)])
    assert tree.matrix(make(["b", "c", "a"]))[0].tolist() == [math.inf, 1, 5]


@pytest.mark.parametrize("n_nodes", [0, 1])
def test_trees_without_edges(n_nodes):
    tree = pyflow.gomory_hu(pyflow.Graph.from_arrays([], [], n_nodes=n_nodes))
    assert (list(tree.cuts()), tree.matrix().tolist()) == ([], [[math.inf]] * n_nodes)


@pytest.mark.parametrize(
    ("ask", "error", "message"),
    [
        (lambda tree: tree.cuts(below="2"), pyflow.InputTypeError, "below must be a number"),
        (lambda tree: tree.cuts(below=math.nan), pyflow.InputError, "below must not be NaN"),
        (lambda tree: tree.matrix([0, 9]), pyflow.NotFoundError, "node 9 "),
        (lambda tree: tree.matrix([1, 0, 1]), pyflow.InputError, "twice: 1"),
        (lambda tree: tree.matrix(1), pyflow.InputTypeError, "collection"),
        (lambda tree: tree.matrix(np.ones(3, bool)), pyflow.InputTypeError, "mask"),
        (lambda tree: tree.matrix(np.eye(2, dtype=int)), pyflow.InputError, "flat"),
    ],
)
def test_bad_arguments_are_refused_at_the_call(ask, error, message):
    with pytest.raises(error, match=message):
        ask(pyflow.gomory_hu([(0, 1), (1, 2)]))
