import pytest

import pyflow
from pyflow._base import memory


@pytest.fixture(autouse=True)
def _ample_memory(monkeypatch):
    """A huge count gets the same refusal on any machine. test_limits.py sets real bounds."""
    monkeypatch.setattr(memory, "_bounds", list)


@pytest.fixture
def read_file(tmp_path):
    def read_file(name, text, **options):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return pyflow.read_graph(tmp_path / name, **options)

    return read_file
