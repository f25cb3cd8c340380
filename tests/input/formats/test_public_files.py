import pytest

from pyflow import FormatError, InputWarning, max_flow, read_graph
from tests.data import public_file

from ..reading import edges, edges_of

SIZES = [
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
    ("formats/karate.graph", 34, 78, False, int),
    ("formats/lesmis.graph", 77, 254, False, int),
    ("formats/PGPgiantcompo.graph", 10_680, 24_316, False, int),
    ("formats/foodweb-baydry.konect", 128, 2_137, True, float),
    ("formats/out.moreno_crime_crime", 1_380, 1_476, False, int),
]
FLOWS = {
    "maxflow/ak-4102.max": 8207,
    "maxflow/max_flow.dat": 13,
    "maxflow/max_flow4.dat": 0,
    "maxflow/max_flow7.dat": 124,
    "maxflow/dimacsMaxf.txt": 15,
    "maxflow/hi_pr-sample.inp": 4,
    "maxflow/washington-mesh-60x60.dmx": 5462,
}
GLOBAL_CUTS = {"maxflow/prgen_20_70_2.net": 3407, "maxflow/prgen_50_40_2.net": 10056}
RATINGS = "formats/soc-sign-bitcoinotc.csv"


def test_every_file_has_a_test():
    folder = public_file("formats").parent
    present = {path.relative_to(folder).as_posix() for path in folder.glob("*/*")}
    unread = "real/", "mincost/", "__"  # Arrays for bench/, and problems with costs.
    present = {name for name in present if not name.startswith(unread)}
    assert present <= {*(size[0] for size in SIZES), *FLOWS, *GLOBAL_CUTS, RATINGS}


@pytest.mark.parametrize(("name", "value"), FLOWS.items())
def test_flow_problems(name, value):
    graph = read_graph(public_file(name))
    assert max_flow(graph, graph.source, graph.sink).value == value


@pytest.mark.parametrize("name", ["karate", "lesmis", "PGPgiantcompo"])
def test_metis_needs_no_name(name):
    path = public_file(f"formats/{name}.graph")
    assert edges(path.read_bytes()) == edges_of(read_graph(path))


def test_metis_weights_agree_with_another_copy_of_the_graph():
    copy = pytest.importorskip("networkx").les_miserables_graph()
    weights = sorted(weight for *_, weight in copy.edges(data="weight"))
    assert sorted(read_graph(public_file("formats/lesmis.graph")).capacities) == weights


@pytest.mark.parametrize(("name", "n_nodes", "n_edges", "directed", "dtype"), SIZES)
def test_sizes(name, n_nodes, n_edges, directed, dtype):
    graph = read_graph(public_file(name))
    assert (graph.n_nodes, graph.n_edges, graph.directed) == (n_nodes, n_edges, directed)
    assert graph.capacities.dtype == dtype


def as_igraph(graph):
    ends = list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
    return pytest.importorskip("igraph").Graph(graph.n_nodes, ends, directed=graph.directed)


@pytest.mark.parametrize(("name", "value"), GLOBAL_CUTS.items())
def test_a_peer_finds_the_known_global_cut(name, value):
    graph = read_graph(public_file(name))
    assert as_igraph(graph).mincut_value(capacity=graph.capacities.tolist()) == value


def test_ratings_and_times_are_not_capacities():
    path = public_file(RATINGS)
    with pytest.raises(FormatError, match=r"'Evaluation', 'Timestamp'.*capacity=None"):
        read_graph(path)
    with pytest.raises(FormatError, match="is negative"):
        read_graph(path, capacity="evaluation")
    with pytest.warns(InputWarning, match="directed=True"):  # Most ratings are returned.
        assert read_graph(path, capacity=None).n_edges == len(path.read_bytes().splitlines()) - 1
