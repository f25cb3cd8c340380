"""Table 1 of Bläsius et al.: what each of four changes to Dinitz's algorithm gains."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from .. import plots
from ..datasets import generated
from ..pairs import average_pairs
from ..report import Report, figure
from .study import Flows, run_flows, study_graphs, study_parser

_FILES = ["soc-slashdot"]
_STEPS = ["Dinitz", "DinitzBi", "DinitzReset", "DinitzStamp", "DinitzOPT"]
_METHODS = {step: f"paper_dinitz_{at}" for at, step in enumerate(_STEPS)}
_METHODS["`dinitz_bidirectional`"] = "dinitz_bidirectional"

# The paper's figures for 1000 flows on as-skitter: RESET plus FLOW, and FLOW's search space.
_PAPER_SECONDS = [56.79 + 847.13, 58.15 + 32.73, 31.20, 12.81, 3.46]
_PAPER_SPACE = [558.04, 8.38, 8.38, 8.38, 2.03]


def main() -> int:
    options = study_parser(__doc__, files=_FILES, pairs=200).parse_args()
    report = Report()
    graphs = study_graphs(options, _FILES, generated(["scale-free"], options.scale), report)
    report.start(
        f"Mean milliseconds a flow, over {options.pairs} random pairs of nodes whose degree is "
        "within 25% of the average. Reset is the time that the other parts leave. Search space is "
        "the percentage of all arcs scanned by one BFS, by one round's DFS, and by a whole flow.",
        [
            *("graph", "variant", "reset", "init", "BFS", "DFS", "total", "speed-up"),
            *("BFS %", "DFS %", "flow %", "rounds"),
        ],
    )
    speed_ups, spaces = {}, {}
    for name, instance in graphs:
        graph, n_arcs = instance.graph(), 2 * instance.n_edges
        pairs = np.array(average_pairs(instance, options.pairs), np.int32)
        runs = {step: run_flows(graph, method, pairs) for step, method in _METHODS.items()}
        speed_ups[name] = [runs["Dinitz"].seconds / run.seconds for run in runs.values()]
        spaces[name] = [100 * run.mean("arcs_scanned") / n_arcs for run in runs.values()]
        for at, (step, run) in enumerate(runs.items()):
            times = [*_parts_ms(run), figure(run.mean_ms), f"{figure(speed_ups[name][at])}x"]
            space = [*_round_spaces(run, n_arcs), figure(spaces[name][at])]
            report.row([name, step, *times, *space, figure(run.mean("rounds"))])
        report.compare(name, {step: run.values for step, run in runs.items()})
    if options.plot and spaces:
        _plot(options.plot, speed_ups, spaces)
    return report.finish()


def _parts_ms(run: Flows) -> list[str]:
    if "search_seconds" not in run.counts:
        return [""] * 4
    parts = [1e3 * run.mean(f"{part}_seconds") for part in ("init", "search", "augment")]
    return [f"{ms:.3f}" if ms < 1 else figure(ms) for ms in (run.mean_ms - sum(parts), *parts)]


def _round_spaces(run: Flows, n_arcs: int) -> list[str]:
    if "search_arcs" not in run.counts:
        return [""] * 2
    searched, n_searches = run.counts["search_arcs"], run.counts["rounds"]
    n_blockings = max(1, n_searches - len(run.values))  # A flow's last round has no DFS.
    scans = searched / n_searches, (run.counts["arcs_scanned"] - searched) / n_blockings
    return [figure(100 * count / n_arcs) for count in scans]


def _plot(folder: Path, speed_ups: dict[str, list[float]], spaces: dict[str, list[float]]) -> None:
    rows, paper = [step.strip("`") for step in _METHODS], "as-skitter (the paper)"
    theirs = [_PAPER_SECONDS[0] / seconds for seconds in _PAPER_SECONDS]
    with plots.panels(folder, "papers-ablation", 2) as (left, right):
        plots.dots(left, rows, {**speed_ups, paper: theirs})
        plots.dots(right, [""] * len(rows), {**spaces, paper: _PAPER_SPACE})
        left.set_xlabel("times as fast as Dinitz")
        right.set_xlabel("arcs scanned by a flow, % of all arcs")
