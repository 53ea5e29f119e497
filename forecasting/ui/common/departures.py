"""Giving a visitor's memory back once they have left.

Streamlit keeps a closed session for two minutes, in case it reconnects. It drops it only when its
store is next written to, and the session's cycles then wait for a full collection. There is no
public way to ask for either. On a version that lacks these names, sessions simply go later.
"""

import ctypes
import gc
from contextlib import suppress
from typing import Any

from streamlit import runtime

_SECONDS = 15


def watch_departures() -> None:
    """Look every so often, on the server's own thread, for as long as it runs."""
    with suppress(AttributeError, RuntimeError):
        server = runtime.get_instance()
        loop = server._get_async_objs().eventloop
        loop.call_soon_threadsafe(_look, loop, server._session_mgr, set[str]())


def _look(loop: Any, sessions: Any, before: set[str]) -> None:
    with suppress(AttributeError):
        sessions._session_storage._cache.expire()
    now = {each.session.id for each in sessions.list_sessions()}
    if before - now:
        gc.collect()
        with suppress(AttributeError, OSError, TypeError):  # only glibc holds on to freed pages
            ctypes.CDLL(None).malloc_trim(0)
    loop.call_later(_SECONDS, _look, loop, sessions, now)
