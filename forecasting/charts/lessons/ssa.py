"""Charts of the lessons on SSA itself: known parts, pairs, separation and roots."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from numpy.typing import NDArray

from forecasting.charts import style
from forecasting.charts.lessons.common import curve, figure_of
from forecasting.core.messages import Message, msg
from forecasting.data.series import Array
from forecasting.i18n import _, say

_SQUARE = {"scaleanchor": "x", "constrain": "domain", "tickformat": ".2~f"}


def scree_figure(singular_values: Array, lit: tuple[int, ...]) -> go.Figure:
    """Return the components' sizes on a log scale, with some numbers picked out."""
    numbers = np.arange(1, len(singular_values) + 1)
    # Exact zeros, and the rounding that stands in for them, would stretch the axis to nothing.
    sizes = np.maximum(singular_values, 1e-4 * singular_values[0])
    dots = go.Scatter(
        x=numbers,
        y=sizes,
        mode="lines+markers",
        line={"color": style.MUTED, "width": 1},
        marker={
            "size": 13,
            "color": [style.colour(1) if n in lit else style.MUTED for n in numbers],
        },
        hovertemplate=_("Component {number}: {value}", number="%{x}", value="%{y:,.2f}")
        + "<extra></extra>",
    )
    decades = [np.floor(np.log10(sizes.min())) - 0.1, np.ceil(np.log10(sizes.max())) + 0.1]
    logs = {"type": "log", "dtick": 1, "range": decades}
    axes = {"xaxis": {"dtick": 1, "tickangle": 0}, "yaxis": logs}
    return figure_of([dots], _("Component"), _("Singular value"), hovermode="closest", **axes)


def rebuilt_figure(values: Array, rebuilt: Array) -> go.Figure:
    """Return a series and a group's reconstruction."""
    traces = [
        curve(values, _("Numbers"), style.ACTUAL, width=2).update(mode="lines+markers"),
        curve(rebuilt, _("Reconstruction"), style.colour(0)).update(mode="lines+markers"),
    ]
    return figure_of(traces, _("Time"), _("Value"), xaxis={"dtick": 1, "tickangle": 0})


def recovery_figure(series: Array, parts: Mapping[Message, tuple[Array, Array]]) -> go.Figure:
    """Return the series on top, and under it each true part with SSA's version drawn over it."""
    count = len(parts) + 1
    traces = [curve(series, _("What SSA sees"), style.ACTUAL, width=2)]
    for row, (truth, found) in enumerate(parts.values(), start=2):
        place = {"yaxis": f"y{row}"}
        traces.append(
            curve(truth, _("True part"), style.tint(style.MUTED, 0.6), width=7).update(place)
        )
        traces.append(curve(found, _("Found by SSA"), style.colour(row - 2), width=2).update(place))
    axes = {
        f"yaxis{row}": {
            "domain": [1 - row / count + 0.03, 1 - (row - 1) / count],
            "tickfont": {"size": 13},
            "automargin": True,
            "nticks": 3,
        }
        for row in range(1, count + 1)
    }
    names = [
        {"xref": "paper", "x": 1, "xanchor": "left", "yanchor": "middle"}
        | {"yref": "paper", "y": 1 - (row - 0.55) / count, "text": say(name), "showarrow": False}
        for row, name in enumerate([msg("Series"), *parts], start=1)
    ]
    figure = figure_of(traces, _("Month"), xaxis={"anchor": f"y{count}", "dtick": 12}, **axes)
    return figure.update_layout(showlegend=False, margin={"r": 110}, annotations=names)


def pair_lines_figure(pair: Array) -> go.Figure:
    """Eigenvectors 2 and 3 along the window."""
    traces = [curve(pair[:, i], str(i + 2), style.colour(i)) for i in range(2)]
    return figure_of(
        traces, _("Place in the window"), _("Eigenvector"), yaxis={"tickformat": ".2~f"}
    )


def pair_plane_figure(pair: Array) -> go.Figure:
    """Return one eigenvector against the other: a polygon, for a clean cycle."""
    path = go.Scatter(
        x=pair[:, 0], y=pair[:, 1], mode="lines+markers", line={"color": style.colour(2)}
    )
    axes = {"xaxis": {"constrain": "domain", "nticks": 4}, "yaxis": {**_SQUARE, "nticks": 4}}
    return figure_of([path], _("Eigenvector 2"), _("Eigenvector 3"), hovermode=False, **axes)


def window_error_figure(errors: pd.Series, window: int, period: int) -> go.Figure:
    """Return the error of the recovered cycle at every window, with the present one marked."""
    mark = go.Scatter(
        x=[window],
        y=[errors[window]],
        mode="markers",
        marker={"size": 16, "color": style.colour(1)},
        hoverinfo="skip",
    )
    traces = [curve(errors.to_numpy(), _("Error (%)"), style.colour(0), errors.index[0]), mark]
    ticks = {"dtick": period * -(-10 // period), "showgrid": True}
    logs = {"type": "log", "tickvals": [0.5, 1, 2, 5, 10, 20, 50, 100]}
    titles = _("Window (months)"), _("Error (%)")
    return figure_of(traces, *titles, showlegend=False, xaxis=ticks, yaxis=logs)


def weighted_product_figure(product: Array) -> go.Figure:
    """Return the terms that a w-correlation adds up, in one colour for each sign."""
    bars = go.Bar(
        x=np.arange(1, len(product) + 1),
        y=product,
        marker_color=np.where(product > 0, style.colour(2), style.colour(3)),
        hoverinfo="skip",
    )
    return figure_of([bars], _("Month"), _("Weighted product"), bargap=0)


def w_correlation_figure(correlation: Array, cut: int) -> go.Figure:
    """Absolute w-correlations, with frames around the first `cut` components and the others."""
    count = len(correlation)
    cells = go.Heatmap(
        z=np.abs(correlation),
        x0=1,
        y0=1,
        zmin=0,
        zmax=1,
        colorscale=[[0, style.tint(style.colour(0), 0.04)], [1, style.colour(0)]],
        colorbar={"thickness": 12, "outlinewidth": 0, "tickvals": [0, 0.5, 1]},
        hovertemplate="%{y}, %{x}: %{z:.2f}<extra></extra>",
    )
    frames = [
        {"type": "rect", "x0": low, "y0": low, "x1": high, "y1": high}
        | {"line": {"color": style.colour(1), "width": 3}}
        for low, high in ((0.5, cut + 0.5), (cut + 0.5, count + 0.5))
    ]
    axis = {"dtick": 1 + count // 10, "showgrid": False, "zeroline": False, "constrain": "domain"}
    return figure_of(
        [cells],
        _("Component"),
        _("Component"),
        shapes=frames,
        hovermode="closest",
        xaxis={**axis, "range": [0.4, count + 0.6], "tickangle": 0},
        yaxis={**axis, "range": [count + 0.6, 0.4], "scaleanchor": "x"},
    )


def is_growing(roots: NDArray[np.complex128]) -> NDArray[np.bool_]:
    return np.abs(roots) > 1 + 1e-6  # a steady wave's roots are on the circle, but for rounding


def roots_figure(roots: NDArray[np.complex128]) -> go.Figure:
    """Return the roots of a recurrence against the unit circle."""
    outside = is_growing(roots)
    angles = np.linspace(0, 2 * np.pi, 121)
    circle = go.Scatter(
        x=np.cos(angles),
        y=np.sin(angles),
        mode="lines",
        line={"color": style.MUTED},
        showlegend=False,
        hoverinfo="skip",
    )
    kinds = ((_("Root"), ~outside, 0, "circle"), (_("Growing root"), outside, 4, "diamond"))
    dots = [
        go.Scatter(
            x=roots[which].real,
            y=roots[which].imag,
            customdata=np.abs(roots[which]),
            name=name,
            mode="markers",
            marker={
                "size": 14 if len(roots) < 9 else 8,
                "color": style.colour(hue),
                "symbol": shape,
            },
            hovertemplate=_("× {factor} a month", factor="%{customdata:.3f}") + "<extra></extra>",
        )
        for name, which, hue, shape in kinds
    ]
    reach = max(1.25, 1.1 * np.abs(roots).max())
    span = {"range": [-reach, reach], "constrain": "domain", "dtick": 1}
    axes = {"xaxis": span, "yaxis": {**_SQUARE, **span}}
    return figure_of(
        [circle, *dots],
        _("Real part"),
        _("Imaginary part"),
        hovermode="closest",
        showlegend=True,
        **axes,
    )
