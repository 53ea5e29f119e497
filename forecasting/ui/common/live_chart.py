"""A Plotly chart that is redrawn in place, for the charts that change with every click.

`st.plotly_chart` makes a new chart for each new figure, and draws it twice. This one is quicker,
keeps its zoom, and loses no click while the page is busy.
"""

import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import plotly
import plotly.graph_objects as go
import streamlit as st
from streamlit.components.v1 import declare_component

from forecasting.charts.locale import local_config, with_local_axes
from forecasting.i18n import _
from forecasting.ui.common.widgets import PICKERS, show_problem, try_to_apply

_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_HEAD_START = 0.06  # seconds
_PLAIN = {
    "displaylogo": False,
    "showSendToCloud": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d"],
}
_PICKING = {"displayModeBar": False, "doubleClick": False, "showAxisDragHandles": False}


class Pick(NamedTuple):
    """A click or a dragged box, with the whole numbers in its points' `customdata`."""

    numbers: frozenset[int]
    is_box: bool


def live_plot(figure: go.Figure, key: str, on_pick: Callable[[Pick], object] | None = None) -> None:
    """`on_pick` gets each pick in turn, before the page redraws."""

    def hear() -> None:
        assert on_pick is not None
        for pick in _unheard(key):
            try_to_apply(key, on_pick, pick)

    if on_pick:
        st.session_state.setdefault(PICKERS, set()).add(key)
    mount = st.components.v2.component(
        "live_chart", html='<div class="live-chart"></div>', js=_SCRIPT, isolate_styles=False
    )
    data = {
        "figure": with_local_axes(figure).to_json(validate=False),
        "config": _PLAIN | (_PICKING if on_pick else {}) | local_config(),
        "picks": on_pick is not None,
        "library": _library(),
        "fullScreen": _("Full screen"),
        "failure": _("The chart could not be loaded. Reload the page."),
    }
    mount(key=key, data=data, height=figure.layout.height, on_picks_change=hear)
    show_problem(key)


def charts_first() -> None:
    """Hold back the rest of the page, so that the browser draws the charts before it reads that.

    The rest appears no later, since the browser is the slower of the two.
    """
    time.sleep(_HEAD_START)


def _unheard(key: str) -> list[Pick]:
    since = st.session_state.get(f"{key}:heard", 0)
    sent: list[dict[str, Any]] = st.session_state[key]["picks"] or []
    st.session_state[f"{key}:heard"] = sent[-1]["time"] if sent else since
    return [
        Pick(frozenset(each["numbers"]), each["isBox"]) for each in sent if each["time"] > since
    ]


@cache
def _library() -> str:
    """The address at which this server offers the Plotly package's own copy of plotly.js."""
    folder = Path(plotly.__file__).parent / "package_data"
    return f"component/{declare_component('plotly', folder).name}/plotly.min.js"
