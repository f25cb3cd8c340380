"""The proof that a flow is cheapest, or that a set is short, in exact arithmetic."""

import itertools
import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

import pyflow


class Case(NamedTuple):
    """Of plain Python numbers, on the nodes 0..n-1."""

    tails: list
    heads: list
    capacities: list
    costs: list
    lower: list
    supplies: list
    directed: bool = True

    def graph(self):
        return pyflow.Graph.from_arrays(
            *self[:3], n_nodes=len(self.supplies), directed=self.directed
        )

    def solve(self, **options):
        return pyflow.min_cost_flow(
            self.graph(), self.supplies, cost=self.costs, lower=self.lower, **options
        )

    def arcs(self, flows=None):
        """Tail, head, capacity, cost, lower bound and flow; an undirected edge gives two."""
        for tail, head, *numbers, flow in zip(*self[:5], flows or self.lower, strict=True):
            capacity, cost, lower = map(exact, numbers)
            yield tail, head, capacity, cost, lower, flow if self.directed else max(flow, 0)
            if not self.directed:
                yield head, tail, capacity, cost, lower, max(-flow, 0)


def exact(number):
    return number if abs(number) == math.inf else Fraction(number)


def as_given(number, is_float):
    return float(number) if is_float or abs(number) == math.inf else int(number)


def exact_flows(flow):
    unit = Fraction(2) ** flow._flows[1].exponent
    return [count * unit for count in flow._integers().tolist()]


def distances(arcs, start):
    """By Bellman and Ford, from a distance for each node. None if a cycle is negative."""
    found = list(start)
    for _ in range(len(found) + 1):
        before = list(found)
        for tail, head, cost in arcs:
            if found[tail] is not None and (
                found[head] is None or found[tail] + cost < found[head]
            ):
                found[head] = found[tail] + cost
        if found == before:
            return found
    return None


def check_cheapest(case, flow, is_partial=False):
    flows, n = exact_flows(flow), len(case.supplies)
    left, residual, cost = list(map(exact, case.supplies)), [], 0
    sent = [0] * n
    for tail, head, capacity, price, lower, amount in case.arcs(flows):
        assert lower <= amount <= capacity
        sent[tail] += amount
        sent[head] -= amount
        cost += amount * price
        residual += [(tail, head, price)] * (amount < capacity)
        residual += [(head, tail, -price)] * (amount > lower)
    is_float = isinstance(flow.value, float)
    assert flow.cost == as_given(cost, isinstance(flow.cost, float))
    assert flow.value == as_given(sum(amount for amount in sent if amount > 0), is_float)
    assert flow.edge_flows.tolist() == [as_given(amount, is_float) for amount in flows]

    potentials = list(map(Fraction, flow.potentials.tolist()))
    error = 0 if flow.potentials.dtype.kind != "f" else max(potentials, default=0) / 2**51
    assert all(price + potentials[u] - potentials[v] >= -error for u, v, price in residual)

    for node, supply in enumerate(left):  # Node n gives to the supplies, and n + 1 takes.
        assert min(supply, 0) <= sent[node] <= max(supply, 0)
        unmet = supply if abs(supply) == math.inf else supply - sent[node]
        assert flow.unmet[node] == as_given(unmet, is_float)
        assert is_partial or abs(unmet) <= is_float * sum(map(abs, left)) / 2**48
        ends = (n, node) if supply > 0 else (node, n + 1)
        residual += [(*ends, 0)] * (unmet != 0) + [(*ends[::-1], 0)] * (sent[node] != 0)
    assert distances(residual, [0] * (n + 2)) is not None
    assert distances(residual, [*[None] * n, 0, None])[-1] is None


def check_routes(flow, graph):
    totals, expected = {}, {}
    for nodes, amount in flow.paths() + flow.cycles():
        assert len(set(nodes[1:])) == len(nodes) - 1
        for step in itertools.pairwise(nodes):
            totals[step] = totals.get(step, 0) + amount
    for edge in np.flatnonzero(flow.edge_flows):
        step, amount = (graph.tails[edge], graph.heads[edge]), flow.edge_flows.tolist()[edge]
        step = step if amount > 0 else step[::-1]
        expected[step] = expected.get(step, 0) + abs(amount)
    assert totals.keys() == expected.keys()
    assert all(abs(totals[step] - expected[step]) * 10**12 <= expected[step] for step in totals)
    assert all(nodes[0] == nodes[-1] for nodes, _ in flow.cycles())


def check_short(case, error, is_partial=False):
    shortfalls = []
    for sign in (1, -1):
        amounts = [sign * exact(case.supplies[node]) for node in error.nodes]
        helps = [-amount for amount in amounts if amount < 0]
        need = 0 if is_partial else sum(amount for amount in amounts if amount > 0)
        for tail, head, capacity, _, lower, _ in case.arcs():
            way = sign * ((tail in error.nodes) - (head in error.nodes))
            need, helps = need + lower * (way < 0), helps + [capacity] * (way > 0)
        if math.inf not in helps and need > sum(helps):
            shortfalls.append(as_given(need - sum(helps), isinstance(error.shortfall, float)))
    assert error.shortfall in shortfalls


def check_unbounded(case, error):
    unlimited = [arc for arc in case.arcs() if arc[2] == math.inf]
    steps = zip(error.path, error.path[1:], strict=False)
    cost = sum(min(arc[3] for arc in unlimited if arc[:2] == step) for step in steps)
    if error.path[0] == error.path[-1]:
        assert cost < 0
    else:
        assert case.supplies[error.path[0]] == -case.supplies[error.path[-1]] == math.inf


def check_outcome(case, **options):
    """Whatever the outcome, its proof. Returns the flow, or the error."""
    is_partial = options.get("partial", False)
    try:
        flow = case.solve(**options)
    except pyflow.InfeasibleError as error:
        check_short(case, error, is_partial)
        return error
    except pyflow.UnboundedFlowError as error:
        check_unbounded(case, error)
        return error
    check_cheapest(case, flow, is_partial)
    check_routes(flow, case.graph())
    return flow
