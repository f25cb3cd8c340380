"""Edges as an input lists them, and the last step to a graph: direction and opposite rows."""

from __future__ import annotations

import dataclasses
import enum
from typing import Any, NamedTuple

import numpy as np

from ..._base.digits import in_brief
from ..._base.errors import InputError, warn
from ..._base.types import Array, Indices, Mask, frozen
from ..._graph import (
    Capacities,
    Extras,
    Graph,
    Labels,
    assemble_graph,
    capacities_of,
    check_signed,
    extras_of,
    labels_of,
    mirrored_half,
    opposite_pairs,
    pair_keys,
    unit_capacities,
    with_extras,
)
from .choices import Choices

_ROWS_SAMPLED = 1 << 12


class Direction(NamedTuple):
    """What an input says of its direction."""

    directed: bool
    reason: str
    is_binding: bool = False  # Holds even if every edge is listed both ways.


UNSTATED = Direction(False, "nothing in the file says directed")


class Opposites(enum.Enum):
    """What becomes of the rows ``u v`` and ``v u`` without the option ``opposite=``."""

    FOLDED = enum.auto()  # One edge if all rows pair off, and else two.
    FOLDED_OR_DOUBTED = enum.auto()  # The same, with a warning if most rows pair off.
    ADDED = enum.auto()  # Two edges.
    DOUBTED = enum.auto()  # Two edges, with a warning if most rows pair off.
    DOUBTED_IF_ALL = enum.auto()  # Two edges, with a warning if all of many rows pair off.


@dataclasses.dataclass(frozen=True)
class Edges:
    labels: Labels
    tails: Indices
    heads: Indices
    capacities: Capacities
    direction: Direction
    details: dict[str, Any] = dataclasses.field(default_factory=dict)  # Fields of `Reading`.
    source: Any = None
    sink: Any = None
    folded_pairs: int | None = None  # Given if the edges are final, and not to be folded unasked.
    opposites: Opposites = Opposites.FOLDED
    extras: Extras = dataclasses.field(default_factory=Extras)

    @staticmethod
    def final(labels: Labels, tails: Indices, heads: Indices, directed: bool) -> Edges:
        """The edges of a graph object, with capacity 1 each."""
        direction = Direction(directed, "", is_binding=True)
        return Edges(labels, tails, heads, unit_capacities(len(tails)), direction, folded_pairs=0)

    @staticmethod
    def of(graph: Graph, reason: str = "", details: dict[str, Any] | None = None) -> Edges:
        direction = Direction(graph.directed, reason, is_binding=True)
        parts = labels_of(graph), graph.tails, graph.heads, capacities_of(graph)
        return Edges(
            *parts, direction, details or {}, graph.source, graph.sink, 0, extras=extras_of(graph)
        )

    def graph(self) -> Graph:
        parts = self.labels, self.tails, self.heads, self.capacities
        graph = assemble_graph(*parts, self.direction.directed, self.source, self.sink)
        return with_extras(graph, self.extras)

    def take(self, ids: Array) -> Edges:
        tails, heads, capacities = self.tails[ids], self.heads[ids], self.capacities.take(ids)
        extras = self.extras.take(ids)
        return dataclasses.replace(
            self, tails=tails, heads=heads, capacities=capacities, extras=extras
        )

    def with_extra(self, option: str, values: Any) -> Edges:
        """With the numbers, as a user gave them, of the option ``cost`` or ``lower``."""
        field, noun = ("costs", "cost") if option == "cost" else ("lower", "lower bound")
        column = check_signed(values, len(self.tails), lambda i: f"edge {i} {self.spell(i)}", noun)
        return dataclasses.replace(self, extras=self.extras._replace(**{field: column}))

    def spell(self, row: int) -> str:
        return f"{tuple(self.labels.take(np.array([self.tails[row], self.heads[row]])))!r:.200}"


def with_both_ways(edges: Edges, is_undirected: Mask | None = None) -> Edges:
    """A directed graph: `edges`, then the opposite of each that `is_undirected` and no loop.

    Without a mask, edge i of m gives the arcs i and m + i, loops too.
    """
    doubled = ids = np.arange(len(edges.tails))
    if is_undirected is not None:
        doubled = ids[is_undirected & (edges.tails != edges.heads)]
    return dataclasses.replace(
        edges.take(np.concatenate([ids, doubled])),
        tails=np.concatenate([edges.tails, edges.heads[doubled]]),
        heads=np.concatenate([edges.heads, edges.tails[doubled]]),
        direction=edges.direction._replace(directed=True, is_binding=True),
    )


def settle(edges: Edges, choices: Choices, name: str = "") -> Edges:
    """The edges of the graph, with their final direction. A warning starts with `name`."""
    direction, kept = edges.direction, None
    if choices.is_priced:
        edges = dataclasses.replace(edges, opposites=Opposites.ADDED)
    if choices.cost is not None and choices.capacity is ... and edges.capacities.is_unit:
        unlimited = Capacities(frozen(np.full(len(edges.tails), np.inf)), True)
        edges = dataclasses.replace(edges, capacities=unlimited)
    if choices.directed is not None:
        direction = Direction(bool(choices.directed), "the caller says so", is_binding=True)
    is_open = edges.folded_pairs is None and not (direction.directed and direction.is_binding)
    if is_open and edges.opposites in (Opposites.FOLDED_OR_DOUBTED, Opposites.FOLDED):
        kept = mirrored_half(edges.tails, edges.heads, edges.capacities)
        if kept is not None and len(kept) < len(edges.tails) and not direction.is_binding:
            direction = Direction(False, "every edge is listed both ways with equal capacity")

    if choices.opposite is not None and direction.directed:
        raise InputError(
            "opposite= applies to undirected edges, but these are directed; "
            "pass directed=False too, or leave it out"
        )
    if choices.opposite == "merge" and kept is None:
        kept = _merged(edges)
    elif choices.opposite == "add":
        kept = None
    elif is_open and kept is None and not direction.directed:
        _warn_of_opposite_rows(edges, choices, f"{name}: " if name else "")
    n_folded = edges.folded_pairs or 0
    if kept is not None and len(kept) < len(edges.tails):
        n_folded, edges = n_folded + len(edges.tails) - len(kept), edges.take(kept)
    return dataclasses.replace(edges, direction=direction, folded_pairs=n_folded)


def _merged(edges: Edges) -> Array:
    """The rows that are left when each pair of opposite rows becomes its first."""
    is_kept, is_single = np.ones(len(edges.tails), bool), np.ones(len(edges.tails), bool)
    first, second = opposite_pairs(edges.tails, edges.heads, edges.capacities)
    is_kept[second] = is_single[first] = is_single[second] = False
    singles = np.flatnonzero(is_single)
    first, second = opposite_pairs(edges.tails[singles], edges.heads[singles], None)
    if len(first):
        one, other = singles[first[0]], singles[second[0]]
        sizes = list(map(in_brief, edges.capacities.values[[one, other]].tolist()))
        raise InputError(
            f"{edges.spell(one)} has capacity {sizes[0]} and {edges.spell(other)} has "
            f"{sizes[1]}, so they are not one edge; pass opposite='add' to count both, or "
            "directed=True instead"
        )
    return np.flatnonzero(is_kept)


def _warn_of_opposite_rows(edges: Edges, choices: Choices, prefix: str) -> None:
    """A few rows may be opposite by chance. If most are, the table lists edges from both ends."""
    tails, heads, capacities = edges.tails, edges.heads, edges.capacities
    if edges.opposites in (Opposites.FOLDED, Opposites.ADDED):
        return
    if len(tails) > _ROWS_SAMPLED:  # By a sum of the ends, so that opposite rows stay together.
        mixed = (tails + heads).astype(np.uint32) * np.uint32(0x9E3779B1)
        rows = np.flatnonzero(mixed < 2**32 * _ROWS_SAMPLED // len(tails))
        if len(rows) > _ROWS_SAMPLED // 64:
            edges = edges.take(rows)
            tails, heads, capacities = edges.tails, edges.heads, edges.capacities
    n_rising, n_falling = np.count_nonzero(tails < heads), np.count_nonzero(tails > heads)
    n_rows = int(n_rising + n_falling)
    if not 0 < n_rows <= 4 * min(n_rising, n_falling):
        return
    if edges.opposites is Opposites.DOUBTED_IF_ALL and (n_rising != n_falling or n_rising < 3):
        return
    first, second = opposite_pairs(tails, heads, capacities)
    advice = "opposite='merge' if they are one edge, opposite='add' if they are two"
    if edges.opposites is Opposites.DOUBTED_IF_ALL:
        is_doubted = 2 * len(first) == n_rows and len(set(pair_keys(tails, heads)[first])) > 2
    elif 4 * len(first) >= n_rows:
        is_doubted = len(first) > 1 or n_rows == 2
    else:  # Roads and the like, with a capacity for each way.
        first, second = opposite_pairs(tails, heads, None)
        is_doubted = len(first) > 1 and 2 * len(first) >= 0.75 * n_rows
        advice = "opposite='add' if that is right"
    if not is_doubted:
        return
    if choices.directed is None:
        advice += ", or directed=True if they are arcs"
    warn(
        f"{prefix}edges are listed both ways, such as {edges.spell(first[0])} and "
        f"{edges.spell(second[0])}, and their capacities were added; pass {advice}"
    )
