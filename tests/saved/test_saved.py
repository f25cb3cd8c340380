"""What any release has saved opens, and gives the answers that it gave then."""

import bz2
import pickle
import pickletools
import subprocess
import sys
from pathlib import Path

import pytest

import pyflow
from pyflow._base import pickles

from .make import answers, objects

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/objects.bz2"))


def saved_in(folder):
    return pickle.loads(bz2.decompress((folder / "objects.bz2").read_bytes()))


def public_class(item):
    exported = (cls for cls in type(item).__mro__ if getattr(pyflow, cls.__name__, None) is cls)
    return next(exported, type(item))


@pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)
def test_pickles_of_a_release(folder):
    saved, _ = saved_in(folder)
    assert len(saved) > 150
    for name, (data, expected) in saved.items():
        item = pickle.loads(data)
        again = pickle.loads(pickle.dumps(item))
        assert (name, answers(item), answers(again)) == (name, expected, expected)
        assert public_class(item) is public_class(again)


@pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)
def test_files_of_a_release(folder):
    _, expected = saved_in(folder)
    for name in expected.keys() - {"cuts.tree"}:
        assert answers(pyflow.read_graph(folder / name)) == expected[name]
    assert answers(pyflow.CutTree.load(folder / "cuts.tree")) == expected["cuts.tree"]


def test_an_old_pickle_opens_before_pyflow_is_imported():
    data, expected = saved_in(Path(__file__).parent / "61f10cb")[0]["snapshot: wide, directed"]
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer))"
    run = subprocess.run([sys.executable, "-c", script], input=data, capture_output=True)
    assert run.stdout.decode().strip() == expected[-1]


def test_a_pickle_names_nothing_that_could_move():
    for name, item in objects():
        data = pickle.dumps(item, 2)
        named = {arg for op, arg, _ in pickletools.genops(data) if op.name == "GLOBAL"}
        assert {it.split()[0] for it in named if "pyflow" in it} == {"pyflow"}, name
        assert answers(pickle.loads(data)) == answers(item), name


def test_added_attributes_are_kept():
    flow = pyflow.max_flow([(0, 1)], 0, 1)
    for item in (flow, flow.cut(), pyflow.gomory_hu([(0, 1)])):
        item.note = "mine"
        assert pickle.loads(pickle.dumps(item)).note == "mine"


def test_a_later_version_is_refused(monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(pickles, "VERSION", pickles.VERSION + 1)
        data = pickle.dumps(pyflow.as_graph([(0, 1)]))
    with pytest.raises(pyflow.FormatError, match="upgrade"):
        pickle.loads(data)
