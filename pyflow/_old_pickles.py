"""Pickles of format 1, which name private modules that are gone and hold their classes' fields.

Each such name leads to a stand-in, which turns the fields into a state of today's format.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from . import _graph
from ._base.errors import PUBLIC_CLASSES
from ._base.pickles import _restore
from ._base.types import Array
from ._flows import Cut, Flow
from ._graph import Graph, capacities_of


class _Fields:
    """Any private object, as its attributes."""


class _Record(tuple[Any, ...]):
    """Any named tuple."""

    def __new__(cls, *fields: Any) -> _Record:
        return super().__new__(cls, fields)


def _becoming(base: type, convert: Callable[[dict[str, Any]], Any]) -> type:
    """A class whose instances, on getting their fields, turn into `convert` of them."""

    def become(self: Any, fields: dict[str, Any]) -> None:
        new = convert(fields)
        added = {k: v for k, v in fields.items() if k[0] != "_" and not hasattr(base, k)}
        self.__class__ = type(new)
        vars(self).update(vars(new) | added)

    return type(base.__name__, (base,), {"__setstate__": become})


def _old_graph(labels: Any, tails: Array, heads: Array, values: Any, *rest: Any) -> Any:
    if isinstance(labels, _Fields):
        old = vars(labels)
        labels = (
            old["values"] if "values" in old else range(old["start"], old["start"] + old["count"])
        )
    state = dict(zip(("integral", "directed", "source", "sink"), rest, strict=True))
    state |= {"nodes": labels, "tails": tails, "heads": heads, "capacities": values}
    return _restore(2, "Graph", state)


def _old_tree(data: _Record) -> Any:
    names = "graph", "parent", "weight", "integral", "heaviest_first"
    return _restore(2, "CutTree", dict(zip(names, data, strict=True)))


def _old_cut(old: dict[str, Any]) -> Any:
    state = {name: old[f"_{name}"] for name in ("graph", "value", "listed", "lists_source", "ids")}
    if "_split" not in old:
        return _restore(2, "Cut", state)
    state = {"graph": old["_graph"], "limited": old["_split"].limited, "inner": old["_inner"]}
    unlisted = old["_inner"].mask[: old["_graph"].n_nodes].copy()
    unlisted[old["_listed"]] = False
    return _restore(2, "Cut of split nodes", state | {"sinks": np.flatnonzero(unlisted).tolist()})


def _old_flow(old: dict[str, Any]) -> Any:
    graph, solution = old["_graph"], vars(old["_solution"])
    if "_split" in old:
        state = {"graph": graph, "limited": old["_split"].limited, "inner": old["_inner"]}
        return _restore(2, "Flow on split nodes", state | {"sinks": old["_sinks"]})
    state = {"value": old["_value"], "stats": old["_stats"]}
    if "_scaled" in solution:
        digits, shifts, (integral, exponent, infinity), *_ = solution["_scaled"]
        graph = _with_capacities(graph, digits, shifts, integral, exponent, infinity)
        state |= {"edge_ids": old["_edge_ids"], "n_ids": old["_n_ids"]}
    else:
        exponent = _exponent(graph)
    flow = dict(zip(("sources", "sinks"), solution["_terminals"], strict=True))
    if held := solution.get("_flow") or solution.get("_preflow"):
        tails, heads = (ends[held[0]] for ends in _arc_ends(graph))
        stage, limbs = "flow" if "_flow" in solution else "preflow", held[1]
    elif "_edge_flows" in solution:
        tails, heads, stage, limbs = graph.tails, graph.heads, "pseudoflow", solution["_edge_flows"]
    else:  # The overlay method had only the value.
        tails, heads, stage, limbs = graph.tails[:0], graph.heads[:0], "overlay", np.empty((0, 1))
    flow |= {"tails": tails, "heads": heads, "amounts": _integers(limbs), "exponent": exponent}
    state |= {"graph": graph, "flow": flow | {"stage": stage}}
    return _restore(2, "Snapshot" if "_scaled" in solution else "Flow", state)


def _integers(limbs: Array) -> Array:
    rows = (row.tobytes() for row in limbs.astype("<u8"))
    return np.array([int.from_bytes(row, "little", signed=True) for row in rows], object)


def _exponent(graph: Graph) -> int:
    """That of the lowest bit set in any float. An integer counted as odd."""
    if capacities_of(graph).integral:
        return 0
    lowest = 1024
    for capacity in {(type(c), c) for c in graph.capacities.tolist() if 0 < c < math.inf}:
        top, bottom = capacity[1].as_integer_ratio()
        exponent = (top & -top).bit_length() - bottom.bit_length()
        lowest = min(lowest, 0 if capacity[0] is int else exponent)
    return lowest


def _arc_ends(graph: Graph) -> tuple[Array, Array]:
    """By arc number. Pairs of nodes came by lower node, then by first edge, and gave two arcs."""
    lower, upper = np.minimum(graph.tails, graph.heads), np.maximum(graph.tails, graph.heads)
    firsts = np.unique(lower.astype(np.int64) << 32 | upper, return_index=True)[1]
    firsts = np.sort(firsts[lower[firsts] != upper[firsts]])
    pairs = np.stack([lower, upper], 1)[firsts[np.argsort(lower[firsts], kind="stable")]]
    by_tail = np.argsort(pairs.ravel(), kind="stable")
    return pairs.ravel()[by_tail], pairs[:, ::-1].ravel()[by_tail]


def _with_capacities(
    bare: Graph, digits: Array, shifts: Array, integral: bool, exponent: int, infinity: int | None
) -> Graph:
    """A snapshot kept its capacities beside a graph that had none."""

    def capacity(digit: int, shift: int) -> float:
        if infinity is not None and digit << shift >= infinity:
            return math.inf
        is_integer = integral or digit > 2**53
        return digit << (shift + exponent) if is_integer else math.ldexp(digit, shift + exponent)

    values = _graph.check_capacities(
        list(map(capacity, digits.tolist(), shifts.tolist())), bare.n_edges, str
    )
    parts = _graph.labels_of(bare), bare.tails, bare.heads, values._replace(integral=integral)
    return _graph.assemble_graph(*parts, bare.directed)


_CUT, _FLOW = _becoming(Cut, _old_cut), _becoming(Flow, _old_flow)
STAND_INS: dict[str, dict[str, Any]] = {
    "_graph": {"_unpickle_graph": _old_graph},
    "_errors": PUBLIC_CLASSES,
    "_labels": {"RangeLabels": _Fields, "SortedLabels": _Fields, "ObjectLabels": tuple},
    "_terminals": {"Terminals": _Record},
    "_scaling": {"Scale": _Record, "ScaledCapacities": _Record},
    "_tree_file": {"TreeData": _Record},
    "_cut_tree": {"CutTree": _old_tree},
    "_cut": {"Cut": _CUT},
    "_flow": {"Flow": _FLOW},
    "_solution": {"Solution": _Fields},
    "_overlay": {"_OverlaySolution": _Fields},
    "_node_capacities": {"SplitFlow": _FLOW, "SplitGraph": _Fields, "_SplitCut": _CUT},
    "_dynamic": {},
    "_dynamic._static": {"_Snapshot": _FLOW, "_StrandedSolution": _Fields},
}
