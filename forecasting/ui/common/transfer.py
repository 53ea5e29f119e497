"""Files out of the dashboard and into it. Pages never call `st.download_button` themselves.

Streamlit keeps one store of downloads for all visitors, and names a file over 1 MiB by its length,
file name, media type and three 64 KiB samples. Of two files that differ elsewhere, everyone gets
the first. So each download has a tag in its media type, which a browser ignores.
"""

import hashlib
import secrets
from collections.abc import Callable
from contextvars import copy_context
from typing import Any

import streamlit as st

from forecasting.core.messages import Text
from forecasting.i18n import say

MEGABYTE = 10**6  # the uploader's unit, though in some browsers it allows 2**20


def download(
    label: Text, content: bytes | Callable[[], bytes], file_name: str, mime: str, **options: Any
) -> None:
    """A button that hands over `content`, without drawing the page again.

    A function is called on the click, in the reader's language. Its result is not known yet, so
    the tag is new at each draw. If it can give other bytes at a second click on the same draw,
    they must start with a digest of the rest, as a project file does.
    """
    data, context = content, copy_context()
    if callable(content):
        data, tag = lambda: context.copy().run(content), secrets.token_hex(16)
    else:
        tag = hashlib.sha256(content).hexdigest()
    # Without a key, each new tag would make it a new button, which loses the keyboard's focus.
    options.setdefault("key", f"download:{file_name}")
    st.download_button(
        say(label), data, file_name, f"{mime}; tag={tag}", on_click="ignore", **options
    )


def data_uploader(label: Text, **options: Any) -> Any:
    """`st.file_uploader` with the reader's limit. The server's is higher, for project files."""
    # Imported here, because every page imports this file and few need the reader.
    from forecasting.data.reading.limits import MAX_BYTES

    return st.file_uploader(say(label), max_upload_size=MAX_BYTES // MEGABYTE, **options)


def largest_upload() -> int:
    """The most bytes that this server takes in one file."""
    return st.get_option("server.maxUploadSize") * MEGABYTE
