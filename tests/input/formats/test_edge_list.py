import dataclasses
import io
import json

import numpy as np
import pytest

from pyflow import InputError, InputTypeError

from ..reading import assert_refused, describe, edges, read

NUMBERED = [(1, 2, 0.5), (2, 30, 4)]
NAMED = [("New York", "Boston", 0.5), ("Boston", "St. John", 4)]


@pytest.mark.parametrize(
    "text",
    [
        "1 2 0.5\n2 30 4",
        "  1\t2   .5 \n\n \t\n2 \t30\t4\t\n",
        "# note\n% note\n1 2 0.5 # note\n#3 4 5\n2 30 4\n",
        "1 2 0,5\n2 30 4\n",
        "1,2,0.5\n2,30,4\n",
        "1, 2, 0.5,\n,,,\n2, 30, 4,\n",
        "1,\t2,\t0.5\n2,\t30,\t4\n",
        '"1","2","0,5"\n"2","30","4"\n',
        "1;2;0,5\n2;30;4\n",
        "1|2|0.5\n2|30|4\n",
        "sep=:\n1:2:0.5\n2:30:4\n",
        "u v w\n1 2 0.5\n2 30 4\n",
        "id_1,id_2,Weight\n1,2,0.5\n2,30,4\n",
        "Capacity (MW),TO,FROM\n0.5,2,1\n4,30,2\n",
        "target_id,SourceID,cost,weight,capacity\n2,1,9,9,0.5\n30,2,9,9,4\n",
        "pump,tank,cap\n1,2,0.5\n2,30,4\n",
        ",pump,tank,weight\n0,1,2,0.5\n1,2,30,4\n",
        "# weight dst src\n0.5 2 1\n4 30 2\n",
        "My road network\n\n1 2 0.5\n2 30 4\n",
        "Roads of the north\n1 2 0.5\n2 30 4\n",
        "Roads, 2024 survey\n\nn1,n2,cap\n1,2,0.5\n2,30,4\n",
        "Roads, surveyed\n\n1;2;0,5\n2;30;4,0\n",
        "Roads\n1,2,0.5\n2,30,4\n",
        "Roads, 2024\nExported by:,Ann\n\nfrom,to,weight\n1,2,0.5\n2,30,4\n",
        "Roads;;\n;;\nfrom;to;weight\n1;2;0,5\n2;30;4\n;;\n",
        "Flights from Oslo to Rome\nfrom to weight\n1 2 0.5\n2 30 4\n",
        "1 2 {'weight': 0.5}\n2 30 {'a': (1, {'weight': 2}), 'b': \"'}\", 'weight': 4}\n",
        "1 2 {'weight': 9, 'capacity': np.float64(0.5)}\n2 30 {'capacity': 4}\n",
    ],
)
def test_layouts_with_numbered_nodes(text):
    assert edges(text) == NUMBERED


@pytest.mark.parametrize(
    "text",
    [
        "New York,Boston,0.5\nBoston,St. John,4\n",
        "New York\tBoston\t0,5\nBoston\tSt. John\t4\n",
        '"New York" Boston 0.5\nBoston "St. John" 4\n',
        "Rail links\n\nNew York,Boston,0.5\nBoston,St. John,4\n",
        "Von;Nach;Weight\n New York ; Boston ;0,5\nBoston;St. John;4\n",
        'Source,Target,Note,Weight\nNew York,Boston,"a,\n""b""",0.5\nBoston,St. John,,4\n',
    ],
)
def test_layouts_with_named_nodes(text):
    assert edges(text) == NAMED


@pytest.mark.parametrize(
    ("text", "nodes"),
    [
        ("5 -3\n5 1000000000000\n", [-3, 5, 10**12]),
        (f"{2**63} 1\n1 {-(2**63)}\n1 {10**40}\n", [-(2**63), 1, 2**63, 10**40]),
        (f"{2**63 - 1} {1 - 2**63}\n", [1 - 2**63, 2**63 - 1]),
        ("007 8\n8 +9\n", [7, 8, 9]),
        ("007 8\n8 7\n", ["007", "8", "7"]),
        ("0 1\n1 -0\n", ["0", "1", "-0"]),
        ("1,2.0\n2,3.0\n", [1, 2, 3]),
        ("1 2\n1.0 2\n", ["1", "2", "1.0"]),
        ("1.1 1.10\n", ["1.1", "1.10"]),
        ("99999 1e+05\n1e+05 3\n", [3, 99999, 100000]),
        ("1e5 7\n", ["1e5", "7"]),
        ("\uff11 2\n2 3\n3 1\n", [1, 2, 3]),
        ("s 2\n2 1\n1 t\n", ["s", "2", "1", "t"]),
        ("s t\ns 1\n1 t\n", ["s", "t", "1"]),
        ("u v\nv w\n", ["u", "v", "w"]),
        ("a b\nc d\n", ["a", "b", "c", "d"]),
        ("NA,ZA\nZA,BW\n", ["NA", "ZA", "BW"]),
        ('"a ""b""",c\nc,a "b"\n', ['a "b"', "c"]),
        ("source,target,cap\nsource,a,1\na,target,1\n", ["source", "a", "target"]),
        ("node1,node2\nann,bob\n", ["ann", "bob"]),
        ("node1,node2\nnode3,node4\n", ["node1", "node2", "node3", "node4"]),
        ("source sink 5\nsource a 2\n", ["source", "sink", "a"]),
        ("a,b\nsource,sink\nsource,c\nc,a\n", ["a", "b", "source", "sink", "c"]),
    ],
)
def test_nodes_keep_their_ids(text, nodes):
    found = list(read(text).nodes)
    assert found == nodes
    assert list(map(type, found)) == list(map(type, nodes))


def test_many_sparse_ids():
    rng = np.random.default_rng(1)
    ids = np.concatenate([rng.integers(-(2**62), 2**62, 3000), np.arange(3000) << 40])
    pairs = [(u, v, 1) for u, v in rng.choice(ids, (20_000, 2)).tolist()]
    text = "".join(f"{u} {v}\n" for u, v, _ in pairs)
    assert edges(text, directed=True) == pairs
    assert list(read(text).nodes) == sorted({end for pair in pairs for end in pair[:2]})


def test_many_names():
    pairs = [(f"n{i * 7919 % 5003}", f"n{i % 997}", 1) for i in range(20_000)]
    assert edges("".join(f"{u} {v}\n" for u, v, _ in pairs), directed=True) == pairs


@pytest.mark.parametrize(
    ("text", "line", "option", "value", "expected"),
    [
        ("from,to,year\n1,2,1999\n", 1, "capacity", None, [(1, 2, 1)]),
        ("from,to,km,lanes\n1,2,9,3\n", 1, "capacity", "LANES", [(1, 2, 3)]),
        ("from,to,cap_min,cap_max\n1,2,0,3\n", 1, "capacity", -1, [(1, 2, 3)]),
        ("from,to,speed\n1,2,5 Mbps\n", 1, "capacity", None, [(1, 2, 1)]),
        ("# src dst time\n1 2 77\n", 1, "capacity", None, [(1, 2, 1)]),
        ("1 2 3 4\n", 1, "capacity", 3, [(1, 2, 4)]),
        ("a,b,\nb,c,3\n", 1, "capacity", None, [("a", "b", 1), ("b", "c", 1)]),
        ("a b friend\n", 1, "capacity", None, [("a", "b", 1)]),
        ("1 2 {'weight': 3}\n2 3 {}\n", 2, "capacity", None, [(1, 2, 1), (2, 3, 1)]),
        ("who,whom\na,b\nb,c\n", 1, "header", True, [("a", "b", 1), ("b", "c", 1)]),
        (
            "source sink\nsource a\n",
            1,
            "header",
            False,
            [("source", "sink", 1), ("source", "a", 1)],
        ),
        ("Links, 2nd draft\n\na,b\n", 1, "skip_lines", 1, [("a", "b", 1)]),
        ("3 3 2\n1 2 5\n2 3 6\n", 1, "header", False, [(3, 3, 2), (1, 2, 5), (2, 3, 6)]),
        ("3 2\n1 2 5\n2 3 6\n", 2, "skip_lines", 1, [(1, 2, 5), (2, 3, 6)]),
        ("3 4\n1 2\n1 2\n2 3\n1 3\n", 1, "skip_lines", 1, [(1, 2, 1)] * 2 + [(2, 3, 1), (1, 3, 1)]),
        ("a,b\n#tag,a\n", 2, "comments", "", [("a", "b", 1), ("#tag", "a", 1)]),
        ("a,b\n#tag,a\n", 2, "comments", "#", [("a", "b", 1)]),
        ("1,2\n#N/A,3\n", 2, "comments", "#", [(1, 2, 1)]),
        ("s t\n1 2\n", 1, "header", True, [(1, 2, 1)]),
        ("a|b,c\n", 1, "delimiter", ",", [("a|b", "c", 1)]),
        ("source,capacity\na,5\nb,7\n", 1, "columns", (0, 1), [("a", "5", 1), ("b", "7", 1)]),
        ("1:2\n", 1, "delimiter", ":", [(1, 2, 1)]),
        ("1,2 3,4\n", 1, "delimiter", " ", [("1,2", "3,4", 1)]),
        ("# Nodes: 3 Edges: 2\n1 2\n", 1, "skip_lines", 1, [(1, 2, 1)]),
        ('{"a" b\n', None, "format", "edgelist", [('{"a"', "b", 1)]),
    ],
)
def test_an_ambiguity_names_its_line_and_the_option(text, line, option, value, expected):
    assert_refused(text, line, f"{option}=")
    assert edges(text, **{option: value}) == expected


@pytest.mark.parametrize(
    ("text", "line", "phrase"),
    [
        ("", None, "no edges"),
        ("1 2 5\n2 3\n", 2, "2 fields"),
        ("a b\nb c 3\nc d 4\n", 2, "3 fields"),
        ("1 2\n2 3\n3", 3, "1 field"),
        ("from,to,weight\n1,2,1,234\n", 2, "4 fields"),
        ("from,to,weight\n1,2,3\nTotal,,3\n", 3, "empty"),
        ('a,b\nb,"c\nc,d\n', 2, "quotation"),
        ("from,to\n1,2\nfrom,to\n2,3\n", 3, "repeated"),
        ("1,2\n2,NA\n", 2, "missing"),
        ("1,2\n2,1.23457E+15\n", 2, "rounded"),
        ("1,2\n2,3 # note\n", 2, "several fields"),
        ("1 2 {}\n2 3 {'a\n", 2, "dict"),
        pytest.param("1," * 10_001, 1, "10,000", id="too many columns"),
        pytest.param("a b\n" + "1 2\n" * 200 + "2 a\n", 1, "header=", id="late use of a name"),
    ],
)
def test_damage_is_named_by_line(text, line, phrase):
    assert_refused(text, line, phrase)


def test_columns_that_are_not_there():
    assert_refused("from,to\n1,2\n", 1, "'flow'", "'from', 'to'", capacity="flow")
    assert_refused("1 2\n", 1, "0..1", capacity=2)
    assert_refused("1 2 3\n", 1, "header=True", capacity="weight")
    assert_refused("1 2 3\n", 1, "twice", columns=(0, 1), capacity=1)
    assert_refused("1 2 {}\n", 1, "'flow'", capacity="flow")
    assert_refused("from,to,流量\n1,2,3\n", 1, "none", capacity="%")


def test_attributes_of_no_edges():
    assert edges("1 2 {}\n", header=True, capacity="flow") == []


def test_columns_of_text_are_ignored():
    assert edges("id,from,to,kind,date\n7,1,2,road,2024-01-31\n") == [(1, 2, 1)]


@pytest.mark.parametrize(
    ("text", "asked", "directed", "n_edges"),
    [
        ("1 2\n2 3\n1 2\n", None, False, 3),
        ("1 2\n2 1\n2 3\n", None, False, 3),
        ("1 2 5\n2 1 6\n", None, False, 2),
        ("1 2 5\n3 3 1\n2 1 5\n", None, False, 2),
        ("1 2\n2 1\n", False, False, 1),
        ("1 2\n2 1\n", True, True, 2),
        ("# Directed graph\n1 2\n2 1\n", None, False, 1),
        ("# Directed graph\n1 2\n", None, True, 1),
        ("# Directed graph\n1 1\n", None, True, 1),
        ("# Directed graph\n1 2\n", False, False, 1),
        ("# Undirected copy of a directed graph\n1 2\n", None, False, 1),
        ("# directed: false\n1 2\n", None, False, 1),
        ("# not directed\n1 2\n", None, False, 1),
        ("# Nodes: 2 Edges: 1\n1 2\n2 1\n", None, False, 1),
        ("Source,Target,Type\n1,2,Directed\n2,1,Directed\n", None, True, 2),
        ("Source,Target,Type\n1,2,Directed\n2,3,Undirected\n", False, False, 2),
    ],
)
def test_direction(text, asked, directed, n_edges):
    graph = read(text, directed=asked)
    assert (graph.directed, graph.n_edges) == (directed, n_edges)


def test_mixed_edge_types():
    assert_refused("Source,Target,Type\n1,2,Directed\n2,3,Undirected\n", 3, "directed=")


def test_what_other_libraries_write():
    networkx, pandas = pytest.importorskip("networkx"), pytest.importorskip("pandas")
    graph = networkx.Graph()
    graph.add_weighted_edges_from(NUMBERED)
    for write in (networkx.write_edgelist, networkx.write_weighted_edgelist):
        write(graph, file := io.BytesIO())
        assert edges(file.getvalue()) == NUMBERED
    assert edges(networkx.to_pandas_edgelist(graph).to_csv()) == NUMBERED
    assert edges(pandas.DataFrame(NUMBERED).to_csv(), capacity="2") == NUMBERED
    np.savetxt(file := io.BytesIO(), NUMBERED, header="u v weight")
    assert edges(file.getvalue()) == NUMBERED


def test_the_account_of_a_file():
    reading = describe("Pipes\n\nVon;Nach;Weight\na;b;1,5\nb;a;1,5\n".encode("utf-16"), "p.csv")
    assert json.loads(json.dumps(dataclasses.asdict(reading))) == {
        "format": "csv",
        "compression": None,
        "encoding": "utf-16-le",
        "directed": False,
        "direction_reason": "every edge is listed both ways with equal capacity",
        "folded_pairs": 1,
        "delimiter": ";",
        "decimal": ",",
        "header": "Von;Nach;Weight",
        "header_line": 3,
        "title_lines": [1],
        "columns": ["Von", "Nach"],
        "capacity": "Weight",
    }


@pytest.mark.parametrize(
    ("option", "value", "error"),
    [
        ("format", "xls", InputError),
        ("directed", "no", InputTypeError),
        ("capacity", True, InputTypeError),
        ("columns", "ab", InputTypeError),
        ("header", 0, InputTypeError),
        ("delimiter", "::", InputError),
        ("decimal", ";", InputError),
        ("comments", "\n", InputError),
        ("skip_lines", -1, InputError),
        ("encoding", "nonesuch", InputError),
    ],
)
def test_bad_options(option, value, error):
    with pytest.raises(error, match=option):
        read("1 2\n", **{option: value})
