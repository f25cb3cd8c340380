"""Figure 1 of Zhang and Wei: the overlay method beside Edmonds-Karp, on roads."""

from __future__ import annotations

from functools import partial

import pyflow

from .. import plots
from ..datasets import generated
from ..generators.instance import Array
from ..report import Report, figure
from ..timing import timed
from .study import Flows, random_pairs, run_flows, study_graphs, study_parser

_FILES = ["rome99", "NY", "FLA"]
_METHODS = ["edmonds_karp", "dinitz_bidirectional", "overlay"]


def main() -> int:
    options = study_parser(__doc__, files=_FILES, pairs=50).parse_args()
    report = Report()
    graphs = study_graphs(options, _FILES, generated(["road-like"], options.scale), report)
    report.start(
        f"Mean milliseconds for `max_flow`, over {options.pairs} random pairs. The split into "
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
        runs = {method: _one_by_one(graph, method, pairs) for method in _METHODS}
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


def _one_by_one(graph: pyflow.Graph, method: str, pairs: Array) -> Flows:
    """Through `max_flow`, where the overlay shares one pair's blocks out to threads."""
    seconds, flows = timed(
        lambda: [pyflow.max_flow(graph, *pair, method=method) for pair in pairs.tolist()]
    )
    n_blocks = sum(flow.stats.get("blocks", 0) for flow in flows)
    return Flows([flow.value for flow in flows], seconds, {"blocks": n_blocks})
