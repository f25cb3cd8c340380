"""Figure 6 of Bläsius et al.: three ways to get Gusfield's cuts from push-relabel."""

from __future__ import annotations

from typing import Any

import pyflow
from pyflow._graph import derived

from .. import plots
from ..datasets import generated
from ..report import Report, figure
from ..timing import timed
from ..tree_check import WrongTreeError, check_tree
from .study import StudyEngine, study_graphs, study_parser

_FILES = ["ca-GrQc", "wiki-Vote"]
_WAYS = ["convert", "t-side", "swap"]
_BASELINE = "dinitz_bidirectional"
_PARTS = ["preflow", "convert", "cut"]


def main() -> int:
    options = study_parser(__doc__, files=_FILES).parse_args()
    report = Report()
    graphs = study_graphs(options, _FILES, generated(["scale-free"], options.scale / 20), report)
    report.start(
        "Seconds for a cut tree by plain Gusfield. The preflow's time includes initialisation and "
        "a global relabelling. The total also includes resetting the flow and updating the tree.",
        ["graph", "nodes", "edges", "oracle", *_PARTS, "total", "times Dinitz's"],
    )
    bars: dict[str, dict[str, list[float]]] = {}
    for name, instance in graphs:
        graph, weight_sums = instance.graph(), {}
        engine, bars[name] = derived(graph, StudyEngine), {}
        for oracle in [_BASELINE, *_WAYS]:
            with engine.workspace() as space:
                total, parts, (parents, weights) = _gusfield(graph, oracle, space)
            bars[name][oracle] = [*(parts or [0] * len(_PARTS)), total - sum(parts)]
            cells = [f"{seconds:.3f}" for seconds in parts] or [""] * len(_PARTS)
            ratio = f"{figure(total / sum(bars[name][_BASELINE]))}x"
            title = oracle if parts else f"`{oracle}`"
            report.row([name, graph.n_nodes, graph.n_edges, title, *cells, f"{total:.3f}", ratio])
            try:  # Flows prove the first tree minimal, and its total the others.
                tree = parents, engine.scale.numbers(weights)
                weight_sums[oracle] = check_tree(instance, *tree, weight_sums.get(_BASELINE))
            except WrongTreeError as error:
                report.fail(f"{oracle} on {name}: {error}")
        report.compare(name, weight_sums)
    if options.plot and bars:
        with plots.panels(options.plot, "papers-preflow-cuts", len(bars)) as row:
            for axes, (name, times) in zip(row, bars.items(), strict=True):
                columns = zip(*times.values(), strict=True)
                parts_by_name = dict(zip([*_PARTS, "all else"], columns, strict=True))
                plots.stacked_bars(axes, list(times), parts_by_name)
                axes.set(title=name, xlabel="seconds")
    return report.finish()


def _gusfield(graph: pyflow.Graph, oracle: str, workspace: Any) -> tuple[float, list[float], Any]:
    """The time in all, the times of push-relabel's parts, and the tree."""
    kernels: Any = derived(graph, StudyEngine).kernels
    uses_preflow = oracle in _WAYS
    builder = (kernels.PreflowGusfield if uses_preflow else kernels.Gusfield)(workspace, oracle)
    seconds, tree = timed(builder.run)
    return seconds, [getattr(builder, f"{part}_seconds") for part in _PARTS if uses_preflow], tree
