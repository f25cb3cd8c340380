"""Files as other programs write them are read rightly, or the caller is told."""

import gzip

import networkx as nx
import pytest

import pyflow

from ..answers import edges, right_or_told, value

GRAPHML = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">%s</graphml>'
A_B = '<graph edgedefault="undirected"><node id="a"/><node id="b"/>%s</graph>'
A_B_C = [("a", "b", 3), ("b", "c", 4)]
TNTP = (
    "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n\n"
    "~\tinit_node\tterm_node\tcapacity\tlength\t;\n"
)
GEXF = "\n".join(nx.generate_gexf(nx.Graph([(u, v, {"weight": w}) for u, v, w in A_B_C])))
READABLE = {
    "networkx.txt": ("a b {'capacity': 3}\nb c {'capacity': 4}\n", A_B_C),
    "networkx-terminals.txt": (
        "source sink {'weight': 9}\n" + "source a {'weight': 1}\n" * 30,
        [("source", "sink", 9)] + [("source", "a", 1)] * 30,
    ),
    "networkx.csv": ("1,2,{'weight': 4}\n2,3,{'weight': 5}\n", [(1, 2, 4), (2, 3, 5)]),
    "cytoscape.sif": ("a\tpp\tb\nb\tpd\tc\td\n", [("a", "b", 1), ("b", "c", 1), ("b", "d", 1)]),
    "town_net.tntp": (
        TNTP + "\t1\t2\t900\t6\t;\n\t2\t3\t400.5\t4\t;\n",
        [(1, 2, 900), (2, 3, 400.5)],
    ),
    "gephi.gexf": (GEXF, A_B_C),
    "default.graphml": (
        GRAPHML
        % (
            '<key id="w" for="all" attr.name="weight" attr.type="double"><default>5</default></key>'
            + A_B % '<edge source="a" target="b"/>'
        ),
        [("a", "b", 5)],
    ),
    "vector.graphml": (
        GRAPHML
        % (
            '<key id="p" for="node" attr.name="pos" attr.type="vector_float"/>'
            + A_B % '<edge source="a" target="b"/>'
        ),
        [("a", "b", 1)],
    ),
    "prefix.graphml": (
        '<g:graphml xmlns:g="http://graphml.graphdrawing.org/xmlns">'
        '<g:graph edgedefault="undirected">'
        '<g:node id="a"/><g:node id="b"/><g:edge source="a" target="b"/></g:graph></g:graphml>',
        [("a", "b", 1)],
    ),
    "one-line.graphml": (
        GRAPHML % (A_B % ('<edge source="a" target="b"/>' * 40_000)),
        [("a", "b", 1)] * 40_000,
    ),
    "two-mode.net": (
        '*Vertices 4 2\n1 "a"\n2 "b"\n3 "x"\n4 "y"\n*Matrix\n1 0\n2 3\n',
        [("a", "x", 1), ("b", "x", 2), ("b", "y", 3)],
    ),
    "size-in-comment.mtx": (
        "%%MatrixMarket matrix coordinate pattern symmetric\n%3 3 2\n2 1\n3 2\n",
        [(2, 1, 1), (3, 2, 1)],
    ),
}
DOUBTFUL = {
    "square.csv": ("0,4,2\n4,0,1\n2,1,0\n", [(0, 1, 4), (0, 2, 2), (1, 2, 1)], "matrix"),
    "named.csv": (",a,b,c\na,0,3,0\nb,3,0,4\nc,0,4,0\n", A_B_C, "matrix"),
    "igraph.lgl": ("# a\nb 3\n# b\nc 4\n", A_B_C, "LGL"),
    "lemon.lgf": ("@nodes\nlabel\n0\n1\n@arcs\n\t\tcapacity\n0\t1\t16\n", [(0, 1, 16)], "LEMON"),
    "cap.txt": ("1 2 {'cap': 3}\n2 3 {'cap': 4}\n", [(1, 2, 3), (2, 3, 4)], "capacity="),
    "firms.csv": ("from,to,market_cap,weight\na,b,100,3\nb,c,200,4\n", A_B_C, "capacity="),
    "links.graphml": (
        GRAPHML
        % (
            '<key id="w" for="edge" attr.name="bandwidth" attr.type="double"/>'
            + A_B % '<edge source="a" target="b"><data key="w">40</data></edge>'
        ),
        [("a", "b", 40)],
        "capacity=",
    ),
}


@pytest.mark.parametrize("name", READABLE)
def test_a_dialect_gives_its_edges(read_file, name):
    text, right = READABLE[name]
    assert edges(read_file(name, text)) == right


@pytest.mark.parametrize("name", DOUBTFUL)
def test_a_doubtful_file_is_read_rightly_or_with_a_word(read_file, name):
    text, right, word = DOUBTFUL[name]
    right_or_told(lambda: edges(read_file(name, text)), right, word)


def test_direction_in_a_column(read_file):
    links = "link_id,from_node_id,to_node_id,directed,capacity\n"
    links += "1,1,2,1,900\n2,2,1,1,600\n3,2,3,1,1800\n"
    assert value(read_file("link.csv", links), 1, 3) == 900


def test_directed_edge_in_graphml(read_file):
    assert read_file(
        "a.graphml", GRAPHML % (A_B % '<edge source="a" target="b" directed="1"/>')
    ).directed


def test_a_metis_line_may_list_200_000_neighbours(read_file):
    n = 200_000
    star = f"{n} {n - 1}\n" + " ".join(map(str, range(2, n + 1))) + "\n" + "1\n" * (n - 1)
    assert read_file("star.graph", star).n_edges == n - 1


def test_unpacking_has_a_limit(read_file):
    with pytest.raises(pyflow.FormatError, match="max_bytes="):
        read_file("empty-lines.txt.gz", gzip.compress(b"\n" * (16 << 20)) * 64)
