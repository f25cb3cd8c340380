import copy
import math
import pickle
import sys
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from pyflow import Graph, InputError, InputTypeError, NotFoundError
from pyflow._graph import capacities_of, labels_of
from pyflow._graph.capacities import check_capacities
from pyflow._graph.graph import assemble_graph
from pyflow._graph.labels import index_integers, labels_from
from pyflow._graph.mirror import mirrored_half


def edges_of(graph):
    columns = graph.tails.tolist(), graph.heads.tolist(), graph.capacities.tolist()
    return [(graph.nodes[u], graph.nodes[v], c) for u, v, c in zip(*columns, strict=True)]


def with_capacities(capacities):
    return Graph.from_arrays([0] * len(capacities), [1] * len(capacities), capacities)


def test_from_arrays_keeps_loops_parallel_edges_and_isolated_nodes():
    graph = Graph.from_arrays([0, 0, 2], [1, 1, 2], [3, 0, 5], n_nodes=5, directed=True)
    assert edges_of(graph) == [(0, 1, 3), (0, 1, 0), (2, 2, 5)]
    assert (graph.n_nodes, graph.n_edges, graph.directed) == (5, 3, True)
    assert (graph.source, graph.sink) == (None, None)
    assert repr(graph) == "<Graph: 5 nodes, 3 directed edges, integer capacities>"


@pytest.mark.parametrize("dtype", ["i1", "u1", ">i4", "u8", "f2", "f8", object])
def test_from_arrays_takes_any_whole_numbers(dtype):
    graph = Graph.from_arrays(np.array([0, 127], dtype), np.array([127, 5], dtype))
    assert edges_of(graph) == [(0, 127, 1), (127, 5, 1)]
    assert graph.n_nodes == 128


def test_empty_graphs():
    assert Graph.from_arrays([], []).n_nodes == Graph.from_edges([]).n_nodes == 0
    assert list(Graph.from_arrays([], [], [], n_nodes=2).nodes) == [0, 1]
    assert list(Graph.from_edges([], nodes=["a"]).nodes) == ["a"]


@pytest.mark.parametrize(
    ("arrays", "options", "error", "message"),
    [
        (([0], [1, 2]), {}, InputError, "1 tails but 2 heads"),
        (([0], [1], [1, 2]), {}, InputError, "2 capacities for 1 edges"),
        (([0, -1], [1, 1]), {}, NotFoundError, "edge 1 has node -1 in tails"),
        (([0], [2]), {"n_nodes": 2}, NotFoundError, "node 2 in heads, outside 0..1"),
        (([0], [2**32]), {}, NotFoundError, "4294967296"),
        (([0], [2**70]), {}, NotFoundError, str(2**70)),
        (([0], [math.inf]), {}, NotFoundError, "inf"),
        (([0.5], [1]), {}, InputError, "not a whole number"),
        (([math.nan], [1]), {}, InputError, "not a whole number"),
        ((["a"], [1]), {}, InputTypeError, "from_edges"),
        (([True], [1]), {}, InputTypeError, "integers"),
        ((0, 1), {}, InputTypeError, "tails must be an array"),
        (([0], [1], 3), {}, InputTypeError, "capacities must be an array"),
        (([[0]], [[1]]), {}, InputError, "one-dimensional"),
        (([[0], [1, 2]], [1, 2]), {}, InputError, "one-dimensional"),
        ((np.ma.array([0, 1], mask=[0, 1]), [1, 2]), {}, InputError, r"tails\[1\] is masked"),
        (([0], [1]), {"n_nodes": 2.0}, InputTypeError, "n_nodes"),
        (([0], [1]), {"n_nodes": -1}, InputError, "n_nodes"),
        (([0], [1]), {"n_nodes": 2**30}, InputError, "n_nodes"),
        (([0], [1]), {"directed": "no"}, InputTypeError, "directed"),
    ],
)
def test_from_arrays_errors(arrays, options, error, message):
    with pytest.raises(error, match=message):
        Graph.from_arrays(*arrays, **options)


def test_from_edges_takes_any_labels_in_order_of_appearance():
    edges = [("b", (1, 2), 2), ((1, 2), None, 3), (frozenset("x"), 2**70, 4)]
    graph = Graph.from_edges(iter(edges))
    assert edges_of(graph) == edges
    assert list(graph.nodes) == ["b", (1, 2), None, frozenset("x"), 2**70]


def test_from_edges_with_given_nodes():
    graph = Graph.from_edges([[5, 3], np.array([3, 9])], nodes=np.array([9, 7, 5, 3]))
    assert list(graph.nodes) == [9, 7, 5, 3]
    assert edges_of(graph) == [(5, 3, 1), (3, 9, 1)]


@pytest.mark.parametrize(
    ("edges", "nodes", "error", "message"),
    [
        (5, None, InputTypeError, "iterable of tuples"),
        ("ab", None, InputTypeError, "iterable of tuples"),
        (np.array(5), None, InputTypeError, "iterable of tuples"),
        (["ab"], None, InputTypeError, "edge 0 is 'ab'"),
        ([{1, 2}], None, InputTypeError, "edge 0"),
        ([(1, 2), (1,)], None, InputError, "edge 1"),
        ([(1, 2, 3, 4)], None, InputError, "edge 0"),
        ([(1, 2), (2, 3, 4)], None, InputError, "edge 1 .* has a capacity"),
        ([(1, 2, 4), (2, 3)], None, InputError, "edge 1 .* has no capacity"),
        ([([1], 2)], None, InputTypeError, "not hashable"),
        ([(math.nan, 2)], None, InputError, "nan cannot be a node"),
        ([("a", "b", -1)], None, InputError, r"edge 0 \('a', 'b'\) has the negative"),
        ([(1, 2), (2, 3)], [1, 2], NotFoundError, "edge 1 names node 3"),
        ([(1, 2)], [1, 2, 1], InputError, "node 1 is listed twice"),
        ([(1, 2)], 3, InputTypeError, "nodes must be"),
        ({(1, 2): 5}, None, InputTypeError, "mapping"),
        (nx.grid_2d_graph(2, 2), None, InputTypeError, "as_graph"),
        (nx.MultiGraph([(1, 2)]).edges, None, InputTypeError, "key"),
        (nx.MultiDiGraph([(1, 2)]).edges(keys=True), None, InputTypeError, "key"),
        (np.ma.array([[0, 1]], mask=[[0, 1]]), None, InputError, "masked"),
    ],
)
def test_from_edges_errors(edges, nodes, error, message):
    with pytest.raises(error, match=message):
        Graph.from_edges(edges, nodes=nodes)


EXACT_CAPACITIES = [
    ([2**63 - 1, 0], np.int64, True),
    (np.array([2**63 - 1], np.uint64), np.int64, True),
    (np.array([True, False]), np.int64, True),
    ([np.int8(3), Fraction(4), Decimal(5)], np.int64, True),
    (np.array([0.1], np.float32), np.float64, False),
    ([1, 0.1, Fraction(1, 4)], np.float64, False),
    ([3, math.inf], np.float64, True),
    ([2**53 + 1, math.inf], object, True),
    ([sys.maxsize, 0.1], object, False),
]


@pytest.mark.parametrize(("given", "dtype", "integral"), EXACT_CAPACITIES)
def test_capacities_are_held_exactly_also_after_pickling(given, dtype, integral):
    original = with_capacities(given)
    for graph in (original, pickle.loads(pickle.dumps(original))):
        assert graph.capacities.tolist() == list(given)
        assert (graph.capacities.dtype, capacities_of(graph).integral) == (dtype, integral)


@pytest.mark.parametrize(
    ("given", "error", "message"),
    [
        ([1, -1], InputError, "negative"),
        (np.array([1, -math.inf]), InputError, "negative"),
        ([1.0, math.nan], InputError, "NaN"),
        ([1, Decimal("NaN")], InputError, "NaN"),
        ([1, Fraction(1, 3)], InputError, "holds exactly"),
        ([1, "2"], InputTypeError, "not a real number"),
        ([1, None], InputTypeError, "not a real number"),
        ([1, 2j], InputTypeError, "not a real number"),
        ([1, np.complex64(2)], InputTypeError, "not a real number"),
        ([1, np.timedelta64(2, "s")], InputTypeError, "not a real number"),
    ],
)
def test_a_bad_capacity_is_refused_by_name(given, error, message):
    with pytest.raises(error, match=rf"edge 1 \(0, 1\) .*{message}"):
        with_capacities(given)


def test_graph_is_a_private_immutable_copy():
    tails, capacities = np.array([0, 1], np.int32), np.array([4, 5])
    graph = Graph.from_arrays(tails, [1, 2], capacities)
    tails[0] = capacities[0] = 2
    assert edges_of(graph) == [(0, 1, 4), (1, 2, 5)]
    with pytest.raises(AttributeError):
        graph.directed = True
    with pytest.raises(InputTypeError, match="from_arrays"):
        Graph([(0, 1)])


def test_arrays_cannot_be_made_writable():
    sparse_ids = index_integers(np.array([0, 10**12]), np.array([5, 0]))
    graphs = [
        Graph.from_arrays([0], [1]),
        pickle.loads(pickle.dumps(Graph.from_edges([("a", "b", 0.5)]))),
        assemble_graph(*sparse_ids, check_capacities([1, 2], 2, str), False),
    ]
    for graph in graphs:
        for array in (graph.tails, graph.heads, graph.capacities):
            with pytest.raises(ValueError, match="WRITEABLE"):
                array.flags.writeable = True


@pytest.mark.parametrize("nodes", [(0, 1, 2), (4, 5, 6), (-3, 8, 99), ("a", 2, (3,))])
@pytest.mark.parametrize("clone", [copy.deepcopy, lambda graph: pickle.loads(pickle.dumps(graph))])
def test_copies_keep_labels_direction_and_terminals(nodes, clone):
    a, b, c = nodes
    base = Graph.from_edges([(a, b), (b, c)])
    edges = labels_of(base), base.tails, base.heads, capacities_of(base)
    graph = clone(assemble_graph(*edges, True, a, [b, c]))
    assert edges_of(graph) == [(a, b, 1), (b, c, 1)]
    graph.sink.clear()
    assert (graph.directed, graph.source, graph.sink) == (True, a, [b, c])
    assert capacities_of(graph).is_unit


def test_a_long_double_may_be_as_large_as_a_float():
    assert with_capacities(np.array([1e308, 1], np.longdouble)).capacities.tolist() == [1e308, 1]


def test_to_undirected_keeps_edge_ids():
    edges = [("a", "b", 1), ("b", "a", 2)]
    graph = Graph.from_edges(edges, directed=True).to_undirected()
    assert (edges_of(graph), graph.directed) == (edges, False)
    assert graph.to_undirected() is graph


@pytest.mark.parametrize(
    "nodes",
    [[0, 1, 2], [1, 2, 3], [-5, 2, 4], [-(2**63), 2, 2**63 - 1], [4, 2, 0], [2, "a", 2**64]],
)
def test_labels_are_looked_up_as_a_dict_would(nodes):
    labels = labels_from(nodes)
    index = {label: position for position, label in enumerate(nodes)}
    assert labels.take(np.array([2, 0])) == [nodes[2], nodes[0]]
    others = [2.0, np.uint8(2), Fraction(2), Decimal(2), True, np.True_, 2.5, "2", None, -1, 3]
    for label in [*nodes, *others, 2**80, math.nan, math.inf, 2 + 0j]:
        if label in index:
            assert labels.position(label) == index[label]
        else:
            with pytest.raises(NotFoundError, match="is not in the graph"):
                labels.position(label)
    with pytest.raises(InputTypeError, match="not hashable"):
        labels.position([2])
    for count in (1, 50):  # Few labels are searched for, many go through a table.
        assert labels.positions(np.full(count, 2)).tolist() == [index[2]] * count
        with pytest.raises(NotFoundError, match="node 7 "):
            labels.positions(np.array([2] * count + [7]))


@pytest.mark.parametrize("spread", [1, 3, 10**15])
def test_index_integers(spread):
    tails, heads = np.random.default_rng(0).integers(-20, 20, (2, 60)) * spread
    labels, tail_positions, head_positions = index_integers(tails, heads)
    assert list(labels.sequence) == sorted({*tails.tolist(), *heads.tolist()})
    assert labels.take(tail_positions) == tails.tolist()
    assert labels.take(head_positions) == heads.tolist()


@pytest.mark.parametrize(
    ("arcs", "half"),
    [
        ([(1, 0, 2), (2, 2, 1), (0, 1, 2)], [0, 1]),
        ([(0, 1, 2), (0, 1, 3), (1, 0, 3), (1, 0, 2)], [0, 1]),
        ([(0, 1, sys.maxsize), (1, 2, 0.1), (2, 1, 0.1), (1, 0, sys.maxsize)], [0, 1]),
        ([(0, 1, 2), (1, 0, 3)], None),
        ([(0, 1, 1)], None),
        ([(0, 3, 1), (1, 2, 1), (2, 0, 1), (3, 1, 1)], None),
    ],
)
def test_mirrored_half(arcs, half):
    graph = Graph.from_edges(arcs, nodes=range(4))
    found = mirrored_half(graph.tails, graph.heads, capacities_of(graph))
    assert (None if found is None else found.tolist()) == half
