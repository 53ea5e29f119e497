"""The kernels run whatever becomes of Numba's cache."""

import os
import subprocess
import sys

import pytest

from tests.support.paths import ROOT

KERNEL = """
from forecasting.models.compiled import kernel

@kernel
def times(x):
    return {factor} * x
"""


@pytest.fixture
def call(tmp_path):
    """Run a kernel in a new process. Gives its result for 1, and whether the cache held it."""

    def run(largest_file=None):
        code = "from example import times; print(times(1), len(times.stats.cache_hits))"
        if largest_file is not None:
            pytest.importorskip("resource")
            # Past this limit a write fails, as it does on a full disk.
            limits = (largest_file, largest_file)
            code = f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, {limits}); {code}"
        environment = {"PYTHONPATH": str(ROOT), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        printed = subprocess.check_output(
            [sys.executable, "-B", "-c", code], cwd=tmp_path, env=os.environ | environment
        )
        result, hits = map(int, printed.split())
        return result, bool(hits)

    (tmp_path / "example.py").write_text(KERNEL.format(factor=2))
    return run


def test_a_kernel_runs_on_a_full_disk_and_is_cached_once_there_is_room(call):
    assert [call(largest_file=0), call(), call()] == [(2, False), (2, False), (2, True)]


def test_a_disk_that_fills_midway_does_not_bring_back_older_code(call, tmp_path):
    call()
    index, code = (next(tmp_path.rglob(f"*.{end}")).stat().st_size for end in ("nbi", "nbc"))
    (tmp_path / "example.py").write_text(KERNEL.format(factor=30))
    assert call(largest_file=(index + code) // 2) == (30, False)
    assert call() == (30, False)


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
def test_a_damaged_cache_is_replaced(ending, call, tmp_path):
    call()
    file = next(tmp_path.rglob(f"*.{ending}"))
    file.write_bytes(file.read_bytes()[:100])
    assert [call(), call()] == [(2, False), (2, True)]


def test_a_cache_that_cannot_be_opened_is_passed_over(call, tmp_path):
    call()
    index = next(tmp_path.rglob("*.nbi"))
    index.unlink()
    index.mkdir()
    assert call() == (2, False)
