"""Whether a table's edges are directed, and what its opposite rows mean."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from pyflow import InputError, InputWarning, as_graph

from .reading import edges, edges_of, read
from .tables import EDGES, IN_MEMORY, NAMED, A, B, C, U, V, advice_of, every_route


def test_an_arrow_between_the_ends_gives_the_direction():
    assert read("a -> b\nb -> a\n").directed
    assert not read("a -- b\nb -- c\n").directed
    assert not read("a -> b\nb -> c\n", directed=False).directed
    assert edges("a <- b 3\nb <- c 4\n") == [("b", "a", 3), ("c", "b", 4)]


BOTH_WAYS = {"node1": A + B, "node2": B + A, "weight": C + C}


@every_route
def test_opposite_rows(route):
    assert edges_of(route(BOTH_WAYS, opposite="merge")) == NAMED
    assert route(BOTH_WAYS, opposite="add").n_edges == route(BOTH_WAYS, directed=True).n_edges == 8
    mostly = {name: column[:-1] for name, column in BOTH_WAYS.items()}
    assert advice_of(lambda: route(mostly))[0] == {"opposite": "merge"}
    assert edges_of(route(mostly, opposite="merge")) == NAMED
    unequal = BOTH_WAYS | {"weight": C + [c + 1 for c in C]}
    assert advice_of(lambda: route(unequal)) == [{"opposite": "add"}, {"directed": True}]
    with pytest.raises(InputError, match=r"\('a', 'b'\) has capacity 5 and \('b', 'a'\) has 6"):
        route(unequal, opposite="merge")
    with pytest.raises(InputError, match="directed=False"):
        route(BOTH_WAYS, opposite="merge", directed=True)


@pytest.mark.parametrize("route", IN_MEMORY)
def test_a_frame_keeps_adding_opposite_rows(route):
    with pytest.warns(InputWarning, match="opposite='merge'"):
        assert route(BOTH_WAYS).n_edges == 8


def test_merging_pairs_off_parallel_rows():
    rng = np.random.default_rng(0)
    for _ in range(100):
        rows = [tuple(row) for row in rng.integers(0, 4, (rng.integers(1, 12), 2)).tolist()]
        kept = [edge[:2] for edge in edges_of(as_graph(rows, opposite="merge"))]
        for u, v in set(rows):
            both = kept.count((u, v)) + kept.count((v, u)) * (u != v)
            assert both == max(rows.count((u, v)), rows.count((v, u)))


def test_opposite_rows_in_a_long_table():
    pairs = np.random.default_rng(0).integers(0, 10**5, (10**5, 2))
    assert as_graph(pd.DataFrame(pairs)).n_edges == len(pairs)
    with pytest.warns(InputWarning, match="opposite="):
        as_graph(pd.DataFrame(np.concatenate([pairs, pairs[100:, ::-1]])))


def test_opposite_arcs_of_objects():
    arcs = nx.DiGraph(nx.path_graph(4))
    assert as_graph(arcs, directed=False, opposite="merge").n_edges == 3
    assert as_graph(nx.to_scipy_sparse_array(arcs), opposite="add").n_edges == 6
    assert advice_of(lambda: as_graph(arcs.edges)) == [{"directed": True}, {"directed": False}]
    assert advice_of(lambda: as_graph(list(arcs.edges)))[0] == {"opposite": "merge"}
    assert as_graph([(0, 1), (1, 0)]).n_edges == 2


@every_route
@pytest.mark.parametrize(
    ("name", "yes", "no"),
    [
        ("Type", "Directed", "Undirected"),
        ("directed", 1, 0),
        ("is_directed", True, False),
        ("bidirectional", "no", "yes"),
    ],
)
def test_a_column_of_directions(route, name, yes, no):
    data = {"from": U, "to": V, "capacity": C}
    assert route(data | {name: [yes] * 4}).directed
    assert not route(data | {name: [no] * 4}).directed
    assert not route(data | {name: [yes] * 4}, directed=False).directed
    assert route({name: [yes] * 4, "x": U, "y": V}).capacities.tolist() == [1] * 4
    mixed = data | {name: [yes, no, yes, yes]}
    graph = route(mixed, **advice_of(lambda: route(mixed))[0])
    assert (edges_of(graph), graph.directed) == ([*EDGES, (4, 2, 4)], True)
