"""Which column or attribute is the capacity."""

import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

from pyflow import InputError, as_graph

from .reading import edges, edges_of, read
from .tables import IN_MEMORY, NAMED, A, B, C, U, advice_of, every_route


@every_route
def test_rival_capacities(route):
    data = {"from": A, "to": B, "market_cap": U, "weight": C}
    assert {"capacity": "weight"} in advice_of(lambda: route(data))
    assert edges_of(route(data, capacity="weight")) == NAMED
    del data["weight"]
    assert {"capacity": None} in advice_of(lambda: route(data))


@every_route
@pytest.mark.parametrize(
    ("columns", "rival"),
    [
        (["capacity", "reverse_capacity"], "reverse_capacity"),
        (["min_capacity", "max_flow"], "max_flow"),
        (["capacity_factor", "rating"], "rating"),
        (["body_weight", "contacts"], "contacts"),
        (["capacity_mw", "length"], None),
        (["capacity", "length"], None),
    ],
)
def test_a_name_that_only_holds_the_word_is_a_guess(route, columns, rival):
    data = {"source": A, "target": B, columns[0]: C, columns[1]: U}
    if rival:
        assert advice_of(lambda: route(data)) == [{"capacity": rival}, {"capacity": columns[0]}]
    with warnings.catch_warnings(action="ignore" if rival else "error"):
        assert edges_of(route(data)) == NAMED


@pytest.mark.parametrize("route", IN_MEMORY)
@pytest.mark.parametrize("make", [list, np.array, pd.Series])
def test_capacities_as_an_array(route, make):
    assert edges_of(route({"source": A, "target": B, "weight": U}, capacity=make(C))) == NAMED


def test_an_array_of_capacities_follows_the_rows():
    assert edges_of(as_graph(list(zip(A, B, strict=True)), capacity=C)) == NAMED
    arcs = as_graph(nx.path_graph(3), capacity=[4, 5], directed=True)
    assert edges_of(arcs) == [(0, 1, 4), (1, 2, 5), (1, 0, 4), (2, 1, 5)]
    frame = pd.DataFrame({"source": A, "target": B})
    for wrong, cause in ((C[:3], "3 capacities for 4"), (pd.Series(C)[::-1], "another index")):
        with pytest.raises(InputError, match=cause):
            as_graph(frame, capacity=wrong)


def graph_of_igraph(listed):
    graph = igraph.Graph([edge[:2] for edge in listed])
    for name in listed[0][2]:
        graph.es[name] = [edge[2][name] for edge in listed]
    return graph


def dicts_in_a_file(listed, **options):
    return read("".join(f"{u} {v} {data}\n" for u, v, data in listed), **options)


@pytest.mark.parametrize(
    "route",
    [
        as_graph,
        dicts_in_a_file,
        lambda listed, **options: as_graph(nx.Graph(listed), **options),
        lambda listed, **options: as_graph(graph_of_igraph(listed), **options),
    ],
)
@pytest.mark.parametrize(
    ("data", "kept", "offered"),
    [
        ({"Capacity": 5}, 1, "Capacity"),
        ({"cap": 5, "colour": "red"}, 1, "cap"),
        ({"bandwidth": 5, "id": 3}, 1, "bandwidth"),
        ({"weight": 2, "max_capacity": 5}, 2, "max_capacity"),
        ({"capacity": 2, "reverse_capacity": 5}, 2, "reverse_capacity"),
        ({"weight": 2, "length": 5}, 2, None),
        ({"capacity": 2, "cap": 5}, 2, None),
        ({"colour": "red", "is_open": True, "id": 7, "_igraph_index": 0}, 1, None),
    ],
)
def test_attributes_that_may_be_meant(route, data, kept, offered):
    listed = [(0, 1, data), (1, 2, data)]
    if offered is not None:
        assert advice_of(lambda: route(listed))[0] == {"capacity": offered}
        assert route(listed, capacity=offered).capacities.tolist() == [5, 5]
    with warnings.catch_warnings(action="ignore" if offered else "error"):
        assert route(listed).capacities.tolist() == [kept] * 2


@pytest.mark.parametrize("route", IN_MEMORY)
def test_capacity_as_a_function_of_a_row(route):
    data = {"source": A, "target": B, "lanes": C}
    assert edges_of(route(data, capacity=lambda u, v, row: row["lanes"])) == NAMED


@pytest.mark.parametrize("delimiter", " \t,;")
@pytest.mark.parametrize("names", [("a", "b", "c"), ("source", "sink", "weight"), (1, 2, 3)])
def test_what_networkx_writes_with_attributes(delimiter, names):
    expected = [(names[0], names[1], 3), (names[1], names[2], 4)]
    graph = nx.Graph([(u, v, {"capacity": c, "note": "x, y"}) for u, v, c in expected])
    assert edges("\n".join(nx.generate_edgelist(graph, delimiter))) == expected
