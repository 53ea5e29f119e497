"""Charts of the lesson on fuzzy time series."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from forecasting.charts import style
from forecasting.charts.lessons.common import curve, slide
from forecasting.data.series import Array
from forecasting.i18n import _
from forecasting.models.wfts import FuzzyRules

_NARROWEST = 6  # percent: a thinner block has no room for its name


def state_name(state: int) -> str:
    return f"A{state + 1}"


def states_figure(
    values: Array, rules: FuzzyRules, labelled: bool = False, leaving: int | None = None
) -> go.Figure:
    """A series over its intervals. `leaving` draws an arrow for every move out of that state."""
    states = [rules.state_of(value) for value in values]
    points = curve(values, _("SSA's miss"), style.MUTED, width=1.5).update(
        mode="lines+markers+text" if labelled and leaving is None else "lines+markers",
        text=list(map(state_name, states)),
        textposition="top center",
        textfont={"size": 13},
        cliponaxis=False,
        marker={"size": 11, "color": list(map(style.colour, states)) if labelled else style.ACTUAL},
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
    return slide(
        [points],
        _("Month"),
        _("Thousand arrivals"),
        shapes=strips,
        annotations=names + arrows,
        margin={"r": 36},
        yaxis={"showgrid": False, "zeroline": False, "range": [rules.edges[0], rules.edges[-1]]},
    )


def weights_figure(followers: list[int], weights: Mapping[str, Array]) -> go.Figure:
    """For each rule, a bar cut into the weights of a state's followers, oldest first."""
    rules, shares = np.array(list(weights)), 100 * np.array(list(weights.values())).T
    middles = shares.cumsum(axis=0) - shares / 2
    outline = {"color": style.ACTUAL, "width": 1}
    traces = []
    for state, share, middle in zip(followers, shares, middles, strict=True):
        block = {"color": style.tint(style.colour(state), 0.5), "line": outline}
        hover = f"{state_name(state)}: %{{x:.1f}}%<extra></extra>"
        traces.append(go.Bar(y=rules, x=share, orientation="h", marker=block, hovertemplate=hover))
        # As a trace of their own, the names take the theme's text colour.
        names = np.where(share > _NARROWEST, state_name(state), "")
        traces.append(go.Scatter(y=rules, x=middle, text=names, mode="text", hoverinfo="skip"))
    return slide(
        traces,
        _("Weight (%), oldest move first"),
        barmode="stack",
        showlegend=False,
        hovermode="closest",
        xaxis={"range": [0, 100]},
        yaxis={"range": [len(rules) - 0.5, -0.5], "showgrid": False},
    )
