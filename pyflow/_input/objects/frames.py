"""Tables in memory: pandas, polars, Arrow, record arrays and rows of tuples."""

from __future__ import annotations

from itertools import chain
from typing import Any

import numpy as np

from ..._base.columns import as_list, as_numbers, gaps, named_columns, text_codes
from ..._base.digits import in_full
from ..._base.errors import InputError
from ..._base.optional import loaded_classes
from ..._base.types import INT64_MAX, Array, Indices
from ..._graph import Labels, index_codes, index_ends, index_integers, unit_capacities
from ..tables import (
    N_FIRST,
    N_SPREAD,
    UNSTATED,
    Choices,
    Edges,
    Opposites,
    Table,
    choose_capacity,
    choose_ends,
    is_number,
    with_stated_direction,
)
from .attributes import with_capacities, with_given_capacities


class Frame(Table):
    """Columns of `n_rows` cells each."""

    is_array = False  # All of one type, so that a float may stand for an integer id.
    index: Any = None  # The names of the rows, in pandas.
    file_name = ""

    def __init__(self, names: list[Any] | None, columns: list[Any], n_rows: int) -> None:
        super().__init__(names, len(columns))
        self.columns, self.n_rows = columns, n_rows

    def sample(self, position: int, *, is_first: bool) -> list[Any]:
        rest = slice(N_FIRST, self.n_rows, self.n_rows // N_SPREAD | 1)
        return self._cells(position, slice(N_FIRST) if is_first else rest)

    def is_empty(self, position: int) -> bool:
        return super().is_empty(position) and bool(gaps(self.columns[position]).all())

    def has_numbers(self, position: int) -> bool:
        if super().is_empty(position):
            return any(map(is_number, self._cells(position, slice(None))))
        return super().has_numbers(position)

    def check_not_a_matrix(self) -> None:
        """Also refuse a table of numbers whose rows have the names of its columns."""
        names, size = (self.names or [])[: self.n_columns], self.n_rows
        if 1 < size <= len(names) <= size + 1 and not isinstance(self.first(1)[0], str):
            axes = [(range(size) if self.index is None else self.index, names)]
            if size < len(names):  # An index that became a column is the first; in Arrow, the last.
                axes = [(as_list(self.columns[i]), names[:i] + names[i + 1 :]) for i in (0, size)]
            if any(set(map(in_full, rows)) == set(map(in_full, given)) for rows, given in axes):
                raise square_error(size, "load it as a frame and " * self.is_file)
        super().check_not_a_matrix()

    def error(self, message: str) -> InputError:
        is_square = self.n_rows == self.n_columns > 1 and "matrix" not in message
        if is_square and all(map(self.has_numbers, range(self.n_rows))):
            message += "; if this is an adjacency matrix, use Graph.from_matrix(frame)"
        return InputError(message)

    def warn(self, message: str) -> None:
        super().warn(f"{self.file_name}: {message}" if self.is_file else message)

    def complete(self, position: int) -> Any:
        """The column, if it has no gaps."""
        if (is_gap := gaps(self.columns[position])).any():
            raise self.error(
                f"edge {int(np.argmax(is_gap))} has no value in column {self.label(position)!r}"
                + ", where it is masked" * np.ma.isMaskedArray(self.columns[position])
            )
        return self.columns[position]

    def _cells(self, position: int, rows: slice) -> list[Any]:
        column = self.columns[position]
        if hasattr(column, "__getitem__"):
            part = getattr(column, "iloc", column)[rows]
            cells, is_gap = as_list(part), gaps(part)
        else:
            cells, is_gap = as_list(column)[rows], gaps(column)[rows]
        return [
            None if gap or (isinstance(cell, float) and cell != cell) else cell
            for cell, gap in zip(cells, is_gap.tolist(), strict=True)
        ]


def table_of(obj: Any) -> Frame | None:
    """`obj` as a table, if it has named columns."""
    if isinstance(obj, loaded_classes("pandas", "Series")) and obj.index.nlevels > 1:
        is_named = isinstance(obj.name, str) and obj.name not in obj.index.names
        frame = table_of(obj.to_frame(obj.name if is_named else "capacity"))
        assert frame is not None
        frame.is_positional = True
        return frame
    if (found := named_columns(obj)) is None:
        return None
    names, columns = found
    if isinstance(obj, np.ndarray):
        return table_of_tuples(names, columns)
    if hasattr(obj, "iloc"):  # pandas.NA cannot be compared.
        names = [
            None if gap else n
            for n, gap in zip(names, gaps(obj.columns.to_flat_index()), strict=True)
        ]
    if len(set(names)) < len(names):
        repeated = next(name for name in names if names.count(name) > 1)
        raise InputError(f"the frame has more than one column {repeated!r}")
    levels = {}
    if hasattr(obj, "iloc"):
        is_range = isinstance(obj.index, loaded_classes("pandas", "RangeIndex"))
        is_usable = obj.index.nlevels > 1 or obj.index.name is not None
        is_usable |= len(names) < 2 and not is_range
        is_usable |= names == ["variable", "value"] and not is_range  # From melt.
        for level, name in enumerate(obj.index.names if is_usable else ()):
            if name is None or name not in names:
                key = f"level_{level}" if name is None or name in levels else name
                levels[key] = obj.index.get_level_values(level)
    frame = Frame([*names, *levels], [*columns, *levels.values()], len(obj))
    frame.n_levels = len(levels)
    frame.index = obj.index if hasattr(obj, "iloc") else None
    return frame


def table_of_tuples(names: list[Any] | None, columns: list[Any]) -> Frame:
    # NumPy and namedtuple make up such names for fields that have none.
    is_named = any(name not in (f"f{i}", f"_{i}") for i, name in enumerate(names or ()))
    frame = Frame(names if is_named else None, columns, len(columns[0]) if columns else 0)
    frame.is_positional = True
    return frame


def square_error(size: int, first_step: str = "") -> InputError:
    return InputError(
        f"a {size} by {size} table could be an adjacency matrix; if it is, {first_step}use "
        "Graph.from_matrix(matrix), and if its rows are edges, pass columns=(0, 1) or use "
        "Graph.from_edges(rows)"
    )


def from_table(table: Frame, choices: Choices) -> Edges:
    ends = choose_ends(table, choices)
    capacity = choose_capacity(table, choices, ends)
    values = None if capacity is None else table.complete(capacity)
    indexed = _index(table, *map(table.complete, ends))
    details = {
        "columns": tuple(map(table.label, ends)),
        "capacity": None if capacity is None else table.label(capacity),
    }
    opposites = Opposites.FOLDED_OR_DOUBTED if table.is_file else Opposites.DOUBTED
    if table.names is None:
        opposites = Opposites.DOUBTED_IF_ALL
    edges = Edges(*indexed, unit_capacities(table.n_rows), UNSTATED, details, opposites=opposites)
    if values is not None:
        numbers = as_numbers(values)
        edges = with_capacities(edges, as_list(values) if numbers is None else numbers)
    elif choices.has_array:
        index: Any = getattr(choices.capacity, "index", None)
        if hasattr(index, "equals") and table.index is not None and not index.equals(table.index):
            raise InputError(
                "capacity has another index than the frame; reindex it, or pass an array"
            )
        edges = with_capacities(edges, choices.capacity)
    elif choices.gives_capacities:
        keys = [table.label(position) for position in range(table.width)]
        if table.names is None and table.width == 3:
            keys[3 - sum(ends)] = "capacity"
        rows = zip(*map(as_list, table.columns), strict=True)
        mappings = (dict(zip(keys, row, strict=True)) for row in rows)
        edges = with_given_capacities(edges, choices, mappings)

    for option, position in table.extras(choices).items():
        numbers = as_numbers(column := table.complete(position))
        edges = edges.with_extra(option, as_list(column) if numbers is None else numbers)

    def factors_of(position: int) -> tuple[list[Any], Array]:
        codes: dict[str, int] = {}
        cells = map(str, as_list(table.columns[position]))
        rows = np.array([codes.setdefault(cell, len(codes)) for cell in cells], np.intp)
        return list(codes), rows

    return with_stated_direction(
        edges, table, choices, factors_of, lambda row, text: table.error(f"edge {row}: {text}")
    )


def _index(table: Frame, tails: Any, heads: Any) -> tuple[Labels, Indices, Indices]:
    """Integer columns give rising labels; others, and tuples, give them in order of appearance."""
    is_tuples = table.is_positional and not table.n_levels and not table.is_array
    kinds = "iuf" if table.is_array else "iu"
    arrays = [] if is_tuples else [as_numbers(tails), as_numbers(heads)]
    numeric = [array for array in arrays if array is not None and array.dtype.kind in kinds]
    if len(numeric) == 2:
        return index_whole_numbers(*numeric)
    if (first := text_codes(tails)) and (second := text_codes(heads)):
        return index_codes(first[0] + second[0], np.stack([first[1], second[1] + len(first[0])], 1))
    return index_ends(list(chain.from_iterable(zip(as_list(tails), as_list(heads), strict=True))))


def index_whole_numbers(tails: Array, heads: Array) -> tuple[Labels, Indices, Indices]:
    """The whole numbers in two native arrays as rising labels, and the arrays as positions."""
    for ends in (tails, heads):
        if ends.dtype.kind == "f":
            # From this size on, a float may be a rounded id, and distinct nodes would merge.
            exact = (ends == np.floor(ends)) & (np.abs(ends) < 2.0 / np.finfo(ends.dtype).eps)
            if not exact.all():
                edge_id = int(np.argmin(exact))
                raise InputError(
                    f"edge {edge_id} has node {ends[edge_id]}, which is not a whole number that "
                    f"{ends.dtype} tells from the next; Graph.from_edges takes any labels"
                )
    if any(
        int(ends.max(initial=0)) > INT64_MAX for ends in (tails, heads) if ends.dtype.kind != "i"
    ):
        ends_by_edge = [int(end) for edge in zip(tails, heads, strict=True) for end in edge]
        return index_ends(ends_by_edge, sorted(set(ends_by_edge)))
    return index_integers(tails.astype(np.int64, copy=False), heads.astype(np.int64, copy=False))
