"""The nodes of a table in memory: none are merged, split or left out in silence."""

import datetime

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from pyflow import InputError, InputTypeError, InputWarning, NotFoundError, as_graph, max_flow

from .reading import edges_of
from .tables import IN_MEMORY, NAMED, A, B, C


@pytest.mark.parametrize("route", IN_MEMORY)
@pytest.mark.parametrize("heads", [[" b", " c"], ["b\t", "c"], [" c", "c "]])
def test_padded_names(route, heads):
    data = {"source": ["a", "b"], "target": heads}
    with pytest.warns(InputWarning, match="different nodes.*strip.*nodes="):
        assert route(data).n_nodes == 4
    assert route(data, nodes=["a", "b", *heads]).n_nodes == 4
    assert route({"source": ["a", "b"], "target": [" c", " d"]}).n_nodes == 4


def test_a_column_of_numbers_beside_one_of_text():
    with pytest.warns(InputWarning, match="2 and '2' are different nodes"):
        as_graph(pd.DataFrame({"source": [1, 2], "target": ["2", "x"]}))
    with pytest.warns(InputWarning, match="' b' and 'b'"):
        as_graph([["a", " b"], ["b", "c"]])


@pytest.mark.parametrize("route", IN_MEMORY)
def test_every_node_in_order(route):
    data = {"source": A, "target": B, "weight": C}
    graph = route(data, nodes=pd.Index(list("edcba")))
    assert (graph.nodes, edges_of(graph)) == (tuple("edcba"), NAMED)
    assert as_graph(graph, nodes="abcdef").n_nodes == 6
    with pytest.raises(NotFoundError, match="'d' is in the graph, but not in nodes="):
        route(data, nodes=list("abc"))


def test_a_dict_that_lacks_a_key():
    with pytest.raises(InputError, match="edge 1 has no value in column 'target'"):
        as_graph([{"source": 1, "target": 2}, {"source": 2}])


def arrow_backed(table):
    return table.to_pandas(types_mapper=pd.ArrowDtype)


@pytest.mark.parametrize("convert", [pa.table, pl.from_arrow, arrow_backed])
@pytest.mark.parametrize("kind", [pa.time64("ns"), pa.timestamp("ns"), pa.duration("ns")])
def test_times_that_differ_in_nanoseconds(convert, kind):
    """One column has a fraction of a microsecond, and the other has none."""
    ends = {"source": pa.array([1, 2, 1000], kind), "target": pa.array([1000, 2000, 2000], kind)}
    graph = as_graph(convert(pa.table(ends)))
    assert (graph.n_nodes, graph.heads[0]) == (4, graph.tails[2])
    if kind == pa.time64("ns"):
        assert graph.nodes[:2] == (np.timedelta64(1, "ns"), datetime.time(microsecond=1))


@pytest.mark.parametrize("convert", [pa.table, arrow_backed])
@pytest.mark.parametrize("kind", [pa.string_view(), pa.large_string()])
def test_kinds_of_text_in_arrow(convert, kind):
    table = pa.table({"source": pa.array(A, kind), "target": pa.array(B, kind), "weight": C})
    assert edges_of(as_graph(convert(table))) == NAMED


def test_lazy_frames():
    dask = pytest.importorskip("dask.dataframe")
    data = {"source": A, "target": B}
    for lazy, step in ((pl.LazyFrame(data), "collect"), (dask.from_dict(data, 1), "compute")):
        with pytest.raises(InputTypeError, match=rf"call its {step}\(\)"):
            as_graph(lazy)


def test_amounts_are_no_terminals():
    path = [(node, node + 1, 5) for node in range(4)]
    demands = pd.DataFrame({"bus": [2, 1], "load": [4, 3]})
    for series in (pd.Series({2: 4}), demands.set_index("bus")["load"]):
        with pytest.warns(InputWarning, match="its index"):
            max_flow(path, 0, series)
    assert max_flow(path, 0, demands[demands.load == 3].bus).value == 5
    with pytest.raises(InputTypeError, match="sink is a mapping"):
        max_flow(path, 0, {2: 4})
