"""The edges of a square matrix, for `Graph.from_matrix`."""

from __future__ import annotations

import numbers
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from .._base.columns import as_list
from .._base.digits import in_brief
from .._base.errors import InputError, InputTypeError, warn
from .._base.optional import loaded_classes
from .._base.plural import counted
from .._base.types import MAX_EDGES, Array, Indices, Mask, frozen
from .capacities import Capacities, check_capacities, unit_capacities
from .labels import Labels, RangeLabels, labels_from
from .matrix_cells import square_cells
from .sparse import cell_keys, nonzero_entries

# In epsilons of the smaller entry: `numpy.corrcoef` differs by 2, and its p-th power by 2p.
_ROUNDING = 16
_MOST_ROUNDING = 2**-9  # In float16, so many epsilons would be a real difference.
_DOUBTFUL = 1e-4  # A relative difference below this is more likely noise than direction.
_BAND = 32  # Rows at a time, so that temporary arrays stay in the cache.


class _Pairs(NamedTuple):
    """Entries, the entries opposite them, and where the former are. All broadcast together."""

    values: Array
    opposites: Array
    rows: Array
    columns: Array


def matrix_edges(
    matrix: Any, directed: bool | None, nodes: Any
) -> tuple[Labels, Indices, Indices, Capacities, bool]:
    """The arguments of `assemble_graph`. Edges come row by row."""
    if directed is not None and not isinstance(directed, bool | np.bool_):
        raise InputTypeError(f"directed must be True, False or None, not {directed!r}")
    is_sparse = isinstance(matrix, loaded_classes("scipy.sparse", "spmatrix", "sparray"))
    entries = _Sparse(matrix, nodes) if is_sparse else _Dense(matrix, nodes)
    if directed:
        return entries.labels, *entries.edges(upper_only=False), True
    unequal = _first_difference(entries)
    if unequal is None:
        return entries.labels, *entries.edges(upper_only=True), False
    if directed is not None:
        raise InputError(
            f"the matrix is not symmetric: {unequal}; for an undirected graph, pass "
            "(matrix + matrix.T) / 2, or if it gives each edge once, as a triangle does, use "
            "Graph.from_matrix(matrix).to_undirected()"
        )
    if entries.precision and _first_difference(entries, _DOUBTFUL) is None:
        warn(
            f"the matrix is nearly symmetric, but {unequal}, so the graph is directed; pass "
            "(matrix + matrix.T) / 2 for an undirected one, or else directed=True"
        )
    return entries.labels, *entries.edges(upper_only=False), True


class _Entries(ABC):
    """A checked matrix."""

    labels: Labels
    precision: np.finfo[Any] | None  # Of the floats as they were given. None for integers.

    @abstractmethod
    def pairs(self) -> Iterator[_Pairs]:
        """Each two opposite entries that are not both zero, at least once."""

    @abstractmethod
    def edges(self, upper_only: bool) -> tuple[Indices, Indices, Capacities]:
        """The nonzero entries, row by row: all, or those on and above the diagonal."""

    def name(self, row: int, column: int) -> str:
        return f"row {self.labels.at(row)!r}, column {self.labels.at(column)!r}"

    def refuse(self, value: Any, row: int, column: int) -> InputError:
        if value != value:
            advice = "if that means no edge, put 0 there, as with numpy.nan_to_num or fillna"
            return InputError(f"{self.name(row, column)} is NaN; {advice}")
        return InputError(
            f"{self.name(row, column)} is {in_brief(value)}, and a capacity cannot be negative; "
            "pass numpy.maximum(matrix, 0) to leave such entries out, or abs(matrix) to count "
            "their size"
        )


class _Dense(_Entries):
    def __init__(self, matrix: Any, nodes: Any) -> None:
        cells, names = square_cells(matrix)
        self.labels = _choose_labels(len(cells), names, nodes)
        self._integral = cells.dtype.kind != "f"
        if cells.dtype == object:
            cells, self._integral = self._from_objects(cells)
        elif not cells.min(initial=0) >= 0:
            row, column = divmod(int(np.argmin(cells >= 0)), len(cells))
            raise self.refuse(cells[row, column], row, column)
        self._cells = cells
        float_type = np.float64 if cells.dtype == object else cells.dtype
        self.precision = None if self._integral else np.finfo(float_type)

    def _from_objects(self, cells: Array) -> tuple[Array, bool]:
        flat, size = cells.ravel(), len(cells)
        try:
            values, integral = check_capacities(
                flat, flat.size, lambda at: self.name(*divmod(at, size))
            )
        except InputError:
            for at, cell in enumerate(flat):
                if isinstance(cell, numbers.Real) and (cell != cell or cell < 0):
                    raise self.refuse(cell, *divmod(at, size)) from None
            raise
        return values.reshape(cells.shape), integral

    def pairs(self) -> Iterator[_Pairs]:
        cells, positions = self._cells, np.arange(len(self._cells))
        for top in range(0, len(cells), _BAND):
            band = slice(top, top + _BAND)
            opposites = np.ascontiguousarray(cells[top:, band].T)
            yield _Pairs(cells[band, top:], opposites, positions[band, None], positions[top:])

    def edges(self, upper_only: bool) -> tuple[Indices, Indices, Capacities]:
        cells, positions = self._cells, np.arange(len(self._cells), dtype=np.int32)
        n_edges = sum(int(np.count_nonzero(is_edge)) for _, is_edge in self._bands(upper_only))
        if n_edges > MAX_EDGES:
            raise InputError(f"{n_edges:,} edges are more than the limit of {MAX_EDGES:,}")
        tails, heads = np.empty(n_edges, np.int32), np.empty(n_edges, np.int32)
        values, end = np.empty(n_edges, cells.dtype), 0
        for (rows, columns), is_edge in self._bands(upper_only):
            found = cells[rows, columns][is_edge]
            start, end = end, end + len(found)
            values[start:end] = found
            tails[start:end] = positions[rows].repeat(np.count_nonzero(is_edge, axis=1))
            heads[start:end] = np.broadcast_to(positions[columns], is_edge.shape)[is_edge]
        if values.dtype in (np.int64, np.float64, object):  # Checked, and a copy already.
            return tails, heads, Capacities(frozen(values), self._integral)
        return tails, heads, _capacities(self, tails, heads, values)

    def _bands(self, upper_only: bool) -> Iterator[tuple[tuple[slice, slice], Mask]]:
        """Blocks of the matrix, and which of their cells are edges."""
        for top in range(0, len(self._cells), _BAND):
            block = slice(top, top + _BAND), slice(top if upper_only else 0, None)
            is_edge = self._cells[block] != 0
            if upper_only:
                is_edge[:, :_BAND] = np.triu(is_edge[:, :_BAND])
            yield block, is_edge


class _Sparse(_Entries):
    def __init__(self, matrix: Any, nodes: Any) -> None:
        rows, columns, values = nonzero_entries(matrix)
        if values.dtype.kind == "c":
            raise InputTypeError(f"a matrix must hold real numbers, not {values.dtype}")
        self.labels = _choose_labels(int(matrix.shape[0]), None, nodes)
        self.precision = np.finfo(matrix.dtype) if matrix.dtype.kind == "f" else None
        order = np.argsort(cell_keys(rows, columns), kind="stable")
        self._rows, self._columns, self._values = rows[order], columns[order], values[order]
        if not values.min(initial=0) >= 0:
            at = np.argmin(self._values >= 0)
            raise self.refuse(self._values[at], self._rows[at], self._columns[at])

    def pairs(self) -> Iterator[_Pairs]:
        keys, wanted = cell_keys(self._rows, self._columns), cell_keys(self._columns, self._rows)
        order = np.argsort(wanted)  # Searches in rising order stay in the cache.
        found = np.empty_like(order)
        found[order] = keys.searchsorted(wanted[order]).clip(max=len(keys) - 1)
        opposites = self._values[found]
        opposites[keys[found] != wanted] = 0
        yield _Pairs(self._values, opposites, self._rows, self._columns)

    def edges(self, upper_only: bool) -> tuple[Indices, Indices, Capacities]:
        kept = self._rows <= self._columns if upper_only else slice(None)
        tails, heads = self._rows[kept], self._columns[kept]
        return tails, heads, _capacities(self, tails, heads, self._values[kept])


def _capacities(entries: _Entries, tails: Indices, heads: Indices, values: Array) -> Capacities:
    if values.dtype == bool:
        return unit_capacities(len(values))
    return check_capacities(values, len(values), lambda at: entries.name(tails[at], heads[at]))


def _choose_labels(size: int, names: list[Any] | None, nodes: Any) -> Labels:
    if nodes is None:
        return RangeLabels(size) if names is None else labels_from(names)
    is_flat = isinstance(nodes, Iterable) and getattr(nodes, "ndim", 1) == 1
    if not is_flat or isinstance(nodes, set | frozenset):
        raise InputTypeError(f"nodes must list labels in the order of the rows, not {nodes!r:.80}")
    labels = labels_from(as_list(nodes))
    if len(labels) != size:
        raise InputError(f"nodes has {counted(len(labels), 'label')} for {counted(size, 'row')}")
    if names and set(names) == set(labels.sequence) and names != list(labels.sequence):
        raise InputError(
            "nodes has the frame's own labels in another order, and would rename its rows; "
            "to reorder them, pass frame.loc[nodes, nodes]"
        )
    return labels


def _first_difference(entries: _Entries, share: float = 0) -> str | None:
    """The first two opposite entries that `_differ`, in words."""
    for pairs in entries.pairs():
        if (differ := _differ(pairs, entries.precision, share)).any():
            at = differ.argmax()
            value, opposite, row, column = (part.flat[at] for part in np.broadcast_arrays(*pairs))
            return (
                f"{entries.name(row, column)} is {in_brief(value)} and "
                f"{entries.name(column, row)} is {in_brief(opposite)}"
            )
    return None


def _differ(pairs: _Pairs, precision: np.finfo[Any] | None, share: float) -> Mask:
    """Which differ: integers at all, and floats by more than rounding and than this share."""
    one, other = pairs.values, pairs.opposites
    differ: Mask = one != other
    if precision is None or not differ.any():
        return differ
    if one.dtype == object:  # Floats beside integers that no float holds.
        is_float = np.vectorize(lambda value: type(value) is float, [bool])
        are_floats = is_float(one) & is_float(other)
        one, other = (np.where(are_floats, side, 0).astype(float) for side in (one, other))
        floats = pairs._replace(values=one, opposites=other)
        return np.where(are_floats, _differ(floats, precision, share), differ)
    with np.errstate(invalid="ignore", under="ignore"):  # inf - inf is NaN, which exceeds nothing.
        rounding = min(_ROUNDING * float(precision.eps), _MOST_ROUNDING)
        allowed = np.minimum(one, other) * max(rounding, share)
        return np.asarray(abs(one - other) > allowed + 2 * precision.smallest_subnormal)
