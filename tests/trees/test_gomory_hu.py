"""The default tree builder: certificates on small graphs, totals and splits on large ones."""

import itertools
import math
import random
from collections import defaultdict
from fractions import Fraction
from functools import partial

import igraph
import numpy as np
import pytest

import pyflow
from bench.datasets import KNOWN_TOTALS, read_simple
from bench.generators import REALISTIC, TREE_SHAPES, hard_trees, shapes
from bench.tree_check import check_tree
from pyflow._engine.engine import Engine
from pyflow._trees import symmetry

from ..certificates import check_cut_tree
from ..data import public_file
from ..random_graphs import CAPACITY_KINDS, random_graph


def check_large(graph, total, **options):
    tree = pyflow.gomory_hu(graph, **options)
    check_tree(graph, tree.parent, tree.weight, total)
    return tree


def total_by_plain_gusfield(graph):
    return int(pyflow.gomory_hu(graph, method="dinitz_bidirectional").weight.sum())


@pytest.mark.parametrize("kind", CAPACITY_KINDS)
def test_small_random_graphs(kind):
    rng = random.Random(kind)
    for _ in range(60):
        graph = random_graph(rng, kind, directed=False, most_nodes=14)
        check_cut_tree(graph, pyflow.gomory_hu(graph))


@pytest.mark.parametrize("kind", ["unit", "small", "wide"])
def test_totals_agree_with_igraph(kind):
    rng = random.Random(kind)
    for _ in range(150):
        graph = random_graph(rng, kind, directed=False, most_nodes=70)
        peer = igraph.Graph(graph.n_nodes, np.column_stack([graph.tails, graph.heads]))
        check_large(graph, sum(peer.gomory_hu_tree(graph.capacities.tolist()).es["flow"]))


@pytest.mark.parametrize("shape", hard_trees.SHAPES)
@pytest.mark.usefixtures("large_kernels")
def test_hard_shapes_under_every_weighting(shape):
    for weighting in hard_trees.WEIGHTINGS:
        graph = hard_trees.crossed(shape, weighting, 400).graph()
        check_large(graph, sum(pyflow.gomory_hu(graph, method="pseudoflow").weight.tolist()))


@pytest.mark.parametrize("name", [*hard_trees.HARD_TREES, "ring of cliques", "heavy path"])
@pytest.mark.usefixtures("large_kernels")
def test_hard_shapes_give_one_tree_on_any_number_of_threads(name, tune):
    tune(arcs_per_thread=100, edges_per_share=100)
    make = hard_trees.HARD_TREES.get(name) or partial(hard_trees.crossed, name, "valley")
    graph = make(2500).graph()
    alone = check_large(graph, None, threads=1)
    for threads in (2, 4):
        assert np.array_equal(pyflow.gomory_hu(graph, threads=threads).parent, alone.parent)
    pairs = np.random.default_rng(1).choice(graph.n_nodes, (30, 2), replace=False).tolist()
    assert alone.min_cut_values(pairs).tolist() == [pyflow.max_flow(graph, *p).value for p in pairs]


@pytest.mark.parametrize("kind", CAPACITY_KINDS)
@pytest.mark.usefixtures("large_kernels")
def test_a_network_that_is_built_in_shares(kind, tune):
    tune(edges_per_share=1)
    rng = random.Random(kind)
    for _ in range(15):
        graph = random_graph(rng, kind, directed=False, most_nodes=14)
        tree = pyflow.gomory_hu(graph, threads=rng.randint(2, 4))
        check_cut_tree(graph, tree)
        assert np.array_equal(tree.parent, pyflow.gomory_hu(graph, threads=1).parent)


@pytest.mark.usefixtures("large_kernels")
def test_a_scattered_mesh_is_laid_out_and_keeps_its_tree(tune):
    mesh = hard_trees.crossed("grid", "random", 18_000)
    names = np.random.default_rng(1).permutation(mesh.n_nodes)
    graph = pyflow.Graph.from_arrays(names[mesh.tails], names[mesh.heads], mesh.capacities)
    tree = check_large(graph, None)
    assert tree.stats["layout"] == 1
    assert pyflow.gomory_hu(mesh.graph()).stats["layout"] == 0
    assert pyflow.gomory_hu(shapes.scale_free(18_000, 10).graph()).stats["layout"] == 0
    tune(layout=False)
    assert np.array_equal(tree.parent, pyflow.gomory_hu(graph).parent)


@pytest.mark.parametrize("factor", [2**21, 2**70, 2.0**-1070, 10**60])
@pytest.mark.parametrize("name", hard_trees.HARD_TREES)
@pytest.mark.usefixtures("large_kernels")
def test_hard_shapes_in_every_width(name, factor):
    graph = hard_trees.HARD_TREES[name](900).graph()
    scaled = graph.with_capacities([weight * factor for weight in graph.capacities.tolist()])
    expected = sorted(weight * factor for weight in pyflow.gomory_hu(graph).weight.tolist())
    assert sorted(pyflow.gomory_hu(scaled).weight.tolist()) == expected


@pytest.mark.parametrize("weights", [[1, 5, 3, 0, 3], [0.1, 0.2, 0.2, 0.0, 0.1]])
def test_parallel_arcs_that_are_symmetric_need_no_network(weights):
    ends = [(0, 1), (0, 1), (1, 0), (1, 2), (1, 0)]
    graph = pyflow.Graph.from_edges(
        [(*pair, weight) for pair, weight in zip(ends, weights, strict=True)], directed=True
    )
    assert symmetry._arcs_pair_off(graph)
    assert pyflow.gomory_hu(graph).min_cut_value(0, 1) == weights[0] + weights[1]


@pytest.mark.parametrize("shape", TREE_SHAPES)
def test_awkward_shapes(shape):
    graph = TREE_SHAPES[shape].make(2000).graph()
    check_large(graph, total_by_plain_gusfield(graph))


@pytest.mark.parametrize(
    "name",
    ["ca-GrQc.txt.gz", "email-Enron.txt.gz", "musae_git_edges.csv", "NY.gr.xz", "gowalla.txt.gz"],
)
@pytest.mark.slow
def test_public_graphs(name):
    graph = read_simple(public_file(f"graphs/{name}")).graph()
    check_large(graph, KNOWN_TOTALS[name.partition(".")[0], graph.n_edges])


def test_the_main_job():
    check_large(pyflow.read_graph(public_file("graphs/soc-slashdot.mtx")), 685372)


@pytest.mark.usefixtures("large_kernels")
def test_real_float_weights():
    graph = pyflow.read_graph(public_file("graphs/astro-ph.txt.gz"))
    tree = check_large(graph, None)
    pairs = np.random.default_rng(1).choice(graph.nodes, (50, 2), replace=False).tolist()
    assert tree.min_cut_values(pairs).tolist() == [pyflow.max_flow(graph, *p).value for p in pairs]


@pytest.mark.parametrize(("name", "value"), [("prgen_20_70_2", 3407), ("prgen_50_40_2", 10056)])
def test_published_global_minimum_cuts(name, value):
    graph = pyflow.read_graph(public_file(f"maxflow/{name}.net"))
    assert pyflow.gomory_hu(graph).global_min_cut().value == value


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize(
    "make",
    [
        lambda: REALISTIC["scale-free"].make(40_000),
        lambda: REALISTIC["road-like"].make(40_000),
        lambda: shapes.nearest_neighbours(8000),
        lambda: shapes.ring_of_cliques(500),
    ],
    ids=["scale-free", "roads", "neighbours", "cliques"],
)
@pytest.mark.usefixtures("large_kernels")
def test_the_tree_is_the_same_on_any_number_of_threads(make, weighted):
    graph = (make().weighted() if weighted else make()).graph()
    alone = check_large(graph, None, threads=1)
    for threads in (2, 3, 7):
        tree = pyflow.gomory_hu(graph, threads=threads)
        assert np.array_equal(tree.parent, alone.parent)
        assert np.array_equal(tree.weight, alone.weight)
    pairs = np.random.default_rng(1).choice(graph.n_nodes, (40, 2), replace=False).tolist()
    assert alone.min_cut_values(pairs).tolist() == [pyflow.max_flow(graph, *p).value for p in pairs]


@pytest.mark.parametrize("method", ["auto", "dinitz_bidirectional"])
@pytest.mark.parametrize("n_nodes", [0, 1, 2, 5])
def test_graphs_without_edges(n_nodes, method):
    graph = pyflow.Graph.from_arrays([], [], n_nodes=n_nodes)
    tree = pyflow.gomory_hu(graph, method=method)
    check_cut_tree(graph, tree)
    assert tree.weight.tolist() == [0] * n_nodes
    assert len(tree.components(1)) == n_nodes


def test_a_symmetric_directed_graph_is_not_doubled():
    arcs = [("a", "b", 1), ("a", "b", 2), ("b", "a", 3), ("b", "c", 2), ("c", "b", 2)]
    graph = pyflow.Graph.from_edges(arcs, directed=True)
    tree = pyflow.gomory_hu(graph)
    check_cut_tree(graph, tree)
    assert tree.min_cut_value("a", "b") == 3
    assert tree.min_cut("c", "a").edge_ids.tolist() == [4]


@pytest.mark.parametrize(
    ("there", "back", "value"),
    [
        ([math.inf, 1], [math.inf], math.inf),
        ([math.inf], [0.5, math.inf], math.inf),
        ([math.inf, math.inf], [math.inf], math.inf),
        ([math.inf], [1e308, 1e308], None),
        ([1e30, 1e-30], [1e30], None),
        ([0.1, 0.2], [0.1 + 0.2], None),
        ([2**60 + 1], [2.0**60], None),
        ([2**62] * 4, [0], None),
        ([2**62, 2**62], [2**63 - 1, 1], 2**63),
    ],
)
def test_symmetry_is_exact(there, back, value):
    arcs = [(0, 1, capacity) for capacity in there] + [(1, 0, capacity) for capacity in back]
    graph = pyflow.Graph.from_edges(arcs, directed=True)
    if value is None:
        with pytest.raises(pyflow.InputError, match="symmetric"):
            pyflow.gomory_hu(graph)
    else:
        assert pyflow.gomory_hu(graph).min_cut_value(0, 1) == value


@pytest.mark.parametrize("kind", CAPACITY_KINDS)
def test_nearly_symmetric_graphs_are_judged_by_exact_totals(kind):
    rng, draw = random.Random(kind), CAPACITY_KINDS[kind]
    for _ in range(60):
        arcs = [(rng.randrange(4), rng.randrange(4), draw(rng)) for _ in range(6)]
        arcs += [(v, u, capacity) for u, v, capacity in arcs]
        arcs += [(*rng.choice(arcs)[:2], draw(rng)) for _ in range(rng.randrange(3))]
        rng.shuffle(arcs)
        total = defaultdict(int)
        for u, v, capacity in arcs:
            total[u, v] += capacity if capacity == math.inf else Fraction(capacity)
        heavier = [at for at, (u, v, _) in enumerate(arcs) if total[u, v] > total[v, u]]
        graph = pyflow.Graph.from_edges(arcs, directed=True)
        if heavier:
            with pytest.raises(pyflow.InputError, match=rf"\(edge {heavier[0]}\)"):
                pyflow.gomory_hu(graph)
        else:
            check_cut_tree(graph, pyflow.gomory_hu(graph))


def test_arcs_that_pair_off_need_no_flow_network():
    arcs = [(u, v, 1 / (u + v)) for u, v in itertools.permutations(range(6), 2)]
    graph = pyflow.Graph.from_edges(arcs, directed=True)
    pyflow.gomory_hu(graph)
    assert Engine not in graph._cache


def test_an_asymmetric_graph_is_refused_by_edge():
    graph = pyflow.Graph.from_edges([("a", "b", 1), ("b", "a", 2)], directed=True)
    with pytest.raises(pyflow.InputError, match=r"from 'b' to 'a' \(edge 1\)"):
        pyflow.gomory_hu(graph)


@pytest.mark.parametrize(
    ("option", "error"),
    [
        ({"threads": 0}, ValueError),
        ({"threads": 1.5}, TypeError),
        ({"method": "fast"}, ValueError),
        ({"progress": "yes"}, TypeError),
    ],
)
def test_bad_options_are_named(option, error):
    with pytest.raises(error, match=next(iter(option))) as caught:
        pyflow.gomory_hu([(0, 1)], **option)
    assert isinstance(caught.value, pyflow.PyflowError)


def test_infinite_both_ways_is_symmetric():
    graph = pyflow.Graph.from_edges([(0, 1, math.inf), (0, 1, 1), (1, 0, math.inf)], directed=True)
    assert pyflow.gomory_hu(graph).min_cut_value(0, 1) == math.inf
