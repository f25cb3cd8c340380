"""A flow in a form that outlasts any one version's arc numbers and widths, for pickles."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from .._engine import Engine, scale_capacities
from .._graph import Graph, Terminals, capacities_of
from .solution import Solution

if TYPE_CHECKING:
    from .._core.kernels import Workspace


def restored_solution(graph: Graph, stored: dict[str, Any]) -> Solution:
    """From `Solution.stored`: ``amounts * 2**exponent`` run from ``tails`` to ``heads``.

    Its ``stage`` is ``"flow"`` if that is a maximum flow without cycles, ``"preflow"`` if nodes may
    hold excess, and ``"pseudoflow"`` if they may lack some too. At ``"overlay"`` nothing is stored.
    """
    terminals = Terminals(list(stored["sources"]), list(stored["sinks"]))

    @cache
    def make_engine() -> Engine:
        largest = max(map(abs, stored["amounts"].tolist()), default=0)
        scaled = scale_capacities(capacities_of(graph), stored["exponent"], largest.bit_length())
        return Engine(graph, scaled)

    def put(space: Workspace) -> None:
        if stored["stage"] == "overlay":
            space.solve("overlay", None, *terminals)
            return
        is_arc, engine = stored["tails"] != stored["heads"], make_engine()
        arcs = engine.arcs_between(space, stored["tails"][is_arc], stored["heads"][is_arc])
        space.put_flow((arcs, engine.encode(np.asarray(stored["amounts"])[is_arc])))
        if stored["stage"] == "pseudoflow":
            space.settle()

    return Solution(graph, terminals, put, make_engine)
