"""Small plots in one style."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from .report import figure

_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7"]  # Okabe and Ito's, for colour-blind eyes.
_MARKERS = "os^D"


@contextmanager
def panels(folder: Path, name: str, count: int) -> Iterator[Sequence[Any]]:
    """A row of axes, saved as ``NAME.png`` with the first one's legend below."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    style: Any = {"font.size": 9, "axes.spines.top": False, "axes.spines.right": False}
    with rc_context(style):
        canvas = Figure(figsize=(9, 3.3), layout="constrained")
        row = canvas.subplots(1, count, squeeze=False)[0]
        yield row
        handles, labels = row[0].get_legend_handles_labels()
        canvas.legend(handles, labels, loc="outside lower center", ncols=4, frameon=False)
        folder.mkdir(parents=True, exist_ok=True)
        canvas.savefig(folder / f"{name}.png", dpi=100)


def lines(axes: Any, sizes: Sequence[float], series: Mapping[str, Sequence[float]]) -> None:
    """One line a series, on logarithmic axes."""
    for at, (label, costs) in enumerate(series.items()):
        axes.loglog(sizes, costs, marker=_MARKERS[at], ms=4, color=_COLOURS[at], label=label)
    axes.minorticks_off()
    axes.grid(alpha=0.25)


def dots(axes: Any, rows: Sequence[str], series: Mapping[str, Sequence[float]]) -> None:
    """A dot for each row and series, on a logarithmic axis. A series may stop early."""
    for at, (label, costs) in enumerate(series.items()):
        axes.semilogx(costs, range(len(costs)), _MARKERS[at], color=_COLOURS[at], label=label)
    axes.set_yticks(range(len(rows)), rows)
    axes.set_ylim(len(rows) - 0.5, -0.5)
    axes.xaxis.set_major_formatter(lambda number, _: figure(number))
    axes.minorticks_off()
    axes.grid(alpha=0.25)


def stacked_bars(axes: Any, rows: Sequence[str], parts: Mapping[str, Sequence[float]]) -> None:
    """A bar for each row, made of its parts, with the total at its end."""
    totals = np.zeros(len(rows))
    for at, (label, costs) in enumerate(parts.items()):
        axes.barh(rows, costs, left=totals, height=0.6, color=_COLOURS[at], label=label)
        totals = totals + costs
    for at, total in enumerate(totals):
        axes.text(total, at, f" {figure(total)}", va="center")
    axes.set_xlim(0, 1.15 * totals.max())
    axes.invert_yaxis()
