"""What a lesson is, and the pieces that lessons share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from forecasting.core.messages import Message
from forecasting.data.samples import sample
from forecasting.data.series import Array
from forecasting.i18n import _
from forecasting.ui.common import widgets


@dataclass(frozen=True)
class Lesson:
    label: Message
    title: Message
    draw: Callable[[], None]
    questions: tuple[tuple[Message, Message], ...]  # each with its answer


def on_projector() -> bool:
    return st.query_params.get("projector") == "on"


def chart(figure: go.Figure, how_to_read: str) -> None:
    """A chart with its line on how to read it, taller on a projector to make room for its type."""
    if on_projector():
        figure.update_layout(height=round(1.25 * figure.layout.height))
    widgets.chart(figure, how_to_read)


def stage(names: Sequence[str], key: str) -> int:
    """Buttons for the stages of a lesson. Gives the position of the one that is open."""
    chosen = st.segmented_control(
        _("Stage"),
        range(len(names)),
        default=0,
        required=True,
        format_func=names.__getitem__,
        key=key,
        label_visibility="collapsed",
    )
    return chosen or 0


def monthly(values: Array) -> pd.Series:
    """Made-up numbers on a calendar, which `decompose` needs and the lessons never show."""
    return pd.Series(values, index=pd.period_range("2000-01", periods=len(values), freq="M"))


def bali(first: int, last: int) -> pd.Series:
    """Whole years of foreign arrivals in Bali."""
    return sample("bali_arrivals")["arrivals"].loc[f"{first}-01" : f"{last}-12"]
