"""Each layout is a tree of files like the kernel's."""

import os

import psutil
import pytest

from gridcommit.worker.allowance import cores, memory_mb

MIB = 2**20
V2 = ["/ {top} rw - cgroup2 cgroup2 rw"]
V1 = ["{root} {top}/cpu rw shared:9 - cgroup cgroup rw,cpu,cpuacct", "{root} {top}/memory rw - cgroup cgroup rw,memory"]
IN_V1 = "4:cpu,cpuacct:/docker/abc\n3:memory:/docker/abc\n0::/"
UNLIMITED = 8, psutil.virtual_memory().total // MIB


def v1_files(group, quota, memory):
    cpu = {f"cpu/{group}cpu.cfs_quota_us": quota, f"cpu/{group}cpu.cfs_period_us": 100_000}
    return cpu | {f"memory/{group}memory.limit_in_bytes": memory}


LAYOUTS = {
    "a container on v2": ("0::/", V2, "/", {"cpu.max": "250000 100000", "memory.max": 512 * MIB}, (2, 512)),
    "a systemd unit, and the slice above it": (
        "0::/work.slice/gridcommit.service",
        V2,
        "/",
        {
            "work.slice/cpu.max": "300000 100000",
            "work.slice/memory.max": 900 * MIB,
            "work.slice/gridcommit.service/cpu.max": "max 100000",
            "work.slice/gridcommit.service/memory.max": "max",
            "work.slice/gridcommit.service/memory.high": 700 * MIB,
            "work.slice/other.service/memory.max": MIB,
        },
        (3, 700),
    ),
    "a container on v1": (IN_V1, V1, "/docker/abc", v1_files("", 50_000, 256 * MIB), (1, 256)),
    "a host on v1": (IN_V1, V1, "/", v1_files("docker/abc/", 400_000, 300 * MIB), (4, 300)),
    "no limit on v1": (IN_V1, V1, "/", v1_files("docker/abc/", -1, 2**63 - 4096), UNLIMITED),
    "nothing mounted": ("0::/", [], "/", {}, UNLIMITED),
}


@pytest.mark.parametrize(("groups", "mounts", "root", "files", "allowed"), LAYOUTS.values(), ids=LAYOUTS)
def test_the_tightest_limit_above_the_process_holds(groups, mounts, root, files, allowed, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 8)
    top = tmp_path / "cgroup fs"
    for name, value in files.items():
        (top / name).parent.mkdir(parents=True, exist_ok=True)
        (top / name).write_text(f"{value}\n")
    (tmp_path / "cgroup").write_text(groups)
    lines = (f"35 24 0:30 {mount}\n".format(root=root, top=str(top).replace(" ", r"\040")) for mount in mounts)
    (tmp_path / "mountinfo").write_text("".join(lines))
    assert (cores(tmp_path), memory_mb(tmp_path)) == allowed
