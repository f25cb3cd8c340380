"""Pictures, from plain records. matplotlib is imported on use.

`cut` and `tree` choose what to show. A cut is drawn node by node by `detail`, or else `collapse`
groups its nodes for `overview`. `layout` and `columns` place the nodes, `drawing` puts them on the
axes, and `figure` makes and saves figures.
"""

from .cut import plot_cut
from .figure import picture_format, save_picture
from .mask import plot_mask
from .positions import point_columns
from .shipment import Shipment, plot_shipment
from .tree import TreeView, plot_tree
from .view import CutView

__all__ = [
    "CutView",
    "Shipment",
    "TreeView",
    "picture_format",
    "plot_cut",
    "plot_mask",
    "plot_shipment",
    "plot_tree",
    "point_columns",
    "save_picture",
]
