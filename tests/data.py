"""Public graphs, used when they are present: in ``$PYFLOW_DATA``, or else in ``../shared/data``."""

import os
from pathlib import Path

import pytest

FOLDER = Path(os.environ.get("PYFLOW_DATA") or Path(__file__).parents[2] / "shared" / "data")


def public_file(name):
    """The path of a public data file. Skips the calling test if it is absent."""
    path = FOLDER / name
    if not path.exists():
        pytest.skip(f"public data file {name} is absent")
    return path
