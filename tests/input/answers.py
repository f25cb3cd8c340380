"""Checks of what was read."""

import warnings

import pyflow


def value(graph, source, sink):
    return pyflow.max_flow(graph, source, sink).value


def edges(graph):
    ends = zip(graph.tails, graph.heads, graph.capacities.tolist(), strict=True)
    return [(graph.nodes[u], graph.nodes[v], capacity) for u, v, capacity in ends]


def right_or_told(compute, right, word):
    """Passes on the right answer, or on an error or a warning that holds the word."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            got = compute()
        except pyflow.PyflowError as error:
            got, told = None, [error]
        else:
            told = [warning.message for warning in caught]
    assert got == right or any(word in str(message) for message in told)
