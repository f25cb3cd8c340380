"""Exact minimum cuts of float capacities, by rounds on narrow integers. See docs/exactness.md."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._base.types import Array, Indices
from .._core import arrays
from .._engine import Engine, Rounding, remainders, rounded_engine, sum_of_floats
from .._graph import Capacities, Graph, RangeLabels, Terminals, assemble_graph, derived
from .attempts import attempt_folded
from .bounded import check_bounded
from .solution import SINK, SOURCE, Solution

if TYPE_CHECKING:
    from .._core import kernels

_MOST_ROUNDS = 4  # Each gains some 20 to 50 bits. Ties that outlast them go to the exact kernel.


class Decision(NamedTuple):
    places: Array
    border: Indices  # Among these edges are all that cross any minimum cut.
    stats: dict[str, Any]  # Of the first round's solver.
    n_rounds: int


def decide(graph: Graph, terminals: Terminals, method: str, n_rounds: int = 1) -> Decision:
    """Place the nodes by a rounded flow, and those that it leaves in doubt by finer ones."""
    rounded = derived(graph, Rounding)
    assert rounded.scaled is not None
    infinity = rounded.scaled.scale.infinity
    attempt = attempt_folded(graph, rounded.scaled, terminals, method)

    def place(space: kernels.Workspace) -> tuple[int, Array, Array]:
        if infinity is not None and space.value() >= infinity:
            check_bounded(graph, terminals)
        places = space.places(1, [0])
        places[places != SOURCE] = SINK
        # Less than a unit is missing on each of these, so an arc with this much room is in no cut.
        crossing = graph.capacities[_crossing(graph, _border(graph, places), places)]
        margin = max(int(np.count_nonzero(remainders(crossing, rounded.unit))), 1)
        places = space.places(margin, [0, 1])
        return margin, places, space.rooms_between(places, margin)

    def solve(space: kernels.Workspace) -> tuple[dict[str, Any], tuple[int, Array, Array]]:
        counts = space.solve(attempt.next_method, *terminals)[1]
        found = place(space)
        space.clear()
        return attempt.stats(counts), found

    if attempt.space is None:
        stats, (margin, places, rooms) = derived(graph, rounded_engine).run(solve)
    else:
        stats, (margin, places, rooms) = attempt.stats(), place(attempt.space)
    border, undecided = _border(graph, places), np.flatnonzero(places == 0)
    if len(undecided):
        rest = _residual_graph(graph, rounded.unit, margin, places, border, rooms)
        places[undecided], n_rounds = decide_rest(rest, method, n_rounds)
    return Decision(places, border, stats, n_rounds)


def decide_rest(rest: Graph, method: str, n_rounds: int) -> tuple[Array, int]:
    """The places of all nodes but the last two, which are the terminals, and the rounds so far."""
    ends = Terminals([rest.n_nodes - 2], [rest.n_nodes - 1])
    if n_rounds < _MOST_ROUNDS and derived(rest, Rounding).scaled is not None:
        places, _, _, n_rounds = decide(rest, ends, method, n_rounds + 1)
    else:
        preflow = derived(rest, Engine).run(lambda space: space.max_flow(method, *ends))[1]
        solution, places = Solution(rest, ends, preflow), np.zeros(rest.n_nodes, np.int8)
        places[solution.cut_side(True)], places[solution.cut_side(False)] = SOURCE, SINK
    return places[:-2], n_rounds


def rest_graph(n_undecided: int, tails: Array, heads: Array, capacities: Array) -> Graph:
    """Of the arcs that can matter. The source and the sink come after the undecided nodes."""
    arcs = (capacities > 0) & (heads != n_undecided) & (tails != n_undecided + 1)
    parts = tails[arcs], heads[arcs], Capacities(capacities[arcs], False)
    return assemble_graph(RangeLabels(n_undecided + 2), *parts, True)


def cut_value(graph: Graph, decision: Decision) -> float:
    crossing = _crossing(graph, decision.border, decision.places)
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
