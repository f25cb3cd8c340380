"""The backend's answers against networkx's own, and what it declines."""

import math
import random
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from networkx.algorithms import flow

import pyflow
from pyflow import _networkx as backend

from ..certificates import check_feasible, reference_cuts, rounded
from ..random_graphs import CAPACITY_KINDS
from .networkx_graphs import LOCAL_FUNCTIONS, assert_same_outcome, path, random_nx_graph, some_edges
from .networkx_plugin import check_networkx_tree

FLOW_FUNCTIONS = [nx.maximum_flow, nx.maximum_flow_value, nx.minimum_cut, nx.minimum_cut_value]


def test_importing_networkx_finds_the_backend_without_loading_it():
    program = (
        "import sys, networkx as nx; assert 'pyflow' in nx.minimum_cut.backends; "
        "assert not {'pyflow', 'numpy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-W", "error", "-c", program], check=True)


def test_the_functions_announced_are_the_functions_offered():
    offered = {name for name in nx.utils.backends._registered_algorithms if hasattr(backend, name)}
    assert offered == set(nx.utils.backends.backend_info["pyflow"]["functions"])


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("capacities", sorted(CAPACITY_KINDS.keys() - {"stand-in"}))
def test_flows_and_cuts_pass_the_certificate(kind, capacities):
    rng = random.Random(capacities)
    for _ in range(25):
        graph = random_nx_graph(rng, kind, capacities)
        ends = rng.sample(list(graph), 2)
        edges = list(graph.edges(data="capacity", default=math.inf))
        same = pyflow.Graph.from_edges(edges, nodes=graph, directed=graph.is_directed())
        exact, _, largest = reference_cuts(same, *ends)
        if exact == math.inf:
            for function in FLOW_FUNCTIONS:
                assert assert_same_outcome(function, graph, *ends) is nx.NetworkXUnbounded
            continue
        (value, flows), flow_value, cut, cut_value = (
            function(graph, *ends, backend="pyflow") for function in FLOW_FUNCTIONS
        )
        assert value == flow_value == cut_value == rounded(exact, value)
        source_side = {same.nodes[at] for at in largest}
        assert cut == (value, (source_side, set(graph) - source_side))
        assert {u: set(row) for u, row in flows.items()} == {u: set(graph[u]) for u in graph}
        assert all(amount >= 0 for row in flows.values() for amount in row.values())
        net = [flows[u][v] - (0 if same.directed else flows[v][u]) for u, v, _ in edges]
        check_feasible(same, *ends, SimpleNamespace(value=value, edge_flows=np.array(net, object)))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
@pytest.mark.parametrize("capacities", ["small", "huge", "infinite"])
def test_cuts_and_errors_are_networkxs(kind, capacities):
    rng = random.Random(1)
    for _ in range(40):
        graph = random_nx_graph(rng, kind, capacities)
        ends = rng.choices([*graph, *graph, "absent", [0]], k=2)
        assert_same_outcome(nx.minimum_cut, graph, *ends)
        if not graph.is_multigraph():
            residual = flow.build_residual_network(graph, "capacity")
            options = {"flow_func": flow.preflow_push, "residual": residual}
            assert_same_outcome(nx.minimum_cut, graph, *ends, **options)
            view = graph.subgraph(list(graph)[1:])
            assert_same_outcome(nx.minimum_cut, view, *ends)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("function", LOCAL_FUNCTIONS)
def test_local_connectivity_is_networkxs(kind, function):
    rng = random.Random(2)
    for _ in range(80):
        graph = random_nx_graph(rng, kind)
        auxiliary = LOCAL_FUNCTIONS[function](graph)
        options = {
            "auxiliary": rng.choice([None, auxiliary]),
            "residual": rng.choice([None, flow.build_residual_network(auxiliary, "capacity")]),
            "cutoff": rng.choice([None, None, -1, 0, 1, 1.5, 2, math.inf]),
            "flow_func": rng.choice([None, flow.preflow_push]),
        }
        ends = rng.choices([*graph, *graph, "absent"], k=2)
        assert_same_outcome(function, graph, *ends, **options)


@pytest.mark.parametrize("k", [1, 2, 2.5, 3, 4, math.inf])
def test_k_edge_components_are_networkxs(k):
    rng = random.Random(3)
    for graph in [nx.Graph(), *(random_nx_graph(rng, nx.Graph) for _ in range(20))]:
        ours = list(map(frozenset, nx.k_edge_components(graph, k, backend="pyflow")))
        assert len(ours) == len(set(ours))
        assert set(ours) == set(map(frozenset, nx.k_edge_components(graph, k, backend="networkx")))


@pytest.mark.parametrize("capacities", ["small", "huge", "tenths", "float"])
def test_trees_pass_the_certificate_on_both_routes(capacities, preferred):
    rng = random.Random(4)
    for _ in range(15):
        graph = random_nx_graph(rng, nx.Graph, capacities)
        check_networkx_tree(graph, nx.gomory_hu_tree(graph, backend="pyflow"))
        check_networkx_tree(graph, nx.gomory_hu_tree(graph))  # networkx's loop on pyflow's cuts.


@pytest.mark.parametrize(
    ("graph", "error"),
    [
        (nx.Graph(), nx.NetworkXError),
        (nx.path_graph(3), nx.NetworkXUnbounded),
        (path(1, math.inf, 2), nx.NetworkXUnbounded),
        (nx.MultiGraph(path(1)), nx.NetworkXError),
        (nx.DiGraph(path(1)), nx.NetworkXNotImplemented),
    ],
)
def test_tree_errors_are_networkxs(graph, error):
    assert assert_same_outcome(nx.gomory_hu_tree, graph) is error


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("negative", [-1e-17, np.float32(-1e-9), -3, -(2**70), -math.inf])
def test_a_negative_edge_is_absent_as_in_networkx(kind, negative):
    rng = random.Random(5)
    for _ in range(15):
        graph = random_nx_graph(rng, kind, "huge")
        cleaned = graph.copy()
        for u, v in some_edges(graph, rng):
            graph[u][v]["capacity"], cleaned[u][v]["capacity"] = negative, 0
        ends = rng.sample(list(graph), 2)
        value, _ = assert_same_outcome(nx.minimum_cut, graph, *ends)
        flows = nx.maximum_flow(graph, *ends, backend="pyflow")
        assert flows == nx.maximum_flow(cleaned, *ends, backend="pyflow")
        assert repr(flows[0]) == repr(value)
        if kind is nx.Graph:
            check_networkx_tree(cleaned, nx.gomory_hu_tree(graph, backend="pyflow"))


def test_a_negative_capacity_in_a_residual_network_is_declined():
    graph = path(3, 5)
    options = {"flow_func": flow.dinitz, "residual": flow.build_residual_network(graph, "capacity")}
    options["residual"][0][1]["capacity"] = -1
    assert "negative" in backend.can_run("minimum_cut", (graph, 0, 2), options)


def test_an_old_networkx_is_declined_with_a_warning(monkeypatch, preferred, builds):
    monkeypatch.setattr(nx, "__version__", "3.2.1")
    with pytest.warns(RuntimeWarning, match=r"needs networkx 3\.3 or later, not 3\.2\.1"):
        assert nx.minimum_cut_value(path(3, 5), 0, 2) == 3
    assert not builds
    for version in ("3.3", "3.10rc0.dev0", "4.0"):
        monkeypatch.setattr(nx, "__version__", version)
        assert backend.can_run("minimum_cut", (path(3, 5), 0, 2), {}) is True


@pytest.mark.parametrize(
    ("capacities", "options", "reason"),
    [
        ((Fraction(1, 3), 1), {}, "Fraction"),
        ((Fraction(1, 2), 1), {}, "Fraction"),
        ((Decimal("0.1"), 1), {}, "Decimal"),
        ((math.nan, 1), {}, "NaN"),
        ((2**60 + 1, 1e30), {}, "would round"),
        ((4, 4), {"flow_func": flow.edmonds_karp, "cutoff": 1}, "cutoff"),
        ((4, 4), {"flow_func": lambda *args, **kw: flow.dinitz(*args, **kw)}, "flow_func"),
    ],
)
@pytest.mark.parametrize("function", FLOW_FUNCTIONS[:2])
def test_what_is_declined_falls_to_networkx(function, capacities, options, reason, preferred):
    arguments = path(*capacities), 0, 2
    assert reason in backend.can_run(function.name, arguments, options)
    with pytest.raises(NotImplementedError):
        function(*arguments, **options, backend="pyflow")
    assert function(*arguments, **options) == function(*arguments, **options, backend="networkx")


def test_maximum_flow_leaves_a_residual_network_to_networkx(preferred):
    graph = path(3, 5)
    residual = flow.build_residual_network(graph, "capacity")
    nx.maximum_flow(graph, 0, 2, flow_func=flow.dinitz, residual=residual)
    assert residual[1][2]["flow"] == 3


def test_directed_components_fall_to_networkx(preferred):
    graph = nx.DiGraph([(0, 1), (1, 0), (1, 2)])
    assert "directed" in backend.can_run("k_edge_components", (graph, 2), {})
    assert sorted(map(sorted, nx.k_edge_components(graph, 2))) == [[0], [1], [2]]


def test_numpy_capacities_and_keywords_give_python_numbers():
    graph = path(np.int32(3), np.uint8(5))
    value = nx.maximum_flow_value(flowG=graph, _s=0, _t=2, backend="pyflow")
    assert (value, type(value)) == (3, int)


def test_the_backend_takes_a_filtered_multigraph():
    program = """if True:
        import networkx as nx
        full = nx.MultiDiGraph(nx.complete_graph(30, nx.DiGraph))
        path = nx.subgraph_view(full, filter_edge=lambda u, v, key: v == u + 1)
        nx.config.backend_priority.algos = ["pyflow"]
        assert nx.edge_connectivity(path, 1, 2) == nx.node_connectivity(path, 1, 2) == 1
    """
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def test_backend_ignores_rounding_noise_as_networkx_does():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([(0, 1, 0.5), (1, 2, -1e-17), (0, 2, 0.5)], "capacity")
    assert nx.minimum_cut_value(graph, 0, 2, backend="pyflow") == 0.5
