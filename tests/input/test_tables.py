"""Which rows of a table are edges, and which columns are their ends."""

import io
import os
from collections import namedtuple
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from pyflow import FormatError, InputError, InputWarning, as_graph

from .reading import edges, edges_of, read
from .tables import (
    EDGES,
    IN_MEMORY,
    NAMED,
    A,
    B,
    C,
    U,
    V,
    advice_of,
    every_route,
    from_csv,
    from_pandas,
)

FLAGS = ["yes", "no", "no", "yes"]


def guessed(convert):
    """The edges, after a warning that offers the columns that were taken."""
    with pytest.warns(InputWarning, match="guessed.*columns=") as caught:
        graph = convert()
    assert caught[0].filename.startswith(os.path.dirname(__file__))
    return edges_of(graph)


@every_route
@pytest.mark.parametrize(
    "data",
    [
        {"row": [1, 2, 3, 4], "who": A, "whom": B},
        {"gene": A, "kind": ["pp"] * 4, "partner": B},
        {"caller": A, "callee": B, "note": list("wxyz")},
        {"who": A, "whom": B, "len1": U, "len2": V},
        {"who": A, "whom": B, "vote1": U, "vote2": V},
        {"client": A, "server": B, "src_port": U, "dst_port": V},
        {"who": A, "whom": B, "start": U, "end": V},
    ],
)
def test_a_guess_is_never_silent(route, data):
    data = data | {"weight": C}
    assert guessed(lambda: route(data)) == NAMED
    assert edges_of(route(data, **advice_of(lambda: route(data))[0])) == NAMED


@every_route
@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ({"line": [1, 2, 3, 4], "bus0": U, "bus1": V, "capacity": C}, EDGES),
        ({"name": list("wxyz"), "from_bus": U, "to_bus": V, "capacity_mw": C}, EDGES),
        ({"link_id": [9, 8, 7, 6], "to_node_id": V, "from_node_id": U, "capacity": C}, EDGES),
        ({"airline": list("xxyy"), "origin": A, "destination": B, "Weight": C}, NAMED),
        ({"index": [0, 1, 2, 3], "who": A, "whom": B, "weight": C}, NAMED),
        ({"buried": FLAGS, "planned": FLAGS[::-1], "bus0": U, "bus1": V, "capacity": C}, EDGES),
        ({"owner": A, "operator": B, "ToBus": V, "capacity": C, "FromBus": U}, EDGES),
        ({"name": list("wxyz"), "owner": A, "from_depot": U, "to_depot": V, "weight": C}, EDGES),
        ({"day": A, "carrier": B, "origin": U, "destination": V, "source": A, "weight": C}, EDGES),
        ({"who": A, "whom": B, "buried": FLAGS, "planned": FLAGS[::-1], "weight": C}, NAMED),
        ({"score": [0.5, 0.1, 0.7, 0.2], "gene": A, "partner": B, "weight": C}, NAMED),
        ({"destination": B, "origin": A, "value": C}, NAMED),
        ({"protein1": A, "protein2": B, "body_weight": [0] * 4, "weight": C}, NAMED),
        ({"source": A, "target": B, "from": [1, 2, 3, 4], "to": [5] * 4, "weight": C}, NAMED),
        ({"user": A, "item": U, "weight": C}, list(zip(A, U, C, strict=True))),
    ],
)
def test_clear_tables_are_read_in_silence(route, data, expected):
    found = edges_of(route(data))
    assert [tuple(map(str, edge)) for edge in found] == [tuple(map(str, e)) for e in expected]


@every_route
@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ({"road": [71, 75, 79, 72], "here": U, "there": V, "capacity": C}, EDGES),
        ({"road": list("wxyz"), "owner": list("ppqq"), "who": A, "whom": B, "weight": C}, NAMED),
        ({"month": [1, 2, 1, 2], "day": [2, 1, 9, 9], "who": A, "whom": B, "weight": C}, NAMED),
        ({"pipe": [1, 2, 3, 4], "here": [3, 9, 7, 7], "there": [9, 7, 8, 3], "weight": C}, None),
    ],
)
def test_doubtful_ends_are_told_and_the_advice_works(route, data, expected):
    names = list(data)
    advice = advice_of(lambda: route(data))
    if expected is not None:
        assert advice[0] == {"columns": tuple(names[-3:-1])}
    found = edges_of(route(data, columns=tuple(names[-3:-1])))
    assert found == list(zip(*(data[name] for name in names[-3:]), strict=True))


def test_a_frame_in_doubt_keeps_its_first_two_columns():
    data = {"user": list("wxyz"), "item": list("ppqq"), "start": U, "end": V, "weight": C}
    assert guessed(lambda: from_pandas(data))[0] == ("w", "p", 5)
    assert advice_of(lambda: from_pandas(data))[0] == {"columns": ("start", "end")}


def test_a_list_of_parents_keeps_its_row_numbers():
    data = {"child": [1, 2, 3, 4], "parent": [0, 1, 1, 2], "note": list("wxyz"), "weight": C}
    assert guessed(lambda: from_pandas(data)) == [(1, 0, 5), (2, 1, 4), (3, 1, 3), (4, 2, 6)]


INDEXED = [
    lambda frame, **options: as_graph(frame.reset_index(), **options),
    lambda frame, **options: as_graph(frame.to_records(), **options),
    lambda frame, **options: as_graph(frame.itertuples(), **options),
    lambda frame, **options: read(frame.to_csv(), **options),
    lambda frame, **options: read(frame.to_csv(index_label="id"), **options),
    lambda frame, **options: as_graph(pd.read_csv(io.StringIO(frame.to_csv())), **options),
]


@pytest.mark.parametrize("route", INDEXED)
def test_row_numbers_change_nothing(route):
    assert edges_of(route(pd.DataFrame({"to_bus": V, "from_bus": U, "weight": C}))) == EDGES
    assert edges_of(route(pd.DataFrame({"gene": A, "partner": B})))[0] == ("a", "b", 1)
    path = pd.DataFrame({"x": range(4), "y": range(1, 5), "kind": list("ppqq"), "weight": C})
    assert guessed(lambda: route(path)) == [(i, i + 1, c) for i, c in enumerate(C)]
    calls = {"who": U, "whom": V, "start": [10, 20, 30, 40], "end": [15, 25, 35, 45], "weight": C}
    assert {"columns": ("who", "whom")} in advice_of(lambda: route(pd.DataFrame(calls)))


@pytest.mark.parametrize("route", [from_csv, *IN_MEMORY])
@pytest.mark.parametrize(
    "data",
    [
        {"id": [1, 2, 3, 4], "parent_id": [0, 1, 1, 2], "name": list("wxyz")},
        {"id": [1, 2, 3, 4], "parent": [0, 1, 1, 2], "depth": [1, 2, 2, 3]},
        {"id": [1, 2, 3, 4], "name": list("wxyz"), "boss": [0, 1, 1, 2]},
    ],
)
def test_an_id_may_be_a_child(route, data):
    parents = next(name for name in data if data[name] == [0, 1, 1, 2])
    assert {"columns": ("id", parents)} in advice_of(lambda: route(data | {"weight": C}))
    assert edges_of(route({"id": C, "parent": U, "child": V, "weight": C})) == EDGES


@every_route
def test_a_first_column_that_meets_the_nodes_by_chance(route):
    who, whom = list(range(10)), [(i + 3) % 10 for i in range(10)]
    data = {"layer": [1, 2] * 5, "who": who[::-1], "whom": whom, "weight": [7] * 10}
    assert advice_of(lambda: route(data))[0] == {"columns": ("who", "whom")}


@pytest.mark.parametrize("delimiter", " \t,")
def test_a_header_with_no_name_for_the_row_numbers(delimiter):
    """As R's write.table has it."""
    rows = [['"x"', '"y"', '"weight"'], *([f'"{i}"', *edge] for i, edge in enumerate(EDGES, 1))]
    for width, expected in ((None, EDGES), (-1, [(u, v, 1) for u, v, _ in EDGES])):
        assert edges("\n".join(delimiter.join(map(str, row[:width])) for row in rows)) == expected
    with pytest.raises(FormatError, match="3 fields"):
        read("source target\n1 2 5\n2 3 4\n".replace(" ", delimiter))


def test_a_frame_without_names():
    frame = pd.DataFrame(NAMED)
    for table in (frame, frame[:3], pl.DataFrame(NAMED, orient="row")):
        assert edges_of(as_graph(table)) == NAMED[: len(table)]
    assert edges_of(as_graph(frame.itertuples(index=False))) == NAMED
    assert edges_of(as_graph(frame.itertuples(), capacity="_3")) == NAMED
    text = frame.to_csv(index=False)
    assert advice_of(lambda: read(text))[0] == {"header": True}
    assert edges(text, header=True, capacity=2) == NAMED


def test_an_index_holds_tails_rather_than_heads():
    frame = pd.DataFrame({"x": A, "y": B, "weight": C})
    assert edges_of(as_graph(frame.set_index("x"))) == NAMED
    assert edges_of(as_graph(frame.assign(km=0.5).set_index("x"))) == NAMED
    path = pd.DataFrame({"y": [1, 2]}, pd.RangeIndex(2, name="x"))
    assert edges_of(as_graph(path)) == [(0, 1, 1), (1, 2, 1)]
    timed = frame.assign(start=U, end=V).set_index(["x", "y"])
    assert advice_of(lambda: as_graph(timed))[0] == {"columns": ("x", "y")}


def test_evidence_comes_from_the_whole_table():
    """The first hundred rows have one tail, and share no value."""
    pairs = [("hub", f"n{i}") for i in range(300)] + [(f"n{i}", f"n{i + 1}") for i in range(300)]
    who, whom = zip(*pairs, strict=True)
    data = {"row": range(600), "who": who, "whom": whom}
    for route in (from_csv, from_pandas):
        assert guessed(partial(route, data, capacity=None)) == [(*pair, 1) for pair in pairs]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a -> b\nb -> c\n", [("a", "b", 1), ("b", "c", 1)]),
        ("1 -- 2\n2 -- 3\n", [(1, 2, 1), (2, 3, 1)]),
        ("a pp b\nb pp c\n", [("a", "b", 1), ("b", "c", 1)]),
        ("0 1 5\n1 2 3\n2 3 1\n", [(0, 1, 5), (1, 2, 3), (2, 3, 1)]),
        ("1 0 2\n2 0 3\n3 0 1\n", [(1, 0, 2), (2, 0, 3), (3, 0, 1)]),
        ("1 101 2\n2 102 1\n3 101 3\n", [(1, 101, 2), (2, 102, 1), (3, 101, 3)]),
        ("a b road 3\nb c rail 4\n", [("a", "b", 3), ("b", "c", 4)]),
        ("a hub 3\nb hub 4\n", [("a", "hub", 3), ("b", "hub", 4)]),
    ],
)
def test_columns_without_names(text, expected):
    assert edges(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0,a,b\n1,b,c\n2,c,a\n", [("a", "b", 1), ("b", "c", 1), ("c", "a", 1)]),
        ("1 pp 2\n2 pp 3\n", [(1, 2, 1), (2, 3, 1)]),
        ("a likes b\nc knows d\n", [("a", "b", 1), ("c", "d", 1)]),
        ("x,a,b,5\ny,c,d,4\n", [("a", "b", 5), ("c", "d", 4)]),
        (
            "0,1,2\n1,2,3\n2,3,1\n3,1,2\n4,1,2\n",
            [(1, 2, 1), (2, 3, 1), (3, 1, 1), *[(1, 2, 1)] * 2],
        ),
        ("0,15,17\n1,17,19\n2,19,15\n", [(15, 17, 1), (17, 19, 1), (19, 15, 1)]),
    ],
)
def test_advice_on_columns_without_names(text, expected):
    assert edges(text, **advice_of(lambda: read(text))[0]) == expected


@pytest.mark.parametrize("size", [2, 3, 4, 150])
@pytest.mark.parametrize("is_symmetric", [False, True])
def test_a_square_block_may_be_a_matrix(size, is_symmetric):
    block = np.random.default_rng(size).integers(2, 9, (size, size)) * (1 - np.eye(size, dtype=int))
    block += block.T * is_symmetric
    text = pd.DataFrame(block).to_csv(header=False, index=False)
    assert advice_of(lambda: read(text))[0] == {"format": "matrix"}
    with pytest.raises(InputError, match="matrix"):
        as_graph(pd.DataFrame(block))


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_a_matrix_whose_first_column_names_its_rows(make):
    with pytest.raises(InputError, match="adjacency matrix"):
        as_graph(make({"name": ["a", "b"], "a": [0, 3], "b": [3, 0]}))


@pytest.mark.parametrize("labels", [["a", "b"], range(2)])
@pytest.mark.parametrize("make", [pa.Table.from_pandas, pd.DataFrame.to_records, pd.DataFrame])
def test_a_matrix_with_loops_whose_index_names_its_rows(make, labels):
    table = make(pd.DataFrame([[4, 3], [2, 1]], labels, list(map(str, labels))))
    with pytest.raises(InputError, match="adjacency matrix"):
        as_graph(table)
    ends = tuple(map(str, labels))
    assert edges_of(as_graph(table, columns=ends, capacity=None)) == [(4, 3, 1), (2, 1, 1)]


def test_index_levels():
    roads = pd.DataFrame({"u": U, "v": V, "key": 0, "osmid": [9, 8, 7, 6], "oneway": True})
    roads["capacity"] = C
    indexed = roads.set_index(["u", "v", "key"])
    assert edges_of(as_graph(indexed, directed=True)) == EDGES
    assert advice_of(lambda: as_graph(indexed))[0] == {"directed": True}
    trips = pd.DataFrame({"x": A, "y": B, "n": C})
    named = trips.assign(weight=C, bytes=U, packets=V).rename(columns={"x": "from", "y": "to"})
    assert edges_of(as_graph(named.groupby(["to", "from"]).sum(), capacity="n"))[0] == NAMED[0]
    for grouped in (trips.groupby(["x", "y"]).sum(), trips.groupby(["x", "y"]).n.sum()):
        assert edges_of(as_graph(grouped, capacity="n")) == sorted(NAMED)
    assert edges_of(as_graph(trips.groupby(["x", "y"]).n.sum())) == sorted(NAMED)
    assert edges_of(as_graph(trips.groupby(["x", "y"]).size())) == sorted(
        (u, v, 1) for u, v, _ in NAMED
    )
    frame = pd.DataFrame({"source": A, "target": B, "weight": C})
    for keys in ("source", ["source", "target"], ["target", "source"]):
        for drop in (True, False):
            assert edges_of(as_graph(frame.set_index(keys, drop=drop))) == NAMED
    assert edges_of(as_graph(frame.to_records())) == edges_of(as_graph(frame.itertuples())) == NAMED
    assert edges_of(as_graph(pa.Table.from_pandas(frame.iloc[[0, 2, 3]])))[1] == NAMED[2]


def test_the_levels_that_share_values_are_the_ends():
    trips = pd.DataFrame({"year": 2020, "x": A, "y": B, "n": C})
    assert guessed(lambda: as_graph(trips.groupby(["year", "x", "y"]).n.sum())) == sorted(NAMED)


def test_very_many_columns_of_row_numbers():
    text = "id," * 2000 + "x\n" + ",".join(map(str, range(2001))) + "\n"
    assert guessed(lambda: read(text, capacity=None)) == [(0, 1, 1)]


def test_a_melted_matrix():
    melted = pd.DataFrame([[0, 5], [3, 0]], ["a", "b"], ["a", "b"]).melt(ignore_index=False)
    assert edges_of(as_graph(melted, directed=True))[1:3] == [("b", "a", 3), ("a", "b", 5)]


def test_a_column_whose_name_is_missing():
    frame = pd.DataFrame(NAMED, columns=pd.Index(["u", "v", pd.NA], dtype="string"))
    assert edges_of(as_graph(frame, **advice_of(lambda: as_graph(frame))[0])) == NAMED


def test_a_named_index_is_no_end_beside_two_columns():
    frame = pd.DataFrame({"x": A, "y": B, "weight": C}, pd.Index(list("abcd"), name="line"))
    assert guessed(lambda: as_graph(frame)) == NAMED


def test_unnamed_fields_of_tuples():
    edge = namedtuple("Edge", "u v cost")
    with pytest.warns(InputWarning, match="capacity='cost'"):
        assert edges_of(as_graph([edge(*fields) for fields in EDGES])) == EDGES
    rows = [(9, *fields) for fields in EDGES] * 2
    for table in (rows, np.array(rows)):
        assert edges_of(as_graph(table, columns=(1, 2), capacity=3)) == EDGES * 2


@pytest.mark.parametrize("data", [True, False])
def test_names_that_hold_the_delimiter(data):
    graph = nx.grid_2d_graph(2, 2)
    with pytest.raises(FormatError, match="with tabs"):
        read("\n".join(nx.generate_edgelist(graph, data=data)))
    found = edges("\n".join(nx.generate_edgelist(graph, "\t", data)))
    assert found == [(str(u), str(v), 1) for u, v in graph.edges]


def test_content_without_edges():
    with pytest.warns(InputWarning, match="no edges"):
        assert read("source,target\n").n_nodes == 0
    for text in ("Report\n\nsource,target\n", "a b c\nfrom to weight\n"):
        with pytest.raises(FormatError):
            read(text)


def test_an_index_that_repeats_may_be_an_end():
    frame = pd.DataFrame({"user": [7, 7, 8, 9], "film": A, "time": [50, 60, 70, 80], "weight": C})
    indexed = frame.set_index("user")
    assert advice_of(lambda: as_graph(indexed))[0] == {"columns": ("user", "film")}
    assert edges_of(as_graph(indexed, columns=("user", "film")))[0] == (7, "a", 5)


@every_route
def test_a_source_may_be_that_of_the_data(route):
    data = {"node1": A, "node2": B, "source": list("wwxx"), "target": list("yzyz"), "weight": C}
    assert edges_of(route(data, **advice_of(lambda: route(data))[0])) == NAMED


def test_empty_rows_below_a_short_table():
    assert edges("from,to\na,b\nb,c\n" + ",\n" * 20) == [("a", "b", 1), ("b", "c", 1)]
