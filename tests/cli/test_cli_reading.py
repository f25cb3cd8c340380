"""Warnings on the command line, and reading its CSV back."""

import csv
import io
import shlex

import pytest

import pyflow

from ..input.reading import edges_of, read
from .runner import output, result, run

LABELS = [
    ["=a", "-b", "@c", "'+d"],
    ["007", "7", "08", "s"],
    ["#a", "from", 'x "y", z', "NA"],
    [1, -2, 30, 2**70],
]


@pytest.mark.parametrize("labels", LABELS)
@pytest.mark.parametrize(
    ("command", "directed"),
    [("flow", False), ("flow", True), ("cut", False), ("cut", True), ("tree", False)],
)
def test_its_csv_reads_back(tmp_path, labels, command, directed):
    a, b, c, d = labels
    path = tmp_path / "graph.npz"
    graph = pyflow.as_graph([(a, b, 0.125), (b, c, 5.0), (c, d, 1e-05 + 1)], directed=directed)
    pyflow.write_graph(graph, path, source=a, sink=d)
    amount = "weight" if command == "tree" else "capacity"
    expected = [(row["from"], row["to"], row[amount]) for row in result(command, path)["edges"]]
    found = read(output(command, path, "--csv"))
    assert (edges_of(found), found.directed) == (expected, directed)
    assert len(expected) == (1 if command == "cut" else 3)


def test_only_arcs_get_a_column_of_their_type():
    for flags, last in (((), "capacity"), (("--directed",), "type")):
        text = output("cut", "-", "-s", "a", "-t", "b", "--csv", *flags, stdin="a b 1\n")
        assert next(csv.reader(io.StringIO(text)))[-1] == last


@pytest.mark.parametrize(
    ("text", "advice", "n_nodes", "n_edges"),
    [
        ("a b\nb a\nb c\nc b\nc d\n", "--opposite merge", 4, 3),
        ("1 pp 2\n2 pp 3\n", "--columns 0 2", 3, 2),
        ("road (id),here,there,weight\nx,1,2,5\ny,2,3,5\n", "--columns here there", 3, 2),
        ("1 2 {'cap': 3}\n", "--capacity cap", 2, 1),
    ],
)
def test_advice_is_in_flags_and_works(text, advice, n_nodes, n_edges):
    _, _, message = run("info", "-", stdin=text)
    assert message.count("\n") == 1
    assert advice in message
    info = result("info", "-", *shlex.split(advice), stdin=text)
    assert (info["n_nodes"], info["n_edges"]) == (n_nodes, n_edges)


def test_a_warning_is_no_failure():
    status, out, err = run("info", "-", stdin="1 2 {'cap': 3}\n")
    assert (status, err.startswith("pyflow: warning: "), bool(out)) == (0, True, True)


@pytest.mark.parametrize("name", ["a.csv", "a.tsv", "a.txt"])
@pytest.mark.parametrize("n_rows", [4, 5])
def test_written_opposite_edges_stay_as_they_are(tmp_path, name, n_rows):
    graph = pyflow.Graph.from_edges(
        [(0, 1, 2), (1, 0, 2), (2, 1, 3), (1, 2, 3), (2, 3, 1)][:n_rows]
    )
    pyflow.write_graph(graph, tmp_path / name)
    assert edges_of(pyflow.read_graph(tmp_path / name)) == edges_of(graph)
