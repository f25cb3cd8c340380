"""`Graph`: checked, immutable arrays of edges."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .._base.errors import InputError, InputTypeError
from .._base.memory import check_nodes_fit
from .._base.pickles import restores, saved_as
from .._base.plural import counted
from .._base.types import MAX_NODES, Array, Indices, frozen
from .capacities import Capacities, check_capacities, check_stored, unit_capacities
from .ends import check_endpoints, check_ends, check_node_count, check_sizes
from .labels import Labels, ObjectLabels, RangeLabels, SortedLabels
from .matrices import matrix_edges
from .signed import Extras, check_signed
from .tuples import index_ends, list_rows, split_edges

_Derived = TypeVar("_Derived")
_NO_EXTRAS = Extras()


class Graph:
    """An immutable multigraph with a capacity on each edge.

    Make one with `from_arrays`, `from_edges`, `from_matrix`, `pyflow.as_graph` or
    `pyflow.read_graph`. It can be pickled and shared between threads. It keeps what solvers derive
    from it, so the second flow on a graph costs far less than the first.

    Examples
    --------
    >>> import pyflow
    >>> pyflow.Graph.from_edges([("a", "b", 3), ("b", "c", 2)])
    <Graph: 3 nodes, 2 undirected edges, integer capacities>
    """

    __slots__ = (
        "__weakref__",
        "_cache",
        "_cache_of_ends",
        "_capacities",
        "_directed",
        "_extras",
        "_heads",
        "_labels",
        "_sink",
        "_source",
        "_tails",
    )
    _cache: dict[Any, Any]
    _cache_of_ends: dict[Any, Any]  # Shared by the graphs that `with_capacities` makes.
    _capacities: Capacities
    _directed: bool
    _extras: Extras
    _heads: Indices
    _labels: Labels
    _sink: Any
    _source: Any
    _tails: Indices

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise InputTypeError(
            "make a Graph with Graph.from_arrays, Graph.from_edges, Graph.from_matrix, as_graph "
            "or read_graph"
        )

    @staticmethod
    def from_arrays(
        tails: ArrayLike,
        heads: ArrayLike,
        capacities: ArrayLike | None = None,
        *,
        n_nodes: int | None = None,
        directed: bool = False,
    ) -> Graph:
        """Build a graph on the nodes ``0..n-1``. The arrays are copied.

        Parameters
        ----------
        tails, heads
            Edge ``i`` runs from ``tails[i]`` to ``heads[i]``.
        capacities
            Non-negative integers or floats, ``inf`` included. The default is 1 each.
        n_nodes
            The default is one more than the largest node named.
        directed
            Whether flow may pass from tail to head only.
        """
        limit = MAX_NODES if n_nodes is None else check_node_count(n_nodes)
        tail_positions, tails_need = check_endpoints(tails, "tails", limit)
        head_positions, heads_need = check_endpoints(heads, "heads", limit)
        labels = RangeLabels(max(tails_need, heads_need) if n_nodes is None else limit)
        check_nodes_fit(len(labels))
        return _with_checked_ends(labels, tail_positions, head_positions, capacities, directed)

    @staticmethod
    def from_edges(
        edges: Iterable[Sequence[Any]],
        *,
        nodes: Iterable[Hashable] | None = None,
        directed: bool = False,
    ) -> Graph:
        """Build a graph whose nodes are any hashable labels.

        Parameters
        ----------
        edges
            All ``(u, v)``, for capacity 1, or all ``(u, v, capacity)``.
        nodes
            Every node, isolated ones included, in the order that `nodes` will have. The default is
            the ends of the edges in order of first appearance.
        directed
            Whether flow may pass from ``u`` to ``v`` only.
        """
        ends, capacities = split_edges(list_rows(edges))
        return build_graph(*index_ends(ends, nodes), capacities, directed)

    @staticmethod
    def from_matrix(
        matrix: Any, *, directed: bool | None = None, nodes: Iterable[Hashable] | None = None
    ) -> Graph:
        """Build a graph from a square matrix of capacities, such as similarities.

        Each nonzero entry is an edge from its row to its column, and one on the diagonal is a loop,
        which no cut crosses. Edge ids go row by row. It takes O(n²) time, or O(m log m) if sparse.

        Parameters
        ----------
        matrix
            An array, a list of rows, a SciPy sparse matrix, or a pandas or polars frame, whose
            columns are matched to its rows by name. Duplicate sparse entries add up.
        directed
            By default a symmetric matrix is undirected, by its upper triangle, and any other is
            directed. Floats may differ by a few units in the last place of their own type, as in
            ``numpy.corrcoef``. True makes every entry an arc. False insists on symmetry.
        nodes
            A label for each row, in order. The default is a frame's index, else the names of its
            columns, else ``0..n-1``.

        Returns
        -------
        Graph

        Raises
        ------
        InputError
            If the matrix is not square, an entry is negative, NaN or masked, the labels do not
            fit, or ``directed=False`` and it is not symmetric.
        InputTypeError
            If an entry is not a real number.

        Examples
        --------
        >>> import numpy, pyflow
        >>> pyflow.Graph.from_matrix([[0, 3], [1, 0]], nodes=["a", "b"])
        <Graph: 2 nodes, 2 directed edges, integer capacities>
        >>> correlations = numpy.corrcoef([[1, 2, 4], [1, 3, 4], [3, 2, 0]])
        >>> pyflow.Graph.from_matrix(numpy.maximum(correlations, 0))  # One edge and three loops.
        <Graph: 3 nodes, 4 undirected edges, float capacities>
        """
        return assemble_graph(*matrix_edges(matrix, directed, nodes))

    @property
    def n_nodes(self) -> int:
        """The number of nodes."""
        return len(self._labels)

    @property
    def n_edges(self) -> int:
        """The number of edges, loops and parallel edges included."""
        return len(self._tails)

    @property
    def nodes(self) -> Sequence[Any]:
        """The labels. Arrays over nodes follow this order."""
        return self._labels.sequence

    @property
    def directed(self) -> bool:
        """Whether flow may pass from tail to head only."""
        return self._directed

    @property
    def tails(self) -> Indices:
        """For each edge, the position in `nodes` of its first end."""
        return self._tails

    @property
    def heads(self) -> Indices:
        """For each edge, the position in `nodes` of its second end."""
        return self._heads

    @property
    def capacities(self) -> Array:
        """For each edge, its capacity: int64, float64, or Python numbers if neither is exact."""
        return self._capacities.values

    @property
    def costs(self) -> Array | None:
        """For each edge, the cost of a unit of flow, if the input gave costs."""
        return _values(self._extras.costs)

    @property
    def lower(self) -> Array | None:
        """For each edge, its least flow in `min_cost_flow`, if the input gave lower bounds."""
        return _values(self._extras.lower)

    @property
    def supplies(self) -> Array | None:
        """For each node, its supply, or its demand with a minus, if the input gave them."""
        return _values(self._extras.supplies)

    @property
    def source(self) -> Any:
        """The source that the graph's file names (a list if several), or None."""
        return list(self._source) if isinstance(self._source, list) else self._source

    @property
    def sink(self) -> Any:
        """The sink that the graph's file names (a list if several), or None."""
        return list(self._sink) if isinstance(self._sink, list) else self._sink

    def to_undirected(self) -> Graph:
        """The same edges, with the same ids, usable both ways. Opposite arcs add up."""
        if not self._directed:
            return self
        edges = self._labels, self._tails, self._heads, self._capacities
        return with_extras(assemble_graph(*edges, False, self._source, self._sink), self._extras)

    def with_capacities(self, capacities: ArrayLike | None) -> Graph:
        """The same nodes and edges, which it shares, with a copy of these capacities.

        Such graphs also share their first residual network, which stays while any of them does.

        Examples
        --------
        >>> import pyflow
        >>> graph = pyflow.Graph.from_edges([("a", "b"), ("b", "c")])
        >>> pyflow.max_flow(graph.with_capacities([0.5, 2]), "a", "c").value
        0.5
        """
        graph = object.__new__(Graph)  # The ends have passed the door already.
        graph._capacities = check_capacities(capacities, len(self._tails), edge_namer(self))
        graph._labels, graph._tails, graph._heads = self._labels, self._tails, self._heads
        graph._directed, graph._source, graph._sink = self._directed, self._source, self._sink
        graph._cache, graph._cache_of_ends = {}, self._cache_of_ends
        graph._extras = self._extras
        return graph

    def __reduce__(self) -> tuple[Any, ...]:
        labels, capacities = self._labels, self._capacities
        return saved_as(
            "Graph",
            self,
            nodes=labels.values if isinstance(labels, SortedLabels) else labels.sequence,
            tails=self._tails,
            heads=self._heads,
            capacities=None if capacities.is_unit else capacities.values,
            integral=capacities.integral,
            directed=self._directed,
            source=self._source,
            sink=self._sink,
            extras=[column and tuple(column) for column in self._extras],
        )

    def __repr__(self) -> str:
        edges = counted(self.n_edges, "directed edge" if self._directed else "undirected edge")
        kind = "integer" if self._capacities.integral else "float"
        return (
            f"<Graph: {counted(self.n_nodes, 'node')}, {edges}, "
            f"{'unit' if self._capacities.is_unit else kind} capacities>"
        )


def labels_of(graph: Graph) -> Labels:
    return graph._labels


def capacities_of(graph: Graph) -> Capacities:
    return graph._capacities


def extras_of(graph: Graph) -> Extras:
    return graph._extras


def with_extras(graph: Graph, extras: Extras) -> Graph:
    """Give a graph that has just been assembled its costs, lower bounds and supplies."""
    for column, count in zip(extras, (graph.n_edges, graph.n_edges, graph.n_nodes), strict=True):
        if column is not None and column.values.shape != (count,):
            raise InputError(f"there are {column.values.size} numbers where {count} are needed")
    graph._extras = extras
    return graph


def edge_namer(graph: Graph) -> Callable[[int], str]:
    return partial(_name_edge, graph._labels, graph._tails, graph._heads)


def _values(column: Capacities | None) -> Array | None:
    return None if column is None else column.values


def derived(graph: Graph, make: Callable[[Graph], _Derived]) -> _Derived:
    """``make(graph)``, computed once. Threads that race compute equal values; one is kept."""
    found: _Derived | None = graph._cache.get(make)
    if found is None:
        found = graph._cache.setdefault(make, make(graph))
    return found


def derived_from_ends(graph: Graph, make: Callable[[Graph], _Derived]) -> _Derived:
    """Like `derived`, for what does not depend on capacities."""
    found: _Derived | None = graph._cache_of_ends.get(make)
    if found is None:
        found = graph._cache_of_ends.setdefault(make, make(graph))
    return found


def assemble_graph(
    labels: Labels,
    tails: Indices,
    heads: Indices,
    capacities: Capacities,
    directed: bool,
    source: Any = None,
    sink: Any = None,
) -> Graph:
    """The one door: every graph passes these checks, so a kernel may index by what it holds.

    The graph takes over the arrays.
    """
    check_ends(labels, tails, heads)
    check_stored(capacities, len(tails))
    return _new_graph(labels, tails, heads, capacities, directed, source, sink)


def _new_graph(
    labels: Labels,
    tails: Indices,
    heads: Indices,
    capacities: Capacities,
    directed: bool,
    source: Any = None,
    sink: Any = None,
) -> Graph:
    if not isinstance(directed, (bool, np.bool_)):
        raise InputTypeError(f"directed must be True or False, not {directed!r}")
    graph = object.__new__(Graph)
    graph._labels = labels
    graph._tails = frozen(np.ascontiguousarray(tails, np.int32))
    graph._heads = frozen(np.ascontiguousarray(heads, np.int32))
    graph._capacities = capacities
    graph._directed = bool(directed)
    graph._source = source
    graph._sink = sink
    graph._cache, graph._cache_of_ends, graph._extras = {}, {}, _NO_EXTRAS
    return graph


def build_graph(
    labels: Labels, tails: Indices, heads: Indices, capacities: Any, directed: bool
) -> Graph:
    """Like `assemble_graph`, for capacities as a user gave them."""
    check_ends(labels, tails, heads)
    return _with_checked_ends(labels, tails, heads, capacities, directed)


def _with_checked_ends(
    labels: Labels, tails: Indices, heads: Indices, capacities: Any, directed: bool
) -> Graph:
    check_sizes(len(labels), tails, heads)
    checked = check_capacities(capacities, len(tails), partial(_name_edge, labels, tails, heads))
    return _new_graph(labels, tails, heads, checked, directed)


def _name_edge(labels: Labels, tails: Indices, heads: Indices, edge_id: int) -> str:
    return f"edge {edge_id} ({labels.at(tails[edge_id])!r}, {labels.at(heads[edge_id])!r})"


@restores("Graph")
def _restore_graph(
    nodes: Any,
    tails: Array,
    heads: Array,
    capacities: Array | None,
    integral: bool,
    extras: Any = (),
    **rest: Any,
) -> Graph:
    if isinstance(nodes, range):
        labels: Labels = RangeLabels(len(nodes), nodes.start)
    else:
        labels = SortedLabels(nodes) if isinstance(nodes, np.ndarray) else ObjectLabels(nodes)
    checked = unit_capacities(len(tails))
    if capacities is not None:
        checked = Capacities(frozen(capacities.astype(capacities.dtype.type)), integral)
    # With the dtype object that pickle makes, only a view of the array would be frozen.
    tails, heads = tails.astype(tails.dtype.type), heads.astype(heads.dtype.type)
    columns = (
        it and check_signed(it[0], len(it[0]), str, "cost")._replace(integral=it[1])
        for it in extras
    )
    return with_extras(assemble_graph(labels, tails, heads, checked, **rest), Extras(*columns))
