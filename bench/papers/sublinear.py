"""Figure 3 of Bläsius et al.: how the time of a flow grows with the size of a GIRG."""

from __future__ import annotations

import numpy as np

from .. import plots
from ..generators.girg import girg
from ..options import positive
from ..report import Report, figure
from .study import Flows, exponent, random_pairs, run_flows, study_parser

_GLOBAL = {"`dinitz`": "dinitz", "`push_relabel`": "push_relabel"}
_LOCAL = {"DinitzOPT": "paper_dinitz_4", "`dinitz_bidirectional`": "dinitz_bidirectional"}
_MORE_PAIRS = 50  # Local searches are quick, and their times vary far more from pair to pair.
_LEAST_NODES = 200


def main() -> int:
    parser = study_parser(__doc__, pairs=10)
    parser.add_argument(
        "--sizes", type=positive(int), default=6, help="graphs, each 4 times the last (default 6)"
    )
    options = parser.parse_args()
    sizes = [round(1e6 * options.scale / 4**step) for step in reversed(range(options.sizes))]
    sizes = [size for size in sizes if size >= _LEAST_NODES]
    if len(sizes) < 2:
        parser.error(f"a fit needs two graphs of at least {_LEAST_NODES} nodes")
    try:
        girg(sizes[0])
    except ImportError:
        raise SystemExit("this experiment needs the package girg-sampling") from None
    report = Report()
    runs: dict[str, list[Flows]] = {title: [] for title in _GLOBAL | _LOCAL}
    report.start(
        "Mean milliseconds a flow (and arcs scanned) between random nodes of degree 10 to 20: "
        f"{options.pairs} pairs for the first two solvers, and {_MORE_PAIRS * options.pairs} for "
        "the others. The last row has the k of the best fit to n^k.",
        ["nodes", "edges", *runs],
    )
    n_nodes = []
    for instance in map(girg, sizes):
        graph, degrees = instance.graph(), instance.degrees()
        nodes = np.flatnonzero((degrees >= 10) & (degrees <= 20))
        pairs = random_pairs(nodes, _MORE_PAIRS * options.pairs)
        row = {title: run_flows(graph, m, pairs[: options.pairs]) for title, m in _GLOBAL.items()}
        row |= {title: run_flows(graph, method, pairs) for title, method in _LOCAL.items()}
        n_nodes.append(instance.n_nodes)
        for title, run in row.items():
            runs[title].append(run)
        cells = (f"{figure(r.mean_ms)} ({figure(r.mean('arcs_scanned'))})" for r in row.values())
        report.row([instance.n_nodes, instance.n_edges, *cells])
        name = f"the GIRG of {instance.n_nodes} nodes"
        report.compare(name, {title: run.values[: options.pairs] for title, run in row.items()})
        report.compare(name, {title: row[title].values for title in _LOCAL})
    times = {title: [run.mean_ms for run in column] for title, column in runs.items()}
    scans = {title: [run.mean("arcs_scanned") for run in column] for title, column in runs.items()}
    fits = (f"{exponent(n_nodes, times[t]):.2f} ({exponent(n_nodes, scans[t]):.2f})" for t in runs)
    report.row(["exponent", "", *fits])
    if options.plot:
        measures = {"milliseconds a flow": times, "arcs scanned by a flow": scans}
        with plots.panels(options.plot, "papers-sublinear", 2) as row_of_axes:
            for axes, (label, costs) in zip(row_of_axes, measures.items(), strict=True):
                plots.lines(axes, n_nodes, {title.strip("`"): costs[title] for title in costs})
                axes.set(xlabel="nodes", ylabel=label)
    return report.finish()
