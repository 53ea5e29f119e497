"""Charts of the lesson on fuzzy time series."""

from collections.abc import Mapping
from html import escape

import numpy as np
import plotly.graph_objects as go

from forecasting.charts import style
from forecasting.charts.lessons.common import curve, figure_of
from forecasting.data.series import Array
from forecasting.i18n import _
from forecasting.models.wfts import FuzzyRules

_NARROWEST = 6  # percent: a thinner block has no room for its name


def state_name(state: int) -> str:
    return f"A{state + 1}"


def states_figure(
    values: Array,
    rules: FuzzyRules,
    labelled: bool = False,
    marked: int | None = None,
    leaving: int | None = None,
) -> go.Figure:
    """Return a series over its intervals.

    `marked` rings a month, and `leaving` draws an arrow for every move out of that state.
    """
    states = [rules.state_of(value) for value in values]
    points = curve(values, _("SSA's error"), style.MUTED, width=1.5).update(
        mode="lines+markers+text" if labelled else "lines+markers",
        text=list(map(state_name, states)),
        textposition="top center",
        textfont={"size": 13},
        cliponaxis=False,
        marker={"size": 11, "color": list(map(style.colour, states)) if labelled else style.ACTUAL},
    )
    ring = {"symbol": "circle-open", "size": 26, "color": style.ALERT, "line": {"width": 3}}
    rings = (
        [
            go.Scatter(
                x=[marked], y=[values[marked - 1]], marker=ring, hoverinfo="skip", cliponaxis=False
            )
        ]
        if marked
        else []
    )
    strips = [
        {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "y0": low, "y1": high}
        | {"fillcolor": style.tint(style.colour(state), 0.16), "line_width": 0, "layer": "below"}
        for state, (low, high) in enumerate(zip(rules.edges, rules.edges[1:], strict=False))
    ]
    names = [
        {"xref": "paper", "x": 1, "xanchor": "left", "y": middle, "text": state_name(state)}
        | {"showarrow": False}
        for state, middle in enumerate(rules.midpoints)
    ]
    arrows = [
        {"ax": time, "ay": values[time - 1], "x": time + 1, "y": values[time]}
        | {"axref": "x", "ayref": "y", "arrowhead": 2, "arrowwidth": 2.5, "standoff": 5}
        | {"arrowcolor": style.ALERT, "text": ""}
        for time, state in enumerate(states[:-1], start=1)
        if state == leaving
    ]
    return figure_of(
        [points, *rings],
        _("Month"),
        _("Thousand arrivals"),
        shapes=strips,
        annotations=names + arrows,
        margin={"r": 52},
        showlegend=False,
        yaxis={"showgrid": False, "zeroline": False, "range": [rules.edges[0], rules.edges[-1]]},
    )


def membership_figure(degrees: Array) -> go.Figure:
    """Return one value's membership in each fuzzy set, in the order of the sets' strips."""
    states = range(len(degrees))
    bars = go.Bar(
        x=degrees,
        y=list(map(state_name, states)),
        orientation="h",
        marker_color=list(map(style.colour, states)),
        hoverinfo="skip",
    )
    every = {"tickmode": "linear", "dtick": 1, "showgrid": False}
    degree = {"range": [0, 1.05], "dtick": 0.5, "showgrid": True}
    return figure_of([bars], _("Membership"), xaxis=degree, yaxis=every)


def rule_groups(rules: FuzzyRules, lit: int) -> str:
    """Return each state and those that followed it, as HTML, with the highest state on top."""
    lines = []
    for state in reversed(range(len(rules.midpoints))):
        followers = ", ".join(map(state_name, rules.followers.get(state, []))) or _("no rule")
        fill = style.tint(style.ALERT, 0.25 if state == lit else 0)
        lines.append(
            f'<div style="background: {fill}; padding: 0 .3rem">'
            f"<b>{state_name(state)} →</b> {escape(followers)}</div>"
        )
    box = "height: 100%; display: grid; align-content: space-evenly; line-height: 1.3"
    return f'<div style="{box}">{"".join(lines)}</div>'


def weights_figure(followers: list[int], weights: Mapping[str, Array]) -> go.Figure:
    """Under each title, a bar cut into the weights of a state's followers, oldest first."""
    rows, shares = np.arange(len(weights)), 100 * np.array(list(weights.values())).T
    middles = shares.cumsum(axis=0) - shares / 2
    bar = {"y": rows, "orientation": "h", "width": 0.45}
    outline = {"color": style.ACTUAL, "width": 1}
    traces = []
    for state, share, middle in zip(followers, shares, middles, strict=True):
        block = {"color": style.tint(style.colour(state), 0.5), "line": outline}
        hover = f"{state_name(state)}: %{{x:.1f}}%<extra></extra>"
        traces.append(go.Bar(x=share, marker=block, hovertemplate=hover, **bar))
        # As a trace of their own, the names take the theme's text colour.
        names = np.where(share > _NARROWEST, state_name(state), "")
        traces.append(go.Scatter(y=rows, x=middle, text=names, mode="text", hoverinfo="skip"))
    titles = [
        {"x": 0, "xanchor": "left", "y": row - 0.43, "text": title, "showarrow": False}
        for row, title in enumerate(weights)
    ]
    return figure_of(
        traces,
        _("Weight (%)"),
        barmode="stack",
        showlegend=False,
        hovermode="closest",
        annotations=titles,
        xaxis={"range": [0, 100]},
        yaxis={"range": [len(rows) - 0.7, -0.65], "visible": False},
    )
