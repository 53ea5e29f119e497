"""Loading the compiled models while the first visitor reads the first page."""

import logging
import threading

_DELAY_SECONDS = 1.5  # lets the browser fetch and draw that page first
_started = threading.Lock()


def start_warm_up() -> None:
    """Start it in the background, once in the life of the server."""
    if _started.acquire(blocking=False):
        timer = threading.Timer(_DELAY_SECONDS, _warm_up)
        timer.daemon = True
        timer.start()


def _warm_up() -> None:
    from threadpoolctl import threadpool_limits

    from forecasting.models import sarima, tbats

    try:
        sarima.warm_up()
        tbats.warm_up()
        # Visitors and groups already share the cores; BLAS threads would only contend with them.
        threadpool_limits(1)
    except Exception:
        logging.getLogger("eigencast").exception("The models could not be loaded in advance")
