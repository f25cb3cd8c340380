"""`min_cost_flow`, by certificate."""

import copy
import json
import math
import pickle
import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

import pyflow
from bench.generators import costs as generators
from pyflow._costs import COST_METHODS, plan
from pyflow._costs.small import small_flow

from ..data import public_file
from .certificate import Case, check_cheapest, check_outcome

#: Each draws a size that is not negative.
NUMBERS = {
    "ties": lambda rng: rng.randrange(3),
    "integers": lambda rng: rng.randrange(100),
    "limits": lambda rng: max(
        2 ** rng.choice([0, 31, 48, 52, 55, 58, 62, 63, 64]) - rng.randrange(2), 0
    ),
    "huge": lambda rng: rng.randrange(4) * 10 ** rng.choice([0, 40, 400]),
    "tenths": lambda rng: rng.randrange(5) / 10,
    "near ties": lambda rng: 1 + rng.randrange(4) * 2.0**-52,
    "spread": lambda rng: rng.random() * 10.0 ** rng.choice([-150, -20, 0, 18, 140]),
    "mixed": lambda rng: rng.choice([0.1, 3, 2**60 + 1]),
}


def random_case(seed, amounts, costs, is_partial=False):
    """Its supplies are mostly those of some flow, so that it is feasible but for rounding."""
    rng = random.Random(seed)
    n, directed = rng.randrange(1, 9), rng.random() < 0.8
    m, amount, cost = rng.randrange(3 * n + 1), NUMBERS[amounts], NUMBERS[costs]
    tails, heads = ([rng.randrange(n) for _ in range(m)] for _ in range(2))
    has_lower, may_gain = (directed and rng.random() < 0.4 for _ in range(2))
    lower, flows, capacities = (
        zip(*(sorted(amount(rng) for _ in range(3)) for _ in range(m)), strict=True)
        if m
        else [()] * 3
    )
    supplies = [Fraction(0)] * n
    for tail, head, flow in zip(tails, heads, flows, strict=True):
        supplies[tail] += Fraction(flow)
        supplies[head] -= Fraction(flow)
    if rng.random() < 0.3:
        rng.shuffle(supplies)
    supplies = [int(it) if it.denominator == 1 else float(it) for it in supplies]
    if is_partial:
        supplies = [rng.choice([it, 2 * it, math.inf, -math.inf, 0, it]) for it in supplies]
    return Case(
        tails,
        heads,
        [math.inf if rng.random() < 0.2 else it for it in capacities],
        [cost(rng) * (-1 if may_gain and rng.random() < 0.4 else 1) for _ in range(m)],
        [it * (has_lower and rng.random() < 0.5) for it in lower],
        supplies,
        directed,
    )


@pytest.mark.parametrize("is_partial", [False, True])
@pytest.mark.parametrize(
    ("amounts", "costs"),
    [
        *((name, name) for name in NUMBERS),
        *(("ties", name) for name in ("limits", "near ties", "spread")),
        *((name, "ties") for name in ("limits", "near ties", "spread")),
    ],
)
def test_small_problems_built_to_hurt(amounts, costs, is_partial):
    outcomes = Counter()
    for seed in range(160):
        case, method = random_case(seed, amounts, costs, is_partial), COST_METHODS[seed % 4]
        outcomes[type(check_outcome(case, partial=is_partial, method=method))] += 1
    assert outcomes[pyflow.CostFlow] > 40
    assert outcomes[pyflow.InfeasibleError] + outcomes[pyflow.UnboundedFlowError] > 3


@pytest.mark.parametrize("kind", ["ties", "integers", "limits"])
def test_the_short_way_for_small_arrays(kind):
    n_taken = 0
    for seed in range(300):
        case = random_case(seed, kind if seed % 2 else "integers", kind)
        limits = [9 if it == math.inf else it for it in case.capacities]
        case = case._replace(capacities=limits, lower=[0] * len(limits))
        if flow := small_flow(case.graph(), np.array(case.supplies), np.array(case.costs)):
            check_cheapest(case, flow)
            n_taken += 1
    assert n_taken > 2


def check_large(problem, flow):
    """For integers."""
    flows, p = flow.edge_flows, flow.potentials
    sent = np.bincount(problem.tails, flows, len(p)) - np.bincount(problem.heads, flows, len(p))
    reduced = problem.costs + p[problem.tails] - p[problem.heads]
    assert np.array_equal(sent, problem.supplies)
    assert ((flows >= 0) & (flows <= problem.capacities)).all()
    assert (reduced[flows < problem.capacities] >= 0).all()
    assert (reduced[flows > 0] <= 0).all()
    assert flow.cost == int(flows @ problem.costs)


@pytest.mark.parametrize(
    ("family", "expected"),
    [
        ("random sparse", "network_simplex"),
        ("random dense", "network_simplex"),
        ("image grid", "network_simplex"),
        ("torus", "network_simplex+cost_scaling+network_simplex"),
        ("dispatch", "auction"),
        ("crowd", "shortest_paths"),
        ("radar", "shortest_paths"),
    ],
)
def test_every_method_on_every_family(family, expected):
    problem = generators.FAMILIES[family](30_000)
    flows = {method: problem.solve(method=method) for method in ("auto", *COST_METHODS)}
    for method, flow in flows.items():
        check_large(problem, flow)
        assert flow.stats["method"].startswith(expected if method == "auto" else method)
    assert flows["auto"].stats["method"] == expected
    assert len({flow.cost for flow in flows.values()}) == 1


@pytest.mark.parametrize("family", generators.FAMILIES)
def test_floats_take_few_more_pivots(family):
    problem, rng = generators.FAMILIES[family](1500), np.random.default_rng(0)
    costs = problem.costs * (1 + rng.random(len(problem.costs)))
    supplies, capacities = problem.supplies * 0.1, problem.capacities * 0.1
    lists = (it.tolist() for it in (problem.tails, problem.heads, capacities, costs))
    case = Case(*lists, [0] * len(costs), supplies.tolist())
    flow = case.solve()
    assert flow.stats["pivots"] < 2 * problem.solve().stats["pivots"] + len(supplies)
    if len(supplies) < 300:
        check_cheapest(case, flow)


def test_a_solver_that_gives_up_is_followed(monkeypatch):
    monkeypatch.setattr(plan, "_PASSES", {"shortest_paths": 0, "auction": 0})
    for family, first in (("radar", "shortest_paths"), ("dispatch", "auction")):
        problem = generators.FAMILIES[family](5000)
        check_large(problem, flow := problem.solve())
        assert flow.stats["method"].startswith(f"{first}+network_simplex")


@pytest.mark.parametrize("method", COST_METHODS)
def test_no_flow_goes_round_for_nothing(method):
    problem = generators.FAMILIES["image grid"](3000)
    free = problem._replace(costs=np.random.default_rng(0).integers(0, 2, len(problem.costs)))
    check_large(free, flow := free.solve(method=method))
    assert flow.cycles() == []


def test_reported_cases():
    for case in json.loads(public_file("cost_cases.json").read_text()):
        rows = [
            [math.inf if it == "inf" else it for it in [*edge, 0][:5]] for edge in case["edges"]
        ]
        graph = pyflow.Graph.from_edges([row[:3] for row in rows], directed=case["directed"])
        columns = {"cost": [row[3] for row in rows], "lower": [row[4] for row in rows]}
        try:
            cost = pyflow.min_cost_flow(graph, case["supplies"], **columns).cost
        except (pyflow.InfeasibleError, pyflow.UnboundedFlowError) as error:
            assert case["outcome"].title() in type(error).__name__, case["name"]  # noqa: PT017
        else:
            expected = type(cost)(Fraction(case["cost_exact"]))
            assert cost == (pytest.approx(expected) if case.get("approximate") else expected)


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("dimacs-example", 14),
        ("glpk-sample", 213),
        ("netgen-123", 23388777),
        ("netgen_8_08a", 142274536),
        ("netgen_8_13a", 1184953451),
    ],
)
def test_published_optima(name, optimum):
    graph = pyflow.read_graph(public_file(f"mincost/{name}.min"))
    assert {pyflow.min_cost_flow(graph, method=it).cost for it in ("auto", *COST_METHODS)} == {
        optimum
    }


PIPES = pyflow.Graph.from_edges([("a", "b", 5), ("b", "c", 3)], directed=True)


@pytest.mark.parametrize(
    ("supplies", "options", "cause"),
    [
        ({"a": 4, "c": -4}, {}, "node c must take in 4, but only 3 can arrive.*partial=True"),
        ({"a": 4, "c": -3}, {}, "add up to 4 and the demands to 3.*partial=True"),
        ({"a": math.inf, "c": -3}, {}, "node 'a' has an infinite supply.*partial=True"),
        ({"a": math.nan}, {}, "node 'a' has supply NaN"),
        ({"x": 1}, {}, "'x' is not in the graph"),
        ([1, -1], {}, "2 supplies for 3 nodes"),
        ("demand", {}, "attribute that no node has"),
        (None, {"cost": ...}, "no costs; pass cost="),
        (None, {"cost": "km"}, "cost='km' names an attribute"),
        (None, {"cost": [1]}, "cost has 1 entries, where 2"),
        (None, {"cost": [1, math.nan]}, r"edge 1 \('b', 'c'\) has cost NaN"),
        (None, {"cost": np.array([1, -np.inf])}, r"edge 1 .* has an infinite cost"),
        (None, {"lower": [0, 4]}, r"lower bound 4 of edge 1 .* above its capacity 3"),
        (None, {"lower": -1}, "lower bound -1 of edge 0 .* is negative"),
        (None, {"method": "simplex"}, "unknown method"),
        (None, {"partial": "yes"}, "partial must be"),
    ],
)
def test_failure_explains_itself(supplies, options, cause):
    with pytest.raises(pyflow.PyflowError, match=cause) as caught:
        pyflow.min_cost_flow(PIPES, supplies, **{"cost": 1} | options)
    copied = pickle.loads(pickle.dumps(caught.value))
    assert (str(copied), vars(copied)) == (str(caught.value), vars(caught.value))


@pytest.mark.parametrize("options", [{"cost": -1}, {"cost": 1, "lower": 1}])
def test_an_undirected_edge_has_no_gain_and_no_lower_bound(options):
    with pytest.raises(pyflow.InputError, match="make the graph directed"):
        pyflow.min_cost_flow(PIPES.to_undirected(), **options)


def test_the_rounding_of_narrow_floats_is_allowed_for():
    supplies = np.array([0.1, 0.2, -0.3], np.float32)
    flow = pyflow.min_cost_flow(PIPES, supplies, cost=1)
    assert 0 < abs(flow.unmet).max() < 1e-7
    with pytest.raises(pyflow.InfeasibleError):
        pyflow.min_cost_flow(PIPES, supplies.astype(float), cost=1)


@pytest.mark.parametrize("directed", [False, True])
def test_without_costs_it_is_a_maximum_flow(directed):
    for seed in range(60):
        case = random_case(seed, "tenths" if seed % 2 else "integers", "ties", True)
        case = case._replace(
            costs=[0] * len(case.costs), lower=[0] * len(case.costs), directed=directed
        )
        flow = check_outcome(case, partial=True)
        assert isinstance(flow, Exception) or "pivots" not in flow.stats


@pytest.mark.parametrize("kind", ["integers", "huge", "spread"])
def test_copies(kind):
    flows = (check_outcome(random_case(seed, kind, kind, True), partial=True) for seed in range(20))
    for flow in (flow for flow in flows if isinstance(flow, pyflow.CostFlow)):
        for other in (pickle.loads(pickle.dumps(flow)), copy.deepcopy(flow)):
            assert (repr(other), other.paths(), other.stats) == (
                repr(flow),
                flow.paths(),
                flow.stats,
            )
            for name in ("edge_flows", "potentials", "unmet"):
                assert getattr(other, name).tolist() == getattr(flow, name).tolist()
                assert not getattr(other, name).flags.writeable


@pytest.mark.parametrize("method", COST_METHODS)
def test_progress_and_interruption(method):
    calls, problem = [], generators.FAMILIES["torus"](400_000)

    def report(done, total):
        calls.append(done / total)
        if len(calls) == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        problem.solve(method=method, progress=report)
    pyflow.min_cost_flow(PIPES, cost=1, progress=report)
    assert (0 == calls[0] < calls[1] < calls[2] < 1, calls[3:]) == (True, [0, 1])
