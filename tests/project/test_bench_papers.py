import sys

import pytest

from bench.__main__ import PAPERS, main
from bench.papers import ablation, study

pytestmark = pytest.mark.usefixtures("studies")

TINY = {
    "ablation": ["--scale", "0.002", "--pairs", "5"],
    "sublinear": ["--scale", "0.001", "--pairs", "2"],
    "preflow-cuts": ["--scale", "0.02"],
    "goldberg-rao": ["--scale", "0.03", "--pairs", "1"],
    "overlay": ["--scale", "0.002", "--pairs", "5"],
}


@pytest.fixture
def bench(monkeypatch, capsys, tmp_path):
    """Run a command, and return its exit status and the cells of its tables."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["bench", *map(str, arguments)])
        status = main()
        lines = capsys.readouterr().out.splitlines()
        return status, [line[2:-2].split(" | ") for line in lines if line.startswith("| ")]

    return run


@pytest.mark.parametrize("name", PAPERS)
@pytest.mark.slow
def test_experiment_prints_a_table_and_draws_a_plot(bench, name, tmp_path):
    pytest.importorskip("matplotlib")
    if name == "sublinear":
        pytest.importorskip("girg_sampling")
    status, (header, *rows) = bench(name, *TINY[name], "--plot", tmp_path / "img")
    assert status == 0
    assert {len(row) for row in rows} == {len(header)}
    assert (tmp_path / "img" / f"papers-{name}.png").read_bytes().startswith(b"\x89PNG")


def test_only_the_first_and_last_ideas_change_the_search_space(bench):
    _, (header, *rows) = bench("ablation", *TINY["ablation"])
    space = [float(row[header.index("flow %")].replace(",", "")) for row in rows]
    assert space[0] > space[1] == space[2] == space[3] > space[4]


def test_a_wrong_value_fails_the_run(bench, monkeypatch):
    def run_flows(graph, method, pairs):
        flows = study.run_flows(graph, method, pairs)
        flows.values[-1] += method == "paper_dinitz_3"
        return flows

    monkeypatch.setattr(ablation, "run_flows", run_flows)
    assert bench("ablation", *TINY["ablation"])[0] == 1


def test_a_folder_without_the_usual_graphs_needs_a_name(bench, tmp_path):
    (tmp_path / "town.txt").write_text("0 1\n1 2\n2 0\n2 3\n")
    with pytest.raises(SystemExit, match="none of rome99"):
        bench("overlay", "--data", tmp_path)
    status, (_, row) = bench("overlay", "--data", tmp_path, "--only", "town")
    assert (status, row[:3]) == (0, ["town", "4", "4"])


def test_exponent_recovers_a_power():
    assert study.exponent([1, 4, 16], [3, 6, 12]) == pytest.approx(0.5)


def test_batch_prints_both_tables(bench):
    status, rows = bench("batch", "--scale", 0.002, "--pairs", 5, "--large", 20, "--repeats", 1)
    assert status == 0
    assert [row[0] for row in rows[:4]] == ["graph", "road-like", "work", "20 pairs on road-like"]
    assert rows[-1][0].startswith("control")
