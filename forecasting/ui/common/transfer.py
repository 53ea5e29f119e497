"""Files out of the dashboard and into it. Pages never call `st.download_button` themselves.

Streamlit keeps one store of downloads for all visitors. It names a file over 1 MiB by its length,
file name, media type and three 64 KiB samples, so each file put there has a tag in its media type.
A file that is built on a click is not put there at all, because any visitor's rerun could delete it
before it is fetched. It goes to the browser over the visitor's own connection.
"""

import base64
import hashlib
import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import copy_context
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st

from forecasting.core.errors import message_of
from forecasting.core.messages import Message, Text
from forecasting.i18n import _, say
from forecasting.ui.common.widgets import text

MEGABYTE = 10**6  # the uploader's unit, though in some browsers it allows 2**20

_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_OUTBOX = "downloads"
_PIECE = 4 * MEGABYTE  # the most that is sent before the browser answers
_WAIT_SECONDS = 2.0  # a longer build goes on while the page is drawn


@dataclass
class OutgoingFile:
    """A file that a visitor has asked for, from its click until the browser has all of it."""

    button: str
    name: str
    mime: str
    tag: str = field(default_factory=lambda: secrets.token_hex(16))
    built: threading.Event = field(default_factory=threading.Event)
    content: bytes = b""
    failure: Message | None = None
    pieces_received: int = 0

    def build(self, make: Callable[[], bytes]) -> None:
        try:
            self.content = make()
        except Exception as error:
            self.failure = message_of(error)
        finally:
            self.built.set()


@dataclass
class Outbox:
    """One visitor's downloads. Changing it reads no session state, so no rerun can interrupt."""

    page: str = ""
    clicked: set[str] = field(default_factory=set)  # the keys of buttons
    files: dict[str, OutgoingFile] = field(default_factory=dict)  # by tag, oldest first

    @property
    def building(self) -> list[OutgoingFile]:
        return [file for file in list(self.files.values()) if not file.built.is_set()]


def download(
    label: Text, content: bytes | Callable[[], bytes], file_name: str, mime: str, **options: Any
) -> None:
    """Draw a button that gives the visitor a file.

    A click redraws the page, so a function for `content` knows of whatever was typed just before.
    It is called on another thread, in the reader's language, and may not use Streamlit. Two
    buttons of one media type on one page each need a `key`.
    """
    # The key is not the file's name, since that may change between the click and the redraw.
    key = options.setdefault("key", f"download:{mime}")
    if not callable(content):
        tagged = f"{mime}; tag={hashlib.sha256(content).hexdigest()}"
        st.download_button(say(label), content, file_name, tagged, on_click="ignore", **options)
        return
    outbox = _outbox()
    is_clicked = key in outbox.clicked
    if is_clicked or any(file.button == key for file in outbox.building):
        options["icon"] = "spinner"
    st.button(say(label), on_click=outbox.clicked.add, args=(key,), **options)
    if is_clicked:
        outbox.clicked.discard(key)
        file = OutgoingFile(key, file_name, mime)
        outbox.files[file.tag] = file
        threading.Thread(target=copy_context().run, args=(file.build, content), daemon=True).start()
        file.built.wait(_WAIT_SECONDS)
        st.rerun()


@contextmanager
def delivering_downloads(page: str) -> Iterator[None]:
    """Send the files that are built before a page is drawn, and wait for the others after it."""
    outbox = _outbox()
    if page != outbox.page:  # a click whose page was left before it was redrawn is given up
        outbox.page = page
        outbox.clicked.clear()
    building = outbox.building
    for file in list(outbox.files.values()):
        if file.failure:
            said = _("{file} could not be made. {reason}", file=file.name, reason=file.failure)
            st.toast(text(said), icon=":material/error:", duration="infinite")
            outbox.files.pop(file.tag, None)
    if outbox.files:
        with st.sidebar:
            _send(outbox)
    yield
    if building:
        with st.sidebar, st.spinner(_("Preparing your file")):
            building[0].built.wait()
        st.rerun()


def _outbox() -> Outbox:
    return st.session_state.setdefault(_OUTBOX, Outbox())


@st.fragment
def _send(outbox: Outbox) -> None:
    """Draw the next piece of each built file until the browser has it, and then free the file."""
    for file in list(outbox.files.values()):
        if not file.built.is_set() or file.failure:
            continue
        number = file.pieces_received
        if st.session_state.get(f"piece:{file.tag}:{number}", {}).get("received"):
            number = file.pieces_received = number + 1
        start = number * _PIECE
        if number and start >= len(file.content):
            outbox.files.pop(file.tag, None)
            continue
        piece = {
            "tag": file.tag,
            "name": file.name,
            "mime": file.mime,
            "number": number,
            "isLast": start + _PIECE >= len(file.content),
            "base64": base64.b64encode(file.content[start : start + _PIECE]).decode(),
        }
        mount = st.components.v2.component("download", js=_SCRIPT)
        mount(key=f"piece:{file.tag}:{number}", data=piece, on_received_change=lambda: None)


def data_uploader(label: Text, **options: Any) -> Any:
    """Draw `st.file_uploader` with the reader's limit, which is below the server's."""
    # Imported here, because every page imports this file and few need the reader.
    from forecasting.data.reading.limits import MAX_BYTES

    return st.file_uploader(say(label), max_upload_size=MAX_BYTES // MEGABYTE, **options)


def largest_upload() -> int:
    """Return the most bytes that this server takes in one file."""
    return st.get_option("server.maxUploadSize") * MEGABYTE
