"""One maximum flow between nodes of average degree, on a graph that is already built."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from functools import partial

import numpy as np

import pyflow

from .datasets import graph_files, unit_graphs
from .generators import Instance
from .options import add_shared_arguments, chosen_graphs, chosen_peers, positive
from .peers import FLOW_PEERS, LIBRARIES, Solve
from .report import Report, lead
from .timing import Job, measure

_PEERS = [peer for peer in FLOW_PEERS if "pymaxflow" not in peer]  # It solves only once.


def _parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add_shared_arguments(parser, _PEERS, cap=30)
    parser.add_argument("--pairs", type=positive(int), default=40, help="how many (default 40)")
    parser.add_argument(
        "--methods", nargs="+", default=[], metavar="METHOD", help="add a column for each method"
    )
    return parser.parse_args()


def main() -> int:
    options = _parse_options()
    report = Report()
    graphs = chosen_graphs(options, unit_graphs(graph_files(options.data), options.scale), report)
    peers = {LIBRARIES[peer].title: peer for peer in chosen_peers(options, _PEERS, report)}
    methods = {"pyflow": "auto"} | {f"`{method}`": method for method in options.methods}
    report.start(
        f"Mean milliseconds for the value of a flow, over {options.pairs} random pairs of nodes "
        "whose degree is within 25% of the average. The graph is built, and each pair is solved "
        "once. The lead is the fastest peer's time over pyflow's.",
        ["graph", "nodes", "edges", *methods, *peers, "lead"],
    )
    for name, instance in graphs:
        pairs = average_pairs(instance, options.pairs + 1)
        solvers = {title: partial(_ours, instance, method) for title, method in methods.items()}
        solvers |= {title: partial(_theirs, instance, peer) for title, peer in peers.items()}
        jobs: dict[str, Job] = {t: partial(_solve_all, make, pairs) for t, make in solvers.items()}
        # A second run would find each pair's part of the graph in the processor's cache.
        timings = {title: measure(job, options.cap, repeats=1) for title, job in jobs.items()}
        unit = 1e-3 * options.pairs
        cells = [report.cell(name, *column, unit, options.cap) for column in timings.items()]
        ratio = lead(timings["pyflow"], map(timings.__getitem__, peers), options.cap)
        report.row([name, instance.n_nodes, instance.n_edges, *cells, ratio])
        report.compare(name, {title: timing.answer for title, timing in timings.items()})
    return report.finish()


def average_pairs(instance: Instance, count: int) -> list[list[int]]:
    """Pairs among the nodes within 25% of the average degree, or failing those, the nearest."""
    degrees = instance.degrees()
    distance = np.abs(degrees - degrees.mean())
    nodes = np.flatnonzero(distance <= max(degrees.mean() / 4, np.partition(distance, 1)[1]))
    rng = np.random.default_rng(1)
    return [rng.choice(nodes, 2, replace=False).tolist() for _ in range(count)]


def _solve_all(make: Callable[[], Solve], pairs: list[list[int]]) -> Callable[[], list[float]]:
    solve = make()
    solve(*pairs[0])  # Some libraries finish building on the first call.
    return lambda: [solve(source, sink) for source, sink in pairs[1:]]


def _ours(instance: Instance, method: str) -> Solve:
    graph = instance.graph()
    return lambda source, sink: pyflow.max_flow(graph, source, sink, method=method).value


def _theirs(instance: Instance, peer: str) -> Solve:
    return FLOW_PEERS[peer](instance)()
