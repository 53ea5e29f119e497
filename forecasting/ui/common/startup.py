"""The server's background work: compiling the models, and deleting old recovery copies."""

import logging
import threading
from contextlib import suppress

from forecasting.project.recovery import RecoveryCopies, default_folder

_DELAY_SECONDS = 1.5  # lets the browser fetch and draw the first page before it starts
_started, _pruning = threading.Lock(), threading.Lock()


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
    from threadpoolctl import threadpool_limits

    from forecasting.data.samples import sample
    from forecasting.models import sarima, tbats
    from forecasting.models.auto.spec import Auto

    try:
        sarima.warm_up()
        tbats.warm_up()
        Auto().fit(sample().iloc[-60:, 0])
        # Visitors and groups already share the cores; BLAS threads would only contend with them.
        threadpool_limits(1)
    except Exception:
        logging.getLogger("eigencast").exception("The models could not be loaded in advance")
