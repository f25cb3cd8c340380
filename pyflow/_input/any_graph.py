"""`as_graph`. The adapters are loaded when the first object needs one."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

from numpy.typing import ArrayLike

from .._graph import Graph


def as_graph(
    obj: Any,
    *,
    capacity: Hashable | ArrayLike | Callable[[Any, Any, Any], Any] = ...,
    directed: bool | None = None,
    columns: Sequence[Hashable] | None = None,
    opposite: str | None = None,
    labels: Hashable = ...,
    nodes: Iterable[Hashable] | None = None,
    cost: Hashable = None,
    lower: Hashable = None,
) -> Graph:
    """Convert another library's graph, a matrix, a table or a list of edges.

    Where `obj` can be read in several ways, an error or an `InputWarning` names the option that
    settles it.

    Parameters
    ----------
    obj
        One of the following. Edge ids follow its own order of edges.

        - A `Graph`, which is returned as it is unless an option changes it.
        - A networkx graph of any of the four classes, or a view of one.
        - An igraph graph. Its vertices then serve as terminals.
        - A square SciPy sparse matrix or array. Each nonzero entry is an arc from its row to its
          column, and duplicate entries add up. A symmetric matrix is an undirected graph with one
          edge for each pair of entries.
        - A table with a row for each edge: a pandas or polars frame, a pandas series, an Arrow
          table, a record array, or a list of named tuples or of dicts. Index levels are columns.
        - An iterable of ``(u, v)``, ``(u, v, capacity)`` or ``(u, v, attributes)``, or an array of
          shape ``(m, 2)`` or ``(m, 3)``. A square array is refused, because it could be an
          adjacency matrix; `Graph.from_matrix` takes those.
    capacity
        The edge attribute or column that holds capacities, a function of ``(u, v, attributes)``,
        an array with one for each row, or None for 1 each. The default is ``"capacity"``, else
        ``"weight"``, else 1 each. An attribute that only some edges have is an error.
    directed
        The default is the object's own kind. Tables and lists of edges are undirected unless a
        column says otherwise, and True makes each of their rows an arc. For an undirected graph
        with ``m`` edges, True turns edge ``i`` into the opposite arcs ``i`` and ``m + i``. For a
        directed graph, False means `Graph.to_undirected`.
    columns
        The names or positions of a table's two columns of nodes.
    opposite
        Whether undirected rows ``u v`` and ``v u`` are one edge (``"merge"``) or two (``"add"``).
        By default they are two, except in a symmetric matrix.
    labels
        The node attribute that gives the labels, or None for the ids. The default is the ids, but
        in igraph the attribute ``name`` if every vertex has a distinct one.
    nodes
        Every node, isolated ones included, in the order that ``graph.nodes`` will have.
    cost, lower
        The column or attribute of costs, or of lower bounds, for `min_cost_flow`. Rows are then
        never merged. With a cost, ``"weight"`` is no default for the capacity, and without a
        capacity the edges are unlimited.

    Returns
    -------
    Graph

    Examples
    --------
    >>> import networkx, pyflow
    >>> pyflow.as_graph(networkx.karate_club_graph())
    <Graph: 34 nodes, 78 undirected edges, integer capacities>
    >>> pyflow.as_graph([("a", "b", 0.5), ("b", "c", 2.0)], capacity=None, directed=True)
    <Graph: 3 nodes, 2 directed edges, unit capacities>
    >>> roads = networkx.DiGraph([(1, 2, {"lanes": "2"}), (2, 3, {})])
    >>> per_hour = lambda u, v, data: 900 * int(data.get("lanes", 1))
    >>> pyflow.as_graph(roads, capacity=per_hour).capacities.tolist()
    [1800, 900]
    """
    is_plain = capacity is ... and labels is ... and columns is None and nodes is None
    is_plain &= directed is None and opposite is None and cost is None and lower is None
    if type(obj) is Graph and is_plain:
        return obj
    from .objects.convert import convert
    from .tables import Choices

    return convert(
        obj, Choices(directed, capacity, columns, opposite, labels, cost=cost, lower=lower), nodes
    )


def priced_graph(obj: Any, cost: str | None, lower: str | None, seeks_cost: bool) -> Graph:
    """For `min_cost_flow`, whose caller may also give costs, or leave them to the input."""
    from .objects.convert import convert
    from .tables import NO_COLUMN, USUAL_COST, Choices

    unnamed = USUAL_COST if seeks_cost else NO_COLUMN
    return convert(obj, Choices(cost=cost or unnamed, lower=lower))
