"""Fixtures for the networkx backend."""

import networkx as nx
import pytest

from pyflow._networkx import reading


@pytest.fixture
def builds(monkeypatch):
    """The contents of each graph that the backend converts."""
    seen, build = [], reading._build
    monkeypatch.setattr(reading, "_build", lambda found: seen.append(found) or build(found))
    return seen


@pytest.fixture
def preferred(monkeypatch):
    monkeypatch.setattr(nx.config.backend_priority, "algos", ["pyflow"])
