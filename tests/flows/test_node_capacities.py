"""Capacities on nodes, and disjoint paths."""

import copy
import itertools
import math
import random
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pyflow

from ..certificates import check_feasible, check_paths, edges_of, exact_sum, reference_cuts, rounded
from ..random_graphs import CAPACITY_KINDS, random_graph


def split_by_hand(graph, limits):
    arcs = [((v, "in"), (v, "out"), limits.get(v, math.inf)) for v in graph.nodes]
    for u, v, capacity in edges_of(graph):
        arcs.append(((u, "out"), (v, "in"), capacity))
        if not graph.directed:
            arcs.append(((v, "out"), (u, "in"), capacity))
    return pyflow.Graph.from_edges(arcs, directed=True)


@pytest.mark.parametrize("kind", CAPACITY_KINDS)
def test_flow_and_cut_respect_node_capacities(kind):
    rng = random.Random(kind)
    for method in ["auto", *pyflow.METHODS] * 3:
        graph = random_graph(rng, kind, directed=rng.random() < 0.5, most_nodes=8)
        draw = CAPACITY_KINDS[rng.choice([kind, "small", "tenths", "huge"])]
        limits = {node: draw(rng) for node in graph.nodes if rng.random() < 0.6}
        value = reference_cuts(split_by_hand(graph, limits), (0, "in"), (1, "out"))[0]
        if value == math.inf:
            with pytest.raises(pyflow.UnboundedFlowError, match=r"of 0 -> .*1 has"):
                pyflow.max_flow(graph, 0, 1, method=method, node_capacities=limits)
            continue
        flow = pyflow.max_flow(graph, 0, 1, method=method, node_capacities=limits)
        assert flow.value == rounded(value, flow.value)
        check_feasible(graph, 0, 1, flow)
        check_paths(graph, 0, 1, flow)
        for node, limit in limits.items():
            through = sum(amount for nodes, amount in flow.paths() if node in nodes)
            assert through <= limit * (1 if isinstance(flow.value, int) else 1 + 1e-14)
        for side in ("source", "sink"):
            cut = pyflow.min_cut(graph, 0, 1, method=method, side=side, node_capacities=limits)
            removed = [*graph.capacities[cut.edge_ids].tolist(), *map(limits.get, cut.nodes)]
            assert exact_sum(removed) == value
            assert (0 in cut.source_side, 1 in cut.sink_side) == (True, True)
            assert all(near in cut.source_side and far in cut.sink_side for near, far in cut.edges)
            rest = nx.MultiDiGraph() if graph.directed else nx.MultiGraph()
            rest.add_nodes_from(graph.nodes)
            rest.add_edges_from(
                e[:2] for i, e in enumerate(edges_of(graph)) if i not in cut.edge_ids
            )
            rest.remove_nodes_from(cut.nodes)
            assert {0, 1} & cut.nodes or not nx.has_path(rest, 0, 1)


def test_the_ways_to_give_node_capacities():
    graph = pyflow.Graph.from_edges([("s", "a", 8), ("a", "t", 8), ("s", "t", 1)])
    for limits in ({"a": 3}, [math.inf, 3, math.inf], np.array([9, 3, 9]), pd.Series({"a": 3})):
        cut = pyflow.min_cut(graph, "s", "t", node_capacities=limits)
        assert (cut.value, cut.nodes, cut.edges) == (4, {"a"}, [("s", "t")])
    assert repr(cut) == "<Cut: value 4, 1 edge and 1 node, sides of size 2 and 1>"
    assert pyflow.min_cut(graph, "s", "t").nodes == set()
    for limits, message in (
        ({"z": 1}, "node 'z'"),
        ({"a": -1}, "node 'a' has"),
        ([1], "1 node cap"),
    ):
        with pytest.raises(pyflow.InputError, match=message):
            pyflow.max_flow(graph, "s", "t", node_capacities=limits)


@pytest.mark.parametrize("directed", [False, True])
def test_disjoint_paths_are_as_many_as_networkx_finds(directed):
    for seed in range(30):
        graph = nx.gnp_random_graph(14, 0.3, seed=seed, directed=directed)
        nx.set_edge_attributes(graph, 5, "weight")
        by_edge = pyflow.edge_disjoint_paths(pyflow.as_graph(graph), 0, 1)
        by_node = pyflow.node_disjoint_paths(graph, 0, 1)
        assert len(by_edge) == nx.edge_connectivity(graph, 0, 1)
        assert len(by_node) == nx.node_connectivity(graph, 0, 1)
        for path in by_edge + by_node:
            assert (path[0], path[-1]) == (0, 1)
            assert nx.is_simple_path(graph, path)
        steps = [step for path in by_edge for step in itertools.pairwise(path)]
        assert max(Counter(steps if directed else map(frozenset, steps)).values(), default=1) == 1
        assert max(Counter(v for path in by_node for v in path[1:-1]).values(), default=1) == 1


def test_each_parallel_edge_is_a_path():
    edges = [(0, 1), (0, 1), (1, 2), (1, 2)]
    assert pyflow.edge_disjoint_paths(edges, 0, 2) == [[0, 1, 2]] * 2
    assert pyflow.node_disjoint_paths(edges, 0, 2) == [[0, 1, 2]]


def test_a_copied_flow_keeps_its_unit():
    flow = pyflow.max_flow([(0, 1, 10**18), (1, 2, 10**18)], 0, 2, node_capacities={1: 8.0})
    assert copy.deepcopy(flow).edge_flows.tolist() == [8.0, 8.0]


@pytest.mark.parametrize("directed", [False, True])
def test_a_batch_keeps_to_them(directed):
    rng = np.random.default_rng(0)
    graph = pyflow.Graph.from_arrays(*rng.integers(0, 12, (3, 60)), directed=directed)
    limits, pairs = {0: 3, 4: 2.5, 7: 0}, [(u, v) for u in range(12) for v in range(12) if u != v]
    expected = [pyflow.max_flow(graph, *pair, node_capacities=limits).value for pair in pairs]
    assert pyflow.max_flow_values(graph, pairs, node_capacities=limits).tolist() == expected
    with pytest.raises(pyflow.UnboundedFlowError, match="'a' -> 'b' has"):
        pyflow.max_flow_values([("a", "b", np.inf)], [("a", "b")], node_capacities={"b": np.inf})
