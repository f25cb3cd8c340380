"""`image_cut`."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .._base.errors import InputError, UnboundedFlowError
from .._base.threads import thread_count
from .._base.types import MAX_EDGES, Mask, frozen
from .._engine import exact_total, rounded
from .._flows import SINK, SOURCE, Cut, Side, check_side, choose_nodes
from .._graph import Capacities, RangeLabels, assemble_graph, join_capacities, split_signs
from .cut import ImageCut
from .lattice import smallest_side
from .problem import Problem, check_problem, cut_terms


def image_cut(
    gains: Any,
    weights: Any,
    *,
    offsets: Any = None,
    side: Side = "source",
    threads: int | None = None,
) -> Cut:
    """Choose pixels so that their gains, less the weights to unchosen neighbours, is greatest.

    Parameters
    ----------
    gains
        An array of any dimension, of either sign. ``inf`` forces a pixel in, and ``-inf`` out.
    weights
        One number, or for each offset a number or an array shaped like `gains`. The entry at ``p``
        joins ``p`` to ``p + offset``, and is ignored if that is outside. An array may also leave
        those entries out, as ``numpy.diff`` does.
    offsets
        The steps to a pixel's neighbours, each standing for both directions. The default is +1
        along each axis in turn.
    side
        Of equally good choices, ``"source"`` gives the smallest and ``"sink"`` the largest.
    threads
        The most threads to use; by default, the cores that the process may use. The cut is the
        same for any number.

    Returns
    -------
    Cut
        As from `graph_cut`. Its mask is shaped like `gains`, its nodes are tuples of indices, and
        an edge's id is its flat position in the weights, stacked by offset.

    Raises
    ------
    UnboundedFlowError
        If infinite weights join a pixel that is forced in to one that is forced out.

    Examples
    --------
    >>> import pyflow
    >>> cut = pyflow.image_cut([[5, -1, 5, -9], [5, 5, -9, -9]], 2)
    >>> cut.mask.astype(int).tolist(), cut.value
    ([[1, 1, 1, 0], [1, 1, 0, 0]], 7)
    """
    is_smallest, n_threads = check_side(side) == "source", thread_count(threads)
    problem = check_problem(gains, weights, offsets)
    place = SOURCE if is_smallest else SINK
    mask = smallest_side(problem, place, n_threads) if problem.gains.size else None
    if mask is None:
        mask = _as_a_graph(problem, side)
    elif not is_smallest:
        mask = ~mask
    paid, offered = (
        exact_total(*cut_terms(problem, mask)),
        exact_total(problem.gains.clip(0).ravel()),
    )
    gain = rounded(offered if offered == math.inf else offered - paid, problem.integral)
    offsets = {link.number: link.offset for link in problem.links}
    return ImageCut(frozen(mask), rounded(paid, problem.integral), offsets, gain)


def _as_a_graph(problem: Problem, side: Side) -> Mask:
    gains, links, integral = problem
    n_edges = gains.size + sum(link.weights[link.near].size for link in links)
    if n_edges > MAX_EDGES:
        raise InputError(f"this image has {n_edges:,} edges, above the limit of {MAX_EDGES:,}")
    pixels = np.arange(gains.size, dtype=np.int32)
    image, none = pixels.reshape(gains.shape), pixels[:0]
    graph = assemble_graph(
        RangeLabels(gains.size),
        np.concatenate([none, *(image[link.near].ravel() for link in links)]),
        np.concatenate([none, *(image[link.far].ravel() for link in links)]),
        join_capacities(
            [Capacities(link.weights[link.near].flatten(), integral) for link in links]
        ),
        False,
    )
    is_loss, sizes = split_signs(gains.ravel(), str, "gain")
    try:
        cut = choose_nodes(graph, pixels, is_loss, sizes._replace(integral=integral), "auto", side)
    except UnboundedFlowError as error:
        path = np.stack(np.unravel_index(error.path, gains.shape), 1).tolist()
        raise UnboundedFlowError(list(map(tuple, path))) from None
    return cut.mask.reshape(gains.shape)
