"""Ask every question of everyday graphs, and rank the cases by growth and by what `auto` loses."""

from __future__ import annotations

import argparse
import contextlib
import itertools
import math
import signal
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

import pyflow

from .generators.instance import Array, Instance
from .generators.ordinary import FAMILIES, WEIGHTS, ordinary
from .options import positive
from .report import Report, figure
from .timing import timed

#: The methods that are ever the fastest.
RIVALS = ["dinitz_bidirectional", "boykov_kolmogorov", "eibfs", "pseudoflow", "push_relabel"]


class Setting:
    """The terminals, gains and limits that suit an instance."""

    def __init__(self, instance: Instance) -> None:
        n_nodes, rng = instance.n_nodes, np.random.default_rng(3)
        width, self._normal = n_nodes // 50 + 1, rng.normal(size=n_nodes)
        self.shores = np.arange(width), np.arange(n_nodes - width, n_nodes)
        self.halves = np.where(np.arange(n_nodes) < n_nodes // 2, 1, -1)
        self.pairs = np.sort(rng.choice(n_nodes, (8, 2), replace=False))
        self._is_float = instance.capacity_array.dtype.kind == "f"
        self.edge = float(instance.capacity_array.mean())
        self.strength = 2 * self.edge * instance.n_edges / n_nodes

    def amounts(self, values: Array) -> Array:
        return values if self._is_float else np.rint(values).astype(np.int64)

    def gains(self, share: float) -> Array:
        """Normal, with this share of a node's strength; or if that rounds to 0, sparse."""
        return self.amounts(self._normal * max(share * self.strength, 0.25 * (not self._is_float)))

    def limits(self) -> Array:
        return self.amounts(np.full(len(self.halves), max(self.strength / 4, self.edge * 0.7)))


def _pair(graph: pyflow.Graph, setting: Setting, method: str) -> Any:
    return pyflow.max_flow(graph, *setting.pairs[0].tolist(), method=method).value


def _across(graph: pyflow.Graph, setting: Setting, method: str) -> Any:
    return pyflow.min_cut(graph, *setting.shores, method=method).mask.sum()


def _edge_flows(graph: pyflow.Graph, setting: Setting, method: str) -> Any:
    flow = pyflow.max_flow(graph, *setting.shores, method=method)
    return flow.value, len(flow.edge_flows)


def _limited(graph: pyflow.Graph, setting: Setting, method: str) -> Any:
    limits = setting.limits()
    return pyflow.min_cut(graph, *setting.shores, node_capacities=limits, method=method).value


def _gains(share: float, graph: pyflow.Graph, setting: Setting, method: str) -> Any:
    return pyflow.graph_cut(graph, setting.gains(share), method=method).value


def _supplies(graph: pyflow.Graph, setting: Setting, method: str) -> Any:
    """The first half of the nodes supplies the second. On a bipartite graph it is a matching."""
    return pyflow.graph_cut(graph, setting.halves * setting.limits(), method=method).value


def _paths(find: Any, graph: pyflow.Graph, setting: Setting, method: str) -> Any:
    return len(find(graph, *setting.shores, method=method))


def _changes(graph: pyflow.Graph, setting: Setting) -> Any:
    dynamic = pyflow.DynamicFlow(graph, *setting.shores)
    for edge in dynamic.cut().edge_ids[:20].tolist():
        dynamic.remove_edge(edge)
        dynamic.cut()
    return dynamic.value


#: The questions that take a ``method``.
FLOWS: dict[str, Callable[[pyflow.Graph, Setting, str], Any]] = {
    "max_flow, a pair": _pair,
    "min_cut, across": _across,
    "max_flow, edge flows": _edge_flows,
    "min_cut, node capacities": _limited,
    "graph_cut, weak gains": partial(_gains, 1 / 60),
    "graph_cut, middling gains": partial(_gains, 1 / 6),
    "graph_cut, strong gains": partial(_gains, 1),
    "graph_cut, supplies": _supplies,
    "max_flow_values": lambda g, it, method: list(
        pyflow.max_flow_values(g, it.pairs, method=method, threads=1)
    ),
    "edge_disjoint_paths": partial(_paths, pyflow.edge_disjoint_paths),
    "node_disjoint_paths": partial(_paths, pyflow.node_disjoint_paths),
}
OTHERS: dict[str, Callable[[pyflow.Graph, Setting], Any]] = {
    "DynamicFlow": _changes,
    "all_min_cuts": lambda g, it: next(iter(pyflow.all_min_cuts(g, *it.shores))).value,
    "global_min_cut": lambda g, it: pyflow.global_min_cut(g).value,
    "min_node_cut": lambda g, it: pyflow.min_node_cut(g).value,
    "gomory_hu": lambda g, it: pyflow.gomory_hu(g, threads=1).weight.sum(),
    "densest_subgraph": lambda g, it: pyflow.densest_subgraph(g).density,
    "cut_clustering": lambda g, it: len(pyflow.cut_clustering(g, it.strength / 10_000)),
    "k_edge_subgraphs": lambda g, it: len(pyflow.k_edge_subgraphs(g, it.strength / 2)),
}
_UNDIRECTED = {"gomory_hu", "densest_subgraph", "cut_clustering", "k_edge_subgraphs"}
_UNWEIGHTED = {"edge_disjoint_paths", "node_disjoint_paths", "min_node_cut"}


class Result(NamedTuple):
    seconds: float
    loss: float = 1  # The time of `auto` over that of the best rival, if that is faster.
    best: str = ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--edges", type=positive(int), default=100_000, help="the smaller size (default 100000)")
    add("--only", nargs="+", default=[""], metavar="WORD", help="parts of 'family, weights, call'")
    add("--cap", type=positive(float), default=20, help="seconds a call may take (default 20)")
    add("--worst", type=positive(int), default=15, help="rows of each table (default 15)")
    options, report = parser.parse_args(), Report()
    if not hasattr(signal, "setitimer"):
        raise SystemExit("the survey needs a system with interval timers")
    results: dict[str, list[Result]] = {}
    for family, weights in itertools.product(FAMILIES, WEIGHTS):
        cases = {
            f"{family}, {weights}, {call}": call
            for call in [*FLOWS, *OTHERS]
            if not (call in _UNDIRECTED and family == "closure")
            and not (call in _UNWEIGHTED and weights != "unit")
            and any(word in f"{family}, {weights}, {call}" for word in options.only)
        }
        for n_edges in (options.edges, 10 * options.edges) if cases else ():
            instance = ordinary(family, weights, n_edges)
            for name, call in cases.items():
                results.setdefault(name, []).append(_ask(instance, call, options.cap, name, report))
    _print_rankings(results, options, report)
    return report.finish()


def _ask(instance: Instance, call: str, cap: float, name: str, report: Report) -> Result:
    setting = Setting(instance)
    if call in OTHERS:
        return Result(_time(lambda: OTHERS[call](instance.graph(), setting), cap)[0])

    def run(method: str, limit: float) -> tuple[float, Any]:
        return _time(lambda: FLOWS[call](instance.graph(), setting, method), limit)

    seconds, answer = run("auto", cap)
    rivals = {method: run(method, min(seconds, cap)) for method in RIVALS}
    if any(None not in (answer, other) and answer != other for _, other in rivals.values()):
        report.fail(f"the answers on {name} differ")
    best = min(rivals, key=lambda method: rivals[method][0])
    theirs = rivals[best][0]
    for _ in range(2 * (1.2 * theirs < seconds < cap)):  # A loss may be noise.
        seconds, theirs = min(seconds, run("auto", cap)[0]), min(theirs, run(best, cap)[0])
    return Result(seconds, seconds / theirs, best) if theirs < seconds else Result(seconds)


def _time(work: Callable[[], Any], cap: float) -> tuple[float, Any]:
    """``inf`` and None past `cap` seconds."""
    try:
        with _stopped_after(cap):
            return timed(work)
    except TimeoutError:
        return math.inf, None


@contextlib.contextmanager
def _stopped_after(seconds: float) -> Iterator[None]:
    def stop(*_: object) -> None:
        raise TimeoutError

    before = signal.signal(signal.SIGALRM, stop)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def _print_rankings(
    results: dict[str, list[Result]], options: argparse.Namespace, report: Report
) -> None:
    sizes = f"{options.edges:,} edges", "ten times as many"
    report.start(f"Milliseconds from arrays, in {len(results)} cases.", ["case", *sizes, "growth"])
    rows = [
        (large.seconds / min(small.seconds, options.cap), name, small.seconds, large.seconds)
        for name, (small, large) in results.items()
    ]
    for growth, name, *seconds in sorted(rows, reverse=True)[: options.worst]:
        report.row([name, *(figure(1e3 * it) for it in seconds), figure(growth)])
    flows = {name: both for name, both in results.items() if name.split(", ", 2)[2] in FLOWS}
    losses = [result.loss for both in flows.values() for result in both]
    print()
    report.start(
        f"The time of `auto` over that of the best method. It is above 1.5 in "
        f"{sum(loss > 1.5 for loss in losses)} of {len(losses)} runs.",
        ["case", *sizes],
    )
    for name in sorted(flows, key=lambda name: -max(it.loss for it in flows[name]))[
        : options.worst
    ]:
        report.row([name, *(f"{figure(it.loss)} {it.best}".strip() for it in flows[name])])
