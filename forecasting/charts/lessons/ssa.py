"""Charts of the lessons on SSA itself: matrices, known parts, pairs and roots."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from numpy.typing import NDArray

from forecasting.charts import style
from forecasting.charts.lessons.common import curve, slide
from forecasting.core.messages import Message, msg
from forecasting.data.series import Array
from forecasting.i18n import _, formats, say

_SQUARE = {"scaleanchor": "x", "constrain": "domain", "tickformat": ".2~f"}


def short(value: float, decimals: int = 1) -> str:
    """A number with few digits, a true minus sign, and never a negative zero."""
    return formats.digits(round(float(value), decimals) + 0.0, f",.{decimals}f").replace("-", "−")


def decimals_for(values: Array) -> int:
    """None for whole or large numbers, so that they fit the cells of a matrix."""
    largest = np.abs(values).max()
    return 0 if largest >= 100 or (values == values.round()).all() else 1 if largest >= 0.5 else 2


def numbers_figure(values: Array, lit: int | None = None, height: int = 280) -> go.Figure:
    """A bar for each number, in the colour of its anti-diagonal. `lit` dims all the others."""
    digits = decimals_for(values)
    bars = go.Bar(
        x=np.arange(1, len(values) + 1),
        y=values,
        text=[short(value, digits) for value in values],
        textposition="outside",
        cliponaxis=False,
        marker={"color": [_shade(position, lit, 0.75) for position in range(len(values))]},
        hoverinfo="skip",
    )
    return slide([bars], _("Time"), _("Value"), height, xaxis={"dtick": 1, "tickangle": 0})


def matrix_figure(matrix: Array, lit: int | None = None, height: int = 280) -> go.Figure:
    """A matrix with its numbers, and one colour to each anti-diagonal."""
    rows, columns = np.indices(matrix.shape)
    count, digits = sum(matrix.shape) - 1, decimals_for(matrix.round(9))
    cells = go.Heatmap(
        z=rows + columns,
        x0=1,
        y0=1,
        zmin=-0.5,
        zmax=count - 0.5,
        colorscale=[
            ((position + edge) / count, _shade(position, lit, 0.5))
            for position in range(count)
            for edge in (0, 1)
        ],
        showscale=False,
        xgap=3,
        ygap=3,
        hoverinfo="skip",
    )
    # As a trace of their own, the numbers take the theme's text colour.
    numbers = go.Scatter(
        x=columns.ravel() + 1,
        y=rows.ravel() + 1,
        text=[short(value, digits) for value in matrix.ravel()],
        mode="text",
        textfont={"size": 17 if digits == 0 else 14},
        hoverinfo="skip",
    )
    bare = {"dtick": 1, "showgrid": False, "zeroline": False, "tickangle": 0}
    return slide(
        [cells, numbers],
        _("Window starting at time"),
        _("Place in the window"),
        height,
        showlegend=False,
        xaxis={**bare, "range": [0.5, matrix.shape[1] + 0.5]},
        yaxis={**bare, "range": [matrix.shape[0] + 0.5, 0.5]},
    )


def _shade(position: int, lit: int | None, opacity: float) -> str:
    return style.tint(style.colour(position), opacity if lit in (None, position) else 0.1)


def scree_figure(singular_values: Array, lit: tuple[int, ...], height: int = 280) -> go.Figure:
    """The components' sizes on a log scale, with some numbers picked out."""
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
    axes = {"xaxis": {"dtick": 1, "tickangle": 0}, "yaxis": {"type": "log", "dtick": 1}}
    return slide([dots], _("Component"), _("Singular value"), height, hovermode="closest", **axes)


def rebuilt_figure(values: Array, rebuilt: Array, time: int) -> go.Figure:
    """A series and a group's reconstruction, with one time marked."""
    mark = go.Scatter(
        x=[time],
        y=[rebuilt[time - 1]],
        mode="markers",
        marker={"size": 18, "color": style.colour(time - 1)},
        showlegend=False,
        hoverinfo="skip",
    )
    traces = [
        curve(values, _("Data"), style.ACTUAL, width=2),
        curve(rebuilt, _("Group"), style.colour(0)),
        mark,
    ]
    return slide(traces, _("Time"), _("Value"), 280, xaxis={"dtick": 1, "tickangle": 0})


def recovery_figure(series: Array, parts: Mapping[Message, tuple[Array, Array]]) -> go.Figure:
    """The series on top, and under it each true part with SSA's version drawn over it."""
    count = len(parts) + 1
    traces = [curve(series, _("What SSA sees"), style.ACTUAL, width=2).update(showlegend=False)]
    for row, (truth, found) in enumerate(parts.values(), start=2):
        place = {"yaxis": f"y{row}", "showlegend": row == 2}
        traces.append(
            curve(truth, _("True part"), style.tint(style.MUTED, 0.6), width=7).update(place)
        )
        traces.append(curve(found, _("Found by SSA"), style.colour(row - 2), width=2).update(place))
    axes = {
        f"yaxis{row}": {
            "domain": [1 - row / count + 0.03, 1 - (row - 1) / count],
            "title": {"text": say(name), "font": {"size": 15}},
            "tickfont": {"size": 13},
            "automargin": True,
            "nticks": 4,
        }
        for row, name in enumerate([msg("Series"), *parts], start=1)
    }
    return slide(traces, _("Month"), "", 500, xaxis={"anchor": f"y{count}", "dtick": 12}, **axes)


def pair_lines_figure(pair: Array) -> go.Figure:
    """Eigenvectors 2 and 3 along the window."""
    traces = [curve(pair[:, i], _("No. {number}", number=i + 2), style.colour(i)) for i in range(2)]
    return slide(traces, _("Place in the window"), _("Weight"), 260, yaxis={"tickformat": ".2~f"})


def pair_plane_figure(pair: Array) -> go.Figure:
    """One eigenvector against the other: a polygon, for a clean cycle."""
    path = go.Scatter(
        x=pair[:, 0], y=pair[:, 1], mode="lines+markers", line={"color": style.colour(2)}
    )
    axes = {"xaxis": {"constrain": "domain", "nticks": 4}, "yaxis": {**_SQUARE, "nticks": 4}}
    return slide([path], _("Eigenvector 2"), _("Eigenvector 3"), 260, hovermode=False, **axes)


def window_error_figure(errors: pd.Series, window: int, period: int) -> go.Figure:
    """The error of the recovered cycle at every window, with the present one marked."""
    mark = go.Scatter(
        x=[window],
        y=[errors[window]],
        mode="markers",
        marker={"size": 16, "color": style.colour(1)},
        hoverinfo="skip",
    )
    traces = [curve(errors.to_numpy(), _("Error (%)"), style.colour(0), errors.index[0]), mark]
    ticks = {"dtick": period * -(-6 // period), "showgrid": True}
    logs = {"type": "log", "dtick": "D2"}
    titles = _("Window (months)"), _("Error (%)")
    return slide(traces, *titles, 260, showlegend=False, xaxis=ticks, yaxis=logs)


def roots_figure(roots: NDArray[np.complex128]) -> go.Figure:
    """The roots of a recurrence against the unit circle."""
    outside = np.abs(roots) > 1 + 1e-6  # a steady wave's roots are on it, but for rounding
    angles = np.linspace(0, 2 * np.pi, 121)
    circle = go.Scatter(
        x=np.cos(angles),
        y=np.sin(angles),
        mode="lines",
        line={"color": style.MUTED},
        showlegend=False,
        hoverinfo="skip",
    )
    kinds = ((_("Calm"), ~outside, 0, "circle"), (_("Grows"), outside, 4, "diamond"))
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
    return slide(
        [circle, *dots],
        _("Real part"),
        _("Imaginary part"),
        320,
        hovermode="closest",
        showlegend=True,
        **axes,
    )
