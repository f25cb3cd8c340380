"""The worked examples, and the README's quick start, run and say what they should."""

import doctest
import runpy
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("first_tree", ["<CutTree: 70,000 nodes", "Largest 100-edge-connected class"]),
        ("communities", ["k = 10: classes of sizes [50, 50, 50, 50]"]),
        ("clusters", ["{0} the club", "sizes [17, 7, 2]", "1 of these 17", "7 of these 7"]),
        ("similarities", ["0.11: Flora Price, Olivia Carleton", "groups of sizes [7, 6, 2]"]),
        ("road_bottleneck", ["2100 vehicles an hour", "With a wider bridge: 3200"]),
        ("supply_network", ["Served 130 of 150 MW, at a cost of 2,400", "Dale lacks 20 MW"]),
        ("assignment", ["40 of 40 riders", "times as far"]),
        ("open_pit", ["Dig 9,766 of 50,000 blocks, for a profit of 1,087,253"]),
    ],
)
def test_example(name, expected, capsys, monkeypatch):
    monkeypatch.setattr(sys, "argv", [name])
    runpy.run_path(str(ROOT / "examples" / f"{name}.py"), run_name="__main__")
    output = capsys.readouterr().out
    assert [text for text in expected if text not in output] == []


def test_the_segmentation_finds_a_face(monkeypatch, tmp_path):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    pyplot.switch_backend("agg")
    monkeypatch.setattr(sys, "argv", ["segmentation", str(tmp_path / "face.png")])
    mask = runpy.run_path(str(ROOT / "examples" / "segmentation.py"))["cut"].mask
    pyplot.close()
    assert mask[230:290, 230:300].all()  # Nose and mouth.
    assert not mask[:, :150].any()  # The flag.
    assert (tmp_path / "face.png").stat().st_size > 10_000


def test_the_quick_start():
    text = (ROOT / "README.md").read_text(encoding="utf-8").replace("```", "\n")
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "", "", 0))
    assert (result.failed, result.attempted > 5) == (0, True)
