"""Making figures, titling them and saving them."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

from .._base.atomic import atomic_write
from .._base.counts import check_count_option
from .._base.digits import in_brief
from .._base.errors import InputError, InputTypeError
from .._base.optional import require
from .._base.types import Number

PLAIN_TEXT = {"parse_math": False, "usetex": False}
_FIGURE = {"figsize": (9, 6.5), "layout": "constrained"}
_FORMATS = ("png", "svg", "pdf")
_DOTS_AN_INCH = 130


def matplotlib(module: str) -> Any:
    return require(f"matplotlib.{module}", "a picture")


def axes_or_new(ax: Any) -> Any:
    if ax is None:
        return matplotlib("pyplot").subplots(**_FIGURE)[1]
    if not isinstance(ax, matplotlib("axes").Axes):
        raise InputTypeError(f"ax must be matplotlib Axes or None, not {type(ax).__name__}")
    return ax


def check_max_nodes(max_nodes: Any) -> int:
    return check_count_option("max_nodes", max_nodes, 2)


def title_number(number: Number) -> str:
    """A float to six digits, or to its units."""
    if isinstance(number, int):
        return in_brief(number)
    return f"{number:.0f}" if 10**5 <= abs(number) < 10**12 else f"{number:.6g}"


def set_titles(ax: Any, title: str, notes: list[str]) -> None:
    """The notes go under the title, a line each."""
    ax.set_title(title, loc="left", fontsize=12, pad=8 + 11 * len(notes), **PLAIN_TEXT)
    if notes:
        place = {"xycoords": "axes fraction", "xytext": (0, 4), "textcoords": "offset points"}
        style = {"va": "bottom", "fontsize": 9, "color": "#555555"}
        ax.annotate("\n".join(notes), (0, 1), **place, **style, **PLAIN_TEXT)


def picture_format(path: str) -> str:
    """Raises if `save_picture` could not write such a file."""
    suffix = os.path.splitext(path)[1][1:].lower()
    if suffix not in _FORMATS:
        raise InputError(f"{path}: the name of a picture must end in .png, .svg or .pdf")
    matplotlib("figure")
    return suffix


def save_picture(plot: Callable[[Any], object], path: str) -> None:
    """Save what `plot` draws on new axes. Without pyplot, no display is involved."""
    suffix = picture_format(path)
    figure = matplotlib("figure").Figure(**_FIGURE)
    plot(figure.add_subplot())
    with atomic_write(path) as stream:
        figure.savefig(stream, format=suffix, dpi=_DOTS_AN_INCH)
