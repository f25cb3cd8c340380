"""DynamicFlow's updates beside a fresh solve and PyMaxflow, and its memory over many updates."""

from __future__ import annotations

import argparse
import time
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

import pyflow

from .datasets import graph_files, read_simple
from .generators import FLOW_FAMILIES, REALISTIC, Instance, networks
from .options import add_shared_arguments, chosen_graphs, chosen_peers, positive
from .report import Report, figure
from .timing import timed

_UPDATES_PER_SNAPSHOT = 10


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_shared_arguments(parser, ["pymaxflow"], cap=20)
    parser.add_argument("--updates", type=positive(int), default=200, help="of each kind")
    parser.add_argument("--churn", type=int, default=10**6, help="updates in the memory run")
    options, report = parser.parse_args(), Report()
    side = max(4, round(300 * options.scale**0.5))
    road_file = graph_files(options.data).get("NY")
    makers: dict[str, Callable[[], Instance]] = {
        "grid": partial(networks.segmentation, (side, side)),
        "rmf": partial(FLOW_FAMILIES["rmf-long"], options.scale / 4),
        "roads": lambda: _far_apart(
            read_simple(road_file) if road_file else REALISTIC["road-like"](options.scale)
        ),
    }
    report.start(
        "Microseconds for an update and reading `.value`. A fresh solve is the fastest of pyflow's "
        "methods on the built graph. Deletions and changes pick edges that carry flow. "
        "Cuts are insertions, after which `.cut().mask` is read too.",
        ["network", "edges", "update", "fresh solve", "mean", "median", "worst", "fresh / mean"],
    )
    for name, problem in chosen_graphs(options, makers, report):
        fresh = _fresh_seconds(problem)
        for kind in (_insertions, _deletions, _changes, _cuts):
            run = _Run(problem, options.updates)
            seconds = np.array(list(kind(run)))
            figures = [fresh, seconds.mean(), np.median(seconds), seconds.max()]
            cells = [*(figure(1e6 * x) for x in figures), f"{figure(fresh / seconds.mean())}x"]
            report.row([name, problem.n_edges, kind.__name__[1:], *cells])
            report.compare(name, {"dynamic": run.dynamic.value, "fresh": run.fresh_value()})
        if name == "grid":
            if chosen_peers(options, ["pymaxflow"], report):
                _compare_increases(problem, 100 * options.updates, report)
            _watch_memory(problem, options.churn, report)
    return report.finish()


def _far_apart(roads: Instance) -> Instance:
    """Random capacities, and two crossings a quarter and three quarters through the numbering."""
    crossings = np.flatnonzero(roads.degrees() >= 4)
    source, sink = crossings[[len(crossings) // 4, 3 * len(crossings) // 4]].tolist()
    return replace(roads.weighted(), source=source, sink=sink)


def _fresh_seconds(problem: Instance) -> float:
    """The faster of "auto" and the method that it ends with. Others can take minutes."""
    solve = partial(pyflow.max_flow, problem.graph(), problem.source, problem.sink)
    last_used = solve().stats["method"].split("+")[-1]
    methods = "auto", last_used
    return min(timed(partial(solve, method=method))[0] for method in methods for _ in range(3))


class _Run:
    """A DynamicFlow, with its edges kept beside it for the check at the end."""

    def __init__(self, problem: Instance, n_updates: int) -> None:
        self.problem, self.n_updates, self.rng = problem, n_updates, np.random.default_rng(1)
        self.dynamic = pyflow.DynamicFlow(problem.graph(), problem.source, problem.sink)
        columns = problem.tails, problem.heads, problem.capacity_array
        self.edges = dict(enumerate(zip(*(column.tolist() for column in columns), strict=True)))

    def time(self, update: Callable[..., object], *arguments: int) -> float:
        start = time.perf_counter()
        self.result = update(*arguments)
        self.value = self.dynamic.value
        return time.perf_counter() - start

    def add(self, edge: tuple[int, int, int]) -> float:
        seconds = self.time(self.dynamic.add_edge, *edge)
        self.edges[self.result] = edge
        return seconds

    def edges_with_flow(self) -> Iterator[int]:
        for _ in range(0, self.n_updates, _UPDATES_PER_SNAPSHOT):
            carrying = np.flatnonzero(self.dynamic.flow().edge_flows)
            yield from self.rng.permutation(carrying)[:_UPDATES_PER_SNAPSHOT].tolist()

    def fresh_value(self) -> float:
        tails, heads, capacities = np.array(list(self.edges.values())).T
        now = replace(self.problem, tails=tails, heads=heads, capacities=capacities)
        return pyflow.max_flow(now.graph(), now.source, now.sink).value


def _insertions(run: _Run) -> Iterator[float]:
    """Between any two nodes, with the capacity of a random edge."""
    for u, v in run.rng.integers(0, run.problem.n_nodes, (run.n_updates, 2)).tolist():
        yield run.add((u, v, int(run.rng.choice(run.problem.capacity_array))))


def _deletions(run: _Run) -> Iterator[float]:
    """Each edge is put back, untimed, or a road network would soon carry nothing."""
    for edge_id in run.edges_with_flow():
        yield run.time(run.dynamic.remove_edge, edge_id)
        run.add(run.edges.pop(edge_id))


def _changes(run: _Run) -> Iterator[float]:
    """To anything from zero to twice the capacity."""
    for edge_id in run.edges_with_flow():
        u, v, capacity = run.edges[edge_id]
        run.edges[edge_id] = u, v, int(run.rng.integers(0, 2 * capacity + 1))
        yield run.time(run.dynamic.set_capacity, edge_id, run.edges[edge_id][2])


def _cuts(run: _Run) -> Iterator[float]:
    """An insertion, and then the mask of the cut."""
    run.dynamic.cut()
    for seconds in _insertions(run):
        yield seconds + timed(lambda: run.dynamic.cut().mask)[0]


def _compare_increases(grid: Instance, n_updates: int, report: Report) -> None:
    """Random edges grow. PyMaxflow adds to a terminal arc, or adds a parallel edge."""
    from maxflow import GraphInt

    rng, capacities = np.random.default_rng(1), grid.capacity_array.tolist()
    updates = []
    for edge_id in rng.integers(0, grid.n_edges, n_updates).tolist():
        more = int(rng.integers(1, 101))
        capacities[edge_id] += more
        ends = int(grid.tails[edge_id]), int(grid.heads[edge_id])
        updates.append((edge_id, capacities[edge_id], *ends, more))

    def ours() -> tuple[float, float]:
        dynamic = pyflow.DynamicFlow(grid.graph(), grid.source, grid.sink)
        start = time.perf_counter()
        for edge_id, capacity, _, _, _ in updates:
            dynamic.set_capacity(edge_id, capacity)
            value = dynamic.value
        return time.perf_counter() - start, value

    def theirs() -> tuple[float, float]:
        peer, source, sink = (
            GraphInt(grid.n_nodes, grid.n_edges + n_updates),
            grid.source,
            grid.sink,
        )
        nodes, inner = peer.add_nodes(grid.n_nodes), (grid.tails != source) & (grid.heads != sink)
        supply = np.bincount(grid.heads, grid.capacity_array * (grid.tails == source), grid.n_nodes)
        demand = np.bincount(grid.tails, grid.capacity_array * (grid.heads == sink), grid.n_nodes)
        peer.add_grid_tedges(nodes, supply.astype(int), demand.astype(int))
        half = np.flatnonzero(inner & (grid.tails < grid.heads))  # The grid's arcs are symmetric.
        peer.add_edges(grid.tails[half], grid.heads[half], *[grid.capacity_array[half]] * 2)
        peer.maxflow()
        start = time.perf_counter()
        for _, _, u, v, more in updates:
            if u == source:
                peer.add_tedge(v, more, 0)
                peer.mark_node(v)
            elif v == sink:
                peer.add_tedge(u, 0, more)
                peer.mark_node(u)
            else:
                peer.add_edge(u, v, more, 0)
                peer.mark_node(u)
                peer.mark_node(v)
            value = peer.maxflow(reuse_trees=True)
        return time.perf_counter() - start, value

    runs = [(ours(), theirs()) for _ in range(3)]
    (our_seconds, our_value), (their_seconds, their_value) = map(min, zip(*runs, strict=True))
    report.compare("capacity increases", {"pyflow": our_value, "PyMaxflow": their_value})
    report.note(
        f"{n_updates:,} capacity increases on the grid: {figure(1e6 * our_seconds / n_updates)} µs "
        f"each, and {figure(1e6 * their_seconds / n_updates)} µs in PyMaxflow with `reuse_trees` "
        f"(lead {figure(their_seconds / our_seconds)}x)."
    )


def _watch_memory(grid: Instance, n_updates: int, report: Report) -> None:
    """Replace one of the thousand newest edges again and again. The kernel's memory is traced."""
    if n_updates < 10:
        return
    tracemalloc.start()
    dynamic = pyflow.DynamicFlow(grid.graph(), grid.source, grid.sink)
    rng, held = np.random.default_rng(1), []
    live = [dynamic.add_edge(0, 1, 1) for _ in range(1000)]
    for _ in range(5):
        for at, u, capacity in rng.integers(
            0, [1000, grid.n_nodes - 3, 500], (n_updates // 10, 3)
        ).tolist():
            dynamic.remove_edge(live[at])
            live[at] = dynamic.add_edge(u, u + 1, capacity)
            assert dynamic.value > 0
        held.append(figure(tracemalloc.get_traced_memory()[0] / 1e6))
    tracemalloc.stop()
    report.note(
        f"MB held after each fifth of {n_updates:,} updates on the grid: {', '.join(held)}."
    )


if __name__ == "__main__":
    raise SystemExit(main())
