import subprocess
import sys
import threading
import warnings

from forecasting.core.parallel import one_core, quiet, thread_map
from tests.support.paths import ROOT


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
