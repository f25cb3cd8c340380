import math
import subprocess
import sys
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from pyflow import Graph, InputError, InputTypeError, as_graph

from ..graph.test_graph import edges_of

NETWORKX_CLASSES = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


def test_a_graph_is_returned_unless_an_option_changes_it():
    graph = Graph.from_edges([("a", "b", 2), ("b", "c", 0.5)])
    assert as_graph(graph) is graph
    assert as_graph(graph, directed=False) is graph
    assert edges_of(as_graph(graph, capacity=None)) == [("a", "b", 1), ("b", "c", 1)]
    arcs = as_graph(graph, directed=True)
    assert arcs.directed
    assert edges_of(arcs) == [("a", "b", 2), ("b", "c", 0.5), ("b", "a", 2), ("c", "b", 0.5)]
    undirected = as_graph(arcs, directed=False)
    assert (undirected.directed, edges_of(undirected)) == (False, edges_of(arcs))


@pytest.mark.parametrize(
    ("obj", "options", "error", "message"),
    [
        ("graph.mtx", {}, InputTypeError, "read_graph"),
        (Path("graph.mtx"), {}, InputTypeError, "read_graph"),
        (None, {}, InputTypeError, "NoneType"),
        ({"a": {"b": 1}}, {}, InputTypeError, "mapping"),
        ([(0, 1)], {"directed": "yes"}, InputTypeError, "directed"),
        ([(0, 1)], {"capacity": {3}}, InputTypeError, "an array"),
        ([(0, 1, 2)], {"capacity": "w"}, InputError, "'w' names an attribute"),
        (np.array([[0, 1, 2]]), {"capacity": "w"}, InputError, "'w' names an attribute"),
        (sparse.eye(2), {"capacity": "w"}, InputError, "'w' names an attribute"),
        (Graph.from_edges([(0, 1)]), {"capacity": "w"}, InputError, "'w' names an attribute"),
        ([(0, 1, {}), (1, 2, 3)], {}, InputTypeError, "edge 1 has 3"),
        (np.ones((2, 2)), {}, InputError, "adjacency matrix"),
        (np.ones((3, 3), int), {}, InputError, "adjacency matrix"),
        (np.ones((5, 5), bool), {}, InputError, "adjacency matrix"),
        ([[0, 1, 1], [1, 0, 2], [1, 2, 0]], {}, InputError, "adjacency matrix"),
        (nx.to_pandas_adjacency(nx.path_graph("abc")), {}, InputError, "adjacency matrix"),
        (np.ones((2, 5)), {}, InputError, r"not \(2, 5\)"),
        (np.array(3), {}, InputError, "shape"),
        (np.array([[0, 1.5]]), {}, InputError, "edge 0 has node 1.5"),
        (np.array([[0, math.nan]]), {}, InputError, "edge 0 has node nan"),
        (np.array([[0, 2**24 + 1]], np.float32), {}, InputError, "float32"),
        (np.ma.array([[0, 1, 2]], mask=[[0, 0, 1]]), {}, InputError, "masked"),
        (sparse.csr_array((2, 3)), {}, InputError, "square"),
        (sparse.coo_array((2**31, 2**31)), {}, InputError, "limit"),
        (sparse.csr_array([[0, -1], [0, 0]]), {}, InputError, r"entry \(0, 1\) has the negative"),
        (sparse.csr_array([[0, 1j], [0, 0]]), {}, InputTypeError, "not a real number"),
    ],
)
def test_errors(obj, options, error, message):
    with pytest.raises(error, match=message):
        as_graph(obj, **options)


def test_no_other_library_is_imported():
    program = (
        "import sys; from pyflow import as_graph; as_graph([(0, 1)]);"
        "sys.exit(any(m in sys.modules for m in ('networkx', 'scipy', 'igraph', 'pandas')))"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


@pytest.mark.parametrize("cls", NETWORKX_CLASSES)
def test_networkx_graphs_and_views_keep_their_order(cls):
    rng = np.random.default_rng(0)
    nodes = ["x", (1, 2), *rng.permutation(10).tolist()]
    whole = cls()
    whole.add_nodes_from([*nodes, "isolated"])
    whole.add_weighted_edges_from(
        (nodes[u], nodes[v], w) for u, v, w in rng.integers(0, 12, (80, 3)).tolist()
    )
    views = [
        whole.subgraph(nodes[:4]),
        whole.subgraph(nodes[1:]),
        whole.to_undirected(as_view=True),
    ]
    for source in (whole, cls(), *views):
        graph = as_graph(source)
        assert edges_of(graph) == list(source.edges(data="weight"))
        assert (list(graph.nodes), graph.directed) == (list(source), source.is_directed())
        assert as_graph(source, capacity=None).capacities.tolist() == [1] * graph.n_edges


def igraph_from(edges):
    graph = igraph.Graph([edge[:2] for edge in edges])
    for edge_id, (_, _, attributes) in enumerate(edges):
        graph.es[edge_id].update_attributes(attributes)
    return graph


@pytest.mark.parametrize("make", [*NETWORKX_CLASSES, igraph_from, list])
def test_choice_of_attribute(make):
    def capacities(first, second, **options):
        return as_graph(make([(0, 1, first), (1, 2, second)]), **options).capacities.tolist()

    full = {"capacity": 2, "weight": 3, "width": math.inf}
    assert capacities(full, full) == [2, 2]
    assert capacities(full, full, capacity="width") == [math.inf] * 2
    assert capacities(full, {}, capacity=None) == [1, 1]
    assert capacities({"weight": 0}, {"weight": 2**62 + 1}) == [0, 2**62 + 1]
    assert capacities({"colour": 7}, {}) == [1, 1]
    with pytest.raises(InputError, match=r"edge 1 \(1, 2\) has no 'capacity'"):
        capacities(full, {"weight": 3})
    with pytest.raises(InputError, match="no edge has the attribute 'size'"):
        capacities(full, full, capacity="size")
    with pytest.raises(InputTypeError, match=r"edge 1 \(1, 2\) has capacity '3'"):
        capacities({"weight": 3}, {"weight": "3"})


@pytest.mark.parametrize(
    ("names", "nodes"),
    [(["c", "a", "b"], "cab"), (["a", "a", "b"], range(3)), (["a", None, "b"], range(3))],
)
def test_igraph_names_are_labels_if_distinct(names, nodes):
    source = igraph.Graph(3, [(1, 0), (0, 1), (1, 1)], directed=True, vertex_attrs={"name": names})
    graph = as_graph(source)
    assert (list(graph.nodes), graph.directed) == (list(nodes), True)
    assert (graph.tails.tolist(), graph.heads.tolist()) == ([1, 0, 1], [0, 1, 1])


@pytest.mark.parametrize("kind", ["array", "matrix"])
@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
def test_every_sparse_format(layout, kind):
    make = getattr(sparse, f"{layout}_{kind}")
    dense = np.random.default_rng(0).integers(0, 4, (6, 6))
    matrix = make(dense)
    graph = as_graph(matrix)
    assert graph.directed
    stored = zip(matrix.tocoo().row, matrix.tocoo().col, strict=True)
    assert edges_of(graph) == [(u, v, dense[u, v]) for u, v in stored if dense[u, v]]

    symmetric = dense + dense.T
    graph = as_graph(make(symmetric))
    assert not graph.directed
    upper = [(u, v, symmetric[u, v]) for u, v in np.argwhere(np.triu(symmetric))]
    assert sorted((min(u, v), max(u, v), c) for u, v, c in edges_of(graph)) == upper
    assert as_graph(make(symmetric), directed=True).n_edges == np.count_nonzero(symmetric)
    assert as_graph(make((4, 4))).n_nodes == 4


def with_duplicates(value, dtype):
    return sparse.coo_array((np.array([value, 1, value], dtype), ([2, 0, 2], [1, 1, 1])), (3, 3))


@pytest.mark.parametrize(
    ("value", "dtype"), [(100, "i1"), (200, "u1"), (2**62 - 1, "u8"), (2.0**127, "f4")]
)
def test_sparse_duplicates_add_up_without_wrapping(value, dtype):
    matrix = with_duplicates(value, dtype)
    assert edges_of(as_graph(matrix)) == [(2, 1, 2 * value), (0, 1, 1)]
    assert edges_of(as_graph(matrix, capacity=None)) == [(2, 1, 1), (0, 1, 1)]
    assert matrix.nnz == 3


@pytest.mark.parametrize(("value", "dtype"), [(2**62, "i8"), (2**63, "u8")])
def test_sparse_duplicates_add_up_beyond_int64(value, dtype):
    assert edges_of(as_graph(with_duplicates(value, dtype)))[0] == (2, 1, 2 * value)


def test_sparse_duplicates_too_large_to_hold():
    with pytest.raises(InputError, match=r"entry \(2, 1\)"):
        as_graph(with_duplicates(1e308, "f8"))


def test_true_and_true_make_true_as_in_scipy():
    matrix = with_duplicates(True, bool)
    assert edges_of(as_graph(matrix)) == [(2, 1, int(matrix.toarray()[2, 1])), (0, 1, 1)]


def test_stored_zeros_are_no_edges():
    matrix = sparse.coo_array(([5, 5, 0], ([0, 1, 1], [1, 0, 2])), (3, 3))
    graph = as_graph(matrix, capacity=None)
    assert (edges_of(graph), graph.directed) == ([(0, 1, 1)], False)


def test_asymmetric_matrix_as_undirected():
    graph = as_graph(sparse.csr_array([[7, 2, 0], [0, 0, 0], [3, 0, 0]]), directed=False)
    assert (edges_of(graph), graph.directed) == ([(0, 0, 7), (0, 1, 2), (2, 0, 3)], False)
    with pytest.raises(InputError, match=r"\(1, 2\) = 4 and \(2, 1\) = 5"):
        as_graph(sparse.csr_array([[0, 1, 0], [1, 0, 4], [0, 5, 0]]), directed=np.False_)


@pytest.mark.parametrize("dtype", ["i1", "i8", "u8", "f4", object])
def test_arrays_of_edges(dtype):
    edges = [(9, 4, 2), (4, 120, 3), (120, 9, 0), (4, 9, 2)]
    array = np.array(edges, dtype)
    assert edges_of(as_graph(array)) == edges
    unit = [(u, v, 1) for u, v, _ in edges]
    assert edges_of(as_graph(array[:, :2])) == edges_of(as_graph(array, capacity=None)) == unit
    arcs = as_graph(array, directed=True)
    assert (edges_of(arcs), arcs.directed) == (edges, True)
    assert as_graph(array[:0]).n_nodes == 0


@pytest.mark.parametrize(
    ("given", "edges"),
    [
        (np.array([[2**64 - 1, 1, 5]], np.uint64), [(2**64 - 1, 1, 5)]),
        (np.array([["a", "b"], ["b", "c"]]), [("a", "b", 1), ("b", "c", 1)]),
        (np.array([(1, 2, 0.5)], "i4,i4,f8"), [(1, 2, 0.5)]),
        ([[0, 1], [1, 2]], [(0, 1, 1), (1, 2, 1)]),
        (zip("ab", "bc", [2, 3], strict=True), [("a", "b", 2), ("b", "c", 3)]),
        (nx.path_graph(2).edges, [(0, 1, 1)]),
        (nx.MultiGraph([(0, 1), (0, 1)]).edges(), [(0, 1, 1), (0, 1, 1)]),
    ],
)
def test_other_lists_of_edges(given, edges):
    assert edges_of(as_graph(given)) == edges


class PlainColumn:
    """The part of a polars column that pyflow uses."""

    def __init__(self, values):
        self.to_list = lambda: values
        self.to_numpy = lambda: pd.Series(values).to_numpy()
        self.is_null = lambda: [value is None for value in values]


class PlainFrame:
    to_numpy = None

    def __init__(self, data):
        self.data, self.columns = data, list(data)

    def __len__(self):
        return len(self.data[self.columns[0]])

    def __getitem__(self, name):
        return PlainColumn(self.data[name])


def nullable_frame(data):
    return pd.DataFrame(data).convert_dtypes()


FRAMES = [pd.DataFrame, nullable_frame, PlainFrame]


@pytest.mark.parametrize("make", FRAMES)
@pytest.mark.parametrize(
    ("data", "options", "edge"),
    [
        ({"a": [7], "b": [3]}, {}, (7, 3, 1)),
        ({"a": ["x"], "b": [3], "note": ["text"]}, {}, ("x", 3, 1)),
        ({"id": [0], "Target": ["y"], "Source": ["x"], "Weight": [2]}, {}, ("x", "y", 2)),
        ({"weight": [5], "capacity": [6], "a": [1], "b": [2]}, {}, (1, 2, 6)),
        ({"a": [2**60 + 1], "b": [2**60], "weight": [0.5]}, {}, (2**60 + 1, 2**60, 0.5)),
        ({"rate": [4], "a": [1], "b": [2]}, {"capacity": "rate"}, (1, 2, 4)),
        ({"a": [1], "b": [2], "time": [4]}, {"capacity": None}, (1, 2, 1)),
        ({0: [1], 1: [2], 2: [4]}, {"capacity": 2, "directed": True}, (1, 2, 4)),
    ],
)
def test_frames(make, data, options, edge):
    graph = as_graph(make(data), **options)
    assert (edges_of(graph), graph.directed) == ([edge], options.get("directed", False))


@pytest.mark.parametrize("make", FRAMES)
@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ({"a": [1], "b": [2], "time": [4]}, {}, "capacity='time'"),
        ({"a": [1], "b": [2], "x": [4], "y": [0.5]}, {}, r"\['x', 'y'\]"),
        ({"a": [1], "b": [2]}, {"capacity": "rate"}, "no column 'rate'"),
        ({"a": [1], "weight": [2]}, {}, "two columns"),
        ({"a": ["x", None], "b": ["y", "x"]}, {}, "edge 1 has no value in column 'a'"),
        ({"a": [1, 2], "b": [2, 3], "weight": [1, None]}, {}, "edge 1 has no value in column 'w"),
        ({"a": [1], "b": [2], "weight": [-1]}, {}, r"edge 0 \(1, 2\) has the negative"),
    ],
)
def test_frame_errors(make, data, options, message):
    with pytest.raises(InputError, match=message):
        as_graph(make(data), **options)


def test_pandas_categories_dates_and_repeated_columns():
    day = pd.Timestamp("2020-01-01")
    frame = pd.DataFrame({"a": pd.Categorical(["x"]), "b": [day]}, index=[9])
    assert edges_of(as_graph(frame)) == [("x", day, 1)]
    with pytest.raises(InputError, match="more than one column 'a'"):
        as_graph(pd.DataFrame([[1, 2]], columns=["a", "a"]))
