"""Costs, lower bounds and supplies in tables, objects, files, pictures and the command line."""

import copy
import io
import math
import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pyflow
from pyflow import InputError, InputWarning, as_graph, min_cost_flow, read_graph, write_graph
from pyflow._graph import Extras, check_signed, with_extras

from ..cli.runner import error, output, result
from ..input.tables import every_route

ROADS = {
    "source": list("abb"),
    "target": list("bac"),
    "weight": [3.0, 3.0, -2.5],
    "least": [1, 0, 0],
}
PROBLEM = "c one\np min 3 3\nn 1 4\nn 3 -4\na 1 2 0 9 -1\na 2 3 1 9 2\na 1 3 0 inf 5\n"


def columns(graph):
    arrays = graph.tails, graph.heads, graph.capacities, graph.costs, graph.lower, graph.supplies
    return [graph.directed, *(None if array is None else array.tolist() for array in arrays)]


@every_route
def test_rows_keep_their_order_and_are_unlimited(route):
    graph = route(ROADS, cost="weight", lower="least")
    assert columns(graph)[1:] == [
        [0, 1, 1],
        [1, 0, 2],
        [math.inf] * 3,
        [3, 3, -2.5],
        [1, 0, 0],
        None,
    ]
    assert not graph.costs.flags.writeable
    limited = route(ROADS | {"capacity": [4, 5, 6]}, cost="least")
    assert (limited.capacities.tolist(), limited.costs.tolist()) == ([4, 5, 6], [1, 0, 0])
    with pytest.warns(InputWarning, match="unlimited; pass capacity='least'"):
        route(ROADS, cost="weight")
    with pytest.raises(InputError, match="no column 'toll' for cost="):
        route(ROADS, cost="toll")


def written_by(write):
    def convert(graph, **options):
        write(graph, file := io.BytesIO())
        return read_graph(io.BytesIO(file.getvalue()), **options)

    return convert


@pytest.mark.parametrize(
    "convert",
    [
        as_graph,
        lambda graph, **options: as_graph(igraph.Graph.from_networkx(graph), **options),
        lambda graph, **options: as_graph(list(graph.edges(data=True)), directed=True, **options),
        *map(written_by, (nx.write_graphml, nx.write_gml, nx.write_gexf)),
    ],
)
def test_attributes(convert):
    graph = nx.DiGraph(
        [
            (0, 1, {"km": -2, "least": 1, "capacity": 5}),
            (1, 2, {"km": 7, "least": 0, "capacity": 4}),
        ]
    )
    assert columns(convert(graph, cost="km", lower="least"))[3:6] == [[5, 4], [-2, 7], [1, 0]]
    del graph[1][2]["km"]
    with pytest.raises(InputError, match="has no 'km', though other edges do"):
        convert(graph, cost="km")


def test_the_defaults_of_a_call():
    frame = pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "Cost": [2, 3], "weight": 1})
    assert min_cost_flow(frame, pd.Series({"a": 4, "c": -4})).cost == 20
    assert min_cost_flow(frame, {"a": 4, "c": -4}, cost="weight").cost == 8
    assert min_cost_flow([("a", "b")], [7, -7], cost=0.5).cost == 3.5
    graph = nx.DiGraph([(1, 2, {"weight": 3})])
    graph.nodes[1]["stock"], graph.nodes[2]["stock"] = 2, -2
    assert min_cost_flow(graph, "stock", cost="weight").cost == 6
    with pytest.raises(InputError, match="no costs"):
        min_cost_flow(graph, "stock")
    with pytest.raises(pyflow.InputTypeError, match="min_cost_flow"):
        pyflow.max_flow(graph, {1: 2}, 2)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("p sp 2 1\na 1 2 7\n", {"cost": "weight"}, [[math.inf], [7]]),
        ("1 2 9 -7\n", {"cost": 3}, [[9], [-7]]),
        ("from;to;cost\na;b;\u22121,5\n", {"cost": "cost"}, [[math.inf], [-1.5]]),
        (f"u,v,km\n1,2,-{10**30}\n", {"cost": "km"}, [[math.inf], [-(10**30)]]),
        (
            "<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 1\n1 2 900 6 ;\n",
            {"cost": "length"},
            [[900], [6]],
        ),
    ],
)
def test_files(text, options, expected):
    assert columns(read_graph(io.StringIO(text), **options))[3:5] == expected


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("u,v,km\n1,2,far\n", {"cost": "km"}, "line 2: the cost 'far' is not a number$"),
        ("u,v,km\n1,2,-inf\n", {"cost": "km"}, "has an infinite cost"),
        ("p max 2 1\na 1 2 7\n", {"lower": 2}, "at most one number"),
        (PROBLEM.replace("n 3 -4", "n 1 -4"), {}, "line 4: node 1 is listed twice"),
        (PROBLEM.replace("n 3 -4", "n 3 t"), {}, "line 4: the supply 't' is not a number"),
        (PROBLEM.replace(" 9 2", " 2"), {}, "line 6: .*'a TAIL HEAD LOWER CAPACITY COST'"),
    ],
)
def test_bad_files(text, options, cause):
    with pytest.raises(pyflow.FormatError, match=cause):
        read_graph(io.StringIO(text), **options)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("unit", [1, 0.1, 10**30])
def test_copies_and_writers_keep_them(directed, unit, tmp_path):
    graph = pyflow.Graph.from_arrays(
        [0, 1, 0, 2], [1, 0, 1, 2], [5, 5, 5, math.inf], directed=directed
    )
    given = [3, -1, 0, 2], [0, 1, 0, 0], [2, -2, 0]
    with_extras(
        graph,
        Extras(
            *(check_signed([unit * it for it in column], len(column), str, "") for column in given)
        ),
    )
    copies = [
        pickle.loads(pickle.dumps(graph)),
        copy.copy(graph),
        as_graph(graph, directed=directed),
        graph.with_capacities(graph.capacities),
    ]
    for name in ("a.npz", "a.min.gz"):
        write_graph(graph, tmp_path / name)
        copies.append(read_graph(tmp_path / name))
    assert list(map(columns, copies)) == [columns(graph)] * 6
    assert columns(graph.to_undirected())[1:] == columns(graph)[1:]
    for name in ("a.csv", "a.txt"):
        with pytest.raises(InputError, match=r"cannot hold .*supplies"):
            write_graph(graph, tmp_path / name)


def test_a_csv_file_keeps_costs_and_bounds(tmp_path):
    graph = as_graph(pd.DataFrame(ROADS), cost="weight", lower="least", capacity=None)
    write_graph(graph, tmp_path / "a.csv")
    assert columns(read_graph(tmp_path / "a.csv")) == columns(graph)


def test_the_command_line(tmp_path):
    solution = tmp_path / "flow.sol"
    found = result("mincost", "-", "--solution", solution, stdin=PROBLEM)
    assert (found["cost"], found["value"], found["unmet"]) == (4, 4, [])
    assert found["edges"][0] == {
        "edge": 0,
        "from": 1,
        "to": 2,
        "flow": 4,
        "capacity": 9,
        "cost": -1,
    }
    assert solution.read_text().splitlines() == ["s 4", "f 1 2 4", "f 2 3 4", "f 1 3 0"]

    (tmp_path / "stock").write_text("town,stock\na,5\nb,-5\n")
    words, roads = ("mincost", "-", "--supplies", tmp_path / "stock"), "u,v,capacity,km\na,b,3,2\n"
    assert "pass --cost COLUMN" in error(*words, stdin=roads, status=2)
    assert "--supplies FILE" in error(*words[:2], "--cost", "km", stdin=roads, status=2)
    assert "pass --partial" in error(*words, "--cost", "km", stdin=roads)
    text = output(
        *words, "--partial", "--plot", tmp_path / "a.svg", stdin=roads.replace("km", "cost")
    )
    assert "3 shipped, at a cost of 6" in text
    assert "b        -2" in text
    assert "unmet demand" in (tmp_path / "a.svg").read_text()


def test_the_picture_of_a_large_flow():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    path = pyflow.Graph.from_arrays(range(199), range(1, 200), np.full(199, 2))
    flow = min_cost_flow(path, {0: 3, 199: -3}, cost=0.1, partial=True)
    ax = flow.plot(figure.add_subplot())
    assert ax.get_title("left") == "2 shipped, at a cost of 39.8"
    assert any("80 of 200 nodes" in text.get_text() for text in ax.texts)
    ax = flow.plot(figure.add_subplot(), positions=np.indices((20, 10)).reshape(2, -1).T)
    assert [text.get_text() for text in ax.get_legend().texts] == [
        "flow",
        "unmet supply",
        "unmet demand",
    ]


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_the_backend_agrees_with_networkx(kind):
    for seed in range(30):
        rng, graph = np.random.default_rng(seed), kind()
        for tail, head, capacity, weight in rng.integers(0, 7, (25, 4)).tolist():
            graph.add_edge(tail, head, capacity=capacity, weight=weight - 1)
        graph.add_nodes_from([(0, {"demand": -4}), (6, {"demand": 4})])
        try:
            expected = nx.min_cost_flow_cost(graph)
        except nx.NetworkXUnfeasible:
            with pytest.raises(nx.NetworkXUnfeasible):
                nx.min_cost_flow(graph, backend="pyflow")
            continue
        cost, flows = nx.network_simplex(graph, backend="pyflow")
        assert cost == expected == nx.capacity_scaling(graph, backend="pyflow")[0]
        if kind is nx.DiGraph:
            most = [nx.max_flow_min_cost(graph, 0, 6, backend=it) for it in ("pyflow", "networkx")]
            assert nx.cost_of_flow(graph, flows) == cost
            assert nx.cost_of_flow(graph, most[0]) == nx.cost_of_flow(graph, most[1])


def test_a_saved_graph_keeps_its_ones(tmp_path):
    graph = as_graph([{"u": 1, "v": 2, "cost": -3}], cost="cost", capacity=None, directed=True)
    write_graph(graph, tmp_path / "a.npz")
    assert columns(read_graph(tmp_path / "a.npz", cost="cost")) == columns(graph)
