"""How the numerical kernels are compiled. Importing this loads Numba."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numba

# Without the GIL, several fits can share the cores.
_compile = partial(numba.njit, nogil=True, error_model="numpy", fastmath={"reassoc", "contract"})


def kernel(function: Callable[..., Any]) -> Any:
    """Compile `function` when it is first called, and cache the machine code on disk.

    Numba's cache is beside the package, or in the user's cache folder if the package is read-only.
    A disk that is full while it is written fails that call.
    """
    try:
        return _compile(function, cache=True)
    except RuntimeError:  # Numba found no folder to write to, so every process compiles anew
        return _compile(function)
