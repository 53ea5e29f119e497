"""What a server does once: limiting threads, compiling the models, and pruning recovery copies."""

import logging
import threading
from contextlib import suppress
from functools import cache

from threadpoolctl import threadpool_limits

from forecasting.project.recovery import RecoveryCopies, default_folder

_DELAY_SECONDS = 1.5  # lets the browser fetch and draw the first page before it starts
_started, _pruning = threading.Lock(), threading.Lock()


@cache
def limit_blas_threads() -> None:
    """Keep BLAS to one thread, since visitors and groups already share the cores."""
    import scipy.linalg  # noqa: F401  # it has a BLAS of its own, which must be loaded first

    threadpool_limits(1)


def start_pruning() -> None:
    """Delete old recovery copies from now on, whether or not anyone visits."""
    if _pruning.acquire(blocking=False):
        # With no home folder there are no copies either, and the sidebar says so.
        with suppress(RuntimeError):
            copies = RecoveryCopies(default_folder())
            threading.Thread(target=copies.keep_pruned, daemon=True).start()


def start_warm_up() -> None:
    """Load and compile the models in the background, once in the life of the server."""
    if _started.acquire(blocking=False):
        timer = threading.Timer(_DELAY_SECONDS, _warm_up)
        timer.daemon = True
        timer.start()


def _warm_up() -> None:
    from forecasting.data.samples import sample
    from forecasting.models import sarima, tbats
    from forecasting.models.auto.spec import Auto

    try:
        sarima.warm_up()
        tbats.warm_up()
        Auto().fit(sample().iloc[-60:, 0])
    except Exception:
        logging.getLogger("eigencast").exception("The models could not be loaded in advance")
