"""Geometric inhomogeneous random graphs, from the package girg-sampling."""

from __future__ import annotations

from importlib.metadata import version

import numpy as np

from pyflow._atomic import atomic_write
from pyflow._optional import require

from ..cache import cache_folder
from .instance import Array, Instance, simple_graph, without_isolated_nodes

_EXPONENT, _DEGREE, _DIMENSION, _ALPHA = 2.8, 10, 1, 1e9


def girg(n_nodes: int) -> Instance:
    """A threshold GIRG less its isolated nodes. Sampling is slow, so the edges are cached."""
    require("girg_sampling", "a GIRG")
    model = f"{n_nodes}-{_EXPONENT}-{_DEGREE}-{_DIMENSION}-{_ALPHA:g}"
    path = cache_folder() / f"girg-{version('girg-sampling')}-{model}.npy"
    if not path.exists():
        with atomic_write(path) as stream:
            np.save(stream, _sample(n_nodes))
    return without_isolated_nodes(simple_graph(n_nodes, *np.load(path).T))


def _sample(n_nodes: int) -> Array:
    girgs = require("girg_sampling.girgs", "a GIRG")
    # In parallel, the sample would depend on the number of cores.
    weights = girgs.generateWeights(n_nodes, _EXPONENT, seed=1, parallel=False)
    positions = girgs.generatePositions(n_nodes, _DIMENSION, seed=2, parallel=False)
    factor = girgs.scaleWeights(weights, _DEGREE, _DIMENSION, _ALPHA)
    scaled = [weight * factor for weight in weights]
    return np.array(girgs.generateEdges(scaled, positions, _ALPHA, seed=3), np.int32)
