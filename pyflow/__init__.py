"""Fast, exact maximum flows, minimum cuts and Gomory-Hu trees."""

from typing import TYPE_CHECKING

from . import _old_names
from . import scipy as scipy  # Not in __all__, where it would hide SciPy itself.
from ._base.errors import (
    FormatError,
    InfeasibleError,
    InputError,
    InputTypeError,
    InputWarning,
    MissingDependencyError,
    NotFoundError,
    PyflowError,
    UnboundedFlowError,
)
from ._base.lazy import import_on_use as _import_on_use
from ._base.pickles import _restore as _restore
from ._batches import max_flow_values
from ._cuts import (
    DenseSubgraph,
    all_min_cuts,
    cut_clustering,
    densest_subgraph,
    global_min_cut,
    k_edge_subgraphs,
    min_node_cut,
)
from ._engine import METHODS
from ._flows import (
    Cut,
    DynamicFlow,
    Flow,
    edge_disjoint_paths,
    graph_cut,
    max_flow,
    min_cut,
    node_disjoint_paths,
)
from ._graph import Graph
from ._images import image_cut
from ._input import as_graph
from ._trees import CutTree, gomory_hu

if TYPE_CHECKING:
    from ._costs import CostFlow, Plan, min_cost_flow, transport
    from ._input import read_graph
    from ._output import write_flow, write_graph
else:
    __getattr__ = _import_on_use(
        __name__,
        {
            "._costs": ["CostFlow", "Plan", "min_cost_flow", "transport"],
            "._input": ["read_graph"],
            "._output": ["write_flow", "write_graph"],
        },
    )


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__} - {"TYPE_CHECKING"})


_old_names.register()

__version__ = "0.1.0"

__all__ = [
    "METHODS",
    "CostFlow",
    "Cut",
    "CutTree",
    "DenseSubgraph",
    "DynamicFlow",
    "Flow",
    "FormatError",
    "Graph",
    "InfeasibleError",
    "InputError",
    "InputTypeError",
    "InputWarning",
    "MissingDependencyError",
    "NotFoundError",
    "Plan",
    "PyflowError",
    "UnboundedFlowError",
    "all_min_cuts",
    "as_graph",
    "cut_clustering",
    "densest_subgraph",
    "edge_disjoint_paths",
    "global_min_cut",
    "gomory_hu",
    "graph_cut",
    "image_cut",
    "k_edge_subgraphs",
    "max_flow",
    "max_flow_values",
    "min_cost_flow",
    "min_cut",
    "min_node_cut",
    "node_disjoint_paths",
    "read_graph",
    "transport",
    "write_flow",
    "write_graph",
]
