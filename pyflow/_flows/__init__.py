"""One flow: `max_flow`, its results, and `DynamicFlow`."""

from .all_cuts import check_tolerance
from .bounded import check_bounded
from .cut import Cut, between, capacity_leaving, cut_of_mask, view_of
from .disjoint_paths import edge_disjoint_paths, node_disjoint_paths
from .dynamic.dynamic_flow import DynamicFlow
from .flow import Flow, Side, all_masks, check_side, exact_edge_flows, flows_by_position, graph_of
from .graph_cut import choose_nodes, graph_cut
from .max_flow import max_flow, min_cut
from .node_capacities import SplitGraph, by_node, check_node_capacities, original_path
from .refinement import rest_graph
from .solution import SINK, SOURCE
from .solve import decide_rest

__all__ = [
    "SINK",
    "SOURCE",
    "Cut",
    "DynamicFlow",
    "Flow",
    "Side",
    "SplitGraph",
    "all_masks",
    "between",
    "by_node",
    "capacity_leaving",
    "check_bounded",
    "check_node_capacities",
    "check_side",
    "check_tolerance",
    "choose_nodes",
    "cut_of_mask",
    "decide_rest",
    "edge_disjoint_paths",
    "exact_edge_flows",
    "flows_by_position",
    "graph_cut",
    "graph_of",
    "max_flow",
    "min_cut",
    "node_disjoint_paths",
    "original_path",
    "rest_graph",
    "view_of",
]
