"""A flow as paths and cycles."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import TypeAlias

import numpy as np

from .._base.types import Array
from .._graph import Graph

#: Nodes by position, and the amount along them.
Routes: TypeAlias = list[tuple[list[int], int]]


def net_outflows(graph: Graph, flows: Array) -> Array:
    """Of integers, exactly."""
    if flows.dtype != object and abs(flows).sum(dtype=float) > 2**62:
        flows = flows.astype(object)
    used, totals = np.flatnonzero(flows), np.zeros(graph.n_nodes, flows.dtype)
    np.add.at(totals, graph.tails[used], flows[used])
    np.subtract.at(totals, graph.heads[used], flows[used])
    return totals


def decomposed(graph: Graph, flows: Array) -> tuple[Routes, Routes]:
    """Simple paths from where flow starts to where it ends, and closed cycles.

    Each empties an edge, a supply or a demand, so there are at most n + m.
    """
    used = np.flatnonzero(flows)
    outgoing: defaultdict[int, list[list[int]]] = defaultdict(list)  # [head, amount left]
    left: Counter[int] = Counter()
    for tail, head, flow in zip(
        *(it[used].tolist() for it in (graph.tails, graph.heads, flows)), strict=True
    ):
        tail, head = (tail, head) if flow > 0 else (head, tail)
        outgoing[tail].append([head, abs(flow)])
        left[tail] += abs(flow)
        left[head] -= abs(flow)
    paths: Routes = []
    cycles: Routes = []

    def peel(nodes: list[int], *limits: int) -> int:
        amount = min([*limits, *(outgoing[node][-1][1] for node in nodes)])
        for node in nodes:
            outgoing[node][-1][1] -= amount
            if not outgoing[node][-1][1]:
                outgoing[node].pop()
        return amount

    for is_path in (True, False):
        for start in list(outgoing):
            while left[start] > 0 if is_path else outgoing[start]:
                places, node = {start: 0}, outgoing[start][-1][0]
                while node not in places and left[node] >= 0:
                    places[node], node = len(places), outgoing[node][-1][0]
                nodes = list(places)[places.get(node, 0) :]
                if node in places:
                    cycles.append(([*nodes, node], peel(nodes)))
                else:
                    paths.append(([*nodes, node], amount := peel(nodes, left[start], -left[node])))
                    left[start] -= amount
                    left[node] += amount
    return paths, cycles
