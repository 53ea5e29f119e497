"""A search in the background, which runs only while somebody keeps looking at it."""

import threading
import time
from collections.abc import Iterator

from forecasting.core.errors import message_of
from forecasting.core.messages import Message
from forecasting.evaluation.search.grid import Cell

PATIENCE = 20.0  # the seconds for which a search goes on after its page last asked


class Run:
    """A search that collects its cells on a thread. `stop` keeps them, and `keep_going` resumes."""

    def __init__(self, coming: Iterator[Cell], patience: float = PATIENCE) -> None:
        self.cells: tuple[Cell, ...] = ()
        self.finished = False
        self.failure: Message | None = None
        self._coming, self._patience = coming, patience
        self._until, self._working = 0.0, False
        self._lock = threading.Lock()

    @property
    def is_working(self) -> bool:
        return self._working

    def keep_going(self) -> None:
        """Work for the next `patience` seconds. A page calls this for as long as it is open."""
        with self._lock:
            self._until = time.monotonic() + self._patience
            if not (self._working or self.finished):
                self._working = True
                threading.Thread(target=self._work, name="search-run", daemon=True).start()

    def stop(self) -> None:
        """Start no more cells."""
        self._until = 0.0

    def _work(self) -> None:
        while self._may_go_on():
            try:
                self.cells += (next(self._coming),)
            except StopIteration:
                self.finished = True
            except Exception as error:
                self.failure, self.finished = message_of(error), True

    def _may_go_on(self) -> bool:
        with self._lock:
            self._working = not self.finished and time.monotonic() < self._until
            return self._working
