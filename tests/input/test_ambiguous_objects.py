"""Objects that could be read in two ways are read rightly, or the caller is told."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd

import pyflow

from .answers import edges, right_or_told, value

LINES = {"line": [1, 2, 3, 4], "bus0": [1, 2, 1, 3], "bus1": [2, 4, 3, 4], "capacity": [5, 4, 3, 6]}
SCORES = "node1,node2,weight\nA,B,2\nB,A,2\nB,C,2\nC,B,2\nA,C,1\nC,A,1\n"


def test_frame_that_starts_with_an_id():
    right_or_told(lambda: value(pd.DataFrame(LINES), 1, 4), 7, "columns=")
    assert value(pyflow.as_graph(pd.DataFrame(LINES), columns=("bus0", "bus1")), 1, 4) == 7


def test_frame_with_its_ends_in_the_index():
    roads = {"u": [1, 2, 1, 3], "v": [2, 3, 3, 4], "key": 0, "osmid": [901, 902, 903, 904]}
    frame = pd.DataFrame(roads | {"oneway": True, "capacity": [3, 2, 1, 5]})
    assert value(pyflow.as_graph(frame.set_index(["u", "v", "key"]), directed=True), 1, 4) == 3


def test_records_have_field_names():
    records = pd.DataFrame({"source": [7, 8], "target": [8, 9]}).to_records()
    right_or_told(lambda: edges(pyflow.as_graph(records)), [(7, 8, 1), (8, 9, 1)], "index")


def test_pairs_listed_both_ways(read_file, tmp_path):
    assert value(read_file("scores.csv", SCORES), "A", "C") == 3
    frame = pd.read_csv(tmp_path / "scores.csv")
    right_or_told(lambda: value(frame, "A", "C"), 3, "opposite=")
    assert value(pyflow.as_graph(frame, opposite="merge"), "A", "C") == 3
    assert value(read_file("scores.csv", SCORES, opposite="add"), "A", "C") == 6
    right_or_told(
        lambda: value(read_file("more.csv", SCORES + "C,D,1\n"), "A", "C"), 3, "opposite="
    )


def test_direction_in_a_frame():
    frame = pd.DataFrame({"Source": ["s", "t"], "Target": ["a", "a"], "Type": "Directed"})
    assert value(frame, "s", "t") == 0


def test_edges_of_a_digraph():
    arcs = nx.DiGraph([("s", "a", {"capacity": 5}), ("t", "a", {"capacity": 4})]).edges(data=True)
    right_or_told(lambda: value(arcs, "s", "t"), 0, "directed=")


def test_capitalised_attribute():
    graph = nx.Graph([("s", "a", {"Capacity": 5}), ("a", "t", {"Capacity": 4})])
    right_or_told(lambda: value(graph, "s", "t"), 4, "Capacity")


def test_capacity_as_a_function():
    roads = nx.MultiDiGraph([(1, 2, {"lanes": "2"}), (1, 2, {}), (2, 3, {"lanes": "4"})])
    graph = pyflow.as_graph(roads, capacity=lambda u, v, data: 900 * int(data.get("lanes", 1)))
    assert value(graph, 1, 3) == 2700


def test_igraph_ids_names_and_vertices():
    graph = igraph.Graph.TupleList([(2, 0, 5), (0, 1, 3)], edge_attrs="capacity")
    right_or_told(lambda: value(graph, 0, 1), 5, "labels=")
    assert value(pyflow.as_graph(graph, labels=None), 0, 1) == 5
    assert value(graph, graph.vs[0], graph.vs[1]) == 5


def test_terminals_in_an_array():
    graph = pyflow.Graph.from_arrays([0, 1, 0, 2], [1, 2, 2, 3], [3, 2, 1, 5])
    assert value(graph, np.flatnonzero([1, 1, 0, 0]), 3) == 3


def test_pairs_keep_their_type():
    days = pd.date_range("2024-01-01", periods=3).as_unit("ns")
    frame = pd.DataFrame({"source": days[:2], "target": days[1:], "capacity": [3, 2]})
    assert pyflow.max_flow_values(frame, frame[["source", "target"]]).tolist() == [3, 2]


def test_big_endian_ids():
    assert 2**63 + 1 in pyflow.as_graph(np.array([[2**63 + 1, 1], [1, 2], [2, 3]], ">u8")).nodes


def test_a_filtered_multigraph_lacks_its_hidden_edges():
    view = nx.restricted_view(nx.MultiDiGraph(nx.complete_graph(4, nx.DiGraph)), [], [(3, 0, 0)])
    assert value(view, 3, 0) == 2
