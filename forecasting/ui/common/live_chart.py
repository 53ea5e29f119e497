"""A Plotly chart that is redrawn in place, for the charts that change with every click.

`st.plotly_chart` makes a new chart for each new figure. That resets its zoom, and drops any click
that is made before the new chart has been drawn. This component keeps both.
"""

import gzip
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st
from plotly.offline import get_plotlyjs

from forecasting.charts.locale import with_local_axes
from forecasting.charts.toolbar import toolbar_config
from forecasting.i18n import _
from forecasting.ui.common.widgets import CLICKABLE_CHARTS, show_problem, try_to_apply

_CHART_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_LOADER_SCRIPT = Path(__file__).with_name("plotly_loader.js").read_text(encoding="utf-8")
_CONFIG = {"showSendToCloud": False, "modeBarButtonsToRemove": ["select2d", "lasso2d"]}
_CLICKABLE_CONFIG = {"doubleClick": False, "showAxisDragHandles": False}


@dataclass
class ChartClick:
    """A click or a dragged box, with the whole numbers in its points' `customdata`."""

    numbers: frozenset[int]
    is_box: bool
    outcome: frozenset[int] | None = None

    def applied_to(self, before: Iterable[int]) -> frozenset[int]:
        """Return a selection with these numbers added, or taken out if a click finds them there.

        The first answer is kept, so that a click which is applied again does not undo itself.
        """
        if self.outcome is None:
            held = frozenset(before)
            is_removal = self.numbers <= held and not self.is_box
            self.outcome = held - self.numbers if is_removal else held | self.numbers
        return self.outcome


def load_plotly() -> None:
    """Send plotly.js to the browser. A page with live charts calls this once, before them.

    Streamlit does not send it again on a rerun, because the browser keeps large messages.
    """
    with st.sidebar:  # where its gap moves nothing
        mount = st.components.v2.component("plotly_loader", js=_LOADER_SCRIPT)
        mount(key="plotly-loader", data=_compressed_plotly())


def live_plot(
    figure: go.Figure,
    key: str,
    on_click: Callable[[ChartClick], object] | None = None,
    name: str = "",
) -> None:
    """Draw a figure in place of the one that was last drawn under `key`.

    Args:
        figure: What to draw. To take clicks, it needs `style.fixed_margins`, and markers whose
            `customdata` are lists of whole numbers.
        key: The chart's key in the session state.
        on_click: It is called with each click in turn, before the page redraws.
        name: The name of its download, where several charts take turns under one key.
    """

    def apply_clicks() -> None:
        assert on_click is not None
        for click in _new_clicks(key):
            try_to_apply(key, on_click, click)

    if on_click:
        st.session_state.setdefault(CLICKABLE_CHARTS, set()).add(key)
    figure.layout.template = None  # the browser knows the theme, and applies it
    mount = st.components.v2.component(
        "live_chart", html='<div class="live-chart"></div>', js=_CHART_SCRIPT, isolate_styles=False
    )
    config = toolbar_config(figure, name or key, has_tools=not on_click)
    data = {
        "figure": with_local_axes(figure).to_json(),
        "config": _CONFIG | (_CLICKABLE_CONFIG if on_click else {}) | config,
        "markers": _markers(figure) if on_click else None,
        "fullScreen": _("Full screen"),
        "failure": _("The chart could not be loaded. Reload the page."),
    }
    mount(key=key, data=data, height=figure.layout.height, on_clicks_change=apply_clicks)
    show_problem(key)


def _markers(figure: go.Figure) -> list[dict[str, Any]]:
    """Return the places and numbers of the markers that can be clicked, trace by trace."""
    return [
        {name: np.asarray(trace[name]).tolist() for name in ("x", "y", "customdata")}
        | {"subplot": (trace.xaxis or "x").removeprefix("x")}
        for trace in figure.data
        if trace.customdata is not None
    ]


def _new_clicks(key: str) -> Iterator[ChartClick]:
    """Yield the clicks that are not yet applied. The browser sends each one several times.

    A click counts as applied only afterwards, since the next click may stop the run halfway.
    """
    applied = st.session_state.setdefault(f"{key}:applied", {"until": 0})
    begun: dict[int, ChartClick] = st.session_state.setdefault(f"{key}:begun", {})
    for each in st.session_state[key]["clicks"] or []:
        if each["time"] > applied["until"]:
            click = ChartClick(frozenset(each["numbers"]), each["isBox"])
            yield begun.setdefault(each["time"], click)
            applied["until"] = max(applied["until"], each["time"])
            begun.pop(each["time"], None)


@cache
def _compressed_plotly() -> bytes:
    return gzip.compress(get_plotlyjs().encode(), compresslevel=6)
