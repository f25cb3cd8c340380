"""Formats without a reader are refused by name, and edge lists are not taken for them."""

import io
import json

import pytest

from pyflow import InputWarning, as_graph
from pyflow._input.files.decode import decode
from pyflow._input.files.load import load
from pyflow._input.files.options import Options
from pyflow._input.formats.registry import detect_format

from ..reading import as_file, assert_refused, edges, edges_of

SAMPLES = [
    ("DOT", "digraph{a->b}"),
    ("DOT", 'strict Graph "my net"\n{\na -- b\n}\n'),
    ("DOT", "/* made\nby hand */\n// for now\n# 1\ngraph G {\n1 -- 2\n}\n"),
    ("DOT", "graph {\n1 -- 2\n}\n"),
    ("JSON", '{\n "elements": {"edges": []}\n}'),
    ("JSON", '{"source": 1, "target": 2}\n{"source": 2, "target": 3}\n'),
    ("JSON", "[1, 2]\n[2, 3]\n"),
    ("JSON", "[\n[1, 2],\n[2, 3]\n]\n"),
    ("LEMON", "# x\n@nodes\nlabel\n0\n1\n@arcs\n\t\tcapacity\n0\t1\t16\n"),
    ("UCINET", "DL n=3\nformat = edgelist1\ndata:\n1 2\n2 3\n"),
    ("UCINET", "dl\nN=2\nDATA:\n0 1\n1 0\n"),
    ("LEDA", "#header\nLEDA.GRAPH\nstring\nint\n-1\n"),
    ("Tulip", '(tlp "2.3"\n(nodes 0 1)\n(edge 0 0 1)\n)\n'),
    ("GDF", "nodedef>name VARCHAR,label VARCHAR\na,A\nedgedef>node1 VARCHAR,node2 VARCHAR\na,a\n"),
    ("VNA", "*Node data\nID x\na 1\n*Tie data\nfrom to\na a\n"),
    ("TSPLIB", "NAME : x\nTYPE: TSP\nDIMENSION: 2\nNODE_COORD_SECTION\n1 5 6\n2 7 8\nEOF\n"),
    ("STP", "33D32945 STP File, STP Format Version 1.0\n"),
    ("Mermaid", "graph LR\na --> b\n"),
    ("RDF", "<http://x/a> <http://x/p> <http://x/b> .\n"),
    ("XGMML", '<?xml version="1.0"?>\n<graph label="x"><node id="1"/></graph>'),
    ("GXL", '<gxl><graph id="x"/></gxl>'),
    ("XML", "<!-- x -->\n<sbml/>"),
    ("TGF", "1 First\n2 Second\n#\n1 2\n"),
    ("TGF", "1\n2\n#\n1 2 an edge\n"),
    ("LGL", "# 1\n2 3\n# 2\n3 4\n"),
    ("LGL", "# a\nb\nc\n"),
    ("graph6", "DQc\nD~{\n"),
    ("sparse6", ":Fa@x^\n"),
    ("digraph6", "&DI?AO?\n"),
    ("adjlist", "#x.py\n# GMT Sun Jan  4 10:00:00 2026\n# \n0 0\n1 0\n2 0\n"),
    ("multiline", "a 1\nb {}\nb 0\n"),
]


@pytest.mark.parametrize(("format", "text"), SAMPLES)
@pytest.mark.parametrize("name", [None, "x.txt", "x.csv"])
def test_by_content(format, text, name):
    assert_refused(text, None, format, "cannot be read", name=name)


@pytest.mark.parametrize(
    ("format", "name"),
    [
        ("DOT", "x.gv"),
        ("JSON", "x.cyjs"),
        ("adjlist", "x.adjlist"),
        ("TGF", "x.tgf"),
        ("LGL", "x.lgl"),
    ],
)
def test_by_suffix(format, name):
    assert_refused("1 2 3\n2 3\n", None, format, name=name)


@pytest.mark.parametrize("n", [2, 5, 70])
@pytest.mark.parametrize("format", ["adjlist", "multiline_adjlist", "graph6", "sparse6"])
def test_what_networkx_writes_and_the_advice(format, n):
    nx = pytest.importorskip("networkx")
    for options in [{}, {"header": False}] if format.endswith("6") else [{}]:
        file = io.BytesIO()
        getattr(nx, f"write_{format}")(nx.path_graph(n), file, **options)
        assert_refused(file.getvalue(), None, f"networkx.read_{format} ")
        loaded = getattr(nx, f"read_{format}")(io.BytesIO(file.getvalue()))
        assert as_graph(loaded).n_edges == n - 1
    assert_refused(json.dumps(nx.cytoscape_data(nx.path_graph(n))), None, "JSON")


@pytest.mark.parametrize("format", ["dot", "leda", "lgl"])
def test_what_igraph_writes(format, tmp_path):
    igraph = pytest.importorskip("igraph")
    path = [("a", "b", 3), ("b", "c", 4)]
    igraph.Graph.TupleList(path, weights=True).write(str(tmp_path / "file"), format)
    assert_refused((tmp_path / "file").read_bytes(), None, format.upper())
    if format == "lgl":
        loaded = igraph.Graph.Read_Lgl(str(tmp_path / "file"), directed=False)
        assert edges_of(as_graph(loaded)) == path


@pytest.mark.parametrize(
    ("text", "n_edges"),
    [
        ("# edges\n1 2\n2 3\n", 2),
        ("# part1\n1 2\n# part2\n2 3\n", 2),
        ("# 1\n1 2\n1 3\n# 2\n2 3\n", 3),
        ("# friends\na b\n# foes\nb c\n", 2),
        ("1 2\n2 3\n3 1\n#\n1 4\n", 4),
        ("1 2\n2 3\n#\n2 4\n", 3),
        ("# digraph G {\n# @nodes\n1 2\n", 1),
        ("graph tree {'weight': 2}\ntree leaf {'weight': 1}\n", 2),
        ("graph tree\ntree leaf\n", 2),
        ("dl n\nn m\n", 2),
        ("@nodes @bob\n@bob @eve\n", 2),
        ("<a> <b>\n<b> <c>\n", 2),
        ("[a] [b]\n[b] [c]\n", 2),
        ("D|x\nD|y\n", 2),
        ("Name: my network\n\n1 2\n2 3\n", 2),
        ("#x.py\n# GMT Sun Jan  4 10:00:00 2026\n# \n0 1\n1 2\n2 0\n", 3),
    ],
)
def test_edge_lists_that_resemble_them(text, n_edges):
    assert len(edges(text)) == n_edges


@pytest.mark.parametrize(
    ("text", "name", "format"), [("# a\nb 3\nc 4\n", None, "LGL"), ("b 3\nc 4\n", "x.dot", "DOT")]
)
def test_a_doubt_is_told(text, name, format):
    with pytest.warns(InputWarning, match=f"may be {format}.*format='edgelist'"):
        assert edges(text, name) == [("b", "3", 1), ("c", "4", 1)]
    assert edges(text, name, format="edgelist") == [("b", "3", 1), ("c", "4", 1)]


@pytest.mark.parametrize(
    ("text", "name", "options"),
    [
        ("a pp b\nb pp c\n", "x.sif", {"columns": (0, 2)}),
        ("<END OF METADATA>\n1 2 9 6 ;\n", "x.tntp", {"skip_lines": 1, "capacity": 2}),
        ("From To Volume Cost\n1 2 4.5 6\n", "x.tntp", {"capacity": "Volume"}),
        (",0,1,2\n0,1,2,5\n1,2,3,4\n2,3,4,1\n", None, {"columns": (1, 2)}),
        ("# 1\n2 3\n# 2\n3 4\n", None, {"comments": "#"}),
    ],
)
def test_options_that_describe_a_table_settle_it(text, name, options):
    decoded = decode(load(as_file(text, name)), None, options.get("skip_lines", 0))
    assert detect_format(decoded, Options(**options)) == "edgelist"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[TITLE]\nA town\n\n[JUNCTIONS]\nJ1 10 5\n", "EPANET"),
        (";made by hand\n[PIPES]\n;ID Node1 Node2\nP1 R1 J1\n", "EPANET"),
        ("% two buses\nfunction mpc = case2\nmpc.baseMVA = 100;\n", "MATPOWER"),
        ("bus0,bus1,capacity,shape\n1,2,400,'LINE(0 0,1 1)'\n", "single quotes"),
        ("Place,Seats,,\n,A,B,C\nA,0,5,2\nB,5,0,3\nC,2,3,0\n", "skip_lines=1"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*guessed")
def test_the_cause_is_named(text, cause):
    assert_refused(text, None, cause)


def test_parquet_with_integers_that_pyarrow_lacks():
    pl, file = pytest.importorskip("polars"), io.BytesIO()
    pl.DataFrame({"u": [1], "v": [2]}, dict.fromkeys("uv", pl.Int128)).write_parquet(file)
    assert_refused(file.getvalue(), None, "polars.read_parquet")
    assert edges_of(as_graph(pl.read_parquet(file.getvalue()))) == [(1, 2, 1)]
