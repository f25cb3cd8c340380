"""LEMON's cut tree, through a driver that is compiled on first use."""

from __future__ import annotations

import ctypes
import hashlib
import os
import shlex
import subprocess
from collections.abc import Callable
from pathlib import Path

import numpy as np

from .cache import cache_folder
from .generators import Instance
from .timing import UnsuitedError

_SOURCE = Path(__file__).with_name("lemon_tree.cpp")
_FLAGS = ["-std=c++14", "-O3", "-DNDEBUG", "-shared", "-fPIC", "-llemon"]


def version() -> str:
    function = _driver().lemon_version
    function.restype = ctypes.c_char_p
    return str(function().decode())


def tree(instance: Instance) -> Callable[[], list[int]]:
    if instance.capacity_array.dtype.kind != "i":
        raise UnsuitedError("capacities are floats")
    function = _driver().lemon_tree
    function.restype = None
    arrays = (
        np.ascontiguousarray(instance.tails, np.int32),
        np.ascontiguousarray(instance.heads, np.int32),
        np.ascontiguousarray(instance.capacity_array, np.int64),
        np.empty(instance.n_nodes - 1, np.int64),
    )

    def weights() -> list[int]:
        function(instance.n_nodes, instance.n_edges, *(array.ctypes for array in arrays))
        return list(arrays[-1].tolist())

    return weights


def _driver() -> ctypes.CDLL:
    digest = hashlib.sha256(_SOURCE.read_bytes() + repr(_FLAGS).encode()).hexdigest()[:16]
    path = cache_folder() / f"lemon-{digest}.so"
    try:
        if not path.exists():
            draft = path.with_suffix(f".{os.getpid()}")
            compiler = shlex.split(os.environ.get("CXX", "c++"))
            command = [*compiler, str(_SOURCE), "-o", str(draft), *_FLAGS]
            subprocess.run(command, check=True, capture_output=True)
            draft.replace(path)
        return ctypes.CDLL(str(path))
    except (OSError, subprocess.CalledProcessError) as error:
        raise ImportError("its driver needs a C++ compiler and liblemon-dev") from error
