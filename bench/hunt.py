"""Cross shapes with weightings, and rank them by the growth of the cut tree's work."""

from __future__ import annotations

import argparse
import itertools
import math
import time
from functools import partial

from pyflow._trees.certified_sinks import build_tree

from .generators import Instance
from .generators.hard_trees import SHAPES, WEIGHTINGS, crossed
from .generators.measurements import MEASUREMENTS
from .options import positive
from .report import Report, figure


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--nodes", type=positive(int), default=1600, help="the smaller size (default 1600)")
    add("--only", nargs="+", default=[""], metavar="WORD", help="parts of 'shape, weighting'")
    add("--cap", type=positive(float), default=20, help="seconds a tree may take (default 20)")
    add("--worst", type=positive(int), default=20, help="rows to show (default 20)")
    options, report, rows = parser.parse_args(), Report(), []
    kinds = {pair: partial(crossed, *pair) for pair in itertools.product(SHAPES, WEIGHTINGS)}
    for name in MEASUREMENTS:
        kinds[name, "own"] = partial(_measured, name)
    for (shape, weighting), make in kinds.items():
        if any(word in f"{shape}, {weighting}" for word in options.only):
            sizes = options.nodes, 10 * options.nodes
            small, large = (scans_an_edge(make(size), options.cap) for size in sizes)
            rows.append((large / (small + 1), shape, weighting, small, large))
    report.start(
        f"Arcs scanned an edge on one thread, for {len(rows)} kinds of graph.",
        ["shape", "weighting", f"{options.nodes:,} nodes", "ten times as many", "growth"],
    )
    for growth, shape, weighting, *scans in sorted(rows, reverse=True)[: options.worst]:
        report.row([shape, weighting, *map(figure, [*scans, growth])])
    return report.finish()


def _measured(name: str, n_nodes: int) -> Instance:
    """Some are dense, so they get the edges of a sparse graph of so many nodes."""
    return MEASUREMENTS[name](10 * n_nodes)


def scans_an_edge(instance: Instance, cap: float = math.inf) -> float:
    """``inf`` past `cap` seconds."""
    deadline = time.monotonic() + cap

    def check_time(_: float) -> None:
        if time.monotonic() > deadline:
            raise TimeoutError

    try:
        counts = build_tree(instance.graph(), 1, check_time).counts
    except TimeoutError:
        return math.inf
    return counts["arcs_scanned"] / instance.n_edges
