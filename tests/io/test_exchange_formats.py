"""GML, GraphML and Pajek."""

import io
import math
import sys

import pytest

from pyflow import MissingDependencyError

from .reading import assert_refused, edges, edges_of, read

nx = pytest.importorskip("networkx")

WEIGHT = '<key id="w" for="edge" attr.name="weight" attr.type="double">{}</key>'


def gml(*attributes):
    listed = "".join(f"edge [ source 1 target 2 {each} ]\n" for each in attributes)
    return f"graph [\nnode [ id 1 ] node [ id 2 ]\n{listed}]\n"


def graphml(body, keys="", top=""):
    return f'{top}<graphml>{keys}<graph><node id="1"/><node id="2"/>\n{body}</graph></graphml>'


@pytest.mark.parametrize("format", ["gml", "graphml", "pajek"])
@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("names", [("São Paulo", "b", "c", "alone"), (7, 3, 12, 5)])
def test_what_networkx_writes(format, kind, names):
    a, b, c, _ = names
    expected = [(a, b, 2**60 + 1), (a, b, 1e-7), (b, c, math.inf), (c, c, 0)]
    original = kind()
    original.add_nodes_from(names)
    original.add_weighted_edges_from(expected)
    file = io.BytesIO()
    getattr(nx, f"write_{format}")(original, file)
    graph = read(file.getvalue())
    assert (graph.nodes, graph.directed) == (names, original.is_directed())
    assert edges_of(graph) == expected


@pytest.mark.parametrize("format", ["gml", "graphml", "pajek"])
def test_what_igraph_writes(format, tmp_path):
    original = pytest.importorskip("igraph").Graph(4, [(0, 1), (0, 1), (1, 2)], directed=True)
    original.es["weight"] = weights = [1e-5, 2e20, 3]
    original.write(str(tmp_path / "file"), format)
    graph = read((tmp_path / "file").read_bytes())
    assert (graph.n_nodes, graph.directed, graph.capacities.tolist()) == (4, True, weights)
    assert (graph.tails.tolist(), graph.heads.tolist()) == ([0, 0, 1], [1, 1, 2])


def test_attribute_rules():
    assert edges(gml("weight 1 capacity 5")) == [(1, 2, 5)]
    assert edges(gml("length 5")) == edges(gml("weight 5"), capacity=None) == [(1, 2, 1)]
    assert edges(gml("value 5"), capacity="value") == [(1, 2, 5)]
    assert edges(gml("weight 5"), directed=True) == [(1, 2, 5), (2, 1, 5)]
    assert_refused(gml("value 5"), None, "capacity='value'")
    assert_refused(gml("weight 5", ""), None, "has no 'weight'")


def test_gml_strings_and_comments():
    text = gml('label "a\n\n1e5 # graph [" weight 2', '# a " b\nweight 3')
    assert edges('Creator "x"\n' + text) == [(1, 2, 2), (1, 2, 3)]


def test_graphml_defaults():
    body = '<edge source="1" target="2"/><edge source="2" target="1"><data key="w">3</data></edge>'
    assert edges(graphml(body, WEIGHT.format("<default>2.5</default>"))) == [(1, 2, 2.5), (1, 2, 3)]


def test_a_declared_encoding_is_used():
    text = graphml('<node id="Łódź"/>', top='<?xml version="1.0" encoding="ISO-8859-2"?>')
    assert read(text.encode("iso-8859-2")).nodes == ("1", "2", "Łódź")


def test_networkx_is_named_if_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    with pytest.raises(MissingDependencyError, match="pip install networkx"):
        read(gml())


def test_pajek_sections():
    text = "*Network x\n*Vertices 3\n*Arcs\n1 2 5 c Red\n*Edges\n2 3 c Red\n*Arcslist\n3 1 2\n"
    assert edges(text) == [(1, 2, 5), (2, 3, 1), (3, 1, 1), (3, 2, 1), (3, 2, 1)]
    assert len(edges(text, directed=False)) == 4
    assert not read("*Vertices 2\n*Arcs\n*Edges\n1 2\n").directed
    assert edges("*Vertices 2\n*Matrix\n0 2\n2 0\n") == [(1, 2, 2)]
    assert read("*Vertices 2\n*Matrix\n0 2\n3 0\n").directed


def test_names_that_repeat_give_way_to_ids():
    assert list(read('*Vertices 2\n1 "a"\n2 "a"\n').nodes) == [1, 2]
    assert list(read('graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] ]').nodes) == [1, 2]


@pytest.mark.parametrize(
    ("text", "line", "phrase"),
    [
        (gml("weight 1.0e999"), None, "outside the range"),
        (gml("weight -1"), None, "negative"),
        (gml("weight 1 weight 2"), None, "not one number"),
        (gml("directed 1"), None, "unlike the graph"),
        (gml("", "weight $"), 4, "damaged"),
        (gml("a [" * 5000), None, "damaged"),
        (graphml("<edge"), 2, "damaged"),
        (graphml('<edge id="e" source="1" target="2"/>' * 2), None, "id is repeated"),
        (graphml('<edge source="1" target="3"/>'), None, "undeclared"),
        (graphml("</graph><graph>"), None, "2 GraphML graphs"),
        (graphml("", top='<!DOCTYPE graphml [<!ENTITY a "b">]>'), None, "entity"),
        (f"*Vertices {10**12}\n", 1, "limit"),
        ("*Vertices 2\n1 a\n1 b\n", 3, "twice"),
        ('*Vertices 2\n1 "a\n', 2, "quotation"),
        ("*Vertices 2\n*Edges\n1 3\n", 3, "1..2"),
        ("*Vertices 2\n*Edges\n1 2 1,234\n", 3, "decimal="),
        ("*Vertices 2\n*Edges\n1 2 -1\n", 3, "negative"),
        ("*Vertices 2\n*Matrix\n0 1\n", 2, "1 rows"),
        ("*Vertices 2\n*Partition x\n", 2, "one network"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_refusals(text, line, phrase):
    assert_refused(text, line, phrase)
