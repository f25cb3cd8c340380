import pytest

from pyflow._trees.tuning import TUNING


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the tests marked slow")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--slow"):
        for item in items:
            if item.get_closest_marker("slow"):
                item.add_marker(pytest.mark.skip(reason="slow: pass --slow"))


def pytest_generate_tests(metafunc):
    """These suites run through both kernels, but for tests that choose one or are slow."""
    test = metafunc.definition
    if (
        test.path.parent.name in ("engine", "flows", "trees")
        and not {"large_kernels", "route"} & set(metafunc.fixturenames)
        and not (test.get_closest_marker("slow") or test.get_closest_marker("default_kernels"))
    ):
        if "kernels" not in metafunc.fixturenames:
            metafunc.fixturenames.append("kernels")
        metafunc.parametrize("kernels", ["small", "large"], indirect=True)


@pytest.fixture
def kernels(request):
    if request.param == "large":
        request.getfixturevalue("large_kernels")
    return request.param


@pytest.fixture
def large_kernels(monkeypatch):
    """Small graphs take the way that large ones do."""
    monkeypatch.setattr("pyflow._engine.small.MOST_EDGES", -1)


@pytest.fixture
def studies(monkeypatch):
    """Flows run in the module that has the papers' variants, which no wheel has."""
    pytest.importorskip("pyflow._core.studies_int32")
    monkeypatch.setattr("pyflow._engine.Engine.family", "studies")


@pytest.fixture
def tune(monkeypatch):
    """Call it with the fields of the cut tree's tuning that are to differ from the default."""

    def change(**fields):
        monkeypatch.setattr("pyflow._trees.certified_sinks.TUNING", TUNING._replace(**fields))

    return change
