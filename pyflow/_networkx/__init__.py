"""The networkx backend. networkx looks its hooks and functions up in this module, by name.

Each function is written as a plan, which checks its arguments, reads the graph and returns the work
that is left. So `can_run` and the call itself cannot disagree about what is declined.
"""

from __future__ import annotations

import re
import threading
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

import networkx as nx

from . import connectivity, costs, flows, global_cuts
from .reading import DeclinedError

_OLDEST_NETWORKX = (3, 3)

_PLANS: dict[str, Callable[..., flows.Work]] = {
    "gomory_hu_tree": flows.gomory_hu_tree,
    "k_edge_components": connectivity.k_edge_components,
    "local_edge_connectivity": connectivity.local_edge_connectivity,
    "local_node_connectivity": connectivity.local_node_connectivity,
    "maximum_flow": flows.maximum_flow,
    "maximum_flow_value": flows.maximum_flow_value,
    "minimum_cut": flows.minimum_cut,
    "minimum_cut_value": flows.minimum_cut_value,
    "edge_connectivity": global_cuts.edge_connectivity,
    "k_edge_subgraphs": global_cuts.k_edge_subgraphs,
    "minimum_edge_cut": global_cuts.minimum_edge_cut,
    "minimum_node_cut": global_cuts.minimum_node_cut,
    "node_connectivity": global_cuts.node_connectivity,
    "stoer_wagner": global_cuts.stoer_wagner,
    "capacity_scaling": costs.capacity_scaling,
    "max_flow_min_cost": costs.max_flow_min_cost,
    "min_cost_flow": costs.min_cost_flow,
    "min_cost_flow_cost": costs.min_cost_flow_cost,
    "network_simplex": costs.network_simplex,
}

# networkx asks `can_run` just before every call. Its plan waits here, by function name, so that the
# graph is read once and not twice.
_planned = threading.local()


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """True, or the reason why pyflow cannot give networkx's answer."""
    vars(_planned).clear()
    if _is_too_old(nx.__version__):
        warnings.warn(
            f"the pyflow backend needs networkx {'.'.join(map(str, _OLDEST_NETWORKX))} or later, "
            f"not {nx.__version__}: pip install --upgrade networkx",
            RuntimeWarning,
            stacklevel=1,
        )
        return False  # These versions would take a reason for True.
    try:
        vars(_planned)[name] = _PLANS[name](*args, **kwargs)
    except DeclinedError as reason:
        return str(reason)
    except (nx.NetworkXException, KeyError, TypeError, ValueError) as error:
        # The call raises it, as networkx's would. Planning again would retry a view's filter.
        vars(_planned)[name] = partial(_raise, error)
    return True


def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    if name.startswith("k_edge_") and (args[1] if len(args) > 1 else kwargs.get("k")) == 1:
        vars(_planned).clear()
        return "connected components need no cut tree"
    return True


def convert_from_nx(graph: Any, *args: Any, **kwargs: Any) -> Any:
    """The graph itself: a copy in networkx's cache would miss ``G[u][v]["capacity"] = 5``.

    networkx warns whenever it finds an entry in that cache. It has already fetched the dict in
    which it will store this result, so detaching that dict leaves it nothing to find.
    """
    cache = getattr(graph, "__networkx_cache__", None) or {}
    cache.get("backends", {}).pop("pyflow", None)
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result


def _is_too_old(version: str) -> bool:
    return tuple(map(int, re.findall(r"\d+", version)[:2])) < _OLDEST_NETWORKX


def _raise(error: Exception) -> NoReturn:
    raise error


def _runner(name: str) -> Callable[..., Any]:
    def run(*args: Any, **kwargs: Any) -> Any:
        work = vars(_planned).pop(name, None) or _PLANS[name](*args, **kwargs)
        return work()

    return run


globals().update({name: _runner(name) for name in _PLANS})
