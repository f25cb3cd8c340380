"""Refusing a flow that has no bound."""

from __future__ import annotations

import numpy as np

from .._base.errors import UnboundedFlowError
from .._engine import Engine, scaled_capacities
from .._graph import Graph, Terminals, derived, labels_of


def check_bounded(graph: Graph, terminals: Terminals) -> None:
    if derived(graph, scaled_capacities).scale.infinity is None:
        return
    engine = derived(graph, Engine)
    with engine.workspace() as space:
        path = space.infinite_path(*terminals, engine.scale.infinity or 0)
    if path is not None:
        raise UnboundedFlowError(labels_of(graph).take(np.array(path[::-1])))
