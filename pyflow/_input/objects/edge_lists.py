"""Edges as tuples, or as the rows of an array."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any, cast

import numpy as np

from ..._base.digits import safe_repr
from ..._base.errors import InputError, InputTypeError, warn
from ..._base.types import INT64_MAX, Array
from ..._graph import index_ends, list_rows, split_edges, unit_capacities
from ..tables import UNSTATED, Choices, Edges, Opposites
from .attributes import refuse_name, with_capacities, with_given_capacities, with_mappings
from .frames import Frame, from_table, square_error, table_of_tuples


def from_tuples(edges: Iterable[Any], choices: Choices) -> Edges:
    if _is_nested_matrix(edges) and choices.columns is None:
        raise square_error(len(list(edges)))
    rows = list_rows(edges, may_be_mappings=True)
    if rows and isinstance(rows[0], Mapping):
        records = cast(list[Mapping[Any, Any]], rows)
        names = list(dict.fromkeys(chain.from_iterable(records)))
        cells = [[record.get(name) for record in records] for name in names]
        return from_table(Frame(names, cells, len(records)), choices)
    fields = getattr(rows[0], "_fields", None) if rows else None
    if (
        rows
        and (choices.columns is not None or fields or choices.extras(None))
        and not isinstance(rows[0][-1], Mapping)
    ):
        if (odd := next((row for row in rows if len(row) != len(rows[0])), None)) is not None:
            raise InputError(
                f"the edge {safe_repr(odd)} has not as many fields as {safe_repr(rows[0])}"
            )
        columns = list(zip(*rows, strict=True))
        return from_table(table_of_tuples(fields and list(fields), columns), choices)
    if rows and choices.columns is not None:
        raise InputError("columns= does not apply to edges with a mapping of attributes")

    ends, third_fields = split_edges(rows)
    opposites = Opposites.DOUBTED_IF_ALL
    if _lists_arcs(edges) and choices.directed is None:
        opposites = Opposites.ADDED
        warn(
            "the edges of a directed graph were taken as undirected; give the graph itself, or "
            "pass directed=True or directed=False to as_graph"
        )
    listed = Edges(*index_ends(ends), unit_capacities(len(rows)), UNSTATED, opposites=opposites)
    if third_fields is not None and isinstance(third_fields[0], Mapping):
        for edge_id, field in enumerate(third_fields):
            if not isinstance(field, Mapping):
                shown = safe_repr(field)
                raise InputTypeError(f"edge {edge_id} has {shown} where edge 0 has attributes")
        return with_mappings(listed, choices, third_fields)
    if rows:
        refuse_name(choices, "this list of edges")
    if choices.gives_capacities:
        mappings = [{"capacity": c} for c in third_fields] if third_fields else [{}] * len(rows)
        return with_given_capacities(listed, choices, mappings)
    return listed if choices.capacity is None else with_capacities(listed, third_fields)


def from_array(edges: Array, choices: Choices) -> Edges:
    is_square = edges.ndim == 2 and len(edges) == edges.shape[1]
    if is_square and choices.columns is None and _may_be_matrix(edges):
        raise square_error(len(edges))
    if edges.ndim != 2 or (
        edges.shape[1] not in (2, 3) and choices.columns is None and not choices.extras(None)
    ):
        raise InputError(
            f"an array of edges must have shape (m, 2) or (m, 3), not {edges.shape}"
            + ", unless columns= chooses its ends" * (edges.ndim == 2)
        )
    edges = np.asarray(edges) if isinstance(edges, np.matrix) else edges
    if edges.dtype.kind not in "iuf":
        return from_tuples(edges, choices)
    if isinstance(choices.capacity, str):
        refuse_name(choices, "an array")
    table = table_of_tuples(None, list(edges.T))
    table.is_array = True
    return from_table(table, choices)


def _lists_arcs(edges: Any) -> bool:
    kind = type(edges)
    is_view = kind.__module__ == "networkx.classes.reportviews"
    return is_view and kind.__name__.startswith(("Out", "In"))


def _may_be_matrix(square: Array) -> bool:
    """NumPy makes objects of numbers when one is too large for it. In the ends, it may be an id."""
    if square.dtype != object:
        return square.dtype.kind in "biuf"
    cells = square[:, 0 if _is_nested_matrix(square.tolist()) else 2 :].flat
    is_numeric = all(isinstance(entry, numbers.Real) for entry in square.flat)
    return is_numeric and any(isinstance(entry, int) and entry > INT64_MAX for entry in cells)


def _is_nested_matrix(rows: Any) -> bool:
    """Whether `rows` is a square list of lists of numbers with zeros on its diagonal."""
    return (
        isinstance(rows, list)
        and len(rows) > 1
        and all(
            isinstance(row, list)
            and len(row) == len(rows)
            and all(isinstance(entry, numbers.Real) for entry in row)
            and row[i] == 0
            for i, row in enumerate(rows)
        )
    )
