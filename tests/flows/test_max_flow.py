"""The interface of max_flow and min_cut, and what a result costs."""

import math
import pickle
import tracemalloc

import networkx as nx
import numpy as np
import pytest

import pyflow
from bench.generators import REALISTIC

from ..certificates import check_flow


@pytest.fixture(scope="module")
def scale_free():
    return REALISTIC["scale-free"].make(250_000)


def average_degree_pairs(instance, count):
    degrees = instance.degrees()
    typical = np.flatnonzero(abs(degrees - degrees.mean()) <= degrees.mean() / 4)
    return np.random.default_rng(1).choice(typical, (count, 2), replace=False).tolist()


def test_a_local_flow_scans_a_sliver_of_the_graph(scale_free):
    graph = scale_free.graph()
    pairs = average_degree_pairs(scale_free, 20)

    def mean_scans(method):
        flows = [pyflow.max_flow(graph, *pair, method=method) for pair in pairs]
        assert all(flow.stats["rounds"] > 0 for flow in flows)
        return np.mean([flow.stats["arcs_scanned"] for flow in flows])

    assert mean_scans("auto") == mean_scans("dinitz_bidirectional") < graph.n_edges / 10
    assert mean_scans("dinitz") > 20 * mean_scans("dinitz_bidirectional")


def test_a_local_flow_allocates_nothing_of_the_graphs_size(scale_free):
    graph = scale_free.graph()
    first, second = average_degree_pairs(scale_free, 2)
    pyflow.max_flow(graph, *first).paths()
    tracemalloc.start()
    flow = pyflow.max_flow(graph, *second)
    assert sum(amount for _, amount in flow.paths()) == flow.cut().value
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < graph.n_nodes


def test_results_outlive_later_calls_and_pickling():
    graph = pyflow.as_graph(nx.karate_club_graph())
    flows = {sink: pyflow.max_flow(graph, 0, sink) for sink in range(1, 34)}
    pyflow.gomory_hu(graph, method="dinitz")
    for sink, flow in flows.items():
        check_flow(graph, 0, sink, pickle.loads(pickle.dumps(flow)))
        assert pickle.loads(pickle.dumps(flow.cut())).edges == flow.cut().edges
        check_flow(graph, 0, sink, flow)


def test_a_tuple_is_a_label_and_a_list_or_set_is_several():
    graph = pyflow.Graph.from_edges([((1, 2), "t", 5), (1, "t", 1), (2, "t", 2)])
    assert pyflow.max_flow(graph, (1, 2), "t").value == 5
    assert pyflow.max_flow(graph, [1, 2, 1], "t").value == 3
    assert pyflow.max_flow(graph, "t", {1, (1, 2)}).value == 6


def test_parallel_edges_keep_their_own_flows():
    flow = pyflow.max_flow([(0, 1, 2), (1, 0, 3), (0, 1, 4), (1, 2, 6), (1, 1, 9)], 0, 2)
    assert flow.edge_flows.tolist() == [2, -3, 1, 6, 0]


def test_a_long_unbounded_path_is_carried_whole():
    edges = [(f"n{i}", f"n{i + 1}", math.inf) for i in range(30)]
    with pytest.raises(pyflow.UnboundedFlowError, match=r"'n0' -> .* \.\.\. .*'n30'") as caught:
        pyflow.min_cut(edges, "n0", "n30")
    assert pickle.loads(pickle.dumps(caught.value)).path == [f"n{i}" for i in range(31)]


def test_reprs_are_short():
    flow = pyflow.max_flow([(0, 1, 3), (1, 2, 2)], 0, 2, method="dinitz")
    assert repr(flow) == "<Flow: value 2 from 0 to 2, by dinitz>"
    assert repr(flow.cut()) == "<Cut: value 2, 1 edge, sides of size 2 and 1>"


@pytest.mark.parametrize(
    ("source", "sink", "options", "error", "message"),
    [
        ("a", "z", {}, KeyError, "node 'z' is not"),
        ("a", "a", {}, ValueError, "node 'a' is both"),
        (["a", "b"], {"b"}, {}, ValueError, "node 'b' is both"),
        ([], "b", {}, ValueError, "at least one source"),
        ("a", {"b": 1}, {}, TypeError, "is a mapping"),
        ("a", "b", {"method": "simplex"}, ValueError, "unknown method 'simplex'"),
        ("a", "b", {"side": "left"}, ValueError, "'left'"),
    ],
)
def test_bad_arguments_are_named(source, sink, options, error, message):
    with pytest.raises(error, match=message) as caught:
        pyflow.min_cut([("a", "b")], source, sink, **options)
    assert isinstance(caught.value, pyflow.PyflowError)
