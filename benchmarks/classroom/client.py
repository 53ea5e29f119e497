"""A visitor without a browser, who speaks Streamlit's own protocol to a server on loopback."""

import time
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

import requests
from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import connect

from tests.support.dashboard import Server

TIMEOUT = 120  # seconds, for any one message


@dataclass(frozen=True)
class Arrival:
    """One element of a page, as it came from the server."""

    seconds: float  # since the request
    place: tuple[int, ...]  # a later element in the same place replaces it
    kind: str  # Streamlit's name, such as "plotly_chart"
    element: Any


class Client:
    """One session. Each action returns the seconds until the server has finished the page."""

    def __init__(self, server: Server) -> None:
        self._url, self._http = server.url, requests.Session()
        self._http.trust_env = False  # no proxy stands between two ends of loopback
        self._http.get(f"{server.url}/_stcore/health", timeout=TIMEOUT)
        self._token = self._http.cookies["_streamlit_xsrf"] or ""
        address = server.url.replace("http", "ws", 1) + "/_stcore/stream"
        self._open = ExitStack()
        self._socket = self._open.enter_context(
            connect(address, max_size=None, compression=None, proxy=None)
        )
        self._page = self._session = ""
        self.arrivals: list[Arrival] = []  # in answer to the last action

    def close(self) -> None:
        self._open.close()
        self._http.close()

    def open(self, page: str) -> float:
        self._page = page
        return self._run()

    def set(self, key: str, **value: Any) -> float:
        """Give the widget with some key a value, such as ``string_value="1-3"``."""
        return self._run(WidgetState(id=self.widget(key).id, **value))

    def widget(self, key: str) -> Any:
        found = [each for each in self.elements if getattr(each, "id", "").endswith(key)]
        if not found:
            raise LookupError(f"{self._page} has no widget {key!r}")
        return found[0]

    def upload(self, key: str, name: str, content: bytes) -> float:
        request = BackMsg()
        request.file_urls_request.MergeFrom(
            type(request.file_urls_request)(
                request_id=uuid4().hex, file_names=[name], session_id=self._session
            )
        )
        self._socket.send(request.SerializeToString())
        while not (answer := self._next()).HasField("file_urls_response"):
            continue
        [urls] = answer.file_urls_response.file_urls
        self._http.put(
            self._url + urls.upload_url,
            files={"file": (name, content)},
            headers={"X-Xsrftoken": self._token},
            timeout=TIMEOUT,
        ).raise_for_status()
        file = {"name": name, "size": len(content), "file_id": urls.file_id, "file_urls": urls}
        return self.set(key, file_uploader_state_value={"uploaded_file_info": [file]})

    @property
    def elements(self) -> list[Any]:
        """The elements of the page as it was last drawn."""
        return [each.element for each in self.arrivals]

    @property
    def text(self) -> str:
        return " ".join(getattr(each, "body", "") for each in self.elements)

    @property
    def errors(self) -> list[str]:
        alerts = (each for each in self.elements if isinstance(each, Alert))
        return [each.body for each in alerts if each.format == Alert.ERROR]

    def _run(self, *changed: WidgetState) -> float:
        request, start = BackMsg(), time.perf_counter()
        request.rerun_script.page_name = self._page
        request.rerun_script.widget_states.widgets.extend(changed)
        self._socket.send(request.SerializeToString())
        while True:
            message = self._next()
            kind, place = message.WhichOneof("type"), tuple(message.metadata.delta_path)
            seconds = time.perf_counter() - start
            if kind == "new_session":
                self._session, self.arrivals = message.new_session.initialize.session_id, []
            elif kind == "delta" and message.delta.HasField("new_element"):
                element = message.delta.new_element
                if element.HasField("exception"):
                    raise RuntimeError(f"{self._page} showed a traceback")
                name = element.WhichOneof("type") or ""
                self.arrivals.append(Arrival(seconds, place, name, getattr(element, name)))
            elif kind == "delta" and message.delta.HasField("new_transient"):
                # A spinner takes the place of no other element.
                name = "spinner" if message.delta.new_transient.elements else "empty"
                self.arrivals.append(Arrival(seconds, (*place, -1), name, None))
            elif kind == "script_finished" and not message.script_finished:  # 0 means success
                return seconds

    def _next(self) -> ForwardMsg:
        received = self._socket.recv(TIMEOUT)
        assert isinstance(received, bytes)
        return ForwardMsg.FromString(received)
