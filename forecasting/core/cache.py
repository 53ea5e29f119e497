"""A bounded cache that visitors share."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

R = TypeVar("R")


class Memo(Generic[R]):
    """A thread-safe cache that drops its least recently used results past a total weight.

    Keys must describe the whole input, data included: results are shared between visitors.
    Two threads that ask for one key compute it once. Callers must not change a result.
    """

    def __init__(self, capacity: float, weigh: Callable[[R], float] = lambda _: 1) -> None:
        self._capacity, self._weigh = capacity, weigh
        self._results: OrderedDict[Hashable, tuple[R, float]] = OrderedDict()
        self._running: dict[Hashable, threading.Lock] = {}
        self._weight = 0.0
        self._lock = threading.Lock()

    def __contains__(self, key: Hashable) -> bool:
        return key in self._results

    def get(self, key: Hashable, compute: Callable[[], R]) -> R:
        """Return the result stored under `key`, computed now if there is none."""
        with self._lock:
            turn = self._running.setdefault(key, threading.Lock())
        try:
            with turn:
                with self._lock:
                    if key in self._results:
                        self._results.move_to_end(key)
                        return self._results[key][0]
                result = compute()
                self._store(key, result)
                return result
        finally:
            with self._lock:
                self._running.pop(key, None)

    def _store(self, key: Hashable, result: R) -> None:
        weight = self._weigh(result)
        with self._lock:
            if key not in self._results:
                self._results[key] = (result, weight)
                self._weight += weight
            while self._weight > self._capacity and len(self._results) > 1:
                self._weight -= self._results.popitem(last=False)[1][1]
