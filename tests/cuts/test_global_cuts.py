"""`global_min_cut`, `all_min_cuts`, `Flow.bottlenecks` and `min_odd_cut`."""

import itertools
import math
import pickle
from dataclasses import replace

import igraph
import numpy as np
import pytest

import pyflow
from bench.generators import Instance, hard_trees, shapes
from pyflow._cuts.global_cuts import lightest_cut

from ..certificates import crossing_edges, cut_capacity, positions_of, rounded
from ..random_graphs import CAPACITY_KINDS, random_terminals
from .enumeration import all_masks, lightest, small_graphs


@pytest.mark.parametrize("kind", CAPACITY_KINDS)
def test_global_cuts_against_enumeration(kind):
    for _, graph in small_graphs(kind, 40):
        least, masks = lightest(graph, all_masks(graph.n_nodes)[1:-1])
        cut = pyflow.global_min_cut(graph)
        assert tuple(cut.mask.tolist()) in masks
        assert cut.value == (least if least == math.inf else rounded(least, cut.value))
        if graph.directed:
            continue
        if least == math.inf:
            with pytest.raises(pyflow.UnboundedFlowError):
                pyflow.all_min_cuts(graph)
            continue
        cuts = list(pyflow.all_min_cuts(graph))
        assert sorted(tuple(it.mask.tolist()) for it in cuts) == sorted(m for m in masks if m[0])
        assert {it.value for it in cuts} == {cut.value}


def regular_clusters(rng, directed):
    """Nodes of about one strength, so that no cheap test joins them, around a lighter cut."""
    size, degree = rng.integers(4, 40), rng.integers(1, 4)
    n_nodes = size * rng.integers(1, 4)
    tails = np.tile(np.arange(n_nodes), degree)
    steps = np.repeat(np.r_[1, rng.integers(1, size, degree - 1)], n_nodes)
    heads = tails // size * size + (tails + steps) % size
    for one, other in rng.integers(0, len(tails), (rng.integers(0, 9), 2)):
        heads[[one, other]] = heads[[other, one]]
    number = rng.permutation(n_nodes)
    weights = rng.integers(*[(1, 2), (9, 12), (1, 9)][rng.integers(3)], len(tails))
    return pyflow.Graph.from_arrays(number[tails], number[heads], weights, directed=directed)


@pytest.mark.parametrize("directed", [False, True])
def test_global_cuts_against_igraph(directed):
    rng = np.random.default_rng(1)
    for _ in range(400):
        graph = regular_clusters(rng, directed)
        peer = igraph.Graph(graph.n_nodes, np.c_[graph.tails, graph.heads].tolist(), directed)
        cut = pyflow.global_min_cut(graph)
        assert 0 < cut.mask.sum() < graph.n_nodes
        assert cut.value == cut_capacity(graph, cut.mask)
        assert cut.value == peer.mincut_value(capacity=graph.capacities.tolist())


@pytest.mark.parametrize("directed", [False, True])
def test_long_rings_with_one_weak_place(directed):
    """Here Hao and Orlin's flows are slow, and the local ones find the cut."""
    rng, n_nodes = np.random.default_rng(2), 900
    tails = np.tile(np.arange(n_nodes), 3)
    heads = (tails + np.repeat([1, 3, -4], n_nodes)) % n_nodes
    for _ in range(12):
        weights = np.full(len(tails), 10)
        for place in rng.integers(9, n_nodes - 9, 2):
            crosses = (tails < place) != (heads < place)
            weights[crosses & (abs(tails - heads) < 9)] = rng.integers(2, 6)
        graph = pyflow.Graph.from_arrays(tails, heads, weights, directed=directed)
        pairs = [pair for node in range(20, n_nodes, 9) for pair in ((0, node), (node, 0))]
        cut = pyflow.global_min_cut(graph)
        assert cut_capacity(graph, cut.mask) == cut.value
        assert cut.value <= pyflow.max_flow_values(graph, pairs, threads=1).min()


@pytest.mark.parametrize("shape", hard_trees.SHAPES)
def test_global_cuts_of_hard_shapes_are_the_trees(shape):
    for weighting in hard_trees.WEIGHTINGS:
        graph = hard_trees.crossed(shape, weighting, 300).graph()
        expected = pyflow.gomory_hu(graph).global_min_cut().value
        for given in (graph, pyflow.as_graph(graph, directed=True)):
            cut = pyflow.global_min_cut(given)
            assert cut.value == expected == given.capacities[cut.edge_ids].sum()


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("shape", ["torus", "tube", "expander", "wheel", "double cycle"])
def test_regular_shapes_are_not_quadratic(shape, directed):
    def scans(n_nodes):
        graph = replace(hard_trees.SHAPES[shape](n_nodes), capacities=None).graph()
        return lightest_cut(pyflow.as_graph(graph, directed=directed))[2] / n_nodes

    assert scans(20_000) < 2.5 * scans(2000)


@pytest.mark.parametrize("weighting", ["near-equal", "gentle slope", "gentle hill"])
def test_a_one_way_ring_of_nearly_equal_arcs_is_not_quadratic(weighting):
    def scans(n_nodes):
        tails = np.arange(2 * n_nodes) // 2
        ring = Instance(n_nodes, tails, (tails + np.tile([1, 2], n_nodes)) % n_nodes, None, True)
        graph = replace(ring, capacities=hard_trees.WEIGHTINGS[weighting](ring)).graph()
        value, mask, n_scans = lightest_cut(graph)
        assert value == cut_capacity(graph, mask)
        return n_scans / n_nodes

    assert scans(10_000) < 2.5 * scans(1000)


def test_a_ring_with_hubs_is_not_quadratic():
    scans = []
    for n_nodes in (2000, 20_000):
        graph = hard_trees.bicycle_wheel(n_nodes).graph()
        value, mask, n_scans = lightest_cut(graph)
        assert value == cut_capacity(graph, mask) == n_nodes // 2
        scans.append(n_scans / n_nodes)
    assert scans[1] < 2.5 * scans[0]


@pytest.mark.parametrize("kernels", ["small", "large"])
@pytest.mark.parametrize("kind", CAPACITY_KINDS)
def test_cuts_between_terminals_against_enumeration(kind, kernels, request):
    if kernels == "large":
        request.getfixturevalue("large_kernels")
    for rng, graph in small_graphs(kind, most_nodes=8):
        source, sink = random_terminals(rng, graph)
        sources, sinks = (list(positions_of(graph, side)) for side in (source, sink))
        allowed = [
            it for it in all_masks(graph.n_nodes) if it[sources].all() and not it[sinks].any()
        ]
        least, masks = lightest(graph, allowed)
        if least == math.inf:
            continue
        cuts = list(pyflow.all_min_cuts(graph, source, sink))
        assert sorted(tuple(cut.mask.tolist()) for cut in cuts) == sorted(masks)
        crossed = [set(crossing_edges(graph, np.array(mask)).tolist()) for mask in masks]
        flow = pyflow.max_flow(graph, source, sink, method=rng.choice(pyflow.METHODS))
        snapshot = pyflow.DynamicFlow(graph, source, sink).flow()
        for found in (flow, pickle.loads(pickle.dumps(flow)), snapshot):
            assert found.bottlenecks().tolist() == sorted(set.union(*crossed))
            assert found.bottlenecks(in_every_cut=True).tolist() == sorted(
                set.intersection(*crossed)
            )


def test_empty_arcs_between_undecided_nodes():
    """Two chains of unit arcs, and an empty arc between every two of their nodes."""
    chains = [
        (tail, head, 1)
        for path in (range(8), [0, *range(8, 14), 7])
        for tail, head in itertools.pairwise(path)
    ]
    empty = [(*pair, 0) for pair in itertools.permutations(range(14), 2)]
    graph = pyflow.Graph.from_edges(chains + empty, directed=True)
    crossed = [cut.edge_ids.tolist() for cut in pyflow.all_min_cuts(graph, 0, 7)]
    assert len(crossed) == 49
    assert pyflow.max_flow(graph, 0, 7).bottlenecks().tolist() == sorted(set().union(*crossed))


def test_bottlenecks_keep_public_ids():
    edges = [(0, 1, 9), (1, 2, 2), (2, 3, 3), (0, 3, 1)]
    limited = pyflow.max_flow(edges, 0, 3, node_capacities={1: 2})
    assert limited.bottlenecks().tolist() == [1, 3]
    assert limited.bottlenecks(in_every_cut=True).tolist() == [3]
    dynamic = pyflow.DynamicFlow(edges, 0, 3)
    dynamic.remove_edge(1)
    assert [3, dynamic.add_edge(1, 2, 2)] == dynamic.flow().bottlenecks().tolist()


def test_the_first_of_very_many_cuts_come_at_once():
    graph = shapes.two_hubs(50).graph()
    cuts = list(itertools.islice(pyflow.all_min_cuts(graph, 0, 1), 1000))
    assert len({cut.mask.tobytes() for cut in cuts}) == 1000
    assert {len(cut.edges) for cut in cuts} == {50}
    assert next(pyflow.all_min_cuts(pyflow.Graph.from_arrays([], [], n_nodes=60))).value == 0


def test_a_ring_has_a_cut_for_every_two_edges():
    pairs = [tuple(cut.edge_ids.tolist()) for cut in pyflow.all_min_cuts(shapes.ring(40).graph())]
    assert sorted(pairs) == list(itertools.combinations(range(40), 2))


@pytest.mark.parametrize("kind", CAPACITY_KINDS)
def test_odd_cuts_against_enumeration(kind):
    for rng, graph in small_graphs(kind, directed=False):
        odd = rng.sample(range(graph.n_nodes), 2 * rng.randint(1, graph.n_nodes // 2))
        least, masks = lightest(graph, [it for it in all_masks(graph.n_nodes) if it[odd].sum() % 2])
        cut = pyflow.gomory_hu(graph).min_odd_cut(rng.choice([iter, set, np.array])(odd))
        assert tuple(cut.mask.tolist()) in masks
        assert cut.value == (least if least == math.inf else rounded(least, cut.value))


ONE_NODE, ARC = (
    pyflow.Graph.from_arrays([0], [0]),
    pyflow.Graph.from_arrays([0], [1], directed=True),
)
PATH = [(0, 1), (1, 2)]


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: pyflow.global_min_cut(ONE_NODE), "fewer than two nodes"),
        (lambda: pyflow.all_min_cuts(ONE_NODE), "fewer than two nodes"),
        (lambda: pyflow.min_node_cut(ONE_NODE), "fewer than two nodes"),
        (lambda: pyflow.gomory_hu(ONE_NODE).linkage(), "fewer than two nodes"),
        (lambda: pyflow.all_min_cuts(ARC), "without a source and a sink needs an undirected"),
        (lambda: pyflow.all_min_cuts(PATH, 0), "both a source and a sink"),
        (lambda: pyflow.k_edge_subgraphs(ARC, 1), "needs an undirected"),
        (lambda: pyflow.k_edge_subgraphs(PATH, -1), "k must not be negative"),
        (lambda: pyflow.k_edge_subgraphs(PATH, "2"), "k must be a number"),
        (lambda: pyflow.cut_clustering(ARC, 1), "needs an undirected"),
        (lambda: pyflow.cut_clustering(PATH, -0.5), "not negative"),
        (lambda: pyflow.cut_clustering(PATH, math.nan), "alpha must not be NaN"),
        (lambda: pyflow.densest_subgraph(ARC), "needs an undirected"),
        (lambda: pyflow.densest_subgraph([(0, 1, math.inf)]), "edge 0 has infinite"),
        (lambda: pyflow.densest_subgraph(pyflow.Graph.from_arrays([], [])), "without nodes"),
        (lambda: pyflow.gomory_hu(PATH).min_odd_cut([0, 1, 2]), "odd number on each side, of 3"),
        (lambda: pyflow.gomory_hu(PATH).min_odd_cut(np.array(1)), "a collection of nodes"),
        (lambda: pyflow.gomory_hu(PATH).min_odd_cut([]), "at least one"),
        (lambda: pyflow.gomory_hu(PATH).min_odd_cut([0, 1, 1]), "twice"),
        (lambda: pyflow.gomory_hu(PATH).min_odd_cut([0, 7]), "7"),
        (lambda: pyflow.max_flow(PATH, 0, 2).bottlenecks(in_every_cut="no"), "True or False"),
    ],
)
def test_a_question_without_an_answer_is_refused(ask, message):
    with pytest.raises(pyflow.PyflowError, match=message):
        ask()


def test_a_finite_cut_whose_value_rounds_to_infinity():
    (cut,) = pyflow.all_min_cuts([(0, 1, math.inf), (1, 2, 1e308), (0, 2, 1e308)])
    assert (cut.value, cut.sink_side) == (math.inf, {2})
