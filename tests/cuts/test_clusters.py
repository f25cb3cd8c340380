"""`k_edge_subgraphs`, `cut_clustering`, `densest_subgraph` and `CutTree.linkage`."""

import math
import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy.cluster import hierarchy

import pyflow
from bench.generators import shapes
from pyflow._cuts.clusters import _simplest_equivalent

from ..certificates import cut_capacity, edges_of, exact, exact_sum
from ..data import public_file
from ..random_graphs import CAPACITY_KINDS
from .enumeration import all_masks, lightest, small_graphs


def check_sets(found, expected):
    assert sorted(map(sorted, found)) == sorted(map(sorted, expected))
    assert list(map(len, found)) == sorted(map(len, found), reverse=True)


def split_at_light_cuts(graph, nodes, k):
    edges = [edge for edge in edges_of(graph) if {*edge[:2]} <= {*nodes}]
    if len(nodes) > 1:
        part = pyflow.Graph.from_edges(edges, nodes=nodes)
        least, masks = lightest(part, all_masks(len(nodes))[1:-1])
        if least < k:
            sides = (
                np.compress(np.array(min(masks)) == it, nodes).tolist() for it in (True, False)
            )
            return [found for side in sides for found in split_at_light_cuts(graph, side, k)]
    return [nodes]


@pytest.mark.parametrize("kind", CAPACITY_KINDS)
def test_k_edge_subgraphs_against_enumeration(kind):
    for rng, graph in small_graphs(kind, directed=False):
        k = rng.choice([*pyflow.gomory_hu(graph).weight.tolist(), 2, 10**400, math.inf])
        expected = split_at_light_cuts(graph, list(graph.nodes), k)
        check_sets(pyflow.k_edge_subgraphs(graph, k), expected)


@pytest.mark.parametrize("k", [1, 2, 3, 4, 5])
def test_k_edge_subgraphs_against_networkx(k):
    graph = nx.random_geometric_graph(90, 0.15, seed=k)
    check_sets(pyflow.k_edge_subgraphs(graph, k), list(nx.k_edge_subgraphs(graph, k)))


def largest(communities):
    distinct = set(map(frozenset, communities))
    return [one for one in distinct if not any(one < other for other in distinct)]


@pytest.mark.parametrize("kind", CAPACITY_KINDS)
def test_cut_clustering_against_enumeration(kind):
    for rng, graph in small_graphs(kind, directed=False):
        alpha = rng.choice(
            [0, 0.1, 0.5, 1, 1 / 3, 1.5, 5e-324, min(CAPACITY_KINDS[kind](rng), 1e300)]
        )
        costs = [
            (
                exact_sum([cut_capacity(graph, mask), exact(alpha) * int(mask.sum())]),
                mask.sum(),
                np.flatnonzero(mask).tolist(),
            )
            for mask in all_masks(graph.n_nodes)
        ]
        communities = [min(it for it in costs if node in it[2])[2] for node in graph.nodes]
        check_sets(pyflow.cut_clustering(graph, alpha), largest(communities))


@pytest.mark.parametrize("alpha", [0.01, 0.05, 0.2, 0.5, 1])
@pytest.mark.parametrize("make", [shapes.scale_free, shapes.nearest_neighbours])
def test_cut_clustering_against_single_cuts(make, alpha):
    graph = make(300).graph()
    joined = pyflow.as_graph([*edges_of(graph), *((node, "new", alpha) for node in graph.nodes)])
    communities = [pyflow.min_cut(joined, node, "new").source_side for node in graph.nodes]
    check_sets(pyflow.cut_clustering(graph, alpha), largest(communities))


@pytest.mark.parametrize(
    "alpha", [0.1, 0.3, 1 / 3, 2.5, 1e-300, 1e-3, 0.999, math.pi, Fraction(3, 31)]
)
def test_a_simple_alpha_compares_with_small_fractions_as_the_true_one(alpha):
    simple = _simplest_equivalent(Fraction(alpha), 30)
    assert simple.denominator <= 60
    for other in (Fraction(above, below) for below in range(1, 31) for above in range(100)):
        assert (simple < other, simple == other) == (alpha < other, alpha == other)


@pytest.mark.parametrize("kind", [kind for kind in CAPACITY_KINDS if "infinite" not in kind])
def test_densest_subgraph_against_enumeration(kind):
    for _, graph in small_graphs(kind, directed=False):
        best = max(
            (
                Fraction(
                    exact_sum(c for u, v, c in edges_of(graph) if mask[u] and mask[v]),
                    int(mask.sum()),
                ),
                mask.sum(),
                mask.tolist(),
            )
            for mask in all_masks(graph.n_nodes)[1:]
        )
        found = pickle.loads(pickle.dumps(pyflow.densest_subgraph(graph)))
        assert (found.density, len(found.nodes), found.mask.tolist()) == best


def test_a_density_beyond_the_floats_is_shown():
    assert "density about 5e+399" in repr(pyflow.densest_subgraph([(0, 1, 10**400)]))


def test_densest_subgraphs_of_larger_graphs():
    assert pyflow.densest_subgraph(shapes.grid(30).graph()).density == Fraction(2 * 29, 30)
    found = pyflow.densest_subgraph(pyflow.read_graph(public_file("graphs/soc-slashdot.mtx")))
    assert (len(found.nodes), found.density) == (207, Fraction(8605, 207))


@pytest.mark.parametrize("kind", CAPACITY_KINDS)
def test_a_linkage_has_the_components_at_each_height(kind):
    for _, graph in small_graphs(kind, 10, directed=False, most_nodes=20):
        tree = pyflow.gomory_hu(graph)
        rows = tree.linkage()
        assert hierarchy.is_valid_linkage(rows)
        assert hierarchy.is_monotonic(rows)
        assert hierarchy.to_tree(rows).count == graph.n_nodes
        weights = sorted({weight for _, _, weight in tree.edges()}, reverse=True)
        for height, k in enumerate(weights, 1):
            flat = hierarchy.fcluster(rows, height, "distance")
            check_sets(tree.components(k), [np.flatnonzero(flat == it) for it in set(flat)])


@pytest.mark.parametrize("capacities", [(3, 1), (2**70, 1), (math.inf, 1)])
def test_alpha_may_be_any_fraction_of_integer_capacities(capacities):
    edges = [(0, 1, capacities[0]), (1, 2, capacities[1]), (2, 3, capacities[0])]
    assert len(pyflow.cut_clustering(edges, Fraction(1, 3))) == 1
    assert len(pyflow.cut_clustering(edges, np.longdouble(0.5))) == 2


@pytest.mark.parametrize("unit", [1, 2**70, 2.0**1000])
def test_a_band_is_peeled_without_a_tree(unit, monkeypatch):
    monkeypatch.delattr("pyflow._cuts.clusters.build_tree")
    band = [(node, node + step, unit) for node in range(300) for step in (1, 2)]
    assert len(pyflow.k_edge_subgraphs(band, 3 * unit)) == 302
