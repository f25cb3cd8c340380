"""What other libraries hand over keeps its meaning, and no slip of an adapter reaches a kernel."""

import copy
import datetime
import math
import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse

import pyflow
from pyflow import Graph, InputError, InputTypeError, InputWarning, as_graph, max_flow
from pyflow._graph.capacities import Capacities, unit_capacities
from pyflow._graph.graph import assemble_graph
from pyflow._graph.labels import RangeLabels

from ..input.reading import edges_of

ENDS = np.array([0, 1], np.int32)


@pytest.mark.parametrize(
    ("tails", "heads", "capacities"),
    [
        (ENDS, ENDS[:1], unit_capacities(2)),
        (ENDS, ENDS + 1, unit_capacities(2)),
        (ENDS - 1, ENDS, unit_capacities(2)),
        (ENDS.astype(np.int64) << 32, ENDS, unit_capacities(2)),
        ((ENDS - 1).astype(">i2"), ENDS, unit_capacities(2)),
        (ENDS / 2, ENDS, unit_capacities(2)),
        (np.ma.array(ENDS + 9, mask=True), ENDS, unit_capacities(2)),
        (ENDS[None], ENDS[None], unit_capacities(1)),
        (ENDS, ENDS, unit_capacities(3)),
        (ENDS, ENDS, Capacities(np.array([1, -1]), True)),
        (ENDS, ENDS, Capacities(np.array([1, math.nan]), False)),
        (ENDS, ENDS, Capacities(np.array([1, 2], ">i8"), True)),
        (ENDS, ENDS, Capacities(np.array([1, "2"], object), True)),
        (ENDS, ENDS, Capacities(np.broadcast_to(np.int64(5), 2), True)),
    ],
)
def test_the_door_refuses(tails, heads, capacities):
    with pytest.raises(pyflow.PyflowError):
        assemble_graph(RangeLabels(2), tails, heads, capacities, False)


@pytest.mark.parametrize("cls", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_filtered_views(cls):
    rng = np.random.default_rng(0)
    whole = cls()
    whole.add_weighted_edges_from(rng.integers(0, 8, (40, 3)).tolist())
    listed = list(whole.edges)
    views = [
        nx.restricted_view(whole, [3], listed[::2]),
        whole.edge_subgraph(listed[::3]),
        nx.subgraph_view(whole, filter_edge=lambda u, v, *key: (u + v) % 3 > 0),
        nx.subgraph_view(whole, filter_node=lambda node: node != 2).subgraph([1, 2, 4, 5]),
    ]
    views += [view.reverse(copy=False) for view in views if whole.is_directed()]
    for view in views:
        assert edges_of(as_graph(view)) == list(view.edges(data="weight"))


def test_labels_from_an_attribute():
    source = nx.path_graph(3)
    nx.set_node_attributes(source, {0: "a", 1: "b", 2: "c"}, "city")
    nx.set_node_attributes(source, "x", "country")
    for graph in (source, igraph.Graph.from_networkx(source)):
        assert as_graph(graph, labels="city").nodes == ("a", "b", "c")
        assert as_graph(graph, labels=None).nodes == range(3)
        with pytest.raises(InputError, match=r"'x' is listed twice.*labels=None"):
            as_graph(graph, labels="country")
        with pytest.raises(InputError, match="node 0 has no attribute 'size'"):
            as_graph(graph, labels="size")
    with pytest.raises(InputError, match="columns="):
        as_graph([(0, 1)], labels="city")


def test_capacity_as_a_function():
    def double(u, v, data):
        return 2 * data["capacity"] + (u, v).count(2)

    listed = [(0, 1, 3), (1, 2, 4)]
    with_dicts = [(u, v, {"capacity": c}) for u, v, c in listed]
    matrix = sparse.coo_array(([3, 4], ([0, 1], [1, 2])), (3, 3))
    sources = [listed, np.array(listed), with_dicts, nx.Graph(with_dicts), as_graph(listed), matrix]
    for source in (*sources, igraph.Graph.from_networkx(nx.Graph(with_dicts))):
        assert as_graph(source, capacity=double).capacities.tolist() == [6, 9]
    with pytest.raises(InputTypeError, match=r"edge 0 \(0, 1\) has capacity None"):
        as_graph(listed, capacity=lambda u, v, data: None)
    with pytest.raises(KeyError, match="lanes"):
        as_graph(listed, capacity=lambda u, v, data: data["lanes"])


def test_igraph_ids_names_and_vertices():
    source = igraph.Graph.TupleList([(2, 0, 5), (0, 1, 3)], edge_attrs="capacity")
    with pytest.warns(InputWarning, match="labels=None"):
        assert max_flow(source, 0, 1).value == 3
    by_name, by_id = as_graph(source, labels="name"), as_graph(source, labels=None)
    assert (max_flow(by_name, 0, 1).value, max_flow(by_id, 0, 1).value) == (3, 5)
    first, second, _ = source.vs
    for graph in (source, by_name, by_id, pickle.loads(pickle.dumps(as_graph(source)))):
        assert max_flow(graph, first, second).value == 5
        assert max_flow(graph, source.vs[:2], source.vs[2]).value == 3
        assert pyflow.max_flow_values(graph, [(first, second)]).tolist() == [5]
        assert pyflow.gomory_hu(graph).min_cut_value(first, second) == 5


PATH = Graph.from_arrays([0, 1, 0, 2], [1, 2, 2, 3], [3, 2, 1, 5])


@pytest.mark.parametrize(
    "make", [np.array, pd.Series, pd.Index, pl.Series, pa.array, lambda x: dict.fromkeys(x).keys()]
)
def test_terminals_in_a_column(make):
    assert max_flow(PATH, make([0, 1]), make([3])).value == 3
    assert max_flow([("a", "b", 2), ("c", "b", 3)], make(["a", "c"]), "b").value == 5


def test_terminals_in_a_multi_index():
    edges = [((0, 0), "sink", 2), ((0, 1), "sink", 3)]
    assert max_flow(edges, pd.MultiIndex.from_tuples([(0, 0), (0, 1)]), "sink").value == 5


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (np.array([True, True, False, False]), "flatnonzero"),
        (np.ma.array([0, 1], mask=[0, 1]), "masked"),
        (np.zeros((2, 2), int), "flat array"),
        (np.array([], int), "at least one"),
        (np.array([0.5]), "0.5 is not in the graph"),
        (pl.Series([0, None]), "missing"),
    ],
)
def test_bad_terminals(source, message):
    with pytest.raises(pyflow.PyflowError, match=message):
        max_flow(PATH, source, 3)


DAYS = pd.date_range("2024-01-01", periods=3)
IDS = [
    DAYS.as_unit("ns"),
    DAYS.as_unit("s"),
    DAYS.as_unit("ns") + pd.Timedelta(1, "ns"),
    pd.Timestamp("2024-01-01") + pd.to_timedelta([1, 2, 3], "ns"),
    pd.to_timedelta([1, 2, 3], "D").as_unit("ns"),
    np.array([2**63 + 1, 2**63 + 2, 1], np.uint64),
    np.array([2**60 + 1, 2**60 + 2, -1]),
    np.array([0.5, 1.5, 2.5]),
    np.array(["1", "01", "a"], object),
]


@pytest.mark.parametrize("ids", IDS)
def test_ids_are_found_again_on_every_route(ids):
    frame = pd.DataFrame({"source": ids[:2], "target": ids[1:], "capacity": [3, 2]})
    ends = frame[["source", "target"]]
    tables = [pd.DataFrame.copy, pl.from_pandas, pa.table, lambda f: f.to_records(index=False)]
    pairs = [*(make(ends) for make in tables), ends.to_numpy(), pd.MultiIndex.from_frame(ends)]
    for make in tables:
        graph = as_graph(make(frame))
        assert graph.n_nodes == 3
        assert max_flow(graph, ids[0], ids[2:]).value == 2
        for given in pairs:
            assert pyflow.max_flow_values(graph, given).tolist() == [3, 2]


def test_dates_are_not_numbers():
    graph = Graph.from_edges(np.array([["2024-01-01", "2024-01-02"]], "M8[ns]"))
    assert max_flow(graph, datetime.datetime(2024, 1, 1), graph.nodes[1]).value == 1
    assert not any(isinstance(node, int) for node in graph.nodes)
    with pytest.raises(InputError, match="no value"):
        as_graph(pd.DataFrame({"a": [DAYS[0], pd.NaT], "b": DAYS[1:]}))


def test_a_column_of_floats_does_not_round_the_other():
    big = 2**60 + 1
    graph = Graph.from_edges([(big, 0.5, 3), (big - 1, 0.5, 4)])
    assert pyflow.max_flow_values(graph, pd.DataFrame({"a": [big], "b": [0.5]})).tolist() == [3]


@pytest.mark.parametrize("code", ["u8", "i8", "i2", "f8"])
def test_byte_order(code):
    rows = [(2**63 + 1 if code == "u8" else 9, 1, 5), (1, 2, 6), (2, 3, 7), (3, 4, 8)]
    array = np.array(rows, ">" + code)
    assert edges_of(as_graph(array)) == rows
    graph = Graph.from_arrays(*array[1:].T)
    assert edges_of(graph) == rows[1:]
    assert pyflow.max_flow_values(graph, array[1:, :2]).tolist() == [6, 7, 8]


def test_gaps_and_masks():
    with pytest.raises(InputError, match="masked"):
        pyflow.max_flow_values(PATH, np.ma.array([[0, 1]], mask=[[0, 1]]))
    fields = [("u", int), ("v", int), ("weight", int)]
    records = np.ma.array([(1, 2, 3)], fields, mask=[(0, 0, 1)])
    for convert in (as_graph, Graph.from_edges):
        with pytest.raises(InputError, match="masked"):
            convert(records)
    for make in (pl.Series, pa.array):
        with pytest.raises(InputError, match=r"capacities\[1\] is null"):
            Graph.from_arrays([0, 1], [1, 2], make([2**60 + 1, None]))
    wide = pl.DataFrame(
        {"u": [2**70], "v": [1], "weight": [5]},
        dict.fromkeys("uv", pl.Int128) | {"weight": pl.Int128},
    )
    assert edges_of(as_graph(wide)) == [(2**70, 1, 5)]
    with pytest.raises(InputTypeError, match="collect"):
        as_graph(wide.lazy())


@pytest.mark.parametrize("layout", ["csr", "csc", "bsr"])
@pytest.mark.parametrize(
    ("name", "value"), [("indptr", 10**6), ("indices", 10**6), ("indices", -1)]
)
def test_a_damaged_sparse_matrix(layout, name, value):
    matrix = sparse.csr_array(np.triu(np.ones((5, 5)))).asformat(layout)
    getattr(matrix, name)[-1] = value
    with pytest.raises(InputError, match="damaged"):
        as_graph(matrix)


def test_more_nodes_than_fit(monkeypatch):
    monkeypatch.setattr("pyflow._base.memory._bounds", lambda: [(10**9, "the memory", 12)])
    for build in (
        lambda: Graph.from_arrays([0], [1], n_nodes=10**9),
        lambda: Graph.from_arrays([0], [10**9 - 1]),
        lambda: as_graph(sparse.coo_array((10**9, 10**9))),
    ):
        with pytest.raises(InputError, match="1,000,000,000"):
            build()


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
@pytest.mark.parametrize("limit", [8.0, 0.5, 8, math.inf])
@pytest.mark.parametrize("capacity", [10**18, 10**18 + 1, 16, 16.0])
def test_a_copied_flow_keeps_its_unit(clone, limit, capacity):
    flow = max_flow([(0, 1, capacity), (1, 2, capacity)], 0, 2, node_capacities={1: limit})
    assert clone(flow).edge_flows.tolist() == [flow.value] * 2
    assert clone(flow).paths() == flow.paths()
