"""Graphs in ``.npz`` archives: our own (see docs/files.md), plain arrays, and SciPy's."""

from __future__ import annotations

import itertools
import json
from dataclasses import replace
from typing import Any

import numpy as np

from ..._base.errors import FormatError
from ..._base.types import MAX_EDGES, Array
from ..._graph import (
    Capacities,
    Extras,
    Graph,
    assemble_graph,
    check_capacities,
    check_signed,
    decode_labels,
    index_ends,
    labels_of,
    with_extras,
)
from ..any_graph import as_graph
from ..files.decode import quoted
from ..files.load import Content
from ..files.options import Options
from ..objects.frames import index_whole_numbers
from ..objects.sparse import from_sparse
from ..tables import UNSTATED, Direction, Edges, named_capacities
from .npz_arrays import Arrays
from .npz_matrix import read_matrix

NPZ_VERSION = 3  # The latest. A graph is written in the earliest that holds it.
#: In the array ``integers``, these stand for a float and for an integer above int64.
NPZ_FLOAT, NPZ_LARGE = -1, -2


def read(content: Content, options: Options) -> Edges:
    arrays = Arrays(content)
    if "pyflow_version" in arrays.names:
        return _read_saved(arrays, options)
    if "tails" in arrays.names or "heads" in arrays.names:
        return _read_plain(arrays, options)
    if "format" in arrays.names and "shape" in arrays.names:
        capacity = ... if options.capacity == "data" else options.capacity
        edges = from_sparse(read_matrix(arrays), replace(options, capacity=capacity))
        return replace(edges, details={"capacity": None if capacity is None else "data"})
    raise arrays.error(
        f"the arrays {arrays.names[:12]} are no graph; save 'tails', 'heads' and perhaps "
        "'capacities', or use scipy.sparse.save_npz"
    )


def _read_saved(arrays: Arrays, options: Options) -> Edges:
    if (version := arrays.item("pyflow_version", "iu")) > NPZ_VERSION:
        raise arrays.error(
            f"the file has format version {version}, and this pyflow reads up to {NPZ_VERSION}; "
            "a newer pyflow wrote it, so upgrade"
        )
    n_nodes, directed = arrays.item("n_nodes", "iu"), arrays.item("directed", "b")
    tails, heads, values, key = _read_columns(arrays, options, "iu")
    ends = Graph.from_arrays(tails, heads, n_nodes=n_nodes)
    if key == "capacities" and values is not None and "integers" in arrays.names:
        integers = arrays.read("integers", "i", values.shape)
        values = np.where(integers < 0, values.astype(object), integers.astype(object))
        if version >= 2:
            is_large = integers == NPZ_LARGE
            values[is_large] = _read_large(arrays, int(is_large.sum()))
    if values is None and options.cost is not None:  # Its ones are limits, though it omits them.
        values = np.ones(len(tails), np.int64)
    capacities = check_capacities(values, len(tails), "edge {}".format)
    encoded = arrays.read("header", "u", (None,)).tobytes()
    try:
        header = json.loads(encoded)
        labels = decode_labels(header["labels"], n_nodes)
        if len(labels) != n_nodes:
            raise ValueError(f"there are {len(labels):,} labels for {n_nodes:,} nodes")
        source, sink = (_terminal(labels.sequence, header[role]) for role in ("source", "sink"))
        if capacities.values.dtype.kind == "f" and key == "capacities":
            is_whole = bool((capacities.values == np.floor(capacities.values)).all())
            capacities = capacities._replace(integral=is_whole and header["integral"] is True)
        extras = Extras(
            **{key: _read_extra(arrays, key, it) for key, it in header.get("extras", {}).items()}
        )
    except FormatError:
        raise
    except (ValueError, TypeError, LookupError, OverflowError, RecursionError) as error:
        raise arrays.error(f"the array 'header' is damaged ({error})") from None
    graph = assemble_graph(labels, ends.tails, ends.heads, capacities, directed, source, sink)
    graph = with_extras(graph, extras)
    reason = f"the file says {'directed' if directed else 'undirected'}"
    return Edges.of(as_graph(graph, directed=options.directed), reason, _details(key))


def _read_extra(arrays: Arrays, name: str, described: dict[str, Any]) -> Capacities:
    """Python numbers are in the header, in hexadecimal."""
    values: Any = described.get("numbers")
    if values is None:
        values = arrays.read(name, "if", (None,))
    else:
        values = [float.fromhex(text) if "p" in text else int(text, 16) for text in values]
    return check_signed(values, len(values), "entry {}".format, name)


def _read_large(arrays: Arrays, count: int) -> Array:
    sizes = arrays.read("large_sizes", "iu", (count,)).tolist()
    data = arrays.read("large_bytes", "u", (None,)).tobytes()
    if min(sizes, default=1) < 1 or sum(sizes) != len(data):
        raise arrays.error("the array 'large_sizes' does not fit 'large_bytes'")
    bounds = itertools.pairwise(itertools.accumulate(sizes, initial=0))
    return np.array([int.from_bytes(data[start:end], "little") for start, end in bounds], object)


def _terminal(nodes: Any, position: Any) -> Any:
    if isinstance(position, list):
        return [nodes[at] for at in position]
    return None if position is None else nodes[position]


def _read_plain(arrays: Arrays, options: Options) -> Edges:
    tails, heads, values, key = _read_columns(arrays, options, "iufU")
    if "n_nodes" in arrays.names:
        graph = Graph.from_arrays(tails, heads, n_nodes=arrays.item("n_nodes", "iu"))
        indexed = labels_of(graph), graph.tails, graph.heads
    elif tails.dtype.kind == heads.dtype.kind == "U":
        ends = np.stack([tails, heads], axis=1).ravel()
        if ends.view(np.uint32).max(initial=0) > 0x10FFFF:
            raise arrays.error("the text in 'tails' or 'heads' is damaged")
        indexed = index_ends(ends.tolist())
    elif "U" in (tails.dtype.kind, heads.dtype.kind):
        raise arrays.error("only one of 'tails' and 'heads' holds text; make both text or integers")
    else:
        indexed = index_whole_numbers(tails, heads)
    direction = UNSTATED
    if "directed" in arrays.names:
        directed = bool(arrays.item("directed", "biu"))
        direction = Direction(directed, "the array 'directed' says so", is_binding=True)
    capacities = check_capacities(values, len(tails), "edge {}".format)
    edges = Edges(*indexed, capacities, direction, _details(key))
    for option, name in options.extras(arrays.names).items():
        edges = edges.with_extra(option, arrays.read(name, "biuf", tails.shape))
    return edges


def _read_columns(
    arrays: Arrays, options: Options, id_kinds: str
) -> tuple[Array, Array, Array | None, str | None]:
    """Tails, heads, capacities and their name. Lengths are compared before any is unpacked."""
    shape = arrays.shape("tails")
    if len(shape) != 1 or shape[0] > MAX_EDGES:
        raise arrays.error(f"'tails' has the shape {shape}, not that of up to {MAX_EDGES:,} edges")
    key = _capacity_key(arrays, options, shape)
    for name in filter(None, ("heads", key)):
        if (other := arrays.shape(name)) != shape:
            raise arrays.error(f"'tails' has the shape {shape}, but {quoted(name)} has {other}")
    tails, heads = (arrays.read(name, id_kinds, shape) for name in ("tails", "heads"))
    return tails, heads, None if key is None else arrays.read(key, "biuf", shape), key


def _capacity_key(arrays: Arrays, options: Options, shape: tuple[int, ...]) -> str | None:
    if options.capacity is None or isinstance(options.capacity, str):
        return options.capacity
    if options.capacity is not ...:
        raise arrays.error(f"capacity={options.capacity} must name an array")
    found = [arrays.names[at] for at in named_capacities(arrays.names, allow_short=True)]
    if len(found) == 1 or "pyflow_version" in arrays.names:
        return found[0] if found else None
    taken = "tails", "heads", *options.extras(arrays.names).values()
    others = (name for name in arrays.names if name not in taken)
    if found := found or [name for name in others if arrays.shape(name) == shape]:
        raise arrays.error(
            f"the array {quoted(found[0])} may or may not hold capacities; "
            f"pass capacity={quoted(found[0])} to use it, or capacity=None for 1 each"
        )
    return None


def _details(key: str | None) -> dict[str, Any]:
    return {"columns": ("tails", "heads"), "capacity": key}
