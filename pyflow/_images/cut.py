"""The `Cut` of an image, which needs no graph."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.digits import in_brief
from .._base.lazy import lazy
from .._base.pickles import restores, saved_as
from .._base.types import Array, Mask, Number, frozen
from .._flows import Cut
from .problem import Offset, windows


@restores("Cut of an image")
class ImageCut(Cut):
    def __init__(
        self, mask: Mask, value: Number, offsets: dict[int, Offset], gain: Number | None = None
    ) -> None:
        self._value, self._offsets, self._gain = value, offsets, gain
        vars(self)["mask"] = frozen(mask)

    @lazy
    def edge_ids(self) -> Array:
        ids = [np.empty(0, np.intp)]
        for number, offset in self._offsets.items():
            near, far = windows(self.mask.shape, offset)
            crosses = np.zeros(self.mask.shape, bool)
            crosses[near] = self.mask[near] != self.mask[far]
            ids.append(np.flatnonzero(crosses) + number * crosses.size)
        return frozen(np.concatenate(ids))

    @lazy
    def edges(self) -> list[tuple[Any, Any]]:
        if not len(self.edge_ids):
            return []
        numbers, flat = np.divmod(self.edge_ids, self.mask.size)
        pixels = np.stack(np.unravel_index(flat, self.mask.shape), 1)
        steps = np.array(list(self._offsets.values()))[
            np.searchsorted(list(self._offsets), numbers)
        ]
        is_chosen = self.mask.ravel()[flat, None]
        near, far = pixels + steps * ~is_chosen, pixels + steps * is_chosen
        return list(zip(map(tuple, near.tolist()), map(tuple, far.tolist()), strict=True))

    def plot(self, ax: Any = None, *, positions: Any = None, max_nodes: int | None = None) -> Any:
        from .._pictures import plot_mask

        return plot_mask(self.mask, self._value, ax, positions, max_nodes)

    def _side(self, of_source: bool) -> set[Any]:
        return set(map(tuple, np.argwhere(self.mask == of_source).tolist()))

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"mask": self.mask, "value": self._value, "offsets": self._offsets}
        return saved_as("Cut of an image", self, gain=self.gain, **state)

    def __repr__(self) -> str:
        chosen = f"{np.count_nonzero(self.mask):,} of {self.mask.size:,} pixels chosen"
        return f"<Cut: value {in_brief(self._value)}, {chosen}>"
