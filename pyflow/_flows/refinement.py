"""Exact minimum cuts of float capacities, by rounds on narrow integers. See docs/exactness.md."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._base.types import Array, Indices
from .._core import arrays
from .._engine import remainders, sum_of_floats
from .._graph import Capacities, Graph, RangeLabels, assemble_graph
from .solution import SINK, SOURCE

if TYPE_CHECKING:
    from .._core import kernels


class Round(NamedTuple):
    places: Array
    border: Indices  # Among these edges are all that cross any minimum cut.
    rest: Graph | None  # The residual network on the nodes without a place, if there are any.


def read_round(graph: Graph, space: kernels.Workspace, unit: float) -> Round:
    """What the maximum flow in place, on the rounded capacities, proves of the true cuts."""
    places = space.places(1, [0])
    places[places != SOURCE] = SINK
    # Less than a unit is missing on each of these, so an arc with this much room is in no cut.
    crossing = graph.capacities[_crossing(graph, _border(graph, places), places)]
    margin = max(int(np.count_nonzero(remainders(crossing, unit))), 1)
    places = space.places(margin, [0, 1])
    border = _border(graph, places)
    if places.all():
        return Round(places, border, None)
    rooms = space.rooms_between(places, margin)
    return Round(places, border, _residual_graph(graph, unit, margin, places, border, rooms))


def rest_graph(n_undecided: int, tails: Array, heads: Array, capacities: Array) -> Graph:
    """Of the arcs that can matter. The source and the sink come after the undecided nodes."""
    arcs = (capacities > 0) & (heads != n_undecided) & (tails != n_undecided + 1)
    parts = tails[arcs], heads[arcs], Capacities(capacities[arcs], False)
    return assemble_graph(RangeLabels(n_undecided + 2), *parts, True)


def cut_value(graph: Graph, decided: Round) -> float:
    crossing = _crossing(graph, decided.border, decided.places)
    return sum_of_floats(graph.capacities[crossing])


def _border(graph: Graph, places: Array) -> Indices:
    return arrays.edges_not_within(places, graph.tails, graph.heads)


def _crossing(graph: Graph, border: Indices, places: Array) -> Array:
    leaves, enters = (places[ends[border]] == SOURCE for ends in (graph.tails, graph.heads))
    return np.asarray(border[leaves & ~enters if graph.directed else leaves != enters])


def _residual_graph(
    graph: Graph, unit: float, margin: int, places: Array, border: Indices, rooms: Array
) -> Graph:
    """The room that is left at the undecided nodes.

    An arc's whole units and its remainder are parallel arcs, so that each is an exact float.
    """
    n_undecided = int(np.count_nonzero(places == 0))
    number = places.astype(np.int32) + (n_undecided - 1)
    number[places == 0] = np.arange(n_undecided)
    edges = border[places[graph.tails[border]] * places[graph.heads[border]] == 0]
    lost = np.minimum(remainders(graph.capacities[edges], unit), margin * unit)
    tails, heads = graph.tails[edges], graph.heads[edges]
    parts = [(rooms[:, 0], rooms[:, 1], rooms[:, 2] * unit), (tails, heads, lost)]
    parts += [] if graph.directed else [(heads, tails, lost)]
    tails, heads, capacities = map(np.concatenate, zip(*parts, strict=True))
    return rest_graph(n_undecided, number[tails], number[heads], capacities)
