"""Files as analysts have them, to one tidy table. `reader` holds the steps in order."""

from forecasting.data.reading.about import About
from forecasting.data.reading.formats.cells import Source
from forecasting.data.reading.options import AmbiguousError, ReadOptions
from forecasting.data.reading.reader import RawSheet, Reading, raw_sheets, read_sources, read_table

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
