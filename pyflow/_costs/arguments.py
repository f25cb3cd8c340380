"""Checking the costs, lower bounds and supplies that a caller gives."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .._base.digits import in_brief
from .._base.errors import InputError, InputTypeError
from .._base.optional import loaded_classes
from .._base.types import Array
from .._flows import by_node
from .._graph import (
    Capacities,
    Graph,
    capacities_of,
    check_signed,
    edge_namer,
    extras_of,
    labels_of,
)
from .._input import priced_graph
from .problem import Problem

_EPSILON = 2.0**-52


def check_problem(
    given: Any, supplies: Any, cost: Any, lower: Any, is_partial: bool
) -> tuple[Graph, Problem]:
    """An undirected edge i of m becomes the arcs i and m + i."""
    names = [it if isinstance(it, str) else None for it in (cost, lower)]
    graph = (
        given
        if type(given) is Graph and not any(names)
        else priced_graph(given, names[0], names[1], cost is ...)
    )
    own, name_edge, capacities = extras_of(graph), edge_namer(graph), capacities_of(graph)
    costs = own.costs if cost is ... or names[0] else _by_edge(graph, cost, "cost")
    if costs is None and graph.n_edges:
        raise InputError(
            "the edges have no costs; pass cost= as a number, an array by edge id, or the name of "
            "a column or an attribute, such as 'weight'"
        )
    costs = costs or _by_edge(graph, 0, "cost")
    bounds = (
        own.lower
        if lower is ... or names[1]
        else _by_edge(graph, 0 if lower is None else lower, "lower bound")
    )
    if bounds is not None and (bounds.values.any() or not bounds.integral):
        _check_bounds(bounds.values, capacities.values, graph.directed, name_edge)
    else:
        bounds = None
    amounts = _check_supplies(
        given, graph, own.supplies if supplies is None else None, supplies, is_partial
    )
    problem = Problem(graph.tails, graph.heads, costs, capacities, bounds, amounts, {})
    if graph.directed:
        return graph, problem
    if (is_negative := costs.values < 0).any():
        raise InputError(
            f"{name_edge(edge := int(is_negative.argmax()))} has the negative cost "
            f"{in_brief(costs.values[edge])}, but is undirected; make the graph directed"
        )
    ends = np.append(graph.tails, graph.heads), np.append(graph.heads, graph.tails)
    twice = (Capacities(np.tile(it.values, 2), it.integral) for it in (costs, capacities))
    return graph, Problem(*ends, next(twice), next(twice), None, amounts, {})


def check_partial(partial: Any) -> bool:
    if not isinstance(partial, bool | np.bool_):
        raise InputTypeError(f"partial must be True or False, not {partial!r}")
    return bool(partial)


def check_amounts(
    values: Any, count: int, name: Callable[[int], str], noun: str, is_partial: bool
) -> Capacities:
    amounts = check_signed(values, count, name, noun, is_finite=False)
    may_be_refused = not is_partial and amounts.values.dtype.kind != "i"
    if may_be_refused and (is_infinite := abs(amounts.values) == math.inf).any():
        owner = name(int(is_infinite.argmax()))
        raise InputError(f"{owner} has an infinite {noun}, which needs partial=True")
    return amounts


def epsilon_of(*givens: Any) -> float:
    """That of the coarsest floats among them."""
    samples = (next(iter(it.values()), 0) if isinstance(it, dict) else it for it in givens)
    kinds = (getattr(sample, "dtype", None) for sample in samples)
    floats = (kind for kind in kinds if isinstance(kind, np.dtype) and kind.kind == "f")
    return max([_EPSILON, *(float(np.finfo(kind).eps) for kind in floats)])


def _by_edge(graph: Graph, given: Any, noun: str) -> Capacities:
    if hasattr(given, "__len__") and getattr(given, "ndim", 1) > 0:
        return check_signed(given, graph.n_edges, edge_namer(graph), noun)
    one = check_signed(
        [given[()] if isinstance(given, np.ndarray) else given], 1, lambda _: "every edge", noun
    )
    return one._replace(values=one.values.repeat(graph.n_edges))


def _check_bounds(
    lower: Array, capacities: Array, directed: bool, name: Callable[[int], str]
) -> None:
    if lower.dtype != capacities.dtype:  # NumPy would compare them as floats.
        lower, capacities = lower.astype(object), capacities.astype(object)
    for is_wrong, complaint in (
        (lower < 0, "is negative"),
        (lower > capacities, "is above its capacity {}"),
        ((lower > 0) & (not directed), "needs a direction; make the graph directed"),
    ):
        if is_wrong.any():
            edge = int(is_wrong.argmax())
            complaint = complaint.format(in_brief(capacities[edge]))
            raise InputError(f"the lower bound {in_brief(lower[edge])} of {name(edge)} {complaint}")


def _check_supplies(
    given: Any, graph: Graph, own: Capacities | None, supplies: Any, is_partial: bool
) -> Capacities:
    if supplies is None:
        supplies = np.zeros(graph.n_nodes, np.int64) if own is None else own.values
    elif isinstance(supplies, str):
        supplies = _node_attribute(given, supplies)
    nodes, values = by_node(graph, supplies, "supplies", "supplies")
    at = labels_of(graph).at
    amounts = check_amounts(
        values, len(nodes), lambda i: f"node {at(nodes[i])!r}", "supply", is_partial
    )
    if not hasattr(supplies, "items"):
        return amounts if own is None else own
    spread = np.zeros(graph.n_nodes, amounts.values.dtype)
    spread[nodes] = amounts.values
    return amounts._replace(values=spread)


def _node_attribute(graph: Any, name: str) -> list[Any]:
    """A node that lacks it has no supply."""
    values: list[Any] = []
    if isinstance(graph, loaded_classes("networkx", "Graph")):
        values = [value for _, value in graph.nodes(data=name)]
    elif isinstance(graph, loaded_classes("igraph", "Graph")) and name in graph.vs.attributes():
        values = graph.vs[name]
    if all(value is None for value in values):
        raise InputError(
            f"supplies={name!r} names an attribute that no node has; only networkx and igraph "
            "graphs have any, so for others pass a mapping by node"
        )
    return [0 if value is None else value for value in values]
