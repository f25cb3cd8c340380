"""The picture of a cut, with or without a flow: choosing its kind, and titling it."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.plural import counted
from .._base.spelling import listed
from .._base.types import Array
from .._graph import Terminals, labels_of
from .detail import draw_detail
from .drawing import MOST_NAMES
from .figure import axes_or_new, check_max_nodes, set_titles, title_number
from .inset import enlarge_cut
from .layout import MOST_NODES, check_layout_size, given_places
from .overview import draw_overview
from .positions import without_frame
from .view import CutView, Scene

_MOST_NODES = 80
_MOST_IN_WHOLE_FLOW = 30  # By default. A longer flow is clearer in an overview.


def plot_cut(
    cut: CutView,
    ax: Any,
    positions: Any = None,
    max_nodes: int | None = None,
    *,
    terminals: Terminals | None = None,
    flows: Array | None = None,
) -> Any:
    graph, scene = cut.graph, Scene(cut, terminals, flows)
    positions = without_frame(positions, labels_of(graph))
    if max_nodes is not None:
        most = check_max_nodes(max_nodes)
    else:
        most = _MOST_NODES if positions is None else graph.n_nodes
    part: tuple[Array, Array] | None
    if graph.n_nodes <= most:
        part = np.arange(graph.n_nodes), np.arange(graph.n_edges)
    else:
        part = _whole_flow(scene, min(most, MOST_NODES) if max_nodes else _MOST_IN_WHOLE_FLOW)
    if part is None:
        ax, notes = draw_overview(scene, ax, positions, most)
    else:
        ax, notes = _draw_part(scene, ax, positions, *part)
    set_titles(ax, _title(cut, terminals, flows is not None), notes)
    return ax


def _whole_flow(scene: Scene, most: int) -> tuple[Array, Array] | None:
    """The nodes and edges of the flow and its cut, if there is flow and they are few enough."""
    cut, terminals, flows = scene
    if flows is None or not cut.value:
        return None
    ids = np.union1d(np.flatnonzero(flows), cut.crossing)
    ends = [cut.graph.tails[ids], cut.graph.heads[ids], cut.nodes, *(terminals or [])]
    nodes = np.unique(np.concatenate(ends))
    return (nodes, ids) if len(nodes) <= most else None


def _draw_part(
    scene: Scene, ax: Any, positions: Any, nodes: Array, ids: Array
) -> tuple[Any, list[str]]:
    cut, graph = scene.cut, scene.cut.graph
    if positions is None:
        check_layout_size(len(nodes))
    places = None if positions is None else given_places(positions, labels_of(graph), nodes)
    ax = axes_or_new(ax)
    drawing, notes = draw_detail(scene, ax, nodes, ids, places)
    drawing.legend()
    if len(nodes) < graph.n_nodes or len(nodes) > MOST_NAMES:
        n_near = int(cut.mask.sum())
        sides = f"{counted(n_near, 'node')} on the source side and {graph.n_nodes - n_near:,}"
        notes.insert(0, f"The cut has {cut.parts()}, with {sides} on the sink side.")
    if len(nodes) < graph.n_nodes:
        shown = f"{len(nodes):,} of {counted(graph.n_nodes, 'node')}"
        notes.insert(0, f"Only the flow and its cut are drawn: {shown}.")
    elif places is not None and len(nodes) > MOST_NAMES:
        notes += [note for note in enlarge_cut(scene, ax, places) if note not in notes]
    return ax, notes


def _title(cut: CutView, terminals: Terminals | None, has_flow: bool) -> str:
    value = title_number(cut.value)
    if terminals is None:
        return f"Minimum cut: {value}"
    sources, sinks = (listed(labels_of(cut.graph).take(np.array(side))) for side in terminals)
    if has_flow:
        return f"Maximum flow from {sources} to {sinks}: {value}"
    return f"Minimum cut between {sources} and {sinks}: {value}"
