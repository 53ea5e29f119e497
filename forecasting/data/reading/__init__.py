"""This package reads files as analysts have them into one tidy table. `reader` runs the steps.

The steps are imported on first use, since every project imports `about` and few read a file.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from forecasting.data.reading.about import About

if TYPE_CHECKING:
    from forecasting.data.reading.formats.cells import Source
    from forecasting.data.reading.options import AmbiguousError, ReadOptions
    from forecasting.data.reading.reader import (
        Reading,
        read_sources,
        read_table,
    )
    from forecasting.data.reading.sheet_views import RawSheet, raw_sheets

__all__ = [
    "About",
    "AmbiguousError",
    "RawSheet",
    "ReadOptions",
    "Reading",
    "Source",
    "raw_sheets",
    "read_sources",
    "read_table",
]

_HOMES = {"Source": "formats.cells", "AmbiguousError": "options", "ReadOptions": "options"}
_HOMES |= {"RawSheet": "sheet_views", "raw_sheets": "sheet_views"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(name)
    return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'reader')}"), name)
