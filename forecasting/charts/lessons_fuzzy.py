"""Charts of the lesson on fuzzy time series."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from forecasting.charts import style
from forecasting.charts.lessons import curve, slide
from forecasting.data.series import Array
from forecasting.models.wfts import FuzzyRules


def state_name(state: int) -> str:
    return f"A{state + 1}"


def states_figure(
    values: Array, rules: FuzzyRules, labelled: bool = False, leaving: int | None = None
) -> go.Figure:
    """A series over its intervals. `leaving` draws an arrow for every move out of that state."""
    states = [rules.state_of(value) for value in values]
    points = curve(values, "SSA's miss", style.MUTED, width=1.5).update(
        mode="lines+markers+text" if labelled else "lines+markers",
        text=list(map(state_name, states)),
        textposition="top center",
        textfont={"size": 13},
        cliponaxis=False,
        marker={"size": 11, "color": list(map(style.colour, states)) if labelled else style.ACTUAL},
    )
    bands = [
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
        "Month",
        "Thousand arrivals",
        shapes=bands,
        annotations=names + arrows,
        margin={"r": 36},
        yaxis={"showgrid": False, "zeroline": False, "range": [rules.edges[0], rules.edges[-1]]},
    )


def weights_figure(followers: list[int], weights: Mapping[str, Array]) -> go.Figure:
    """For each rule, a bar cut into the weights of a state's followers, oldest first."""
    bars = [
        go.Bar(
            y=list(weights),
            x=shares,
            orientation="h",
            text=[f"{state_name(state)}<br>{share:.0f}%" if share else "" for share in shares],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            marker={"color": style.colour(state), "line": {"color": "white", "width": 2}},
            hoverinfo="skip",
        )
        for state, shares in zip(followers, 100 * np.array(list(weights.values())).T, strict=True)
    ]
    return slide(
        bars,
        "Weight (%), oldest move first",
        barmode="stack",
        showlegend=False,
        yaxis={"autorange": "reversed"},
    )
