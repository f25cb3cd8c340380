"""Figure 1 of Zhang and Wei: the overlay method beside Edmonds-Karp, on roads."""

from __future__ import annotations

from functools import partial

from .. import plots
from ..datasets import generated
from ..report import Report, figure
from ..timing import timed
from .study import random_pairs, run_flows, study_graphs, study_parser

_FILES = ["rome99", "NY", "FLA"]
_METHODS = ["edmonds_karp", "dinitz_bidirectional", "overlay"]


def main() -> int:
    options = study_parser(__doc__, files=_FILES, pairs=50).parse_args()
    report = Report()
    graphs = study_graphs(options, _FILES, generated(["road-like"], options.scale), report)
    report.start(
        f"Mean milliseconds a flow, over {options.pairs} random pairs. The split into "
        "blocks is made once a graph, and is timed apart. Blocks are those solved for a pair. The "
        "overlay's gain over `dinitz_bidirectional` is what the split adds to that solver.",
        [
            *("graph", "nodes", "edges", *(f"`{method}`" for method in _METHODS)),
            *("split", "blocks", "gain over Edmonds-Karp", "gain of the split"),
        ],
    )
    names, times = [], {method: list[float]() for method in _METHODS}
    for name, instance in graphs:
        graph, pairs = instance.graph(), random_pairs(instance.n_nodes, options.pairs)
        for method in _METHODS[:-1]:
            run_flows(graph, method, pairs[:0])
        split_seconds, _ = timed(partial(run_flows, graph, "overlay", pairs[:0]))
        runs = {method: run_flows(graph, method, pairs) for method in _METHODS}
        *others, overlay = runs.values()
        cells = [run.mean_ms for run in runs.values()] + [1e3 * split_seconds]
        gains = (f"{figure(other.seconds / overlay.seconds)}x" for other in others)
        blocks = figure(overlay.mean("blocks"))
        report.row([name, graph.n_nodes, graph.n_edges, *map(figure, cells), blocks, *gains])
        report.compare(name, {method: run.values for method, run in runs.items()})
        names.append(name)
        for method, run in runs.items():
            times[method].append(run.mean_ms)
    if options.plot and names:
        with plots.panels(options.plot, "papers-overlay", 1) as (axes,):
            plots.dots(axes, names, times)
            axes.set_xlabel("milliseconds a flow")
    return report.finish()
