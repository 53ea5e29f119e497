"""The kernels are cached on disk, and still run where nothing can be written."""

import os
import subprocess
import sys

from tests.support.paths import ROOT

KERNEL = """
from forecasting.models.compiled import kernel

@kernel
def times(x):
    return {factor} * x
"""


def call(folder, home):
    """Run the kernel in a new process. Return its result for 1, and whether it was cached."""
    code = "from example import times; print(times(1), len(times.stats.cache_hits))"
    caches = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "LOCALAPPDATA"], str(home))
    environment = os.environ | caches | {"PYTHONPATH": str(ROOT), "NUMBA_CACHE_DIR": ""}
    printed = subprocess.check_output(
        [sys.executable, "-B", "-c", code], cwd=folder, env=environment
    )
    result, hits = map(int, printed.split())
    return result, bool(hits)


def install(folder, factor, read_only=False):
    (folder / "example.py").write_text(KERNEL.format(factor=factor))
    if read_only:  # a file in the folder's place stops even the superuser, as permissions do not
        (folder / "__pycache__").touch()


def test_a_kernel_is_cached_until_its_source_changes(tmp_path):
    home = tmp_path / "home"
    install(tmp_path, 2)
    assert [call(tmp_path, home), call(tmp_path, home)] == [(2, False), (2, True)]
    install(tmp_path, 30)
    assert call(tmp_path, home) == (30, False)


def test_a_read_only_install_is_cached_in_the_users_folder(tmp_path):
    home = tmp_path / "home"
    install(tmp_path, 2, read_only=True)
    assert [call(tmp_path, home), call(tmp_path, home)] == [(2, False), (2, True)]


def test_a_kernel_runs_with_nowhere_to_write(tmp_path):
    (home := tmp_path / "home").touch()
    install(tmp_path, 2, read_only=True)
    assert call(tmp_path, home) == (2, False)
