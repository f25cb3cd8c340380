"""`image_cut` against `graph_cut` on edges that are listed one by one."""

import itertools
import math
import pickle
import random
import re

import numpy as np
import pytest

import pyflow
from pyflow._images import lattice

from ..random_graphs import CAPACITY_KINDS

SHAPES = [(1,), (70,), (1, 9), (17, 23), (2, 150), (40, 3), (5, 6, 7), (3, 1, 20), (3, 4, 3, 5)]


def as_graph_cut(gains, weights, offsets, side):
    """Also the image's id of each edge."""
    pixels, edges, ids = list(np.ndindex(gains.shape)), [], []
    for number, (offset, weight) in enumerate(zip(offsets, weights, strict=True)):
        weight = np.broadcast_to(np.array(weight, object), gains.shape)
        for flat, pixel in enumerate(pixels):
            other = tuple(at + step for at, step in zip(pixel, offset, strict=True))
            if all(0 <= at < size for at, size in zip(other, gains.shape, strict=True)):
                edges.append((pixel, other, weight[pixel]))
                ids.append(number * gains.size + flat)
    graph = pyflow.Graph.from_edges(edges, nodes=pixels)
    return pyflow.graph_cut(graph, gains.ravel(), method="dinitz", side=side), np.array(ids, int)


def check(gains, weights, offsets, threads=1):
    for side in ("source", "sink"):
        try:
            expected, ids = as_graph_cut(gains, weights, offsets, side)
        except pyflow.UnboundedFlowError:
            with pytest.raises(pyflow.UnboundedFlowError) as raised:
                pyflow.image_cut(gains, weights, offsets=offsets, side=side)
            assert gains[raised.value.path[0]] == -gains[raised.value.path[-1]] == math.inf
            return
        cut = pyflow.image_cut(gains, weights, offsets=offsets, side=side, threads=threads)
        assert cut.mask.shape == gains.shape
        assert (cut.value, cut.source_side) == (expected.value, expected.source_side)
        assert (cut.edges, cut.edge_ids.tolist()) == (
            expected.edges,
            ids[expected.edge_ids].tolist(),
        )


def random_image(rng, shape, gain_kind, weight_kind):
    def filled(draw):
        values = [draw() for _ in range(math.prod(shape))]
        is_one_type = len(set(map(type, values))) == 1 and max(map(abs, values)) != 2**63
        return np.array(values, None if is_one_type else object).reshape(shape)

    steps = [it for it in itertools.product((-2, -1, 0, 1, 9), repeat=len(shape)) if any(it)]
    offsets = rng.choices(steps, k=rng.randint(1, 5))
    signs = rng.choice([(-1, 1), (-1, 0, 0, 0, 0, 1), (1,) * 30 + (-1,)])
    gains = filled(lambda: CAPACITY_KINDS[gain_kind](rng) * rng.choice(signs) or 0)
    gains[gains != gains] = 0  # 0 * inf
    draw = lambda: CAPACITY_KINDS[weight_kind](rng)  # noqa: E731
    return gains, [filled(draw) if rng.random() < 0.8 else draw() for _ in offsets], offsets


@pytest.fixture
def tiny_regions(monkeypatch):
    monkeypatch.setattr(lattice, "LEAST_CELLS_A_REGION", 64)


@pytest.mark.usefixtures("tiny_regions")
@pytest.mark.parametrize("kind", CAPACITY_KINDS)
def test_random_images(kind):
    rng = random.Random(kind)
    for shape in SHAPES:
        gain_kind = rng.choice([kind, kind, rng.choice(list(CAPACITY_KINDS))])
        check(*random_image(rng, shape, gain_kind, kind), threads=rng.choice([1, 2, 3]))


@pytest.mark.usefixtures("tiny_regions")
@pytest.mark.parametrize("dtype", [np.int16, np.float32, np.float64])
@pytest.mark.parametrize("shape", [(5000,), (70, 67), (33, 10, 17)])
def test_smooth_images_on_any_number_of_threads(shape, dtype):
    """Whole blocks have one sign, and some regions no gains at all."""
    rng = np.random.default_rng(1)
    waves = sum(np.sin(axis / 9) for axis in np.indices(shape))
    gains = (20 * waves + rng.normal(0, 3, shape)).astype(dtype)
    weights = (90 * rng.random((len(shape), *shape)) ** 3).astype(dtype)
    for given in (gains, gains * (np.abs(gains) > 15)):
        check(given, weights, np.eye(len(shape), dtype=int).tolist())
        for side in ("source", "sink"):
            masks = [pyflow.image_cut(given, weights, side=side, threads=n).mask for n in (1, 2, 5)]
            assert all(np.array_equal(mask, masks[0]) for mask in masks)


@pytest.mark.parametrize("seed", range(10))
def test_choices_that_differ_in_the_last_bit(seed, monkeypatch):
    rng, sizes, decide = np.random.default_rng(seed), [], lattice.decide_rest
    monkeypatch.setattr(
        lattice, "decide_rest", lambda rest, *it: sizes.append(rest.n_nodes) or decide(rest, *it)
    )
    gains = rng.integers(-3, 4, (14, 15)) * (1 + rng.integers(0, 3, (14, 15)) * 2.0**-52)
    gains[gains == 0] = rng.choice([-5e-324, 0, 5e-324], np.count_nonzero(gains == 0))
    weights = rng.choice([0, 5e-324, 1, 1 + 2.0**-52, 1 - 2.0**-53], (2, 14, 15))
    with np.errstate(all="raise"):
        check(gains, weights, [(1, 0), (0, 1)])
    assert min(sizes) > 2


def test_the_general_solvers_take_over_from_slow_forests(monkeypatch):
    monkeypatch.setattr(lattice, "SCANS_AN_ARC", 0)
    check(*random_image(random.Random(0), (17, 23), "wide", "wide"))


@pytest.mark.parametrize("gain", [-(2**63), 2**63 - 1])
@pytest.mark.parametrize("weight", [2**30 - 1, 2**30, 2**53, 2**53 + 1, 2**63 - 1, 1e-320, 1e308])
def test_at_and_past_the_kernels_numbers(gain, weight):
    for gains in ([gain, 2**31, -(2**31), 1, -gain - 1], [2**53, -(2**53), 3, -1, 2**31]):
        check(np.array(gains), [weight], [(1,)])


def test_as_many_axes_as_numpy_has():
    n_axes = 32 if np.__version__ < "2" else 64
    cut = pyflow.image_cut(np.array([1.0, -1.0]).reshape((1,) * (n_axes - 1) + (2,)), 1.0)
    assert (cut.value, cut.mask.ravel().tolist()) == (1.0, [False, False])


def test_forms_of_input():
    gains = np.random.default_rng(0).integers(-9, 9, (6, 8))
    expected = pyflow.image_cut(gains, 3)
    outside = np.full((2, 6, 8), 3.0)
    outside[0, -1], outside[1, :, -1] = np.nan, -1
    for given, weights in [
        (gains.tolist(), (3, np.full((6, 8), 3, np.uint8))),
        (np.asfortranarray(gains), np.array([3, 3], np.uint64)),
        (gains.astype(">i2"), np.full((2, 8, 6), 3).transpose(0, 2, 1)),
        (gains.astype(np.float16), outside),
        (gains.astype(np.longdouble), outside.tolist()),
    ]:
        cut = pyflow.image_cut(given, weights)
        assert (cut.value, cut.source_side) == (expected.value, expected.source_side)
    assert type(expected.value) is int
    assert type(pyflow.image_cut([math.inf, -2], 1).value) is int
    assert type(pyflow.image_cut(gains, 3.0).value) is float
    assert pyflow.image_cut(gains, [], offsets=[]).mask.tolist() == (gains > 0).tolist()
    assert pyflow.image_cut(gains, -0.0 * outside[:1], offsets=[(1, 1)]).value == 0
    assert pyflow.image_cut(np.zeros((0, 4)), 1).mask.shape == (0, 4)


@pytest.mark.parametrize(
    ("gains", "weights", "options", "message"),
    [
        (5, 1, {}, "at least one axis"),
        ([[1, 2], [3]], 1, {}, "rows of gains differ"),
        (np.array([[0, np.nan]]), 1, {}, "pixel (0, 1) has gain NaN"),
        ([["a"]], 1, {}, "pixel (0, 0) has gain 'a'"),
        (np.ma.masked_equal([1, 2], 1), 1, {}, "gains has masked"),
        (np.ones((2, 3)), -1, {}, "weights[0] has the negative"),
        (np.ones((2, 3)), [1, np.nan], {}, "weights[1] has capacity NaN"),
        (np.ones((2, 3)), [1], {}, "the length 1, but"),
        (np.ones((2, 3)), np.ones((2, 3)), {}, "pass [weights] * 2"),
        ([np.ones((2, 2)), np.ones((2, 3))], 1, {}, "rows of gains differ"),
        (np.ones((2, 3)), [1, np.ones((3, 2))], {}, "weights[1] has the shape (3, 2)"),
        ([1, 2], [np.array([1, -4])], {"offsets": [(-1,)]}, "weights[0] at pixel (1,) has the neg"),
        ([1, 2], [np.array([np.nan, 1])], {}, "weights[0] at pixel (0,) has capacity NaN"),
        ([1, 2], 1, {"offsets": [(0,)]}, "joins a pixel to itself"),
        ([1, 2], 1, {"offsets": [(1, 0)]}, "gains has 1 axes"),
        ([1, 2], 1, {"offsets": [(0.5,)]}, "tuples of integers"),
        ([1, 2], 1, {"side": "left"}, "side must be"),
        ([1, 2], 1, {"threads": 0}, "threads"),
    ],
)
def test_bad_input_is_named(gains, weights, options, message):
    with pytest.raises(pyflow.PyflowError, match=re.escape(message)):
        pyflow.image_cut(gains, weights, **options)


def test_a_cut_is_a_value_of_its_own():
    gains = np.array([[5, -1, 5, -9], [5, 5, -9, -9]])
    cut = pyflow.image_cut(gains, 2)
    gains[:] = 0
    copy = pickle.loads(pickle.dumps(cut))
    assert isinstance(copy, pyflow.Cut)
    assert not copy.mask.flags.writeable
    assert copy.edges == cut.edges == [((0, 2), (1, 2)), ((0, 2), (0, 3)), ((1, 1), (1, 2))]
    assert (copy.sink_side, copy.nodes) == ({(0, 3), (1, 2), (1, 3)}, set())
    assert repr(copy) == "<Cut: value 7, 5 of 8 pixels chosen>"


def test_a_volume_is_drawn_by_its_middle_slice():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    cut = pyflow.image_cut(np.random.default_rng(0).normal(size=(5, 6, 7)), 0.1)
    assert np.array_equal(cut.plot(figure.add_subplot()).images[0].get_array(), cut.mask[2])


@pytest.mark.parametrize("shape", [(9,), (2, 7), (4, 5, 3)])
def test_weights_as_numpy_diff_shapes_them(shape):
    gains, picture = np.random.default_rng(0).integers(-9, 9, (2, *shape))
    axes = range(len(shape))
    short = [abs(np.diff(picture, axis=axis)) for axis in axes]
    expected = pyflow.image_cut(gains, [abs(np.diff(picture, axis=i, append=0)) for i in axes])
    cut = pyflow.image_cut(gains, short if len(shape) > 1 else short[0])
    assert (cut.value, cut.edge_ids.tolist()) == (expected.value, expected.edge_ids.tolist())
