"""The progress bar of a paper's run."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from forecasting.papers.paper import OnProgress
from forecasting.ui.common.widgets import text


@contextmanager
def progress_bar() -> Iterator[OnProgress]:
    """Yield a function that draws the progress. The bar goes away when the block ends."""
    bar = st.empty()
    try:
        yield lambda doing, share: bar.progress(share, text(doing))
    finally:
        bar.empty()
