"""What the system lets this process use: cores, memory and address space."""

from __future__ import annotations

import contextlib
import functools
import math
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

_ROOT = Path("/")


def usable_cores() -> int:
    """As Python's own setting says, or else within the affinity and a container's quota."""
    stated = str(sys._xoptions.get("cpu_count") or os.environ.get("PYTHON_CPU_COUNT"))
    if stated.isdecimal() and int(stated):
        return int(stated)
    n_cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(n_cores or 1, _cores_by_quota())


@functools.cache
def _cores_by_quota() -> int:
    n_cores = sys.maxsize
    for quota in _cgroup_numbers("cpu", ["cpu.cfs_quota_us", "cpu.cfs_period_us"], "cpu.max"):
        if len(quota) == 2 and all(quota):
            n_cores = min(n_cores, math.ceil(quota[0] / quota[1]))
    return n_cores


def address_space() -> int | None:
    """The limit in bytes, if there is one."""
    if sys.platform == "win32":
        return None
    import resource

    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    return None if limit == resource.RLIM_INFINITY else limit


def spare_address_space() -> int:
    limit = address_space()
    return sys.maxsize if limit is None else limit - _kilobytes("proc/self/status", "VmSize")


def memory_bounds() -> Iterator[tuple[int, str]]:
    """Each known bound on the memory that may be touched, in bytes, and its name."""
    swap = _kilobytes("proc/meminfo", "SwapTotal")
    for limit in _cgroup_numbers("memory", ["memory.limit_in_bytes"], "memory.max"):
        yield limit[0] + swap, "the memory of this control group"
    with contextlib.suppress(ValueError, OSError, AttributeError):
        if (n_pages := os.sysconf("SC_PHYS_PAGES")) > 0:
            yield n_pages * os.sysconf("SC_PAGE_SIZE") + swap, "the memory of this machine"


def _cgroup_numbers(controller: str, v1_files: list[str], v2_file: str) -> Iterator[list[int]]:
    """From this process's control group and each above it that sets them."""
    pattern = rf"(?m)^[0-9]+:((?:\w+,)*{controller}(?:,\w+)*|):/(.*)"
    for v1_name, group in re.findall(pattern, _content("proc/self/cgroup")):
        for folder in (PurePosixPath(group), *PurePosixPath(group).parents):
            files = v1_files if v1_name else [v2_file]
            cells = " ".join(
                _content(f"sys/fs/cgroup/{v1_name}/{folder}/{f}") for f in files
            ).split()
            if cells and all(map(str.isdecimal, cells)):
                yield list(map(int, cells))


def _kilobytes(path: str, field: str) -> int:
    match = re.search(rf"{field}:\s*([0-9]+) kB", _content(path))
    return int(match[1]) << 10 if match else 0


def _content(path: str) -> str:
    try:
        return (_ROOT / path).read_text(errors="replace")
    except OSError:
        return ""
