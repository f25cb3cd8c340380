"""The file format of a saved cut tree, which docs/tree-format.md describes."""

from __future__ import annotations

import hashlib
import json
import math
import os
import struct
from typing import Any

import numpy as np

from .._base.atomic import atomic_write
from .._base.digits import is_long
from .._base.errors import FormatError, InputError
from .._base.memory import check_nodes_fit
from .._base.types import Number
from .._core import arrays
from .._graph import (
    assemble_graph,
    decode_labels,
    decode_value,
    encode_labels,
    encode_value,
    labels_of,
    unit_capacities,
)
from .tree_data import TreeData

MAGIC = b"\x89pyflow-tree"
VERSION = 2  # The latest. A tree is written in the earliest that holds it.
_PREAMBLE = struct.Struct("<12sIQ")  # Magic, version, length of the JSON header.
_DIGEST_SIZE = 32
_WEIGHT_TYPES = {"int64": "<i8", "float64": "<f8"}


def write_tree(tree: TreeData, path: str | os.PathLike[str]) -> None:
    graph, weight_type = tree.graph, _WEIGHT_TYPES.get(tree.weight.dtype.name)
    header = {
        "n_nodes": graph.n_nodes,
        "n_edges": graph.n_edges,
        "directed": graph.directed,
        "integral": tree.integral,
        "labels": encode_labels(labels_of(graph)),
        "weights": tree.weight.dtype.name if weight_type else list(map(_encode, tree.weight)),
    }
    version = 2 if not weight_type and any(map(is_long, tree.weight)) else 1
    text = json.dumps(header, separators=(",", ":")).encode("ascii")
    indices = tree.parent, tree.heaviest_first, graph.tails, graph.heads
    parts: list[Any] = [_PREAMBLE.pack(MAGIC, version, len(text)), text]
    parts += [np.ascontiguousarray(column, "<i4") for column in indices]
    if weight_type:
        parts.append(np.ascontiguousarray(tree.weight, weight_type))
    digest = hashlib.sha256()
    with atomic_write(path) as stream:
        for part in parts:
            digest.update(part)
            stream.write(part)
        stream.write(digest.digest())


def read_tree(path: str | os.PathLike[str]) -> TreeData:
    name = os.fspath(path)
    with open(path, "rb") as stream:
        preamble = stream.read(_PREAMBLE.size)
        if not preamble.startswith(MAGIC):
            raise FormatError(f"{name} is not a saved pyflow cut tree")
        if len(preamble) < _PREAMBLE.size:
            raise FormatError(f"{name} is damaged: it is cut short")
        _, version, header_size = _PREAMBLE.unpack(preamble)
        if version > VERSION:
            raise FormatError(
                f"{name} has format version {version}, and this pyflow reads up to {VERSION}; "
                "a newer pyflow wrote it, so upgrade"
            )
        rest = memoryview(stream.read())
    body, digest = rest[:-_DIGEST_SIZE], hashlib.sha256(preamble)
    digest.update(body)
    if digest.digest() != rest[-_DIGEST_SIZE:]:
        raise FormatError(f"{name} is damaged: its checksum does not match its content")
    try:
        header = json.loads(bytes(body[:header_size]))
        try:
            check_nodes_fit(header["n_nodes"])
        except InputError as error:
            raise FormatError(f"{name}: {error}") from None
        return _parse(header, body[header_size:])
    except FormatError:
        raise
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError) as error:
        raise FormatError(f"{name} is damaged: {error}") from None


def _parse(header: Any, data: memoryview) -> TreeData:
    """Checks all that the kernels rely on, since a checksum does not prove who wrote the file."""
    n_nodes, n_edges, weights = header["n_nodes"], header["n_edges"], header["weights"]
    _require(min(n_nodes, n_edges) >= 0, "a count is negative")
    counts = [n_nodes, max(n_nodes - 1, 0), n_edges, n_edges]
    indices = np.frombuffer(data, "<i4", sum(counts)).astype(np.int32)
    parent, heaviest_first, tails, heads = np.split(indices, np.cumsum(counts[:-1]))
    if isinstance(weights, list):
        weight = np.array(list(map(_decode, weights)), object)
        _require(all(type(value) is int or value == math.inf for value in weight), "a bad weight")
    else:
        weight = np.frombuffer(data[indices.nbytes :], _WEIGHT_TYPES[weights]).astype(weights)
    labels = decode_labels(header["labels"], n_nodes)

    _require(len(labels) == len(weight) == n_nodes, "its parts differ in length")
    _require(indices.max(initial=-1) < n_nodes, "a node is out of range")
    _require(indices[n_nodes:].min(initial=0) >= 0, "a node is negative")
    _require(parent[parent < 0].tolist() == [-1][:n_nodes], "it has no single root")
    _require(arrays.lay_out_subtrees(parent) is not None, "its parents form a cycle")
    is_permutation = np.array_equal(np.sort(heaviest_first), np.flatnonzero(parent >= 0))
    _require(is_permutation, "its order does not list each edge once")
    ordered = weight[heaviest_first]
    _require(
        (ordered[1:] <= ordered[:-1]).all() and (weight >= 0).all(), "a weight is out of order"
    )
    graph = assemble_graph(labels, tails, heads, unit_capacities(n_edges), header["directed"])
    return TreeData(graph, parent, weight, bool(header["integral"]), heaviest_first)


def _encode(weight: Number) -> Any:
    """Hexadecimal digits convert in linear time, so Python sets no limit on them."""
    return {"int": f"{weight:x}"} if is_long(weight) else encode_value(weight)


def _decode(encoded: Any) -> Any:
    is_hexadecimal = isinstance(encoded, dict) and list(encoded) == ["int"]
    return int(encoded["int"], 16) if is_hexadecimal else decode_value(encoded)


def _require(condition: Any, fault: str) -> None:
    if not condition:
        raise ValueError(fault)
