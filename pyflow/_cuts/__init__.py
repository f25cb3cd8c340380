"""Questions of a whole graph: its lightest cuts, and its dense or well-connected parts."""

from .clusters import cut_clustering, k_edge_subgraphs
from .densest import DenseSubgraph, densest_subgraph
from .global_cuts import all_min_cuts, global_min_cut
from .node_cut import min_node_cut

__all__ = [
    "DenseSubgraph",
    "all_min_cuts",
    "cut_clustering",
    "densest_subgraph",
    "global_min_cut",
    "k_edge_subgraphs",
    "min_node_cut",
]
