"""What networkx reads about the pyflow backend on every ``import networkx``.

This module imports nothing, and lies outside the package because importing pyflow loads NumPy.
"""

_ANY_SOLVER = "pyflow chooses its own solver. A ``flow_func`` from outside networkx is declined."
_ANY_CUT = "The cut may differ from networkx's where several are minimum."
_ANY_FLOW = "The flow may differ from networkx's where several are cheapest. Floats are exact."
_NOTES = {
    "gomory_hu_tree": "The tree may differ from networkx's where several are right.",
    "k_edge_components": "Undirected graphs only.",
    "local_edge_connectivity": _ANY_SOLVER,
    "local_node_connectivity": _ANY_SOLVER,
    "maximum_flow": "The flow has no cycles, and may differ from networkx's.",
    "maximum_flow_value": _ANY_SOLVER,
    "minimum_cut": _ANY_SOLVER,
    "minimum_cut_value": _ANY_SOLVER,
    "edge_connectivity": _ANY_SOLVER,
    "k_edge_subgraphs": "Undirected graphs only.",
    "minimum_edge_cut": _ANY_CUT,
    "minimum_node_cut": f"{_ANY_CUT} Without terminals, undirected graphs only.",
    "node_connectivity": "Without terminals, undirected graphs only.",
    "stoer_wagner": f"{_ANY_CUT} ``heap`` is ignored.",
    "capacity_scaling": _ANY_FLOW,
    "max_flow_min_cost": _ANY_FLOW,
    "min_cost_flow": _ANY_FLOW,
    "min_cost_flow_cost": _ANY_FLOW,
    "network_simplex": _ANY_FLOW,
}


def get_info() -> dict[str, object]:
    return {
        "backend_name": "pyflow",
        "project": "pyflow-maxflow",
        "package": "pyflow",
        "short_summary": "Fast, exact maximum flows, minimum cuts and Gomory-Hu trees.",
        "functions": {name: {"additional_docs": note} for name, note in _NOTES.items()},
    }
