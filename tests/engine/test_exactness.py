"""Every way to a cut gives the true minimum, however close the runner-up."""

import math
import pickle
import random
import runpy
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import pyflow
from pyflow._engine import rounding, small
from pyflow._engine.outlook import Outlook
from pyflow._graph import capacities_of

from ..certificates import (
    check_against_reference,
    check_cut_tree,
    check_flow,
    reference_cuts,
    rounded,
)
from ..data import public_file
from ..random_graphs import random_terminals
from .close_calls import DENORMAL, KINDS, close_call, weights

ALL_METHODS = ("auto", *pyflow.METHODS)
LAST_BITS_OF_EXP = 1e-15  # The workloads' weights come from numpy.exp, which varies by processor.


@pytest.fixture(params=["unrounded", "rounded", "local first", "small"])
def route(request, monkeypatch):
    """Sends floats down one route whatever the graph. Nothing else here knows the policy."""

    def look(outlook, graph, sample=Outlook.__init__):
        sample(outlook, graph)
        capacities = capacities_of(graph)
        is_float = not capacities.integral and capacities.values.dtype != object
        outlook.may_round = outlook.is_wide = is_float and request.param != "unrounded"

    def reach(*given, find=Outlook.reach):
        return find(*given)._replace(is_global=request.param == "rounded")

    if request.param != "small":
        monkeypatch.setattr(small, "MOST_EDGES", -1)
    monkeypatch.setattr("pyflow._engine.outlook.LEAST_EDGES", 1)
    monkeypatch.setattr(Outlook, "__init__", look)
    monkeypatch.setattr(Outlook, "reach", reach)
    return request.param


only_rounded = pytest.mark.parametrize("route", ["rounded"], indirect=True)


def check_solver(graph, source, sink, method):
    if reference_cuts(graph, source, sink)[0] == math.inf:
        with pytest.raises(pyflow.UnboundedFlowError):
            pyflow.max_flow(graph, source, sink, method=method)
    else:
        flow = pyflow.max_flow(graph, source, sink, method=method)
        check_against_reference(graph, source, sink, flow)


def masks(flow):
    return [flow.cut(side=side).mask.tolist() for side in ("source", "sink")]


@pytest.mark.parametrize("kind", KINDS)
def test_flows(route, kind):
    rng = random.Random(f"{route} {kind}")
    for method in ("auto",) * 8 if route == "local first" else ALL_METHODS:
        for directed in (False, True):
            graph = close_call(rng, kind, directed=directed)
            check_solver(graph, *random_terminals(rng, graph), method)


@pytest.mark.parametrize("method", ALL_METHODS)
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("heavier", [0, 1, None])
def test_a_denormal_decides_between_two_cuts(route, method, directed, heavier):
    edges = [(0, 1, 0.1), (0, 1, 1e200), (1, 2, 1e200), (1, 2, 0.1)]
    if heavier is not None:
        edges.append((heavier, heavier + 1, DENORMAL))
    flow = pyflow.max_flow(pyflow.Graph.from_edges(edges, directed=directed), 0, 2, method=method)
    assert flow.value == 1e200
    assert masks(flow) == [[True, heavier == 0, False], [True, heavier != 1, False]]


@only_rounded
@pytest.mark.parametrize("method", ALL_METHODS)
def test_lost_remainders_outweigh_whole_units(route, method):
    """Rounded down, the many light edges are the lighter cut at one scale or another."""
    for exponent in range(-64, -22, 2):
        light = 0.99 * 2.0**exponent
        edges = [(0, 1, 1.0), *[(0, 1, light)] * 40, (1, 2, 1.0), (1, 2, 39 * light)]
        flow = pyflow.max_flow(edges, 0, 2, method=method)
        assert flow.stats["roundings"] >= 1
        assert masks(flow) == [[True, True, False]] * 2


@only_rounded
@pytest.mark.parametrize("method", ALL_METHODS)
def test_a_finer_difference_takes_more_rounds(route, method):
    n_rounds = []
    for depth in range(8):
        shared = [2.0 ** (-70 * level) for level in range(depth + 1)]
        edges = [(tail, tail + 1, weight) for tail in (0, 1) for weight in shared]
        graph = pyflow.as_graph([*edges, (0, 1, shared[-1])])
        flow = pyflow.max_flow(graph, 0, 2, method=method)
        check_against_reference(graph, 0, 2, flow)
        n_rounds.append(flow.stats["roundings"])
    assert n_rounds == sorted(n_rounds)
    assert n_rounds[0] == 1
    assert n_rounds[-1] > 2


def test_a_huge_capacity_on_most_edges_leaves_the_others_their_digits():
    rng, nodes = np.random.default_rng(1), np.arange(3000)
    gains = rng.normal(size=len(nodes))
    unbounded, huge = (
        pyflow.Graph.from_arrays(
            np.r_[nodes[:-1], nodes[:-2], np.where(gains > 0, 3000, nodes)],
            np.r_[nodes[1:], nodes[2:], np.where(gains > 0, nodes, 3001)],
            np.r_[np.full(2 * len(nodes) - 3, most), abs(gains)],
            directed=True,
        )
        for most in (math.inf, 1e9)
    )
    assert 2.0 ** rounding.rounded_capacities(huge).scale.exponent < 1e-4
    assert pyflow.max_flow(huge, 3000, 3001).value == pyflow.max_flow(unbounded, 3000, 3001).value


@only_rounded
@pytest.mark.parametrize("kind", ["tenths, one tiny", "steps", "gaussian"])
def test_a_refined_flow_survives_pickling(route, kind):
    rng = random.Random(kind)
    for _ in range(5):
        graph = close_call(rng, kind, directed=True)
        flow = pyflow.max_flow(graph, 0, 1)
        assert "roundings" in flow.stats
        check_against_reference(graph, 0, 1, pickle.loads(pickle.dumps(flow)))


@pytest.mark.parametrize("kind", ["last bit", "tenths, one tiny", "steps", "whole range"])
def test_node_capacities(route, kind):
    rng = random.Random(kind)
    for _ in range(8):
        graph = close_call(rng, kind, directed=True)
        n = graph.n_nodes
        limits = weights(rng, kind, n)
        edges = zip((graph.tails + n).tolist(), graph.heads.tolist(), graph.capacities, strict=True)
        split = pyflow.Graph.from_edges(
            [*edges, *((v, v + n, limit) for v, limit in enumerate(limits))], directed=True
        )
        flow = pyflow.max_flow(graph, 0, 1, node_capacities=dict(enumerate(limits)))
        assert flow.value == float(reference_cuts(split, 0, 1 + n)[0])


@pytest.mark.parametrize("kind", KINDS)
def test_trees(kind):
    rng = random.Random(kind)
    for method in ("auto",) * 6 + tuple(rng.sample(pyflow.METHODS, 3)):
        graph = close_call(rng, kind, directed=False, most_nodes=12)
        check_cut_tree(graph, pyflow.gomory_hu(graph, method=method, threads=2))


@pytest.mark.parametrize("kind", KINDS)
def test_batches(kind):
    rng = random.Random(kind)
    for directed in (False, True):
        graph = close_call(rng, kind, directed=directed, most_nodes=6)
        pairs = [(u, v) for u in graph.nodes for v in graph.nodes if u != v]
        values = {pair: reference_cuts(graph, *pair)[0] for pair in pairs}
        pairs = [pair for pair in pairs if values[pair] != math.inf]
        for method in ALL_METHODS:
            # With many pairs, an undirected graph may answer from its tree.
            asked = pairs * (40 if method == "auto" else 1)
            found = pyflow.max_flow_values(graph, asked, method=method, threads=2).tolist()
            assert found == [rounded(values[p], it) for p, it in zip(asked, found, strict=True)]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("directed", [False, True])
def test_dynamic_flows(kind, directed):
    """It starts on integers, so that its numbers must widen on the way."""
    rng, nodes = random.Random(f"{kind} {directed}"), range(6)
    edges = {v: (v, v + 1, 1) for v in range(5)}

    def graph_of(edges):
        return pyflow.Graph.from_edges(list(edges.values()), nodes=nodes, directed=directed)

    dynamic = pyflow.DynamicFlow(graph_of(edges), 0, 5)
    for weight in weights(rng, kind, 40):
        edge, is_new = rng.choice(list(edges)), rng.random() < 0.5
        ends = rng.choices(nodes, k=2) if is_new else edges[edge][:2]
        if reference_cuts(graph_of({**edges, None: (*ends, weight)}), 0, 5)[0] == math.inf:
            continue
        if is_new:
            edge = dynamic.add_edge(*ends, weight)
        else:
            dynamic.set_capacity(edge, weight)
        edges[edge] = (*ends, weight)
        if len(edges) > 14:
            dynamic.remove_edge(edge := rng.choice(list(edges)))
            del edges[edge]
        value, *sides = reference_cuts(graph_of(edges), 0, 5)
        assert dynamic.value == rounded(value, dynamic.value)
        assert [dynamic.cut(side=side).source_side for side in ("source", "sink")] == sides


def grid_with_terminals(side, seed):
    """Each pixel's two terminal edges differ only by light ones, in steps of 2**-70."""
    rng, n = np.random.default_rng(seed), side * side
    pixels = np.arange(n)
    ids = pixels.reshape(side, side)
    parts = [
        (ids[:, :-1].ravel(), ids[:, 1:].ravel(), rng.random(n - side) * 2.0**-142),
        (ids[:-1].ravel(), ids[1:].ravel(), rng.random(n - side) * 2.0**-142),
    ]
    for level in range(3):
        fed = (1 + rng.random(n)) * 2.0 ** (-70 * level)
        drained = fed if level < 2 else rng.permutation(fed)
        parts += [(np.full(n, n), pixels, fed), (pixels, np.full(n, n + 1), drained)]
    tails, heads, capacities = (np.concatenate(it).tolist() for it in zip(*parts, strict=True))
    edges = list(zip(tails, heads, capacities, strict=True))
    return pyflow.Graph.from_edges(edges, nodes=range(n + 2), directed=False), n, n + 1


def test_a_grid_takes_several_rounds_unprompted():
    graph, source, sink = grid_with_terminals(32, seed=0)
    flow = pyflow.max_flow(graph, source, sink)
    assert flow.stats["roundings"] > 1
    check_flow(graph, source, sink, flow)
    unrounded = pyflow.DynamicFlow(graph, source, sink).flow()
    assert masks(flow) == masks(unrounded)
    assert 200 < flow.cut().mask.sum() < 800


def test_threads_share_a_graph_of_long_numbers():
    rng = random.Random(0)
    edges = [(*rng.sample(range(300), 2), it) for it in weights(rng, "whole range", 1500)]
    graph = pyflow.Graph.from_edges(edges, nodes=range(300), directed=False)
    pairs = [tuple(rng.sample(range(300), 2)) for _ in range(80)]
    alone, together = (pyflow.gomory_hu(graph, threads=threads) for threads in (1, 4))
    assert list(alone.edges()) == list(together.edges())
    values = [alone.min_cut_value(*pair) for pair in pairs]
    assert pyflow.max_flow_values(graph, pairs, method="dinitz", threads=4).tolist() == values
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda it: pyflow.max_flow(graph, *it).value, pairs)) == values


def workloads():
    pytest.importorskip("scipy")
    return runpy.run_path(str(public_file("workloads.py")))


def graph_of_workload(edges):
    return pyflow.Graph.from_arrays(
        edges.tails, edges.heads, edges.capacities, directed=edges.directed
    )


@pytest.mark.slow
def test_a_photograph_has_the_cut_that_2176_bits_gave():
    public_file("real/camera.npz")
    make = workloads()
    edges = make["with_terminals"](*make["camera"](floats=True))
    flow = pyflow.max_flow(graph_of_workload(edges), edges.n - 2, edges.n - 1)
    assert flow.value == pytest.approx(8458.943017594816, rel=LAST_BITS_OF_EXP)
    assert len(flow.cut().source_side - {edges.n - 2}) == 169_392


@pytest.mark.slow
def test_a_similarity_graph_has_the_tree_that_2176_bits_gave():
    tree = pyflow.gomory_hu(graph_of_workload(workloads()["gaussian"](30_000)))
    total = math.fsum(weight for _, _, weight in tree.edges())
    assert total == pytest.approx(194976.22268580107, rel=LAST_BITS_OF_EXP)


def test_numpy_error_settings_do_not_reach_the_rounding():
    rng, n = np.random.default_rng(0), 1500
    pixels = np.arange(n)
    tails = np.r_[np.full(n, n), pixels, pixels]
    heads = np.r_[pixels, np.full(n, n + 1), np.roll(pixels, 1)]
    weights = np.r_[rng.random(2 * n) * 1e12, rng.random(n) * 1e-310]
    expected = pyflow.max_flow(pyflow.Graph.from_arrays(tails, heads, weights), n, n + 1).value
    with np.errstate(all="raise"):
        graph = pyflow.Graph.from_arrays(tails, heads, weights)
        assert pyflow.max_flow(graph, n, n + 1).value == expected
