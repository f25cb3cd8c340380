"""The flow on an image's own kernel, on threads, and its refinement if weights were rounded."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from .._base.threads import Poll, run_on_threads
from .._base.types import Array, Mask
from .._core import image
from .._engine import NARROW_BITS, can_round, remainders, top_bit
from .._flows import SOURCE, decide_rest, rest_graph
from .._graph import Graph
from .layout import BLOCK, MOST_ARCS, MOST_OFFSETS, Layout
from .problem import Problem, cut_terms

SCANS_AN_ARC = 128  # Then the forests give up, and leave the image to the general solvers.
LEAST_CELLS_A_REGION = 1 << 14
_REGIONS_A_THREAD = 4
_MOST_UNDECIDED = 1 / 4  # Of the pixels. Past that, rounding has not paid.


def smallest_side(problem: Problem, place: int, n_threads: int) -> Mask | None:
    """That of SOURCE or SINK; or None if the kernel cannot take the numbers, or gives up."""
    unit, is_exact = _choose_unit(problem)
    if unit is None or len(problem.links) > MOST_OFFSETS:
        return None
    layout = Layout(problem.gains.shape, [link.offset for link in problem.links])
    if max(layout.n_cells, layout.reach + 1) << layout.shift > MOST_ARCS:
        return None
    arrays = [array.reshape(-1) for array in _arrays(problem)]
    lattice = image.Lattice(layout, arrays, 1 / unit)
    if not _maximise(lattice, layout, place - SOURCE, n_threads):
        return None
    places = np.empty(problem.gains.shape, np.int8)
    lattice.export_roles(places.reshape(-1))
    if is_exact:
        return np.asarray(places == place)
    # As in docs/exactness.md. Each term of the cut has lost less than a unit.
    margin = 1 + sum(map(len, cut_terms(problem, (places == place) == (place == SOURCE))))
    lattice.keep_wide_roles(margin)
    lattice.export_roles(places.reshape(-1))
    undecided = np.flatnonzero(places == 0)
    if len(undecided) > _MOST_UNDECIDED * places.size + 1000:
        return None
    if len(undecided):
        rest = _rest(problem, layout, places, undecided, lattice, unit, margin)
        places.reshape(-1)[undecided] = decide_rest(rest, "auto")[0]
    return np.asarray(places == place)


def _arrays(problem: Problem) -> list[Array]:
    return [problem.gains, *(link.weights for link in problem.links)]


def _choose_unit(problem: Problem) -> tuple[float | None, bool]:
    """And whether nothing is then rounded."""
    arrays, largest = _arrays(problem), max([link.largest for link in problem.links], default=0)
    if any(array.dtype == object for array in arrays):
        return None, False
    if problem.integral and largest < 2**NARROW_BITS:
        return 1.0, True
    gains = problem.gains if problem.gains.dtype == np.int64 else problem.gains[:0]
    integers = [link.largest for link in problem.links if link.weights.dtype == np.int64]
    if max(*integers, int(gains.max(initial=0)), -int(gains.min(initial=0))) > 2**53:
        return None, False
    if not can_round(largest or 1):
        return None, False
    return 2.0 ** (top_bit(largest or 1) - NARROW_BITS), False


def _maximise(lattice: image.Lattice, layout: Layout, side: int, n_threads: int) -> bool:
    """Solve runs of cells apart, and then join them two by two."""
    most = layout.n_cells // max(LEAST_CELLS_A_REGION, 2 * layout.reach, BLOCK)
    n_regions = max(min(most, _REGIONS_A_THREAD * n_threads if n_threads > 1 else 1), 1)
    bounds = [layout.n_cells // BLOCK * at // n_regions * BLOCK for at in range(n_regions + 1)]
    clocks: list[int | None] = [0]

    def solve(firsts: Iterator[int], width: int, clock: int, poll: Poll) -> None:
        for first in firsts:
            start, end = bounds[first], bounds[min(first + width, n_regions)]
            region = image.Region(lattice, start, end, clock)
            region.on_poll = poll
            if width == 1:
                region.plant(side)
            else:
                seam = bounds[first + width // 2]
                region.wake(seam - layout.reach, seam + layout.reach)
            is_done = region.solve(SCANS_AN_ARC * (end - start) * (len(layout.directions) + 1))
            clocks.append(region.clock if is_done else None)

    width = 1
    while width < 2 * n_regions and None not in clocks:
        firsts = range(0, n_regions - width // 2, width)
        clock = 1 + max(filter(None, clocks), default=0)
        run_on_threads(partial(solve, iter(firsts), width, clock), min(n_threads, len(firsts)))
        width *= 2
    return None not in clocks


def _rest(
    problem: Problem,
    layout: Layout,
    places: Array,
    undecided: Array,
    lattice: image.Lattice,
    unit: float,
    margin: int,
) -> Graph:
    """The true room that is left at the undecided pixels."""
    count, shape = len(undecided), places.shape
    own, pixels = np.arange(count), np.stack(np.unravel_index(undecided, shape), 1)
    cells, room, supply = layout.cells_of(pixels), lattice.rooms, lattice.supplies
    source, sink = np.full(count, count), np.full(count, count + 1)
    gains = problem.gains.reshape(-1)[undecided].astype(np.float64)
    parts = []
    for signed in (supply[cells] * unit, np.copysign(remainders(np.abs(gains), unit), gains)):
        parts += [(source, own, signed), (own, sink, -signed)]
    for direction in range(2 * len(problem.links)):
        link, is_against = problem.links[direction // 2], direction % 2
        others = pixels + np.multiply(link.offset, -1 if is_against else 1)
        near = np.flatnonzero(((others >= 0) & (others < shape)).all(1))
        flat = others[near] @ np.array(places.strides)  # A place takes one byte.
        place = places.reshape(-1)[flat]
        far = np.where(place == 0, undecided.searchsorted(flat), place.astype(int) + count - 1)
        enters = place == SOURCE
        back = room[layout.cells_of(others[near]), direction ^ 1]
        units = np.minimum(
            np.where(enters, back, room[cells[near], direction]), margin, dtype=float
        )
        weights = link.weights.reshape(-1)[flat if is_against else undecided[near]]
        ends = np.where(enters, far, near), np.where(enters, near, far)
        parts += [(*ends, units * unit), (*ends, remainders(weights.astype(np.float64), unit))]
    return rest_graph(count, *map(np.concatenate, zip(*parts, strict=True)))
