import math
import signal
import time
from contextlib import nullcontext
from functools import partial

import networkx as nx
import numpy as np
import pytest

import pyflow
from bench import workloads
from bench.__main__ import main
from bench.generators import FLOW_FAMILIES, TREE_SHAPES, Instance, networks, shapes
from bench.generators.hard_trees import WEIGHTINGS
from bench.peers import FLOW_PEERS
from bench.report import Report
from bench.timing import Timing, measure
from bench.tree import _checked_total
from bench.tree_check import WrongTreeError, check_tree, total_of_splits
from pyflow._trees.tuning import SWITCHES

from ..data import public_file


def flow_value(instance, peer="scipy"):
    return FLOW_PEERS[peer](instance)()(instance.source, instance.sink)


@pytest.mark.parametrize("family", FLOW_FAMILIES)
def test_flow_families_are_seeded_problems_of_the_size_asked(family):
    instance, again = (FLOW_FAMILIES[family].make(2000) for _ in range(2))
    assert 1000 < instance.graph().n_edges < 3000
    assert np.array_equal(instance.heads, again.heads)
    assert np.array_equal(instance.capacities, again.capacities)
    assert flow_value(instance) == flow_value(instance, "igraph") > 0


@pytest.mark.parametrize("shape", TREE_SHAPES)
def test_tree_shapes_are_simple_graphs_of_the_size_asked(shape):
    instance = TREE_SHAPES[shape].make(1000)
    assert 800 < instance.graph().n_edges < 1200
    assert (instance.tails < instance.heads).all()
    assert len(set(zip(instance.tails, instance.heads, strict=True))) == instance.n_edges
    assert (instance.capacities is not None) == shape.endswith("-weighted")


def test_ak_has_its_published_value():
    assert flow_value(networks.ak(4102), "igraph") == 8207


def test_ak_is_the_published_network():
    lines = public_file("maxflow/ak-4102.max").read_text().splitlines()
    published = sorted(tuple(map(int, line.split()[1:])) for line in lines if line.startswith("a"))
    instance = networks.ak(4102)
    file_id = (np.arange(instance.n_nodes) + 2) % instance.n_nodes + 1  # Terminals come first.
    arcs = zip(file_id[instance.tails], file_id[instance.heads], instance.capacities, strict=True)
    assert sorted(arcs) == published


def capacity_across(instance, side):
    crossing = np.isin(instance.tails, side) != np.isin(instance.heads, side)
    return instance.capacities[crossing].tolist()


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("kind", ["small", "huge", "float", "infinite"])
def test_tree_check_computes_every_split_exactly(kind, seed):
    rng = np.random.default_rng(seed)
    n_nodes, n_edges = 33, 60
    capacities = {
        "small": rng.integers(0, 9, n_edges),
        "huge": rng.integers(2**62, 2**63, n_edges),
        "float": rng.lognormal(0, 9, n_edges),
        "infinite": np.append(rng.random(n_edges - 1), math.inf),
    }[kind]
    instance = Instance(n_nodes, *rng.integers(0, n_nodes, (2, n_edges)), capacities)
    order, parent = rng.permutation(n_nodes), np.full(n_nodes, -1)
    for rank in range(1, n_nodes):  # Seed 0 makes a path, the deepest tree.
        parent[order[rank]] = order[rng.integers(max(0, rank - 1 - seed**2), rank)]
    tree = nx.DiGraph((parent[node], node) for node in order[1:])
    add = math.fsum if capacities.dtype == float else sum
    sides = ([node, *nx.descendants(tree, node)] for node in range(n_nodes))
    weight = np.array([add(capacity_across(instance, side)) for side in sides], object)
    assert total_of_splits(instance, parent, weight) == add(weight)

    node = order[-1]
    weight[node] = weight[node] + 1 if add is sum else math.nextafter(weight[node], -1)
    with pytest.raises(WrongTreeError, match=rf"tree edge \({node}, "):
        total_of_splits(instance, parent, weight)


@pytest.mark.parametrize(
    ("parent", "weight", "message"),
    [
        ([-1, 0, 0], [0, 1, 1], "split has capacity 2"),  # Right values, wrong cuts.
        ([-1, 0, 0], [0, 2, 1], "add up to 3, not 2"),  # Right splits, one not minimum.
        ([-1, 2, 1], [0, 1, 1], "cycle"),
        ([-1, -1, 1], [0, 1, 1], "one root"),
        ([-1, 0, 3], [0, 1, 1], "must be nodes"),
        ([-1, 0], [0, 1], "for 3 nodes"),
    ],
)
def test_tree_check_rejects_wrong_trees(parent, weight, message):
    assert check_tree(shapes.path(3), np.array([-1, 0, 1]), np.array([0, 1, 1]), total=2) == 2
    with pytest.raises(WrongTreeError, match=message):
        check_tree(shapes.path(3), np.array(parent), np.array(weight), total=2)


@pytest.mark.parametrize(
    ("capacities", "weight", "total"),
    [
        ([1, 1], [0, 2, 1], None),
        ([2**70, 1], [0, 2**70 + 1, 1], None),
        ([1.0, 2.0**-80], [0, 1.0, 2.0**-80], 1.0),  # The weights round to those of the true tree.
        ([1, math.inf], [0, math.inf, math.inf], math.inf),
    ],
)
def test_tree_check_rejects_right_splits_that_are_not_minimal(capacities, weight, total):
    graph = pyflow.Graph.from_arrays([0, 1], [1, 2], capacities)
    check_tree(graph, np.array([-1, 0, 1]), np.array([0, *capacities], object), total)
    star = np.array([-1, 0, 0]), np.array(weight, object)
    assert total_of_splits(graph, *star) == sum(weight)
    with pytest.raises(WrongTreeError, match="not minimal"):
        check_tree(graph, *star, total)


def test_tree_check_agrees_with_the_total_on_trees_with_one_subtree_moved():
    rng, verdicts = np.random.default_rng(1), set()
    for _ in range(60):
        instance = Instance(40, *rng.integers(0, 40, (2, 70)), rng.integers(1, 4, 70))
        true = pyflow.gomory_hu(instance.graph(), method="dinitz")
        parent = true.parent.copy()
        moved = rng.choice(np.flatnonzero((parent >= 0) & (parent[parent] >= 0)))
        parent[moved] = parent[parent[moved]]
        tree = nx.DiGraph((above, node) for node, above in enumerate(parent.tolist()))
        sides = ([node, *nx.descendants(tree, node)] for node in range(40))
        weight = np.array([sum(capacity_across(instance, side)) for side in sides])
        verdicts.add(is_minimal := weight.sum() == true.weight.sum())
        with nullcontext() if is_minimal else pytest.raises(WrongTreeError, match="not minimal"):
            check_tree(instance, parent, weight)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    ("parent", "weight", "status"), [([-1, 0, 1], [0, 1, 1], 0), ([-1, 0, 0], [0, 2, 1], 1)]
)
def test_a_timed_tree_that_no_peer_confirms_is_proved_by_flows(parent, weight, status, capsys):
    report, ours = Report(), Timing(1, (np.array(parent), np.array(weight)))
    _checked_total("path", shapes.path(3), ours, {}, 60, report)
    assert (report.finish(), "not minimal" in capsys.readouterr().out) == (status, bool(status))


def test_a_run_is_timed_capped_or_reported_as_failed():
    assert measure(partial(partial, abs, -3), cap=60, repeats=2).answer == 3
    assert measure(partial(partial, time.sleep, 600), cap=0.05, repeats=1).seconds is None
    assert "ValueError" in measure(partial(partial, int, "x"), cap=60, repeats=1).error


@pytest.mark.parametrize(("answers", "status"), [((3, 3.0, None), 0), ((3, 4, None), 1)])
def test_disagreement_sets_the_exit_status(answers, status):
    report = Report()
    report.compare("graph", dict(zip("abc", answers, strict=True)))
    assert report.finish() == status


@pytest.mark.parametrize("subcommand", ["tree", "pairs", "flow"])
@pytest.mark.slow
def test_subcommands_print_a_confirmed_row(subcommand, capsys, monkeypatch):
    options = ["--only", "scale-free", "--scale", "0.001", "--peers", "igraph"]
    monkeypatch.setattr("sys.argv", ["bench", subcommand, *options])
    assert main() == 0
    printed = capsys.readouterr().out
    assert "\n| scale-free | " in printed
    assert "No second program" not in printed


def test_floats_are_timed_beside_integers(capsys, monkeypatch):
    rows = ["noisy disc: edge flows", "gaussian: local flows", "neighbours of 0.1 and 1e-300: tree"]
    monkeypatch.setattr("sys.argv", ["bench", "floats", "--scale", "0.002", "--only", *rows])
    assert main() == 0
    printed = capsys.readouterr().out.splitlines()
    ratios = [line.split("|")[4] for line in printed if line.partition(" | ")[0][2:] in rows]
    assert [float(ratio) > 0 for ratio in ratios] == [True] * 3


def test_images_are_timed_on_one_thread_and_on_two(capsys, monkeypatch):
    monkeypatch.setattr("sys.argv", ["bench", "vision", "--scale", "0.002", "--repeats", "1"])
    assert main() == 0
    assert capsys.readouterr().out.count("| noisy ball | `image_cut`") == 2


@pytest.mark.slow
def test_the_real_workloads_have_their_published_answers():
    folder = public_file("real")
    pit = workloads.open_pit(folder)
    mask = pyflow.graph_cut(pit.graph.graph(), pit.gains).mask
    assert (mask.sum(), pit.gains[mask].sum()) == (74_412, 28_416_592)
    assert pyflow.image_cut(*workloads.brain(folder)).value == 1191578
    assert pyflow.image_cut(*workloads.camera(folder, floats=True)).mask.sum() == 169_392
    for name, value in {
        "super-resolution": 73180322,
        "deconvolution": 6849322,
        "camera": 156320,
    }.items():
        problem = workloads.real_flows(folder)[name]()
        assert pyflow.max_flow(problem.graph(), problem.source, problem.sink).value == value


def test_cut_questions_are_timed_and_confirmed(capsys, monkeypatch):
    options = ["--scale", "0.01", "--only", "torus", "densest", "--peers", "--repeats", "1"]
    monkeypatch.setattr("sys.argv", ["bench", "cuts", *options])
    assert main() == 0
    assert "| `global_min_cut` | torus | 4 |" in capsys.readouterr().out


def test_each_switch_gets_a_row(capsys, monkeypatch):
    monkeypatch.setattr("sys.argv", ["bench", "switches", "--edges", "1000", "--repeats", "1"])
    assert main() == 0
    rows = [line for line in capsys.readouterr().out.splitlines() if line.startswith("| `")]
    assert [row.split("`")[1] for row in rows] == list(SWITCHES)


def test_the_serial_share_is_a_part_of_the_whole(capsys, monkeypatch):
    monkeypatch.setattr("sys.argv", ["bench", "serial", "--edges", "3000", "--repeats", "1"])
    assert main() == 0
    (row,) = (line for line in capsys.readouterr().out.splitlines() if line.startswith("| roads"))
    assert 0 < float(row.split("|")[3]) < 100


def test_the_hunt_ranks_by_growth(capsys, monkeypatch):
    monkeypatch.setattr("sys.argv", ["bench", "hunt", "--nodes", "100", "--only", "torus"])
    assert main() == 0
    rows = [line for line in capsys.readouterr().out.splitlines() if line.startswith("| torus")]
    growths = [float(row.split("|")[-2]) for row in rows]
    assert len(growths) == len(WEIGHTINGS)
    assert growths == sorted(growths, reverse=True)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")
def test_the_survey_ranks_by_growth_and_by_loss(capsys, monkeypatch):
    options = ["--edges", "200", "--only", "streets, integers", "closure, unit", "--worst", "99"]
    monkeypatch.setattr("sys.argv", ["bench", "survey", *options])
    assert main() == 0
    growths, losses = (
        [row.split("|") for row in table.splitlines() if row.startswith(("| str", "| clo"))]
        for table in capsys.readouterr().out.split("The time of `auto`")
    )
    assert (len(growths), len(losses)) == (16 + 15, 9 + 11)
    assert growths == sorted(growths, key=lambda row: -float(row[-2]))


def test_costs_are_timed_and_compared(monkeypatch, capsys):
    rows = ["radar", "geometric assignment", "free"]
    monkeypatch.setattr(
        "sys.argv", ["bench", "costs", "--edges", "900", "--repeats", "1", "--only", *rows]
    )
    assert main() == 0
    output = capsys.readouterr().out
    assert all(text in output for text in ("| radar | 840 |", "| geometric assignment |", "cost=0"))
