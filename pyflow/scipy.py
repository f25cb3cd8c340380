"""A drop-in for ``scipy.sparse.csgraph.maximum_flow``. SciPy is imported on first use."""

from __future__ import annotations

import operator
from typing import Any, Literal

import numpy as np

from ._base.errors import InputError, InputTypeError, NotFoundError
from ._base.lazy import lazy
from ._base.optional import require
from ._base.types import Array, Number
from ._engine import Method
from ._flows import Flow, graph_of, max_flow
from ._graph import Graph, RangeLabels, as_column, build_graph
from ._input import as_graph

__all__ = ["MaximumFlowResult", "maximum_flow"]


class MaximumFlowResult:
    """What `maximum_flow` returns. Later changes to the input matrix do not affect it.

    Attributes
    ----------
    flow_value
        The value of the flow: an exact ``int``, or a correctly rounded ``float``.
    """

    def __init__(self, flow: Flow, row_starts: Array, matrix_type: type) -> None:
        self.flow_value: Number = flow.value
        self._flow = flow
        self._row_starts = row_starts
        self._matrix_type = matrix_type

    @lazy
    def flow(self) -> Any:
        """The net flow from row to column, as an antisymmetric CSR matrix of int64 or float64.

        It has a stored entry, zero or not, wherever the input or its transpose has one.
        """
        # SciPy's sum of two matrices drops zeros, so what is added must be a code that is never 0.
        flows = self._flow.edge_flows
        if isinstance(self.flow_value, int) and self.flow_value < 2**29:
            # The quick way: 4 * flow + 1. With no cycles, no arc carries more than the value.
            forward, backward = self._with_transpose(flows.astype(np.int32) * 4 + 1)
            np.subtract(2, backward.data, out=backward.data)
            matrix = forward + backward
            matrix.data = np.right_shift(matrix.data, 2, dtype=np.int64)
            return matrix
        # Edge numbers counted from 1, in the low and the high half of an int64.
        forward, backward = self._with_transpose(np.arange(1, len(flows) + 1, dtype=np.int64))
        backward.data <<= 32
        matrix = forward + backward
        flows = np.concatenate([[0], flows])
        matrix.data = flows[matrix.data & 0xFFFFFFFF] - flows[matrix.data >> 32]
        return matrix

    def _with_transpose(self, entries: Array) -> tuple[Any, Any]:
        graph = graph_of(self._flow)
        shape = graph.n_nodes, graph.n_nodes
        matrix = self._matrix_type((entries, graph.heads, self._row_starts), shape)
        return matrix, matrix.T.tocsr()

    def __repr__(self) -> str:
        return f"MaximumFlowResult with value of {self.flow_value}"


def maximum_flow(
    csgraph: Any, source: int, sink: int, *, method: Method | Literal["dinic"] = "auto"
) -> MaximumFlowResult:
    """Compute a maximum flow in a sparse matrix, as SciPy's function of this name does.

    Parameters
    ----------
    csgraph
        A square CSR array or matrix, whose entry ``(i, j)`` is the capacity of the arc from ``i``
        to ``j``: an integer up to int64, or a float. Duplicate entries add up, and as in SciPy a
        sum of booleans is a boolean.
    source, sink
        Two different row numbers.
    method
        ``"auto"`` or one of `pyflow.METHODS`, which include SciPy's ``"edmonds_karp"``. SciPy's
        default, ``"dinic"``, means ``"auto"``.

    Returns
    -------
    MaximumFlowResult

    Raises
    ------
    TypeError
        If the matrix is not in CSR format.
    ValueError
        If it is not square, a capacity is negative or NaN, a terminal is out of range, or arcs of
        infinite capacity lead from the source to the sink.

    Examples
    --------
    >>> import pyflow, scipy.sparse
    >>> capacities = scipy.sparse.csr_array([[0, 5, 0], [0, 0, 3], [0, 0, 0]])
    >>> result = pyflow.scipy.maximum_flow(capacities, 0, 2)
    >>> result.flow_value, result.flow.toarray().tolist()
    (3, [[0, 3, 0], [-3, 0, 3], [0, -3, 0]])
    """
    matrix = _canonical_copy(csgraph)
    n_nodes = int(matrix.shape[0])
    terminals = _check_node(source, "source", n_nodes), _check_node(sink, "sink", n_nodes)
    tails = np.repeat(np.arange(n_nodes, dtype=np.int32), np.diff(matrix.indptr))
    graph = build_graph(RangeLabels(n_nodes), tails, matrix.indices, matrix.data, True)
    _check_fits_a_matrix(graph)
    flow = max_flow(graph, *terminals, method="auto" if method == "dinic" else method)
    return MaximumFlowResult(flow, matrix.indptr.astype(np.int32), type(matrix))


def _canonical_copy(csgraph: Any) -> Any:
    """A private, checked copy with sorted columns, no duplicates, and its stored zeros."""
    sparse = require("scipy.sparse", "pyflow.scipy.maximum_flow")
    if not sparse.issparse(csgraph) or csgraph.format != "csr":
        raise InputTypeError(
            f"the graph must be in CSR format, not a {type(csgraph).__name__}; "
            "convert it with scipy.sparse.csr_array"
        )
    if len(csgraph.shape) != 2 or csgraph.shape[0] != csgraph.shape[1]:
        raise InputError(f"the graph must be a square matrix, not of shape {csgraph.shape}")
    kind = sparse.csr_matrix if isinstance(csgraph, sparse.csr_matrix) else sparse.csr_array
    try:
        matrix = kind(_checked_arrays(csgraph), csgraph.shape, copy=True)
        matrix.check_format(full_check=True)  # SciPy's kernels trust the index arrays.
        if (matrix.indptr[1:] < matrix.indptr[:-1]).any():  # It skips this if there is no entry.
            raise ValueError("indptr must not fall")
    except ValueError as error:
        raise InputError(f"the CSR matrix is damaged: {error}") from None
    matrix.sort_indices()
    if not matrix.has_canonical_format:
        if matrix.dtype != bool:
            _check_fits_a_matrix(as_graph(matrix, directed=True))  # It adds duplicates exactly.
            is_integral = matrix.dtype.kind in "iu"
            wide = np.int64 if is_integral else np.result_type(matrix.dtype, np.float64)
            matrix.data = matrix.data.astype(wide)
        matrix.sum_duplicates()
    return matrix


def _check_fits_a_matrix(graph: Graph) -> None:
    if graph.capacities.dtype == object:
        edge = int(graph.capacities.argmax())
        raise InputError(
            f"entry ({graph.tails[edge]}, {graph.heads[edge]}) is above int64, in which the flow "
            "matrix is returned; pyflow.max_flow takes integers of any size"
        )


def _checked_arrays(csgraph: Any) -> tuple[Array, Array, Array]:
    """Anything can be assigned to these. SciPy's constructor would drop a mask or a fraction."""
    data, indices, indptr = (
        as_column(getattr(csgraph, name), name) for name in ("data", "indices", "indptr")
    )
    for name, array in (("indices", indices), ("indptr", indptr)):
        if array.dtype.kind not in "iu":
            values = array.astype(np.float64)
            if not ((np.abs(values) < 2**53) & (values == np.floor(values))).all():
                raise ValueError(f"{name} must hold integers")
    if data.dtype.kind not in "biufc":
        raise InputTypeError(f"the entries must be of a numeric dtype, not {data.dtype}")
    if data.dtype.kind == "f" and data.dtype.itemsize < 4:  # SciPy cannot sort these.
        data = data.astype(np.float32)
    return data, indices, indptr


def _check_node(node: Any, role: str, n_nodes: int) -> int:
    try:
        row = operator.index(node)
    except TypeError:
        raise InputTypeError(f"the {role} must be an integer, not {node!r}") from None
    if not 0 <= row < n_nodes:
        raise NotFoundError(f"the {role} {row} is outside 0..{n_nodes - 1}")
    return row
