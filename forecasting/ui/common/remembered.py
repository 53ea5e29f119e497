"""Facts about the visitor's table that take too long to work out at every draw."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

from forecasting.project.dataset import Dataset

R = TypeVar("R")


def remembered(key: str, data: Dataset, compute: Callable[[Dataset], R]) -> R:
    """A shared cache would keep every visitor's whole table alive as its key."""
    known, result = st.session_state.get(key, (None, None))
    if known is not data:
        result = compute(data)
        st.session_state[key] = (data, result)
    return result
