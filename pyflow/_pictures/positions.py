"""The points of nodes in a table."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from .._base.columns import as_list, named_columns
from .._base.errors import InputError
from .._graph import Labels

_NAMES = (  # Of the columns, the likeliest first.
    ("node", "nodeid", "id", "vertex", "name", "label"),
    ("x", "xcoord", "lon", "lng", "long", "longitude", "easting"),
    ("y", "ycoord", "lat", "latitude", "northing"),
)


def point_columns(names: Sequence[Any]) -> tuple[list[int], list[int]] | None:
    """The columns that may hold the nodes, the likeliest first, and those named as x and y."""
    cells = [re.sub(r"\(.*\)|[\W_]", "", str(name).casefold()) for name in names]
    nodes, x, y = ([cells.index(name) for name in known if name in cells] for known in _NAMES)
    nodes += [at for at in range(len(cells)) if at not in nodes + x + y]
    return (nodes, [x[0], y[0]]) if x and y else None


def without_frame(positions: Any, labels: Labels) -> Any:
    """A frame with a row for each node as a mapping or a list of points. All else as it is."""
    if (found := named_columns(positions)) is None:
        return positions
    names, columns = found[0], list(map(as_list, found[1]))
    if all(len(column) == 2 for column in columns) and set(names) >= set(labels.sequence[:3]):
        return dict(zip(names, columns, strict=True))  # A column for each node.
    nodes, axes = point_columns(names) or (list(range(len(names) - 2)), [-2, -1])
    if len(names) < 2 or (len(names) > 3 and axes[0] < 0):
        raise InputError(f"positions needs columns named x and y, but has {names[:12]}")
    points = list(zip(columns[axes[0]], columns[axes[1]], strict=True))
    keys = [columns[at] for at in nodes]
    if hasattr(positions, "iloc") and as_list(positions.index) != list(range(len(points))):
        keys.insert(0, as_list(positions.index))
    elif hasattr(positions, "iloc") and (keys or len(points) != len(labels)):
        keys.append(list(range(len(points))))
    if not keys:
        return points
    known = {str(label): label for label in labels.sequence}
    best = max(keys, key=lambda column: len(known.keys() & map(str, column)))
    by_label: dict[Any, Any] = {}
    for key, point in zip(map(str, best), points, strict=True):
        if key in known and by_label.setdefault(known[key], point) is not point:
            raise InputError(f"positions has two points for node {known[key]!r}")
    return by_label
