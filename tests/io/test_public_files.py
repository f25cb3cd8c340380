import pytest

from pyflow import FormatError, read_graph
from tests.data import public_file


@pytest.mark.parametrize(
    ("name", "n_nodes", "n_edges", "directed", "dtype"),
    [
        ("graphs/soc-slashdot.mtx", 70_068, 358_647, False, int),
        ("graphs/musae_git_edges.csv", 37_700, 289_003, False, int),
        ("graphs/email-Enron.txt.gz", 36_692, 183_831, False, int),
        ("graphs/facebook-links.txt.gz", 63_731, 817_090, False, int),
        ("graphs/gowalla.txt.gz", 196_591, 950_327, False, int),
        ("graphs/ca-GrQc.txt.gz", 5_241, 14_484, False, int),
        ("graphs/astro-ph.txt.gz", 16_046, 121_251, False, float),
        ("graphs/wiki-Vote.txt", 7_115, 103_689, True, int),
        ("graphs/NY.gr.xz", 264_346, 365_050, False, int),
        ("graphs/FLA.gr.xz", 1_070_376, 1_343_951, False, int),
        ("graphs/rome99.gr", 3_353, 8_870, True, int),
        ("formats/DD21.mtx", 5_748, 14_267, False, int),
        ("formats/chesapeake.mtx", 39, 170, False, int),
        ("formats/JournalEdges1902.csv", 180, 321, False, int),
    ],
)
def test_sizes(name, n_nodes, n_edges, directed, dtype):
    graph = read_graph(public_file(name))
    assert (graph.n_nodes, graph.n_edges, graph.directed) == (n_nodes, n_edges, directed)
    assert graph.capacities.dtype == dtype


def as_igraph(graph):
    ends = list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
    return pytest.importorskip("igraph").Graph(graph.n_nodes, ends, directed=graph.directed)


@pytest.mark.parametrize(("name", "value"), [("20_70", 3407), ("50_40", 10056)])
def test_a_peer_finds_the_known_global_cut(name, value):
    graph = read_graph(public_file(f"maxflow/prgen_{name}_2.net"))
    assert as_igraph(graph).mincut_value(capacity=graph.capacities.tolist()) == value


def test_ratings_and_times_are_not_capacities():
    path = public_file("formats/soc-sign-bitcoinotc.csv")
    with pytest.raises(FormatError, match=r"'Evaluation', 'Timestamp'.*capacity=None"):
        read_graph(path)
    with pytest.raises(FormatError, match="is negative"):
        read_graph(path, capacity="evaluation")
    assert read_graph(path, capacity=None).n_edges == len(path.read_bytes().splitlines()) - 1
