"""Switch off each mechanism of the cut tree in turn, and show where that costs most."""

from __future__ import annotations

import argparse
import time
from collections.abc import Callable
from functools import partial

from pyflow._trees.certified_sinks import build_tree
from pyflow._trees.tuning import SWITCHES, TUNING, Tuning

from .generators import REALISTIC, Instance, shapes
from .generators.hard_trees import HARD_TREES, crossed
from .generators.measurements import MEASUREMENTS
from .options import positive
from .report import Report, figure

#: By a rough number of edges.
GRAPHS: dict[str, Callable[[int], Instance]] = {
    "scale-free": REALISTIC["scale-free"].make,
    "roads": REALISTIC["road-like"].make,
    "nearest neighbours": lambda n_edges: shapes.nearest_neighbours(n_edges // 5),
    "random grid": lambda n_edges: crossed("grid", "random", n_edges // 2),
    "ring of cliques": lambda n_edges: crossed("ring of cliques", "gentle slope", n_edges // 10),
    "falling ladder": lambda n_edges: HARD_TREES["falling ladder"](n_edges // 10),
    "spread grid": lambda n_edges: HARD_TREES["spread grid"](n_edges // 10),
    **MEASUREMENTS,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--edges", type=positive(int), default=100_000, help="a graph's size (default 100000)")
    add("--switches", nargs="+", choices=SWITCHES, default=SWITCHES, metavar="NAME")
    add("--cap", type=positive(float), default=20, help="the slowdown to wait for (default 20)")
    add("--repeats", type=positive(int), default=3, help="runs to take the best of (default 3)")
    options, report = parser.parse_args(), Report()
    slowdowns: dict[str, dict[str, float]] = {switch: {} for switch in options.switches}
    for name, make in GRAPHS.items():
        run = partial(_run, make(options.edges))
        for switch, by_graph in slowdowns.items():
            ons, offs = [], []
            while len(ons) < options.repeats and min(offs, default=0) < 4 * min(ons, default=1):
                seconds, weights = run(TUNING, None)
                ons.append(seconds)
                seconds, others = run(TUNING._replace(**{switch: False}), options.cap * seconds)
                offs.append(seconds)
                if others not in (None, weights):
                    report.fail(f"without {switch}, the tree of {name} has other weights")
            by_graph[name] = min(min(offs) / min(ons), options.cap)
    report.start(
        f"Time without a mechanism over time with it, on one thread, for {len(GRAPHS)} graphs.",
        ["mechanism", "least", "median", "most", "most on"],
    )
    for switch, by_graph in slowdowns.items():
        ratios, worst = sorted(by_graph.values()), max(by_graph, key=by_graph.__getitem__)
        most = f"{'> ' * (ratios[-1] == options.cap)}{figure(ratios[-1])}"
        report.row(
            [f"`{switch}`", figure(ratios[0]), figure(ratios[len(ratios) // 2]), most, worst]
        )
    return report.finish()


def _run(instance: Instance, tuning: Tuning, cap: float | None) -> tuple[float, list[int] | None]:
    """The seconds, and the sorted weights unless it took more than `cap`."""
    graph, start = instance.graph(), time.perf_counter()

    def check_time(_: float) -> None:
        if cap is not None and time.perf_counter() - start > cap:
            raise TimeoutError

    try:
        weights = build_tree(graph, 1, check_time, tuning).weights
    except TimeoutError:
        return float("inf"), None
    return time.perf_counter() - start, sorted(map(weights.integer, range(len(weights))))
