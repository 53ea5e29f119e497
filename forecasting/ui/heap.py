"""Keeping Python's garbage collector out of the way of a click."""

import gc
import sys

_modules_frozen = 0


def freeze_imports() -> None:
    """Exempt the objects that exist now from collection, if libraries were loaded since last time.

    Streamlit runs a full collection after every script, and its last messages wait for it. With
    SciPy and Numba loaded that takes longer than most pages, though none of theirs is garbage.
    """
    global _modules_frozen
    if len(sys.modules) > _modules_frozen:
        _modules_frozen = len(sys.modules)
        gc.unfreeze()
        gc.collect()
        gc.freeze()
