"""Pictures. matplotlib is imported on use.

`_network` chooses what to show of a flow or a cut, and `_tree` of a cut tree. `_layout` places the
nodes, `_drawing` puts them on the axes, and `_figure` makes and saves figures.
"""

from ._figure import picture_format, save_picture
from ._network import plot_cut, plot_flow
from ._tree import plot_tree

__all__ = ["picture_format", "plot_cut", "plot_flow", "plot_tree", "save_picture"]
