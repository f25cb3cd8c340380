"""Writing a graph as an ``.npz`` archive, which docs/formats.md describes."""

from __future__ import annotations

import io
import json
from typing import IO, Any

import numpy as np

from .._base.optional import require
from .._base.types import INT64_MAX, Array
from .._graph import Graph, capacities_of, encode_labels, extras_of, labels_of
from .._input import NPZ_FLOAT, NPZ_LARGE


def write_npz(graph: Graph, stream: IO[bytes]) -> None:
    labels, values = labels_of(graph), graph.capacities

    def positions(nodes: Any) -> Any:
        if isinstance(nodes, list):
            return labels.positions(nodes).tolist()
        return None if nodes is None else labels.position(nodes)

    header: dict[str, Any] = {
        "labels": encode_labels(labels),
        "integral": capacities_of(graph).integral,
        "source": positions(graph.source),
        "sink": positions(graph.sink),
    }
    arrays: dict[str, Any] = {
        "pyflow_version": np.int64(1),
        "header": None,
        "n_nodes": np.int64(graph.n_nodes),
        "directed": np.bool_(graph.directed),
        "tails": graph.tails,
        "heads": graph.heads,
    }
    if values.dtype == object:
        arrays |= _exact_arrays(values)
    elif not capacities_of(graph).is_unit:
        arrays["capacities"] = values
    for name, column in extras_of(graph)._asdict().items():
        if column is not None:
            described = header.setdefault("extras", {})[name] = {}
            arrays["pyflow_version"] = np.int64(3)
            if column.values.dtype != object:
                arrays[name] = column.values
            else:
                described["numbers"] = [
                    hex(it) if type(it) is int else it.hex() for it in column.values
                ]
    arrays["header"] = np.frombuffer(json.dumps(header, separators=(",", ":")).encode(), np.uint8)
    zipfile = require("zipfile", "writing an npz file")
    whole = io.BytesIO()  # zipfile seeks back, which a compressed stream cannot.
    with zipfile.ZipFile(whole, "w") as archive:
        for name, array in arrays.items():
            # A `ZipInfo` has a fixed date, so that a graph always gives the same bytes.
            with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w", force_zip64=True) as member:
                np.lib.format.write_array(member, np.asarray(array), allow_pickle=False)
    stream.write(whole.getbuffer())


def _exact_arrays(values: Array) -> dict[str, Any]:
    """For Python numbers. Only an integer above int64 needs version 2."""
    integers = np.array([c if type(c) is int else NPZ_FLOAT for c in values], object)
    is_large = integers > INT64_MAX
    arrays: dict[str, Any] = {
        "capacities": np.where(is_large, np.nan, values).astype(np.float64),
        "integers": np.where(is_large, NPZ_LARGE, integers).astype(np.int64),
    }
    if large := [c.to_bytes((c.bit_length() + 7) // 8, "little") for c in values[is_large]]:
        arrays["pyflow_version"] = np.int64(2)
        arrays["large_sizes"] = np.array(list(map(len, large)), np.int64)
        arrays["large_bytes"] = np.frombuffer(b"".join(large), np.uint8)
    return arrays
