"""What every chart shares: colours, safe text, dates, thinning and layout.

Figures set no background or font colour, so they follow the page's light or dark theme.
"""

import html
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from forecasting.core.messages import Text, msg
from forecasting.i18n import _, say

# Okabe and Ito's colour-blind-safe palette, then Paul Tol's.
PALETTE = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9"),
    *("#AA4499", "#999933", "#44AA99", "#882255", "#6A5ACD", "#DDCC77"),
)
ACTUAL = "#6B7280"  # observed data: visible on both themes
MUTED = "#9CA3AF"  # noise, and the seasonal naive
ALERT = "#D55E00"
MAX_POINTS = 2000


def colour(position: int) -> str:
    """Return the colour of the group or model at a position in its list."""
    return PALETTE[position % len(PALETTE)]


def colours_of(names: Iterable[str]) -> dict[str, str]:
    return {name: colour(position) for position, name in enumerate(names)}


def tint(hex_colour: str, opacity: float) -> str:
    red, green, blue = (int(hex_colour[i : i + 2], 16) for i in (1, 3, 5))
    return f"rgba({red},{green},{blue},{opacity})"


def plain(text: object) -> str:
    """Escape a message or a user's text, so that Plotly reads no HTML, template or LaTeX."""
    return html.escape(say(text), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def dates(index: pd.PeriodIndex) -> np.ndarray:
    """Return the first day of each period, for an x axis."""
    return np.datetime_as_string(index.asfreq("D", "start").asi8.astype("datetime64[D]"))


def date_format(index: pd.PeriodIndex) -> str:
    """Return the d3 format in which a hover label writes one period."""
    quarter = _("{year} Q{quarter}", year="%Y", quarter="%q")
    return {"Y": "%Y", "Q": quarter, "M": "%b %Y"}.get(index.freqstr[0], "%d %b %Y")


def thinned(y: pd.Series, most: int = MAX_POINTS) -> pd.Series:
    """Cut `y` down to about `most` points, keeping the lowest and highest of each stretch."""
    if len(y) <= most:
        return y
    width = -(-2 * len(y) // most)
    rows = np.pad(y.to_numpy(), (0, -len(y) % width), mode="edge").reshape(-1, width)
    gaps, starts = np.isnan(rows), np.arange(len(rows)) * width
    lows = starts + np.where(gaps, np.inf, rows).argmin(axis=1)
    highs = starts + np.where(gaps, -np.inf, rows).argmax(axis=1)
    return y.iloc[np.unique(np.concatenate([[0, len(y) - 1], lows, highs]).clip(0, len(y) - 1))]


def number_format(values: Any) -> str:
    """Return a d3 format with separators, and with decimals only if the numbers are small."""
    size = np.abs(np.nan_to_num(np.asarray(values, dtype=float))).max(initial=0.0)
    return ",.0f" if size >= 1000 else ",.2f" if size >= 1 else ".3g"


def line(y: pd.Series, name: Text, hue: str, most: int = MAX_POINTS, **style: Any) -> go.Scatter:
    """Return a line through a series.

    Args:
        y: The values, indexed by periods or by plain numbers.
        name: What the legend and the hover label call it. It may be a user's text.
        hue: The line's colour.
        most: About how many points are drawn. A longer series is `thinned`.
        style: Further settings of the line, such as ``width`` and ``dash``.
    """
    shown = thinned(y, most)
    has_dates = isinstance(y.index, pd.PeriodIndex)
    return go.Scatter(
        x=dates(shown.index) if has_dates else shown.index.to_numpy(),
        y=shown.to_numpy(),
        name=plain(name),
        mode="lines" if len(shown) > 1 else "markers",
        line={"color": hue, "width": 2, **style},
        xhoverformat=date_format(y.index) if has_dates else None,
        yhoverformat=number_format(shown),
    )


def filled_marks(y: pd.Series, filled: pd.Series) -> list[go.Scatter]:
    """Return a trace of open circles on the values of `y` that are `filled`, if there are any."""
    marked = thinned(y[filled.reindex(y.index, fill_value=False)])
    if marked.empty:
        return []
    trace = line(marked, msg("Filled in"), ALERT)
    return [trace.update(mode="markers", marker={"symbol": "circle-open", "color": ALERT})]


def fixed_margins(left: int, right: int, top: int, bottom: int) -> dict[str, Any]:
    """Return margins, in pixels, that do not grow to fit the labels.

    Plotly then draws the chart once and not twice, and the place of each point is known.
    """
    return {"l": left, "r": right, "t": top, "b": bottom, "autoexpand": False}


def figure(
    traces: Iterable[Any] = (),
    x_title: Text = "",
    y_title: Text = "",
    height: int = 360,
    **layout: Any,
) -> go.Figure:
    """Return a figure in the style that all charts share.

    Args:
        traces: What is drawn.
        x_title: The title of the x axis. It may be a user's text.
        y_title: The title of the y axis, likewise.
        height: The height in pixels.
        layout: Plotly's layout settings, which are laid over the shared ones.
    """
    base = {
        "height": height,
        "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
        "hovermode": "x unified",
        "legend": {"orientation": "h", "x": 0, "y": 1.0, "yanchor": "bottom"},
        "xaxis": {"title": {"text": plain(x_title) or None}, "automargin": True},
        "yaxis": {
            "title": {"text": plain(y_title) or None},
            "automargin": True,
            "tickformat": ",~r",
        },
    }
    return go.Figure(list(traces), _merged(base, layout))


def _merged(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """Merge nested settings as `update_layout` would, in a fraction of its time."""
    both = (key for key, it in changes.items() if isinstance(it, dict) and key in base)
    return base | changes | {key: _merged(base[key], changes[key]) for key in both}
