"""The picture of a flow that meets supplies and demands."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._base.plural import counted
from .._base.types import Array, Number
from .._graph import Graph, labels_of, scaled_floats
from .drawing import (
    BLUE,
    GREY,
    MOST_NAMES,
    PALE_BLUE,
    PALE_ORANGE,
    RED,
    Drawing,
    short_number,
    widths_for,
)
from .figure import axes_or_new, check_max_nodes, set_titles, title_number
from .layout import check_layout_size, given_places, lay_out, path_lengths, spread
from .positions import without_frame

_MOST_NODES, _MOST_NUMBERS = 80, 40


class Shipment(NamedTuple):
    graph: Graph
    cost: Number
    value: Number
    flows: Array
    supplies: Array
    unmet: Array


def plot_shipment(shipment: Shipment, ax: Any, positions: Any, max_nodes: int | None) -> Any:
    graph, labels = shipment.graph, labels_of(shipment.graph)
    positions = without_frame(positions, labels)
    most = _MOST_NODES if positions is None else graph.n_nodes
    nodes, ids = _shown(shipment, most if max_nodes is None else check_max_nodes(max_nodes))
    ends = nodes.searchsorted(np.stack([graph.tails[ids], graph.heads[ids]], 1))
    flows, supplies, unmet = shipment.flows[ids], shipment.supplies[nodes], shipment.unmet[nodes]
    ends[flows < 0] = ends[flows < 0, ::-1]
    if positions is None:
        check_layout_size(len(nodes))
        places = spread(lay_out(path_lengths(len(nodes), ends, np.ones(len(ends)))), ends)
    else:
        places = given_places(positions, labels, nodes)
    ax, is_small = axes_or_new(ax), len(nodes) <= MOST_NAMES
    drawing = Drawing(ax, places, labels.take(nodes) if is_small else None)
    notes = _draw_flows(drawing, ends, abs(flows), graph.directed, is_small)
    drawing.nodes(np.flatnonzero(supplies == 0), "", mfc="white")
    is_short = (unmet != 0) & (abs(unmet) != np.inf)
    scale = 1.3 if np.count_nonzero(supplies) <= MOST_NAMES else 1
    for side, meaning, style in (
        (supplies > 0, "supply", {"marker": "s", "mfc": PALE_BLUE}),
        (supplies < 0, "demand", {"marker": "o", "mfc": PALE_ORANGE}),
    ):
        drawing.nodes(np.flatnonzero(side & ~is_short), meaning, scale=scale, **style)
        drawing.nodes(
            np.flatnonzero(side & is_short),
            f"unmet {meaning}",
            scale=scale,
            mec=RED,
            mew=1.6,
            **style,
        )
    drawing.names(np.arange(len(nodes)))
    if is_small and 0 < np.count_nonzero(supplies) <= _MOST_NUMBERS:
        notes.append("Beside nodes: supply, or demand with a minus.")
        for node in np.flatnonzero(supplies):
            text = "-" * bool(supplies[node] < 0) + short_number(abs(supplies[node]))
            text += f" ({short_number(abs(unmet[node]))} unmet)" * bool(is_short[node])
            box = {"fc": "white", "ec": "none", "alpha": 0.85, "pad": 1}
            beside = {
                "bbox": box,
                "textcoords": "offset points",
                "fontsize": 8,
                "va": "center",
                "zorder": 6,
            }
            ax.annotate(
                text, places[node], (13, 9), color=RED if is_short[node] else "#444444", **beside
            )
    if len(nodes) < graph.n_nodes:
        shown = f"{len(nodes):,} of {counted(graph.n_nodes, 'node')}"
        notes.insert(0, f"Only the largest flows and shortfalls are drawn: {shown}.")
    drawing.legend()
    title = f"{title_number(shipment.value)} shipped, at a cost of {title_number(shipment.cost)}"
    set_titles(ax, title, notes)
    return ax


def _shown(shipment: Shipment, most: int) -> tuple[Array, Array]:
    """At most so many rising nodes, and the edges among them that are no loops."""
    graph, is_shown = shipment.graph, np.ones(shipment.graph.n_nodes, bool)
    if graph.n_nodes > most:
        sizes, flows = scaled_floats(abs(shipment.unmet)), scaled_floats(abs(shipment.flows))
        for ends in (graph.tails, graph.heads):
            np.maximum.at(sizes, ends, flows)
        is_shown[
            np.argsort(-sizes, kind="stable")[max(min(most, np.count_nonzero(sizes)), 1) :]
        ] = False
    is_inside = is_shown[graph.tails] & is_shown[graph.heads] & (graph.tails != graph.heads)
    return np.flatnonzero(is_shown), np.flatnonzero(is_inside)


def _draw_flows(
    drawing: Drawing, ends: Array, flows: Array, directed: bool, is_small: bool
) -> list[str]:
    """Parallel flows are added up. Returns notes for the reader."""
    idle, faint = ends[flows == 0], 0.7 if is_small else 0.3
    drawing.edges(
        idle,
        "no flow",
        color=GREY,
        widths=np.full(len(idle), faint),
        has_arrows=directed and is_small,
    )
    totals: dict[tuple[int, int], Number] = {}
    for (tail, head), flow in zip(
        ends[flows != 0].tolist(), flows[flows != 0].tolist(), strict=True
    ):
        totals[tail, head] = totals.get((tail, head), 0) + flow
    links, is_bent = (
        np.array(list(totals), int).reshape(-1, 2),
        np.array([pair[::-1] in totals for pair in totals]),
    )
    widths = widths_for(np.array(list(totals.values()), object), 1.1 if is_small else 0.5, 4)
    drawing.edges(links, "flow", color=BLUE, widths=widths, has_arrows=is_small, is_bent=is_bent)
    if not is_small or not 0 < len(totals) <= _MOST_NUMBERS:
        return []
    for link, total, bends in zip(links, totals.values(), is_bent, strict=True):
        drawing.edge_label(link, short_number(total), BLUE, bool(bends))
    return ["Numbers on edges: flow."]
