"""`CutTree`: queries on a Gomory-Hu tree."""

from __future__ import annotations

import bisect
import math
import numbers
import os
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.digits import in_brief
from .._base.errors import InputError, InputTypeError
from .._base.lazy import lazy
from .._base.optional import require
from .._base.pickles import restores, saved_as
from .._base.plural import counted
from .._base.types import Array, Indices, Number, frozen
from .._core import arrays
from .._engine import Scale
from .._flows import Cut, between
from .._graph import Graph, Terminals, find_listed, find_pair, find_pairs, labels_of
from .all_pairs import dendrogram_ranks, matrix_by_pairs, matrix_by_ranks
from .classes import as_sets, falling_order
from .tree_data import TreeData

if TYPE_CHECKING:
    from .._core.kernels import Numbers


class CutTree:
    """A Gomory-Hu tree, made by `pyflow.gomory_hu`.

    The lightest tree edge between two nodes weighs as much as their minimum cut, and removing it
    leaves the two sides of such a cut.

    Examples
    --------
    >>> import pyflow
    >>> tree = pyflow.gomory_hu([(0, 1), (1, 2), (2, 0), (2, 3)])
    >>> tree.min_cut_values([(0, 1), (0, 3)]).tolist()
    [2, 1]
    >>> tree.components(2)
    [{0, 1, 2}, {3}]
    """

    def __init__(self, data: TreeData, stats: dict[str, Any] | None = None) -> None:
        self._stats = stats or {}
        self._data = data._replace(parent=frozen(data.parent), weight=frozen(data.weight))
        self._labels = labels_of(data.graph)

    @property
    def nodes(self) -> Sequence[Any]:
        """The graph's labels. `parent` and `weight` follow this order."""
        return self._labels.sequence

    @property
    def parent(self) -> Indices:
        """For each node, the position of its parent; -1 at the root."""
        return self._data.parent

    @property
    def weight(self) -> Array:
        """For each node, the weight of the edge to its parent; 0 at the root."""
        return self._data.weight

    @property
    def stats(self) -> dict[str, Any]:
        """What ran: ``method``, and counts that vary by method. Empty for a loaded tree.

        The default method counts ``arcs_scanned``, and how often each of its mechanisms ran. The
        counts depend on the threads, and their names may change between releases.
        """
        return self._stats

    def edges(self) -> list[tuple[Any, Any, Number]]:
        """The tree's edges as ``(node, parent, weight)``."""
        lower = np.flatnonzero(self.parent >= 0)
        ends = self._labels.take(lower), self._labels.take(self.parent[lower])
        return list(zip(*ends, map(self._weight_of, lower.tolist()), strict=True))

    def min_cut_value(self, u: Any, v: Any) -> Number:
        """The value of a minimum cut between two nodes, in O(log n)."""
        return self._weight_of(self._index.lightest_edge(*find_pair(self._labels, u, v)))

    def min_cut_values(self, pairs: Iterable[Sequence[Any]] | Array) -> Array:
        """`min_cut_value` for each pair. An integer array with two columns is the fastest input."""
        return self.weight[self._index.lightest_edges(find_pairs(self._labels, pairs))]

    def matrix(self, nodes: Iterable[Any] | None = None) -> Array:
        """The values of the minimum cuts between all these nodes, with ``inf`` on the diagonal.

        For k nodes it takes O(k² + k log n), once the first call has indexed the tree.

        Parameters
        ----------
        nodes
            Distinct nodes, in the order that the rows and columns will have. The default is all.

        Returns
        -------
        numpy.ndarray
            A new symmetric array of float64, or of Python numbers if an integer is above 2⁵³.

        Raises
        ------
        InputError
            If a node is unknown or listed twice.

        Examples
        --------
        >>> import pyflow
        >>> pyflow.gomory_hu([("a", "b", 5), ("b", "c", 1)]).matrix(["c", "a", "b"])
        array([[inf,  1.,  1.],
               [ 1., inf,  5.],
               [ 1.,  5., inf]])
        """
        n_nodes = len(self._labels)
        chosen = np.arange(n_nodes) if nodes is None else find_listed(self._labels, nodes)
        if len(chosen) ** 2 <= n_nodes:  # Too few pairs to pay for ranking every node.
            return matrix_by_pairs(self._index, self.weight, chosen)
        return matrix_by_ranks(self._index, self.weight, chosen, self._dendrogram_ranks)

    def min_cut(self, u: Any, v: Any) -> Cut:
        """A minimum cut between two nodes, with `u` on its source side."""
        source, sink = find_pair(self._labels, u, v)
        cut = self._cut_at(self._index.lightest_edge(source, sink), source)
        return between(Terminals([source], [sink]), cut)

    def global_min_cut(self) -> Cut:
        """A lightest of all cuts in the graph."""
        if len(self._labels) < 2:
            raise InputError("a graph with fewer than two nodes has no cut")
        lightest = int(self._heaviest_first[-1])
        return self._cut_at(lightest, lightest)

    def cuts(self, *, below: float = math.inf) -> Iterator[Cut]:
        """The cuts at the tree's edges that are lighter than `below`, lightest first.

        They include a minimum cut for each two nodes that any such cut parts. The source side of
        each is its smaller side, and reading it costs only its size, once the first call has laid
        out the tree. `Cut.sink_side` and `Cut.mask` cost O(n).

        Parameters
        ----------
        below
            A bound on `Cut.value`, which is strict: a cut of value ``inf`` is never listed.

        Returns
        -------
        iterator of Cut
            In the order of their exact capacities, also where those round to one float.

        Raises
        ------
        InputError, InputTypeError
            If `below` is NaN, or no number.

        Examples
        --------
        >>> import pyflow
        >>> tree = pyflow.gomory_hu([(0, 1, 5), (1, 2, 1), (2, 3, 4), (3, 4, 2)])
        >>> [(cut.value, cut.source_side) for cut in tree.cuts(below=4)]
        [(1, {0, 1}), (2, {4})]
        """
        light = self._heaviest_first[self._count_at_least(check_number(below, "below")) :]
        return map(self._cut_at, map(int, light[::-1]))

    def components(self, k: float) -> list[set[Any]]:
        """The k-edge-connected classes, largest first: no cut lighter than `k` splits one.

        The comparison is exact. If the capacities come from a computation, a cut that should weigh
        `k` may fall just short, so allow a tolerance, as in ``components(2 - 1e-9)``.
        """
        return as_sets(self._labels, self._class_roots(k))

    def min_odd_cut(self, nodes: Iterable[Any]) -> Cut:
        """The lightest cut with an odd number of `nodes` on each side (Padberg and Rao, 1982).

        Examples
        --------
        >>> import pyflow
        >>> tree = pyflow.gomory_hu([(0, 1, 5), (1, 2, 1), (2, 3, 4)])
        >>> tree.min_odd_cut([0, 1, 2, 3]).value
        4
        """
        odd = find_listed(self._labels, nodes)
        if not len(odd):
            raise InputError("there must be at least one odd node")
        if len(odd) % 2:
            raise InputError(
                f"no cut has an odd number on each side, of {counted(len(odd), 'node')}"
            )
        _, positions, sizes = self._subtrees
        n_before = np.cumsum(np.bincount(positions[odd] + 1, minlength=len(positions) + 1))
        is_odd = (n_before[positions + sizes] - n_before[positions]) % 2 == 1
        lightest = int(self._heaviest_first[is_odd[self._heaviest_first]][-1])
        return self._cut_at(lightest, lightest)

    def linkage(self) -> Array:
        """The nested `components`, as a matrix for ``scipy.cluster.hierarchy``.

        Its leaves are the positions in `nodes`. Classes merge at height h when k falls to the h-th
        largest of the distinct weights of the tree's edges, counted from 1.

        Examples
        --------
        >>> import pyflow
        >>> pyflow.gomory_hu([(0, 1, 5), (1, 2, 1), (2, 3, 4)]).linkage().tolist()
        [[0.0, 1.0, 1.0, 2.0], [2.0, 3.0, 2.0, 2.0], [4.0, 5.0, 3.0, 4.0]]
        """
        if len(self._labels) < 2:
            raise InputError("a graph with fewer than two nodes has no linkage")
        rows = arrays.list_mergers(self.parent, self._heaviest_first)
        weights = self.weight[self._heaviest_first]
        rows[:, 2] = np.cumsum(np.r_[True, weights[1:] != weights[:-1]])
        return rows

    def to_networkx(self) -> Any:
        """The tree as a ``networkx.Graph`` with the edge attribute ``weight``."""
        tree = require("networkx", "CutTree.to_networkx").Graph()
        tree.add_nodes_from(self.nodes)
        tree.add_weighted_edges_from(self.edges())
        return tree

    def plot(self, ax: Any = None, *, max_nodes: int | None = None) -> Any:
        """Draw the tree with its weights, and return the axes. Needs matplotlib.

        Parameters
        ----------
        ax
            The matplotlib axes to draw on. The default is a new pyplot figure.
        max_nodes
            For a larger tree, the picture is of the sizes of `components` against k. The default
            is 50.
        """
        from .._pictures import TreeView, plot_tree

        view = TreeView(
            self.nodes, self.parent, self.weight, self._data.integral, self._class_roots
        )
        return plot_tree(view, ax, max_nodes)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the tree, atomically, with the labels and the edge list that its cuts need."""
        from .tree_file import write_tree

        write_tree(self._data._replace(heaviest_first=self._heaviest_first), path)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> CutTree:
        """Read a file that `save` wrote. Nothing in it is executed."""
        from .tree_file import read_tree

        return cls(read_tree(path))

    def _weight_of(self, lower: int) -> Number:
        weight: Number = self.weight.item(lower)
        return int(weight) if self._data.integral and weight != math.inf else weight

    def _class_roots(self, k: float) -> Indices:
        return self._index.class_roots(self._count_at_least(check_number(k, "k")))

    def _count_at_least(self, least: Number) -> int:
        edges: Any = self._heaviest_first
        return bisect.bisect(edges, False, key=lambda edge: self._weight_of(edge) < least)

    def _cut_at(self, lower: int, source: int | None = None) -> Cut:
        """The cut at the edge above `lower`. It lists its smaller side, by default the source's."""
        preorder, positions, sizes = self._subtrees
        start = positions.item(lower)
        end = start + sizes.item(lower)
        lists_subtree = 2 * (end - start) <= len(preorder)
        lists_source = source is None or (start <= positions.item(source) < end) == lists_subtree

        def list_side() -> Indices:
            if lists_subtree:
                return preorder[start:end]
            return np.concatenate([preorder[:start], preorder[end:]])

        return Cut(self._data.graph, self._weight_of(lower), list_side, lists_source)

    @lazy
    def _heaviest_first(self) -> Indices:
        if self._data.heaviest_first is not None:
            return self._data.heaviest_first
        return falling_order(self.parent, np.argsort(self.weight, kind="stable"))

    @lazy
    def _index(self) -> arrays.PathIndex:
        return arrays.PathIndex(self.parent, self._heaviest_first)

    @lazy
    def _dendrogram_ranks(self) -> Indices:
        return dendrogram_ranks(self.parent, self._heaviest_first)

    @lazy
    def _subtrees(self) -> tuple[Indices, Indices, Indices]:
        layout = arrays.lay_out_subtrees(self.parent)
        assert layout is not None
        positions, sizes = layout
        preorder = np.empty_like(positions)
        preorder[positions] = np.arange(len(positions))
        return preorder, positions, sizes

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_as("CutTree", self, **self._data._asdict())

    def __repr__(self) -> str:
        summary = counted(len(self._labels), "node")
        if len(self._labels) > 1:
            lower = np.flatnonzero(self.parent >= 0)
            weights = self.weight[lower]
            least, most = map(self._weight_of, lower[[weights.argmin(), weights.argmax()]].tolist())
            span = f"{in_brief(least)} to {in_brief(most)}"
            summary += f", cut value {in_brief(least)}" if least == most else f", cut values {span}"
        return f"<CutTree: {summary}>"


@restores("CutTree")
def _restore_tree(**data: Any) -> CutTree:
    return CutTree(TreeData(**data))


def check_number(given: Any, name: str) -> Any:
    """As a Python number, which compares exactly."""
    if not isinstance(given, numbers.Real):
        raise InputTypeError(f"{name} must be a number, not {given!r}")
    if given != given:
        raise InputError(f"{name} must not be NaN")
    if isinstance(given, np.longdouble):
        return Fraction(*given.as_integer_ratio()) if np.isfinite(given) else float(given)
    return given.item() if isinstance(given, np.generic) else given


def data_of(tree: CutTree) -> TreeData:
    return tree._data


def tree_from_kernel(
    graph: Graph, parents: Indices, weights: Numbers, scale: Scale, stats: dict[str, Any]
) -> CutTree:
    # Two cuts may round to one float, and then only the exact weights tell which is the minimum.
    heaviest_first = None if scale.integral else falling_order(parents, weights.rising_order())
    data = TreeData(graph, parents, scale.numbers(weights), scale.integral, heaviest_first)
    return CutTree(data, stats)
