"""`Graph.from_matrix`, against a plain reading of each cell."""

import io
import math
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse

import pyflow
from pyflow import InputError, InputTypeError, InputWarning

from ..certificates import edges_of

from_matrix = pyflow.Graph.from_matrix
ABC = list("abc")
ARCS = [[0, 1, 2], [3, 0, 0], [0, 4, 5]]


def columns_of(array):
    return {f"n{at}": column.copy() for at, column in enumerate(array.T)}


CONTAINERS = {
    "array": np.array,
    "by columns": np.asfortranarray,
    "swapped": lambda a: a.astype(a.dtype.newbyteorder()),
    "objects": lambda a: a.astype(object),
    "matrix": lambda a: a.view(np.matrix),
    "masked": np.ma.masked_array,
    "lists": np.ndarray.tolist,
    "rows": tuple,
    "pandas": pd.DataFrame,
    "polars": lambda a: pl.DataFrame(columns_of(a)),
    "arrow": lambda a: pa.table(columns_of(a)),
    "csr": sparse.csr_array,
    "csc": sparse.csc_matrix,
    "coo": sparse.coo_array,
}
each_container = pytest.mark.parametrize("make", CONTAINERS.values(), ids=CONTAINERS)
dense_and_sparse = pytest.mark.parametrize("make", [np.array, sparse.csr_array])


def cells_of(rows, upper_only=False):
    cells = [(u, v, c) for u, row in enumerate(rows) for v, c in enumerate(row) if c]
    return [(u, v, c) for u, v, c in cells if u <= v or not upper_only]


@each_container
@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int64, np.uint64, np.float32, np.float64])
@pytest.mark.parametrize("size", [0, 1, 3, 70])
def test_every_container_and_type(size, dtype, make):
    rng = np.random.default_rng(size)
    cells = (rng.random((size, size)) * 200 * (rng.random((size, size)) < 0.6)).astype(dtype)
    symmetric = np.maximum(cells, cells.T)
    for array, directed in ((cells, None), (symmetric, None), (symmetric, True)):
        graph = from_matrix(make(array), directed=directed)
        assert graph.n_nodes == size
        assert graph.directed == bool(directed or (array != array.T).any())
        assert edges_of(graph) == cells_of(array.tolist(), not graph.directed)
        assert not graph.n_edges or (graph.capacities.dtype == float) == (cells.dtype.kind == "f")


@each_container
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("power", [1, 6])
def test_correlations_are_undirected_by_their_upper_triangle(power, dtype, make):
    cells = abs(np.corrcoef(np.random.default_rng(1).normal(size=(40, 9)), dtype=dtype)) ** power
    assert (cells != cells.T).any()
    if dtype == np.float32 and make in (CONTAINERS["lists"], CONTAINERS["objects"]):
        with pytest.warns(InputWarning, match="nearly symmetric"):  # They are Python floats now.
            assert from_matrix(make(cells)).directed
        return
    graph = from_matrix(make(cells))
    assert (graph.directed, edges_of(graph)) == (False, cells_of(cells.tolist(), True))


@dense_and_sparse
@pytest.mark.parametrize(
    ("above", "below", "directed"),
    [
        (1.0, 1 + 16 * 2.0**-52, False),
        (1.0, 1.001, True),
        (1e-300, 2e-300, True),
        (1e-300, 0.0, True),
        (5e-324, 0.0, False),
        (math.inf, math.inf, False),
        (math.inf, np.finfo(float).max, True),
        (2**60, 2**60 + 1, True),
    ],
)
def test_the_edge_of_symmetry(above, below, directed, make):
    with np.errstate(all="raise"):
        graph = from_matrix(make([[0, above], [below, 0]]))
    assert (graph.directed, graph.capacities[0]) == (directed, above)


def test_half_floats_have_no_digits_to_spare():
    assert not from_matrix(np.float16([[0, 1], [1.001, 0]])).directed
    assert from_matrix(np.float16([[0, 1], [1.01, 0]])).directed


@dense_and_sparse
def test_noise_beyond_rounding_is_reported(make):
    matrix = make([[0, 1.0], [1 + 17 * 2.0**-52, 0]])
    with pytest.warns(InputWarning, match=r"row 0, column 1 is 1.0 and .*directed=True"):
        assert from_matrix(matrix).directed
    assert from_matrix(matrix, directed=True).n_edges == 2
    assert not from_matrix((matrix + matrix.T) / 2).directed


@dense_and_sparse
def test_undirected_never_drops_an_entry(make):
    for triangle in (np.triu(ARCS), np.tril(ARCS)):
        with pytest.raises(InputError, match=r"not symmetric.*to_undirected\(\)"):
            from_matrix(make(triangle), directed=False)
        graph = from_matrix(make(triangle)).to_undirected()
        assert (graph.directed, edges_of(graph)) == (False, cells_of(triangle.tolist()))
    cells = np.ones((70, 70), int)
    cells[69, 40] = 2
    with pytest.raises(InputError, match="row 40, column 69 is 1 and row 69, column 40 is 2"):
        from_matrix(make(cells), directed=False)


@pytest.mark.parametrize("large", [2**53 + 1, 2**64 - 1, 10**400])
@pytest.mark.parametrize("other", [1, 0.1, math.inf])
def test_large_integers_stay_exact(large, other):
    rows = [[0, large, 0], [large, 0, other], [0, other, 0]]
    graph = from_matrix(rows)
    assert edges_of(graph) == [(0, 1, large), (1, 2, other)]
    assert other == 0.1 or pyflow.max_flow(graph, 0, 1).value == large
    rows[1][0] -= 1
    assert edges_of(from_matrix(rows)) == cells_of(rows)


def test_integers_beside_inf_or_floats():
    assert from_matrix([[math.inf, 2**52], [2**52 + 1, 0]]).directed
    assert type(pyflow.max_flow(from_matrix([[math.inf, 2], [2, 0]]), 0, 1).value) is int
    assert not from_matrix([[10**30 + 1, 0.3], [0.1 + 0.2, 0]]).directed


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame])
@pytest.mark.parametrize("other", [np.array([0.5, 0]), np.array([2**64 - 1, 0], np.uint64)])
def test_columns_of_different_types_stay_exact(other, make):
    graph = from_matrix(make({"a": np.array([0, 2**60 + 1]), "b": other}))
    assert edges_of(graph) == [(0, 1, other.item(0)), (1, 0, 2**60 + 1)]


def test_sparse_duplicates_add_up_and_stored_zeros_are_no_edges():
    entries = np.uint8([200, 0, 200, 150, 250]), ([1, 0, 1, 0, 0], [0, 2, 0, 1, 1])
    matrix = sparse.coo_array(entries, (3, 3))
    graph = from_matrix(matrix, nodes=ABC)
    assert (graph.directed, edges_of(graph), graph.nodes) == (False, [(0, 1, 400)], tuple(ABC))
    assert matrix.nnz == 5


def test_the_graph_keeps_nothing_of_the_matrix():
    cells = np.array(ARCS)
    graph = from_matrix(cells, nodes=np.array(ABC))
    cells[:] = 9
    assert edges_of(pickle.loads(pickle.dumps(graph))) == cells_of(ARCS)
    assert set(map(type, graph.nodes)) == {str}


def labelled(labels=ABC):
    return pd.DataFrame(ARCS, labels, labels)


@pytest.mark.parametrize(
    ("frame", "nodes"),
    [
        (labelled(), ABC),
        (labelled()[["c", "a", "b"]], ABC),
        (labelled().astype("Int64"), ABC),
        (labelled([7, 5, 6])[[5, 6, 7]], [7, 5, 6]),
        (pd.DataFrame(ARCS)[[2, 0, 1]], [0, 1, 2]),
        (pd.read_csv(io.StringIO(labelled([7, 5, 6])[[5, 6, 7]].to_csv()), index_col=0), [7, 5, 6]),
        (pd.DataFrame(ARCS, index=ABC), ABC),
        (pd.DataFrame(ARCS, columns=ABC), ABC),
        (labelled(pd.MultiIndex.from_arrays([ABC, ABC])), list(zip(ABC, ABC, strict=True))),
        (labelled().reset_index(), ABC),
        (labelled().to_records(), ABC),
        (pl.from_pandas(labelled()), ABC),
        (pl.from_pandas(labelled()[["c", "a", "b"]].reset_index()), ABC),
        (pa.Table.from_pandas(labelled()), ABC),
    ],
)
def test_frames_are_read_by_their_labels(frame, nodes):
    graph = from_matrix(frame)
    assert (list(graph.nodes), edges_of(graph)) == (nodes, cells_of(ARCS))
    renamed = from_matrix(frame, nodes=iter("xyz"))
    assert (renamed.nodes, edges_of(renamed)) == (tuple("xyz"), cells_of(ARCS))


@each_container
@pytest.mark.parametrize(
    ("bad", "message"), [(-0.5, r"is -0.5.*numpy.maximum"), (math.nan, "is NaN.*put 0")]
)
def test_bad_entries_are_named_by_row_and_column(bad, message, make):
    cells = np.ones((3, 3))
    cells[2, 1] = bad
    with pytest.raises(InputError, match=f"row 'c', column 'b' {message}"):
        from_matrix(make(cells), nodes=ABC)


@pytest.mark.parametrize(
    ("matrix", "options", "error", "message"),
    [
        (np.ones((2, 3)), {}, InputError, r"square, not of shape \(2, 3\)"),
        (np.ones(3), {}, InputError, "squareform"),
        (sparse.csr_array((2, 3)), {}, InputError, "square"),
        (labelled()[["a", "b"]], {}, InputError, "square"),
        ([[0, 1], [1]], {}, InputError, "row 1 of 2 has length 1"),
        ([1, 2], {}, InputTypeError, "row 0 is 1"),
        ("matrix.csv", {}, InputTypeError, "not str"),
        (np.ones((2, 2), complex), {}, InputTypeError, "real numbers"),
        (sparse.eye_array(2, dtype=complex), {}, InputTypeError, "real numbers"),
        ([[0, "1"], [1, 0]], {}, InputTypeError, "row 0, column 1 .* not a real number"),
        ([[0, [1, 2]], [1, 0]], {}, InputTypeError, "row 0, column 1 .* not a real number"),
        ([[0, 1], [None, 0]], {}, InputTypeError, "row 1, column 0 .* None"),
        (pl.DataFrame({"a": [0, None], "b": [1, 0]}), {}, InputTypeError, "row 'b', column 'a'"),
        ([[0, Fraction(1, 3)], [1, 0]], {}, InputError, "row 0, column 1 .* exactly"),
        (np.ma.masked_equal(ARCS, 4), {}, InputError, r"row 2, column 1 is masked.*filled\(0\)"),
        (pd.DataFrame(ARCS, ABC, list("abd")), {}, InputError, "no column is named as the row 'c'"),
        (pd.DataFrame(ARCS, columns=[1, 2, 3]), {}, InputError, "the row 0"),
        (pd.crosstab(np.array([0, 1]), np.array([2, 3])), {}, InputError, "the row 0"),
        (pd.DataFrame(ARCS, list("aab"), list("abb")), {}, InputError, "repeated"),
        (labelled(list("aab")), {}, InputError, "'a' is listed twice"),
        (labelled(), {"nodes": list("cab")}, InputError, r"frame.loc\[nodes, nodes\]"),
        (ARCS, {"nodes": ["a"]}, InputError, "1 label for 3 rows"),
        (ARCS, {"nodes": [1, 2, 1]}, InputError, "1 is listed twice"),
        (ARCS, {"nodes": {1, 2, 3}}, InputTypeError, "order of the rows"),
        (ARCS, {"nodes": 3}, InputTypeError, "nodes must"),
        (ARCS, {"directed": "no"}, InputTypeError, "directed must"),
    ],
)
def test_refusals(matrix, options, error, message):
    with pytest.raises(error, match=message):
        from_matrix(matrix, **options)


@pytest.mark.parametrize(
    "matrix",
    [np.array(ARCS), [[0, 1], [2, 0]], labelled(), pd.DataFrame(ARCS), labelled().reset_index()],
)
def test_as_graph_points_here(matrix):
    with pytest.raises(InputError, match=r"Graph\.from_matrix"):
        pyflow.as_graph(matrix)
    assert from_matrix(matrix).directed


@pytest.mark.filterwarnings("ignore:.*guessed.*from_matrix")
@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame])
def test_as_graph_points_here_from_named_columns_alone(make):
    cells = abs(np.corrcoef(np.random.default_rng(1).normal(size=(12, 9))))
    with pytest.raises(InputError, match=r"Graph\.from_matrix"):
        pyflow.as_graph(make(columns_of(cells)))
