"""`transport`, by certificate and against the same problem as a graph."""

import math
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

import pyflow

from .certificate import Case, check_short
from .test_min_cost_flow import NUMBERS


def as_case(costs, gives, takes):
    pairs = [(i, j) for i, row in enumerate(costs) for j, it in enumerate(row) if it != math.inf]
    ends = [i for i, _ in pairs], [len(gives) + j for _, j in pairs]
    prices, supplies = [costs[i][j] for i, j in pairs], gives + [-it for it in takes]
    return Case(*ends, [math.inf] * len(pairs), prices, [0] * len(pairs), supplies)


@pytest.mark.parametrize("is_partial", [False, True])
@pytest.mark.parametrize("kind", NUMBERS)
def test_small_matrices_agree_with_their_graphs(kind, is_partial):
    n_solved = 0
    for seed in range(70):
        rng, draw = random.Random(seed), NUMBERS[kind]
        height, width, banned = rng.randrange(1, 12), rng.randrange(1, 12), rng.choice([0, 0.6])
        costs = [
            [
                math.inf if rng.random() < banned else rng.choice([1, 1, -1]) * draw(rng)
                for _ in range(width)
            ]
            for _ in range(height)
        ]
        gives = [NUMBERS[kind if seed % 2 else "ties"](rng) for _ in range(height)]
        takes = [Fraction(0)] * width
        for amount in gives:
            takes[rng.randrange(width)] += Fraction(amount)
        takes = [int(it) if it.denominator == 1 else float(it) for it in takes]
        if is_partial:
            gives, takes = (
                [rng.choice([it] * 8 + [0, math.inf]) for it in side] for side in (gives, takes)
            )
        case = as_case(costs, gives, takes)
        try:
            expected = case.solve(partial=is_partial)
        except pyflow.PyflowError as error:
            with pytest.raises(type(error)) as caught:
                pyflow.transport(costs, gives, takes, partial=is_partial)
            if isinstance(found := caught.value, pyflow.InfeasibleError):
                found.nodes = {at + height * (side == "column") for side, at in found.nodes}
                check_short(case, found)
            continue
        plan = pyflow.transport(costs, gives, takes, partial=is_partial)
        assert plan.cost == expected.cost
        assert abs(sum(plan.amounts.tolist()) - expected.value) * 10**12 <= expected.value
        n_solved += 1
    assert n_solved > 15


def matrix_of(kind, height, width):
    rng = np.random.default_rng(0)
    near, far = rng.random((height, 2)), rng.random((width, 2))
    return {
        "random": rng.random((height, width)),
        "squared": ((near[:, None] - far) ** 2).sum(2),
        "on a line": abs(near[:, :1] - far[:, 0]),
        "ties": rng.integers(0, 3, (height, width)),
        "equal": np.full((height, width), 0.1),
        "banded": np.where(
            abs(np.arange(height)[:, None] - np.arange(width)) < 40,
            rng.normal(size=(height, width)),
            np.inf,
        ),
    }[kind]


@pytest.mark.parametrize("shape", [(250, 250), (90, 300)])
@pytest.mark.parametrize("kind", ["random", "squared", "on a line", "ties", "equal", "banded"])
def test_assignments(kind, shape):
    costs = matrix_of(kind, *shape)
    plan = pyflow.transport(costs, partial=shape[0] != shape[1])
    peer = math.fsum(costs[scipy.optimize.linear_sum_assignment(costs)])
    assert plan.cost == math.fsum(costs[plan.rows, plan.columns]) <= peer
    assert (plan.rows.tolist(), len(set(plan.columns))) == (list(range(shape[0])), shape[0])
    reduced = costs + plan.row_potentials[:, None] - plan.column_potentials
    assert reduced.min() > -1e-12
    assert reduced[plan.rows, plan.columns].max() < 1e-12


def test_the_plan_is_the_same_on_any_threads():
    rng, costs = np.random.default_rng(1), matrix_of("squared", 900, 1000).round(2)
    gives, takes = (masses / masses.sum() for masses in (rng.random(900), rng.random(1000)))
    one, other = (pyflow.transport(costs, gives, takes, threads=count) for count in (1, 3))
    assert pickle.dumps(one) == pickle.dumps(other)
    assert np.allclose(np.bincount(one.columns, one.amounts), takes, 1e-12, 1e-15)
    assert repr(pickle.loads(pickle.dumps(one))) == repr(one)


@pytest.mark.parametrize("layout", ["coo", "csr", "csc"])
def test_a_stored_zero_is_a_cost(layout):
    entries = np.array([0, 9, 100, 100, 0], np.int8), ([0, 1, 0, 0, 1], [0, 0, 1, 1, 1])
    costs = (
        scipy.sparse.coo_array(entries)
        if layout == "coo"
        else scipy.sparse.coo_array((entries[0].astype(int), entries[1])).asformat(layout)
    )
    assert pyflow.transport(costs).cost == 0
    assert pyflow.transport(costs, [1, 0], [0, 1]).cost == 200
    assert costs.nnz == 4 + (layout == "coo")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([[1, 2]],), "partial=True"),
        ((np.array([[1, np.nan], [1, 1]]),), r"pair \(0, 1\) has cost NaN"),
        ((np.array([[1, 1], [-np.inf, 1]]),), r"pair \(1, 0\) has an infinite cost"),
        (([1, 2],), "must be a matrix"),
        (([[1]], [1, 2]), "2 entries, where 1"),
        (([[1]], [-1], [-1]), "row 0 has a negative"),
        (([[1, math.inf], [1, math.inf]],), r"\('column', 1\) must take in 1"),
    ],
)
def test_failure_explains_itself(arguments, cause):
    with pytest.raises(pyflow.PyflowError, match=cause):
        pyflow.transport(*arguments)


def test_no_rows():
    assert pyflow.transport(np.empty((0, 3)), partial=True).cost == 0
