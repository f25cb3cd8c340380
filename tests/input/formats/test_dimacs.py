import pytest

from pyflow import InputError

from ..reading import assert_refused, edges, edges_of, read

MAX_FLOW = "c note\np max 5 2\nn 1 s\nn 3 t\na 1 2 5\nc note\n\na 2 3 7\n"


def test_max_flow_problem():
    graph = read(MAX_FLOW)
    assert (list(graph.nodes), graph.source, graph.sink) == ([1, 2, 3, 4, 5], 1, 3)
    assert edges_of(graph) == edges(MAX_FLOW.upper()) == [(1, 2, 5), (2, 3, 7)]
    assert edges(MAX_FLOW, capacity=None) == [(1, 2, 1), (2, 3, 1)]
    assert read(MAX_FLOW + "n 4 s\nn 1 s\n").source == [1, 4]
    assert edges("Title\n" + MAX_FLOW, skip_lines=1) == edges(MAX_FLOW)


@pytest.mark.parametrize(
    ("text", "asked", "directed", "expected"),
    [
        ("p sp 2 2\na 1 2 4\na 2 1 4\n", None, True, [(1, 2, 4), (2, 1, 4)]),
        ("p sp 2 2\na 1 2 4\na 2 1 4\n", False, False, [(1, 2, 4)]),
        ("p cut 2 1\na 1 2 0.5\n", None, False, [(1, 2, 0.5)]),
        ("p tw 3 1\nc note\n01 2\n", None, False, [(1, 2, 1)]),
        ("p tw 3 1\n1 2\n", True, True, [(1, 2, 1)]),
        ("p edge 2 1\nn 1 8\ne 1 2\n", None, False, [(1, 2, 1)]),
        ("p edge 2 1\ne 1 2 9\n", None, False, [(1, 2, 9)]),
        ("p edge 2 2\ne 1 2\ne 2 1\n", None, False, [(1, 2, 1)]),
        ("p col 2 1\ne 1 2\ne 2 1\n", None, False, [(1, 2, 1)]),
        ("p max 2 0\n", None, True, []),
    ],
)
def test_problems(text, asked, directed, expected):
    graph = read(text, directed=asked)
    assert (graph.directed, edges_of(graph), graph.source) == (directed, expected, None)


@pytest.mark.parametrize(
    ("text", "line", "phrase"),
    [
        ("p max 3 2\na 1 2 5\n", 1, "cut short"),
        ("p max 3 1\na 1 2 5\na 2 3 5\n", 3, "more than the 1"),
        ("p edge 3 1\ne 1 2\ne 2 3\n", 3, "more than the 1"),
        ("p max 3 1\na 1 2\n", 2, "a TAIL HEAD CAPACITY"),
        ("p max 3 1\na 0 2 5\n", 2, "1..3"),
        ("p max 3 1\na 1 4294967298 5\n", 2, "1..3"),
        ("p max 3 1\na 1 x 5\n", 2, "'x'"),
        ("p max 3 1\na 1 2 -5\n", 2, "negative"),
        ("p max 3 0\nn 4 s\n", 2, "1..3"),
        ("p max 3 0\nn 1 s\nn 1 t\n", 3, "both"),
        ("p max 3 0\nn 1 5\n", 2, "n NODE s"),
        ("p max 3 0\np max 3 0\n", 2, "no place"),
        ("p max 1073741824 0\n", 1, "limit"),
        ("p max 3 99999999999999\n", 1, "limit"),
        ("p max 1073741823 1073741823\n", 1, "cut short"),
        ("p max -3 0\n", 1, "not a number"),
        ("p asn 3 0\n", 1, "'asn'"),
    ],
)
def test_contradictions(text, line, phrase):
    assert_refused(text, line, phrase)


def test_options_that_do_not_apply():
    with pytest.raises(InputError, match="delimiter= does not apply"):
        read(MAX_FLOW, delimiter=",")
    assert_refused(MAX_FLOW, None, "capacity='cost'", capacity="cost")
    assert_refused("1 2\n", 1, "p PROBLEM", format="dimacs")


def test_nodes_named_like_dimacs_lines():
    assert edges("c p 1\np max 2\n") == [("c", "p", 1), ("p", "max", 2)]
