"""Points of nodes in a frame, and numbers in titles."""

import pandas as pd
import polars as pl
import pytest

import pyflow
from pyflow._graph import labels_of
from pyflow._pictures.positions import without_frame

GRAPH = pyflow.as_graph([("a", "b", 0.1), ("a", "b", 0.2), ("b", "c", 7)])
POINTS = {"a": (0, 5), "b": (1, 6), "c": (2, 7)}
TABLE = {"name": list("CBA"), "lat": [7, 6, 5], "code": list("cba"), "lon": [2, 1, 0]}


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame(TABLE),
        pl.DataFrame(TABLE),
        pd.DataFrame(TABLE).set_index("code"),
        pd.DataFrame(POINTS).T,
        pd.DataFrame(POINTS),
    ],
)
def test_frames(frame):
    found = without_frame(frame, labels_of(GRAPH))
    assert {node: tuple(point) for node, point in found.items()} == POINTS


def test_a_title_is_rounded():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    ax = pyflow.max_flow(GRAPH, "a", "c").plot(figure.subplots(), positions=pd.DataFrame(TABLE))
    assert ax.get_title("left") == "Maximum flow from a to c: 0.3"
