"""`min_node_cut`."""

import pickle

import igraph
import numpy as np
import pytest

import pyflow
from bench.generators import hard_trees
from pyflow._cuts.node_cut import place_nodes

from .enumeration import all_masks, small_graphs


def check_separates(graph, cut):
    is_cut = np.array([node in cut.nodes for node in graph.nodes])
    behind, ahead = cut.mask & ~is_cut, ~cut.mask
    assert (cut.value, cut.edges) == (is_cut.sum(), [])
    assert cut.mask[is_cut].all()
    assert ahead.any()
    assert behind.any() or cut.value == graph.n_nodes - 1
    assert not (behind[graph.tails] & ahead[graph.heads]).any()
    assert graph.directed or not (ahead[graph.tails] & behind[graph.heads]).any()


def connectivity(graph):
    """The fewest neighbours of a set that has a node beyond them."""
    adjacent = np.eye(graph.n_nodes, dtype=bool)
    adjacent[graph.tails, graph.heads] = True
    adjacent |= adjacent.T & (not graph.directed)
    closures = [(adjacent[mask].any(0).sum(), mask.sum()) for mask in all_masks(graph.n_nodes)[1:]]
    return min([graph.n_nodes - 1, *(n - own for n, own in closures if n < graph.n_nodes)])


def test_small_graphs_against_enumeration():
    for _, graph in small_graphs("small", 400):
        cut = pyflow.min_node_cut(graph)
        check_separates(graph, pickle.loads(pickle.dumps(cut)))
        assert cut.value == connectivity(graph)


@pytest.mark.parametrize("directed", [False, True])
def test_overlapping_clusters_against_igraph(directed):
    rng, n_below_degree = np.random.default_rng(1), 0
    for _ in range(150):
        n_nodes, shared = rng.integers(8, 26), rng.integers(0, 4)
        middle, chance = n_nodes // 2, rng.uniform(0.3, 1)
        coins = rng.random((n_nodes, n_nodes)) < chance
        coins[: middle - shared, middle:] = False
        coins = np.triu(coins, 1) | np.tril(coins, -1) & directed
        tails, heads = rng.permutation(n_nodes)[np.array(np.nonzero(coins))]
        graph = pyflow.Graph.from_arrays(tails, heads, n_nodes=n_nodes, directed=directed)
        peer = igraph.Graph(n_nodes, np.c_[tails, heads].tolist(), directed)
        cut = pyflow.min_node_cut(graph)
        check_separates(graph, cut)
        assert cut.value == peer.vertex_connectivity()
        n_below_degree += cut.value < min(peer.outdegree() + peer.indegree())
    assert n_below_degree > 30


@pytest.mark.parametrize(
    ("shape", "value"), [("torus", 4), ("tube", 4), ("wheel", 3), ("ladder", 2)]
)
def test_work_grows_little_faster_than_the_graph(shape, value):
    small, large = (hard_trees.SHAPES[shape](n).graph() for n in (2000, 20_000))
    assert pyflow.min_node_cut(small).value == value
    assert place_nodes(large)[1] < 20 * place_nodes(small)[1]


def test_labels_and_no_capacities():
    cut = pyflow.min_node_cut([("a", "b", -1), ("b", "c", 0)])
    assert (cut.value, cut.nodes) == (1, {"b"})


@pytest.mark.parametrize("directed", [False, True])
def test_between_terminals(directed):
    nx = pytest.importorskip("networkx")
    for seed in range(60):
        peer = nx.gnp_random_graph(10, 0.3, seed, directed)
        if peer.has_edge(0, 9):
            with pytest.raises(pyflow.InputError, match=r"\(0, 9\) joins a source to a sink"):
                pyflow.min_node_cut(peer, 0, 9)
            continue
        cut = pyflow.min_node_cut(peer, 0, 9)
        assert cut.value == len(cut.nodes) == nx.node_connectivity(peer, 0, 9)
        rest = peer.subgraph(set(peer) - cut.nodes)
        assert nx.descendants(rest, 0) | {0} == cut.source_side - cut.nodes
        assert 9 in cut.sink_side
