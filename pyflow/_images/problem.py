"""Checking the gains, weights and offsets of an image."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._base.errors import InputError, InputTypeError
from .._base.plural import counted
from .._base.types import Array, Mask, Number
from .._graph import check_capacities, check_capacity, split_signs

Offset: TypeAlias = tuple[int, ...]
Window: TypeAlias = tuple[slice, ...]


class Link(NamedTuple):
    """The edges of one offset that has any."""

    number: int  # Its position among the offsets given.
    offset: Offset
    weights: Array  # Shaped like the image. Only ``weights[near]`` has been checked.
    near: Window
    far: Window
    largest: Number


class Problem(NamedTuple):
    """Arrays are int64, float64, or objects where neither is exact. They may be the caller's."""

    gains: Array
    links: list[Link]
    integral: bool


def check_problem(given_gains: Any, given_weights: Any, given_offsets: Any) -> Problem:
    gains = _as_array(given_gains, "gains")
    if gains.ndim == 0:
        kind, hint = (
            type(given_gains).__name__,
            "; use its toarray()" * hasattr(given_gains, "toarray"),
        )
        raise InputError(f"gains must be a dense array with at least one axis, not {kind}{hint}")
    gains, integral = _check_gains(gains)
    offsets = _check_offsets(given_offsets, gains.ndim)
    links = []
    for number, given in enumerate(_one_an_offset(given_weights, len(offsets), gains.shape)):
        near, far = windows(gains.shape, offsets[number])
        weights, largest, is_whole = _check_weights(given, gains.shape, near, number)
        if weights[near].size:
            integral &= is_whole
            links.append(Link(number, offsets[number], weights, near, far, largest))
    return Problem(gains, links, integral)


def windows(shape: tuple[int, ...], offset: Offset) -> tuple[Window, Window]:
    """The pixels p for which p + offset is inside, and those neighbours."""
    near, far = (
        tuple(
            slice(max(-sign * step, 0), max(size - max(sign * step, 0), 0))
            for size, step in zip(shape, offset, strict=True)
        )
        for sign in (1, -1)
    )
    return near, far


def cut_terms(problem: Problem, mask: Mask) -> Iterator[Array]:
    """What a choice pays: the gains left out, the losses taken, and the weights across."""
    gains = problem.gains[(problem.gains > 0) != mask]
    yield np.abs(gains).view(np.uint64) if gains.dtype == np.int64 else np.abs(gains)
    for link in problem.links:
        yield link.weights[link.near][mask[link.near] != mask[link.far]]


def _as_array(given: Any, name: str) -> Array:
    if np.ma.is_masked(given):
        raise InputError(f"{name} has masked entries; fill them first")
    is_typed = hasattr(given, "dtype") or hasattr(given, "__array_interface__")
    try:
        array = np.asarray(given, None if is_typed else object)
        if not is_typed and array.size and isinstance(array.item(0), list | tuple | np.ndarray):
            raise ValueError
    except ValueError:
        raise InputError(f"the rows of {name} differ in length") from None
    return array


def _plain(array: Array) -> Array | None:
    """As contiguous int64 or float64, if its type converts exactly."""
    if np.can_cast(array.dtype, np.int64) and array.dtype.kind in "biu":
        return np.asarray(array, np.int64, order="C")
    if array.dtype.kind == "f" and array.dtype.itemsize <= 8:
        return np.asarray(array, np.float64, order="C")
    return None


def _pixel_namer(shape: tuple[int, ...], prefix: str, corner: Any = 0) -> Callable[[int], str]:
    return lambda at: f"{prefix}pixel {tuple(np.add(np.unravel_index(at, shape), corner).tolist())}"


def _check_gains(given: Array) -> tuple[Array, bool]:
    gains = _plain(given)
    if gains is not None and (gains.dtype == np.int64 or not np.isnan(gains.max(initial=0))):
        return gains, gains.dtype == np.int64
    is_loss, sizes = split_signs(given.ravel(), _pixel_namer(given.shape, ""), "gain")
    return np.where(is_loss, -sizes.values, sizes.values).reshape(given.shape), sizes.integral


def _check_offsets(given: Any, n_axes: int) -> list[Offset]:
    if given is None:
        return [tuple(int(axis == own) for axis in range(n_axes)) for own in range(n_axes)]
    try:
        offsets = [tuple(map(operator.index, offset)) for offset in given]
    except TypeError:
        raise InputTypeError(
            f"offsets must be a list of tuples of integers, not {given!r:.80}"
        ) from None
    for number, offset in enumerate(offsets):
        if len(offset) != n_axes:
            raise InputError(f"offsets[{number}] is {offset}, but gains has {n_axes} axes")
        if not any(offset):
            raise InputError(f"offsets[{number}] is {offset}, which joins a pixel to itself")
    return offsets


def _one_an_offset(given: Any, n_offsets: int, shape: tuple[int, ...]) -> list[Any]:
    if not isinstance(given, list | tuple):
        given = _as_array(given, "weights")
        if given.ndim == 0:
            return [given] * n_offsets
    is_array = isinstance(given, np.ndarray)
    if is_array and n_offsets == 1 and given.ndim == len(shape) and len(given) > 1:
        return [given]
    if len(given) == n_offsets and (not is_array or given.ndim in (1, len(shape) + 1)):
        return list(given)
    found = f"the shape {given.shape}" if is_array else f"the length {len(given)}"
    hint = f"; to use one array for every offset, pass [weights] * {n_offsets}"
    raise InputError(
        f"weights has {found}, but must be one number, or have a number or an array for each of "
        f"{counted(n_offsets, 'offset')}{hint * (len(given) == shape[0])}"
    )


def _check_weights(
    given: Any, shape: tuple[int, ...], near: Window, number: int
) -> tuple[Array, Number, bool]:
    """Shaped like the image; the largest that counts; and whether they are integral."""
    name = f"weights[{number}]"
    array = _as_array(given, name)
    if array.ndim == 0:
        values, integral = check_capacities(array.reshape(1), 1, lambda _: name)
        return np.broadcast_to(values[0:1].reshape(()), shape), values.item(), integral
    inside = np.broadcast_to(0, shape)[near].shape
    if array.shape == inside != shape:  # As from `numpy.diff`.
        array, inner = np.zeros(shape, array.dtype), array
        array[near] = inner
    if array.shape != shape:
        raise InputError(
            f"{name} has the shape {array.shape}, but gains has {shape}, and its edges {inside}"
        )
    name_pixel = _pixel_namer(array[near].shape, f"{name} at ", [side.start for side in near])
    weights = _plain(array)
    if weights is None:
        values, integral = check_capacities(array[near].ravel(), array[near].size, name_pixel)
        weights = np.zeros(shape, values.dtype)
        weights[near] = values.reshape(array[near].shape)
        return weights, max(values.tolist(), default=0), integral
    # As unsigned integers, negative numbers and NaN are above all the others.
    top = weights.view(np.uint64)[near].max(initial=0).view(weights.dtype)
    if np.signbit(top) or np.isnan(top):
        is_sound = weights[near] >= 0
        if not is_sound.all():
            at = int(is_sound.argmin())
            check_capacity(weights[near].flat[at], name_pixel(at))
        top = weights[near].max()  # There was only a -0.0.
    return weights, top.item(), weights.dtype == np.int64
