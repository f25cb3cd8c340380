"""How the backend reads a graph: views, subclasses, edits and the cache."""

import gc
import pickle
import random
import weakref
from collections import UserDict
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import networkx as nx
import pytest
from networkx.algorithms import connectivity, flow

from pyflow._networkx import reading

from .networkx_graphs import (
    LOCAL_FUNCTIONS,
    assert_same_outcome,
    path,
    random_nx_graph,
    some_edges,
)
from .networkx_plugin import check_networkx_tree


@pytest.mark.parametrize(
    "function",
    [nx.gomory_hu_tree, nx.average_node_connectivity, nx.node_connectivity, nx.minimum_node_cut],
)
def test_networkxs_own_loops_read_their_network_once(function, preferred, monkeypatch):
    reads, read = [], reading._read
    monkeypatch.setattr(reading, "_read", lambda *args: reads.append(1) or read(*args))
    graph = nx.petersen_graph()
    nx.set_edge_attributes(graph, 1, "capacity")
    function(graph)
    assert len(reads) == 1


def test_a_network_that_a_users_solver_can_edit_is_read_again(preferred):
    values = []

    def solver(graph, s, t, **options):
        for capacity in (1, 2):
            options["residual"][s][t]["capacity"] = capacity
            values.append(nx.minimum_cut_value(graph, s, t, flow_func=flow.dinitz, **ours(options)))
        return flow.dinitz(graph, s, t, **options)

    def ours(options):
        return {"residual": options["residual"], "backend": "pyflow"}

    nx.gomory_hu_tree(path(3), flow_func=solver)
    assert values == [1, 2]


def test_edits_in_place_are_seen_with_the_cache_on_and_no_warning(builds):
    assert nx.config.cache_converted_graphs
    graph = path(3, 5)

    def value(**options):
        return nx.maximum_flow_value(graph, 0, 2, backend="pyflow", **options)

    assert (value(), value(), len(builds)) == (3, 3, 1)
    graph[0][1]["capacity"] = 4
    assert value() == 4
    graph[0][1]["capacity"] = 4.0
    assert type(value()) is float
    del graph[0][1]["capacity"]
    assert value() == 5
    graph[0][1]["other"] = 1
    assert value(capacity="other") == 1
    assert connectivity.local_edge_connectivity(graph, 0, 2, backend="pyflow") == 1
    graph.add_edge(0, 2, capacity=2)
    assert value() == 7
    graph[0][2]["capacity"] = Fraction(2)
    with pytest.raises(NotImplementedError):
        value()
    graph[0][2]["capacity"] = 1
    assert value() == 6


class Unreliable(UserDict):
    """A mapping that is wrong about its length, and lists its keys in another order each time."""

    def __len__(self):
        return len(self.data) + 1

    def __iter__(self):
        self.data = dict(reversed(self.data.items()))
        return iter(list(self.data))


def with_unreliable_rows(graph, rng):
    return type("Custom", (type(graph),), {"adjlist_inner_dict_factory": Unreliable})(graph)


def some_nodes(graph, rng):
    return rng.sample(list(graph), rng.randint(min(2, len(graph)), len(graph)))


def one_sided(graph, rng):
    """In an undirected graph, this filter shows an edge at one of its ends only."""
    shown = {edge[:2][:: rng.choice([1, -1])] for edge in graph.edges}
    return nx.subgraph_view(graph, filter_edge=lambda u, v, *key: (u, v) in shown)


VIEWS = {
    "subgraph": lambda g, rng: g.subgraph(some_nodes(g, rng)),
    "induced": lambda g, rng: nx.induced_subgraph(g, some_nodes(g, rng)),
    "edges": lambda g, rng: g.edge_subgraph(some_edges(g, rng)),
    "restricted": lambda g, rng: nx.restricted_view(g, list(g)[:1], some_edges(g, rng)),
    "one-sided": one_sided,
    "reversed": lambda g, rng: g.to_directed(as_view=True).reverse(copy=False),
    "undirected": lambda g, rng: g.to_undirected(as_view=True),
    "directed": lambda g, rng: g.to_directed(as_view=True),
    "subclass": with_unreliable_rows,
}


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("view", VIEWS)
def test_views_and_subclasses_give_networkxs_answers(kind, view):
    rng, n_connected = random.Random(view), 0
    for _ in range(40):
        graph = random_nx_graph(rng, kind)
        if view != "subclass" and rng.random() < 0.3:
            graph = VIEWS[rng.choice(["subgraph", "restricted", "undirected"])](graph, rng)
        graph = VIEWS[view](graph, rng)
        if len(graph) < 2:
            continue
        ends = rng.sample(list(graph), 2)
        assert_same_outcome(nx.minimum_cut, graph, *ends)
        for function in LOCAL_FUNCTIONS:
            n_connected += assert_same_outcome(function, graph, *ends) > 0
        if not graph.is_multigraph():
            _, flows = nx.maximum_flow(graph, *ends, backend="pyflow")
            assert all(flows[node].keys() >= set(graph[node]) for node in graph)
            if not graph.is_directed():
                check_networkx_tree(graph, nx.gomory_hu_tree(graph, backend="pyflow"))
    assert n_connected >= 5


def test_a_multigraph_with_most_neighbours_hidden(preferred):
    full = nx.MultiDiGraph(nx.complete_graph(30, nx.DiGraph))
    chain = nx.subgraph_view(full, filter_edge=lambda u, v, key: v == u + 1)
    assert nx.edge_connectivity(chain, 1, 2) == nx.node_connectivity(chain, 1, 2) == 1


def test_an_error_in_a_filter_is_not_retried():
    errors = [ValueError("once")]

    def show(u, v):
        if errors:
            raise errors.pop()
        return True

    with pytest.raises(ValueError, match="once"):
        nx.minimum_cut(nx.subgraph_view(path(3, 5), filter_edge=show), 0, 2, backend="pyflow")


def test_a_view_follows_its_graph():
    graph = path(3, 5)
    view = graph.subgraph([0, 1, 2])
    assert nx.minimum_cut_value(view, 0, 2, backend="pyflow") == 3
    graph.remove_edge(1, 2)
    assert nx.minimum_cut_value(view, 0, 2, backend="pyflow") == 0


def test_a_residual_network_overrides_the_graph_as_in_networkx():
    graph = path(3, 5)
    options = {"flow_func": flow.dinitz, "residual": flow.build_residual_network(graph, "capacity")}
    graph[0][1]["capacity"] = 1
    assert assert_same_outcome(nx.minimum_cut, graph, 0, 2, **options)[0] == 3
    options["residual"][0][1]["capacity"] = 4
    assert assert_same_outcome(nx.minimum_cut, graph, 0, 2, **options)[0] == 4


def test_the_cache_can_be_turned_off(builds):
    graph = path(3, 5)
    with nx.config(cache_converted_graphs=False):
        assert [nx.minimum_cut_value(graph, 0, 2, backend="pyflow") for _ in "ab"] == [3, 3]
    assert len(builds) == 2


def test_a_graph_is_neither_burdened_nor_kept_alive():
    graph = path(3, 5)
    nx.minimum_cut(graph, 0, 2, backend="pyflow")
    assert b"pyflow" not in pickle.dumps(graph)
    reference = weakref.ref(graph)
    del graph
    gc.collect()
    assert reference() is None


def test_threads_get_their_own_answers():
    graph = path(*range(40, 0, -1))
    with ThreadPoolExecutor(4) as pool:
        sinks = list(range(1, 41)) * 10
        values = pool.map(lambda t: nx.minimum_cut_value(graph, 0, t, backend="pyflow"), sinks)
        assert list(values) == [41 - sink for sink in sinks]
