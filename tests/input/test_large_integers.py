"""Capacities above int64, by every way in."""

import io
import math
from collections import namedtuple
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import pyflow
from pyflow import FormatError, InputError, PyflowError, as_graph

from ..large_integers import digits, each_large
from .reading import assert_refused, edges, edges_of, read

GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="c" for="edge" attr.name="capacity" attr.type="long"/><graph edgedefault="undirected">
<node id="1"/><node id="2"/><node id="3"/><edge source="1" target="2"><data key="c">@A</data></edge>
<edge source="2" target="3"><data key="c">@B</data></edge></graph></graphml>"""
GEXF = """<gexf xmlns="http://gexf.net/1.3" version="1.3"><graph><nodes><node id="1"/><node id="2"/>
<node id="3"/></nodes><edges><edge source="1" target="2" weight="@A"/>
<edge source="2" target="3" weight="@B"/></edges></graph></gexf>"""
#: By file name, the path 1 - 2 - 3 with the capacities @A and @B.
TEXTS = {
    "plain.txt": "1 2 @A\n2 3 @B\n",
    "dicts.txt": "1 2 {'weight': @A}\n2 3 {'weight': @B}\n",
    "header.csv": "from,to,capacity\n1,2,@A\n2,3,@B\n",
    "quoted.csv": 'capacity;from;to\n"@A";1;2\n"@B";2;3\n',
    "matrix.csv": ",1,2,3\n1,0,@A,0\n2,@A,0,@B\n3,0,@B,0\n",
    "g.max": "p max 3 2\nn 1 s\nn 3 t\na 1 2 @A\na 2 3 @B\n",
    "g.mtx": "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 @A\n2 3 @B\n",
    "array.mtx": "%%MatrixMarket matrix array real symmetric\n3 3\n0\n@A\n0\n0\n@B\n0\n",
    "g.metis": "3 2 1\n2 @A\n1 @A 3 @B\n2 @B\n",
    "g.net": "*Vertices 3\n*Edges\n1 2 @A\n2 3 @B\n",
    "out.konect": "% sym posweighted\n% 2 3 3\n1 2 @A\n2 3 @B\n",
    "g.tntp": "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n"
    "~ init_node term_node capacity ;\n1 2 @A ;\n2 3 @B ;\n",
    "g.gml": "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ]\n"
    "edge [ source 1 target 2 capacity @A ] edge [ source 2 target 3 capacity @B ] ]",
    "g.graphml": GRAPHML,
    "g.gexf": GEXF,
}


def filled(name, first, second):
    return TEXTS[name].replace("@A", first).replace("@B", second)


@each_large
@pytest.mark.parametrize("other", [7, 0.1, math.inf])
@pytest.mark.parametrize("name", TEXTS)
def test_every_text_format(name, large, other):
    graph = read(filled(name, digits(large), digits(other).upper()), name)
    assert graph.capacities.tolist() == [large, other]
    assert ("integer" in repr(graph)) == (other != 0.1)


@pytest.mark.parametrize("name", TEXTS)
def test_the_most_digits_in_text(name):
    assert read(filled(name, "9" * 100_000, "1"), name).capacities[0] == 10**100_000 - 1
    for cell, phrase in (("1" + "0" * 100_000, "100,000 digits"), ("-" + "9" * 5000, "negative")):
        with pytest.raises(FormatError, match=phrase) as caught:
            read(filled(name, cell, "1"), name)
        assert len(str(caught.value)) < 400


def test_other_spellings():
    cells = ["+12000000000000000001", "12,000,000,000,000,000,001", "0012000000000000000001"]
    text = "".join(f"1\t{head}\t{cell}\n" for head, cell in enumerate([*cells, "1,234", "2.5"], 2))
    assert read(text).capacities.tolist() == [12 * 10**18 + 1] * 3 + [1234, 2.5]


@each_large
def test_opposite_rows_are_compared_exactly(large):
    rows = [(1, 2, large), (2, 1, large), (2, 3, 1)]
    assert edges_of(as_graph(rows, opposite="merge")) == [rows[0], rows[2]]
    with pytest.raises(InputError, match="not one edge"):
        as_graph([rows[0], (2, 1, large + 1)], opposite="merge")
    one_way = f"2 1 1\n2 {digits(large)}\n1 {digits(large + 1)}\n"
    with pytest.raises(FormatError, match="not the other way round"):
        read(one_way, "g.metis")


@each_large
def test_a_column_of_totals_is_noticed(large):
    cell = digits(large)
    text = f",a,b,Total\na,0,{cell},{cell}\nb,0,0,0\nTotal,0,{cell},{cell}\n"
    assert_refused(text, 1, "totals")
    assert edges(f",a,Total\na,0,{cell}\nTotal,0,0\n") == [("a", "Total", large)]


@each_large
@pytest.mark.parametrize("other", [7, 0.1, math.inf])
def test_objects(large, other):
    pandas, igraph = pytest.importorskip("pandas"), pytest.importorskip("igraph")
    rows = [(0, 1, large), (1, 2, other)]
    column = np.array([large, other], object)
    network = nx.Graph()
    network.add_weighted_edges_from(rows)
    frame = pandas.DataFrame(
        {"from": [0, 1], "to": [1, 2], "capacity": pandas.Series(column, dtype=object)}
    )
    for given in (
        rows,
        [(u, v, {"capacity": c}) for u, v, c in rows],
        [(u, v, Decimal(c)) for u, v, c in rows],
        [namedtuple("Edge", "source target capacity")(*row) for row in rows],
        np.array(rows, object),
        network,
        igraph.Graph([(0, 1), (1, 2)], edge_attrs={"capacity": [large, other]}),
        frame,
        frame.set_index(["from", "to"])["capacity"],
        pyflow.Graph.from_arrays([0, 1], [1, 2], column),
    ):
        assert edges_of(as_graph(given)) == rows
    assert as_graph(rows, capacity=lambda u, v, data: large + u).capacities[1] == large + 1


@each_large
def test_a_square_table_is_not_taken_for_edges(large):
    matrix = [[0, large, 0], [large, 0, 1], [0, 1, 0]]
    rows = [(0, 1, large), (1, 2, 1), (2, 0, 1)]
    for given in (matrix, np.array(matrix, object), np.array(rows, object)):
        with pytest.raises(InputError, match=r"adjacency matrix.*Graph\.from_matrix"):
            as_graph(given)
    assert edges_of(pyflow.Graph.from_matrix(matrix)) == rows[:2]
    assert edges_of(as_graph(np.array(rows, object), columns=(0, 1))) == rows


def typed_frames(value):
    pandas, polars, arrow = map(pytest.importorskip, ("pandas", "polars", "pyarrow"))
    ends, values = {"from": [0, 1], "to": [1, 2]}, [value, 7]
    decimals = list(map(Decimal, values))
    columns = [arrow.array(decimals, kind(38, 2)) for kind in (arrow.decimal128, arrow.decimal256)]
    series = [polars.Series(values, dtype=polars.Int128), polars.Series(decimals)]
    if value < 2**64:
        columns.append(arrow.array(values, arrow.uint64()))
        series.append(polars.Series(values, dtype=polars.UInt64))
        for dtype in ("UInt64", "uint64", "category"):
            yield pandas.DataFrame({**ends, "capacity": pandas.Series(values, dtype=dtype)})
    for column in columns:
        yield (table := arrow.table({**ends, "capacity": column}))
        yield table.to_pandas(types_mapper=pandas.ArrowDtype)
    yield from (polars.DataFrame({**ends, "capacity": column}) for column in series)


@pytest.mark.parametrize("value", [12 * 10**18 + 1, 10**30 + 1])
def test_typed_columns_and_parquet(value):
    parquet = pytest.importorskip("pyarrow.parquet")
    expected = [(0, 1, value), (1, 2, 7)]
    for frame in typed_frames(value):
        assert edges_of(as_graph(frame)) == expected
        assert edges_of(pyflow.Graph.from_arrays([0, 1], [1, 2], frame["capacity"])) == expected
        if hasattr(frame, "column_names"):
            parquet.write_table(frame, file := io.BytesIO())
            assert edges(file.getvalue()) == expected


@each_large
def test_text_cells_of_a_sheet(large):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in (["from", "to", "capacity"], [1, 2, digits(large)], [2, 3, 7]):
        book.active.append(row)
    book.save(file := io.BytesIO())
    assert edges(file.getvalue()) == [(1, 2, large), (2, 3, 7)]


def test_errors_can_show_any_integer():
    huge = 10**5000
    for rows, options, phrase in (
        ([(0, 1, -huge)], {}, "negative capacity about -1e"),
        ([(0, 1, Fraction(huge, 3))], {}, "holds exactly"),
        ([(0, 1, Fraction(-huge, 3))], {}, "negative"),
        ([(0, 1, [huge]), (1, 2, 1)], {}, "not a real number"),
        ([(0, 1), (1, 2, huge)], {}, "has a capacity"),
        ([(0, 1, huge, 0)], {}, "not .u, v."),
        ([(0, 1), huge], {}, "not .u, v."),
        ([(0, 1, {}), (1, 2, huge)], {}, "has attributes"),
        ([(0, 1, huge), (1, 2)], {"columns": (0, 1)}, "as many fields"),
    ):
        with pytest.raises(PyflowError, match=phrase):
            as_graph(rows, **options)
