"""The picture of an image's cut."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.errors import InputError
from .._base.types import Mask, Number
from .drawing import BLUE, PALE_ORANGE
from .figure import axes_or_new, matplotlib, set_titles, title_number


def plot_mask(mask: Mask, value: Number, ax: Any, positions: Any, max_nodes: int | None) -> Any:
    """A volume is shown by its middle slice."""
    if positions is not None or max_nodes is not None:
        raise InputError("the picture of an image's cut takes neither positions nor max_nodes")
    if not mask.size:
        raise InputError("an image without pixels has no picture")
    ax = axes_or_new(ax)
    middle = tuple(size // 2 for size in mask.shape[:-2])
    colours = matplotlib("colors").ListedColormap([PALE_ORANGE, BLUE])
    ax.imshow(np.atleast_2d(mask[middle]), colours, vmin=0, vmax=1, interpolation="nearest")
    notes = [f"{np.count_nonzero(mask):,} of {mask.size:,} pixels are chosen, in blue"]
    notes += [f"Showing mask{list(middle)}"] * bool(middle)
    set_titles(ax, f"Minimum cut: {title_number(value)}", notes)
    return ax
