"""The bounds on memory, read from a made-up /proc and /sys."""

import os
import sys

import pytest

from pyflow import InputError
from pyflow._base import limits
from pyflow._base.memory import check_nodes_fit

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="no bound is known there")

LIMIT = 120_000_000  # Holds ten million nodes.
V2 = {"proc/self/cgroup": "0::/jobs/mine\n", "sys/fs/cgroup/jobs/mine/memory.max": "max\n"}
V1 = {"proc/self/cgroup": "5:cpu:/other\n4:memory:/jobs/mine\n0::/\n"}


@pytest.fixture
def system(tmp_path, monkeypatch):
    def lay_out(files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(str(content))

    monkeypatch.setattr(limits, "_ROOT", tmp_path)
    return lay_out


@pytest.mark.parametrize(
    "files",
    [
        V2 | {"sys/fs/cgroup/jobs/mine/memory.max": LIMIT},
        V2 | {"sys/fs/cgroup/jobs/memory.max": LIMIT},
        V1 | {"sys/fs/cgroup/memory/jobs/mine/memory.limit_in_bytes": LIMIT},
        V1 | {"sys/fs/cgroup/memory/memory.limit_in_bytes": LIMIT},
        V2 | {"sys/fs/cgroup/memory.max": LIMIT - 2**20, "proc/meminfo": "SwapTotal:  1024 kB\n"},
    ],
    ids=["v2", "v2 parent", "v1", "v1 container", "swap"],
)
def test_control_groups(system, files):
    system(files)
    check_nodes_fit(10_000_000)
    with pytest.raises(InputError, match=r"10,000,001 nodes need .* control group is 114 MB"):
        check_nodes_fit(10_000_001)


def test_physical_memory(system, monkeypatch):
    monkeypatch.setattr(os, "sysconf", {"SC_PHYS_PAGES": LIMIT // 1000, "SC_PAGE_SIZE": 1000}.get)
    check_nodes_fit(10_000_000)
    with pytest.raises(InputError, match="machine is 114 MB"):
        check_nodes_fit(10_000_001)


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (V2 | {"sys/fs/cgroup/jobs/cpu.max": "250000 100000\n"}, 3),
        (V2 | {"sys/fs/cgroup/jobs/mine/cpu.max": "max 100000\n"}, 8),
        (
            {
                "proc/self/cgroup": "3:cpuset:/\n2:cpu,cpuacct:/\n",
                "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us": 50000,
                "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us": 100000,
            },
            1,
        ),
    ],
)
def test_the_default_threads_keep_to_a_quota(system, monkeypatch, files, expected):
    system(files)
    monkeypatch.setattr(limits, "_cores_by_quota", limits._cores_by_quota.__wrapped__)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.setenv("PYTHON_CPU_COUNT", "default")
    assert limits.usable_cores() == expected
    monkeypatch.setenv("PYTHON_CPU_COUNT", "5")
    assert limits.usable_cores() == 5
