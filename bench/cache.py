"""Where the benchmarks keep what is slow to make."""

from __future__ import annotations

import os
from pathlib import Path


def cache_folder() -> Path:
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    folder = Path(base or Path.home() / ".cache") / "pyflow-bench"
    folder.mkdir(parents=True, exist_ok=True)
    return folder
