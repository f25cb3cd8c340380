"""Small graphs, folded networks and shared layouts give what the full network gives."""

import math
import pickle
import random

import numpy as np
import pytest

import pyflow
from pyflow._engine import Engine, small
from pyflow._engine.plan import BUDGETS, FOLDING_METHODS, Budget
from pyflow._graph import derived

from ..certificates import check_against_reference, check_flow, reference_cuts
from ..random_graphs import CAPACITY_KINDS, random_graph, random_terminals


def assert_same_cuts(graph, source, sink, flow):
    expected = pyflow.max_flow(graph, source, sink, method="dinitz")
    assert flow.value == expected.value
    assert type(flow.value) is type(expected.value)
    for side in ("source", "sink"):
        assert np.array_equal(flow.cut(side=side).mask, expected.cut(side=side).mask)
    check_flow(graph, source, sink, flow)


@pytest.mark.default_kernels
@pytest.mark.parametrize("kind", CAPACITY_KINDS)
def test_small_graphs_against_enumeration(kind):
    rng, n_small = random.Random(kind), 0
    for _ in range(60):
        graph = random_graph(rng, kind, directed=rng.random() < 0.5, most_nodes=9)
        source, sink = random_terminals(rng, graph)
        if reference_cuts(graph, source, sink)[0] == math.inf:
            with pytest.raises(pyflow.UnboundedFlowError):
                pyflow.min_cut(graph, source, sink)
            continue
        flow = pyflow.max_flow(graph, source, sink)
        n_small += flow.stats["method"] == "dinitz"
        check_against_reference(graph, source, sink, flow)
        for side in ("source", "sink"):
            cut, expected = pyflow.min_cut(graph, source, sink, side=side), flow.cut(side=side)
            assert not cut.mask.flags.writeable
            for copy in (cut, pickle.loads(pickle.dumps(cut))):
                assert (copy.value, copy.edges) == (expected.value, expected.edges)
                assert copy.sink_side == expected.sink_side
    assert n_small > 0


@pytest.mark.default_kernels
@pytest.mark.parametrize("n_nodes", [2, 511, 512, 513])
@pytest.mark.parametrize("n_edges", [small.MOST_EDGES, small.MOST_EDGES + 1])
def test_at_and_past_the_size_of_a_small_graph(n_nodes, n_edges):
    tails = np.arange(n_edges) % (n_nodes - 1)
    graph = pyflow.Graph.from_arrays(tails, tails + 1, np.full(n_edges, 2**63 - 1))
    flow = pyflow.max_flow(graph, 0, n_nodes - 1)
    assert (flow.stats["method"] == "dinitz") == (n_nodes <= 512 and n_edges == small.MOST_EDGES)
    assert flow.value == n_edges // (n_nodes - 1) * (2**63 - 1)


@pytest.mark.parametrize("has_infinity", [False, True])
@pytest.mark.parametrize("span", range(114, 128))
def test_at_and_past_the_span_of_a_small_graph(span, has_infinity):
    large = 2.0**span * (1 - 2**-53)
    edges = [(0, 1, large)] * 3 + [(1, 2, math.inf if has_infinity else large)] * 3 + [(0, 2, 1.0)]
    graph = pyflow.Graph.from_edges(edges)
    check_against_reference(graph, 0, 2, pyflow.max_flow(graph, 0, 2))


def terminals_all_over(rng, kind, directed, n=150, degree=None):
    """With several terminals a side, and edges into sources, out of sinks and between them."""
    draw, is_closure = CAPACITY_KINDS[kind], rng.random() < 0.4
    edges = []
    for _ in range((degree or rng.choice([2, 4, 14])) * n):
        tail = rng.randrange(n)
        edges.append(
            (tail, min(max(tail + rng.randint(0 if is_closure else -19, 19), 0), n - 1), draw(rng))
        )
    sources, sinks = [n, n + 1], [n + 2, n + 3]
    for node in [*rng.choices(range(n), k=n), *sources, *sinks]:
        capacity = next(it for it in iter(lambda: draw(rng), None) if it != math.inf)
        is_supplied = rng.random() < 0.5 and (node > n // 2 or not is_closure)
        edge = (rng.choice(sources), node) if is_supplied else (node, rng.choice(sinks))
        edges.append((*edge[:: rng.choice([1, 1, 1, -1])], capacity))
    return pyflow.Graph.from_edges(edges, nodes=range(n + 4), directed=directed), sources, sinks


@pytest.mark.usefixtures("large_kernels")
@pytest.mark.parametrize("method", FOLDING_METHODS)
@pytest.mark.parametrize("kind", sorted(set(CAPACITY_KINDS) - {"unit"}))
def test_folded_networks(kind, method):
    rng, n_lean = random.Random(kind + method), 0
    for turn in range(6):
        graph, sources, sinks = terminals_all_over(rng, kind, directed=turn % 3 > 0)
        flow = pyflow.max_flow(graph, sources, sinks, method=method)
        n_lean += Engine not in graph._cache
        assert_same_cuts(graph, sources, sinks, pickle.loads(pickle.dumps(flow)))
        assert_same_cuts(graph, sources, sinks, flow)
    assert n_lean > 0


@pytest.mark.usefixtures("large_kernels")
@pytest.mark.parametrize("kind", ["wide", "float"])
@pytest.mark.parametrize("kept", [0, 100])
@pytest.mark.parametrize("n_spent", [1, 2])
def test_auto_goes_on_when_a_solver_gives_up(monkeypatch, kind, n_spent, kept):
    for name in BUDGETS.keys() - ({"pseudoflow"} if n_spent == 1 else set()):
        monkeypatch.setitem(BUDGETS, name, Budget(0, 0, 0, kept=kept))
    rng, methods = random.Random(0), set()
    for turn in range(4):
        graph, sources, sinks = terminals_all_over(rng, kind, turn % 3 > 0, 600, [3, 40][turn % 2])
        flow = pyflow.max_flow(graph, sources, sinks)
        methods.add(flow.stats["method"])
        assert_same_cuts(graph, sources, sinks, flow)
    then = ["+pseudoflow", "+pseudoflow+push_relabel"][n_spent - 1]
    assert {f"boykov_kolmogorov{then}", f"eibfs{then}"} <= methods


@pytest.mark.usefixtures("large_kernels")
def test_what_no_flow_can_reach_is_pruned():
    rng, n_pruned = random.Random(0), 0
    for _ in range(30):
        graph, sources, sinks = terminals_all_over(rng, "wide", directed=True)
        flow = pyflow.max_flow(graph, sources, sinks)
        n_pruned += flow._solution._read_places(False) is None
        assert_same_cuts(graph, sources, sinks, flow)
    assert 0 < n_pruned < 30


@pytest.mark.parametrize("capacity", [7, 0.3])
def test_an_unbounded_flow_is_refused_from_a_folded_network(capacity):
    nodes = np.arange(3000)
    tails, heads = (
        np.r_[nodes * 0 + 3000, nodes, nodes],
        np.r_[nodes, nodes * 0 + 3001, nodes[::-1]],
    )
    capacities = [capacity * (1 + at % 97) for at in range(9000)]
    capacities[0] = capacities[6000] = capacities[5999] = math.inf
    with pytest.raises(pyflow.UnboundedFlowError) as raised:
        pyflow.max_flow(pyflow.Graph.from_arrays(tails, heads, capacities), 3000, 3001)
    assert raised.value.path == [3000, 0, 2999, 3001]


@pytest.mark.parametrize("kind", ["small", "wide", "int32", "huge", "infinite"])
@pytest.mark.parametrize("side", ["source", "sink"])
def test_an_array_of_integer_gains_chooses_as_a_mapping_does(kind, side):
    rng = random.Random(kind)
    for turn in range(6):
        graph = terminals_all_over(rng, kind, directed=turn > 1, n=500)[0]
        top = rng.choice([5, 1000, 2**40, 2**63])
        gains = [rng.randrange(-top, top if turn < 4 or at > 250 else 0) for at in graph.nodes]
        cut = pyflow.graph_cut(graph, np.array(gains), side=side)
        expected = pyflow.graph_cut(graph, dict(enumerate(gains)), method="dinitz", side=side)
        assert (cut.value, cut.source_side) == (expected.value, expected.source_side)


@pytest.mark.parametrize("directed", [False, True])
def test_graphs_with_the_same_ends_share_a_layout(directed):
    rng = random.Random(0)
    for _ in range(20):
        base = random_graph(rng, "small", directed=directed, most_nodes=30)
        for kind in ("small", "wide", "int32", "extreme", "extreme", "float", "float"):
            graph = base.with_capacities([CAPACITY_KINDS[kind](rng) for _ in range(base.n_edges)])
            fresh = pickle.loads(pickle.dumps(graph))
            assert_same_cuts(fresh, 0, 1, pyflow.max_flow(graph, 0, 1, method="overlay"))
            assert derived(graph, Engine).kernels in next(iter(base._cache_of_ends.values()))
