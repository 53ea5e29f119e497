"""Widgets and session state: the only package that imports Streamlit."""

import gc

# At Python's own threshold the collector keeps walking the libraries' objects, as they load and
# after. A full collection still follows each visitor's departure.
gc.set_threshold(20_000)
