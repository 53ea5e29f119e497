import subprocess
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest

from forecasting.core.cache import Memo
from forecasting.core.parallel import one_core, quiet, thread_map
from tests.support.paths import ROOT


def test_a_memo_drops_its_least_recently_used_results():
    memo = Memo(capacity=5, weigh=len)
    for key in ("aa", "bb", "aa", "cc"):
        memo.get(key, key.upper)
    assert ["aa" in memo, "bb" in memo, "cc" in memo] == [True, False, True]


def test_a_memo_computes_once_for_many_threads_and_keeps_no_failure():
    memo, calls = Memo(capacity=5), []
    with ThreadPoolExecutor(8) as pool:
        results = set(pool.map(lambda _: memo.get("key", lambda: calls.append(1) or 7), range(50)))
    assert results == {7} and len(calls) == 1
    with pytest.raises(ZeroDivisionError):
        memo.get("bad", lambda: 1 / 0)
    assert memo.get("bad", lambda: 2) == 2


def test_a_worker_among_many_starts_no_threads():
    with one_core():
        assert set(thread_map(lambda _: threading.get_ident(), range(9))) == {threading.get_ident()}


def test_overlapping_quiet_blocks_restore_the_filters():
    before, first, second = list(warnings.filters), quiet(), quiet()
    first.__enter__(), second.__enter__()
    first.__exit__(None, None, None), second.__exit__(None, None, None)
    assert warnings.filters == before


def test_a_library_first_imported_in_a_quiet_block_is_quiet_there_and_only_there():
    code = (
        "import warnings; from forecasting.core.parallel import quiet\n"
        "with quiet():\n"
        "    from statsmodels.tools.sm_exceptions import ConvergenceWarning\n"
        "    warnings.warn('inside', ConvergenceWarning)\n"
        "warnings.warn('outside', ConvergenceWarning)"
    )
    run = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert "inside" not in run.stderr and "ConvergenceWarning: outside" in run.stderr
