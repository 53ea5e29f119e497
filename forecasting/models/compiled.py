"""How the numerical kernels are compiled. Importing this loads Numba."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numba
from numba.core.caching import FunctionCache


class _OptionalCache(FunctionCache):
    """Numba's cache on disk, where a failure costs only a compilation, and never the fit."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling a damaged file can raise anything
            self._forget()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except Exception:
            # The index is written before the code, so it may now point at an older version's.
            self._forget()

    def _forget(self) -> None:
        with suppress(OSError):
            self.flush()


def kernel(function: Callable[..., Any]) -> Any:
    """Compile without the GIL, so that fits can share the cores, and cache the result on disk."""
    jit = numba.njit(nogil=True, error_model="numpy", fastmath={"reassoc", "contract"})
    compiled: Any = jit(function)
    # This is all that ``cache=True`` does. With nowhere to write, every process compiles anew.
    with suppress(RuntimeError, OSError):
        compiled._cache = _OptionalCache(function)
    return compiled
