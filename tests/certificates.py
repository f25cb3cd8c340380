"""One set of checks for every solver. All arithmetic is exact, and none of it is pyflow's."""

import itertools
import math
from fractions import Fraction

import numpy as np


def exact(number):
    return number if isinstance(number, int) or number == math.inf else Fraction(number)


def rounded(value, like):
    """The exact `value` as pyflow must report it: an int, or the nearest float."""
    if isinstance(like, int):
        return value
    try:
        return float(value)
    except OverflowError:
        return math.inf


def exact_sum(numbers):
    numbers = list(numbers)
    return math.inf if math.inf in numbers else sum(map(exact, numbers))


def edges_of(graph):
    return list(
        zip(graph.tails.tolist(), graph.heads.tolist(), graph.capacities.tolist(), strict=True)
    )


def positions_of(graph, nodes):
    return {graph.nodes.index(v) for v in (nodes if isinstance(nodes, list | set) else [nodes])}


def crossing_edges(graph, mask):
    leaves, enters = mask[graph.tails], mask[graph.heads]
    return np.flatnonzero(leaves & ~enters if graph.directed else leaves != enters)


def cut_capacity(graph, mask):
    capacities = graph.capacities[crossing_edges(graph, np.asarray(mask))].tolist()
    return exact_sum(capacities)


def reference_cuts(graph, source, sink):
    """The exact value and the smallest and largest source sides, by augmenting on fractions.

    The value is inf, and the sides None, if the flow is unbounded.
    """
    sources, sinks = positions_of(graph, source), positions_of(graph, sink)
    edges = edges_of(graph)
    infinity = 1 + sum(exact(c) for _, _, c in edges if c != math.inf)
    room = [{} for _ in range(graph.n_nodes)]
    for u, v, capacity in edges:
        capacity = infinity if capacity == math.inf else exact(capacity)
        room[u][v] = room[u].get(v, 0) + capacity
        room[v][u] = room[v].get(u, 0) + (0 if graph.directed else capacity)

    def search(roots, has_room):
        before, queue = dict.fromkeys(roots), list(roots)
        for u in queue:
            for v in room[u]:
                if v not in before and has_room(u, v):
                    before[v] = u
                    queue.append(v)
        return before

    value = 0
    while value < infinity:
        before = search(sources, lambda u, v: room[u][v])
        node = next((v for v in before if v in sinks), None)
        if node is None:
            sink_side = search(sinks, lambda u, v: room[v][u])
            return value, set(before), set(range(graph.n_nodes)) - set(sink_side)
        path = []
        while before[node] is not None:
            path.append((before[node], node))
            node = before[node]
        amount = min(room[u][v] for u, v in path)
        for u, v in path:
            room[u][v] -= amount
            room[v][u] += amount
        value += amount
    return math.inf, None, None


def check_cut(graph, source, sink, cut):
    """The cut parts the terminals, has its stated value, and all its views agree."""
    assert cut.mask[list(positions_of(graph, source))].all()
    assert not cut.mask[list(positions_of(graph, sink))].any()
    assert cut.value == rounded(cut_capacity(graph, cut.mask), cut.value)
    assert cut.source_side == set(itertools.compress(graph.nodes, cut.mask))
    assert cut.sink_side == set(graph.nodes) - cut.source_side
    assert cut.edge_ids.tolist() == crossing_edges(graph, cut.mask).tolist()
    for (near, far), edge in zip(cut.edges, cut.edge_ids, strict=True):
        assert near in cut.source_side
        assert {near, far} == {graph.nodes[graph.tails[edge]], graph.nodes[graph.heads[edge]]}


def check_feasible(graph, source, sink, flow):
    """Capacities hold exactly, conservation up to the rounding of floats, and there is no cycle."""
    sources, sinks = positions_of(graph, source), positions_of(graph, sink)
    balance, traffic = [0] * graph.n_nodes, [0] * graph.n_nodes
    successors, n_waiting = [[] for _ in balance], [0] * graph.n_nodes
    for (u, v, capacity), amount in zip(edges_of(graph), flow.edge_flows.tolist(), strict=True):
        limit = capacity if isinstance(amount, int) else float(capacity)
        assert (0 if graph.directed else -limit) <= amount <= limit
        if amount:
            u, v, amount = (u, v, exact(amount)) if amount > 0 else (v, u, -exact(amount))
            assert v not in sources
            assert u not in sinks
            balance[u], balance[v] = balance[u] - amount, balance[v] + amount
            traffic[u], traffic[v] = traffic[u] + amount, traffic[v] + amount
            successors[u].append(v)
            n_waiting[v] += 1
    slack = 0 if isinstance(flow.value, int) else Fraction(1, 2**52)
    for node in set(range(graph.n_nodes)) - sources - sinks:
        assert abs(balance[node]) <= slack * traffic[node]
    delivered = sum(balance[node] for node in sinks)
    assert abs(delivered - exact(flow.value)) <= slack * delivered
    order = [node for node, count in enumerate(n_waiting) if count == 0]
    for u in order:
        for v in successors[u]:
            n_waiting[v] -= 1
            if n_waiting[v] == 0:
                order.append(v)
    assert len(order) == graph.n_nodes, "the flow has a cycle"


def check_paths(graph, source, sink, flow):
    """The paths are simple, join the terminals, and add up to the edge flows."""
    sources, sinks = positions_of(graph, source), positions_of(graph, sink)
    position = {label: at for at, label in enumerate(graph.nodes)}
    by_paths, by_edges = {}, {}
    for labels, amount in flow.paths():
        nodes = [position[label] for label in labels]
        assert amount > 0
        assert nodes[0] in sources
        assert nodes[-1] in sinks
        assert len(set(nodes)) == len(nodes)
        for step in itertools.pairwise(nodes):
            by_paths[step] = by_paths.get(step, 0) + exact(amount)
    for (u, v, _), amount in zip(edges_of(graph), flow.edge_flows.tolist(), strict=True):
        if amount:
            step = (u, v) if amount > 0 else (v, u)
            by_edges[step] = by_edges.get(step, 0) + abs(exact(amount))
    slack = 0 if isinstance(flow.value, int) else Fraction(1, 2**51)
    assert by_paths.keys() == by_edges.keys()
    assert all(abs(by_paths[step] - total) <= slack * total for step, total in by_edges.items())


def check_flow(graph, source, sink, flow):
    """A feasible flow and a cut of the same value prove each other optimal."""
    for side in ("sink", "source"):
        cut = flow.cut(side=side)
        assert cut.value == flow.value
        check_cut(graph, source, sink, cut)
    check_feasible(graph, source, sink, flow)


def check_against_reference(graph, source, sink, flow):
    value, smallest, largest = reference_cuts(graph, source, sink)
    assert flow.value == rounded(value, flow.value)
    check_flow(graph, source, sink, flow)
    check_paths(graph, source, sink, flow)
    assert set(np.flatnonzero(flow.cut().mask)) == smallest
    assert set(np.flatnonzero(flow.cut(side="sink").mask)) == largest


def check_cut_tree(graph, tree):
    """Each tree edge splits the graph into a minimum cut between its two ends."""
    parents = tree.parent.tolist()
    assert parents.count(-1) == min(1, graph.n_nodes)
    below = np.eye(graph.n_nodes, dtype=bool)
    for node in range(graph.n_nodes):
        ancestor = parents[node]
        for _ in parents:
            if ancestor >= 0:
                below[ancestor, node], ancestor = True, parents[ancestor]
        assert ancestor == -1
    for u, v, weight in tree.edges():
        value = reference_cuts(graph, u, v)[0]
        assert weight == rounded(value, weight)
        assert cut_capacity(graph, below[graph.nodes.index(u)]) == value
