"""Two checks on a grouping: its roots on the unit circle, and the test against red noise."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from numpy.typing import NDArray

from forecasting.charts.ssa.choice import component_points, period_of
from forecasting.charts.ssa.frame import Colouring, axis, curve, quick_figure
from forecasting.charts.ssa.gallery import period_hover, period_ticks
from forecasting.charts.style import ACTUAL, ALERT, MUTED
from forecasting.data.frequency import calendar_of
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.red_noise import LEVEL, RedNoiseTest
from forecasting.ssa.roots import Root


def root_circle(
    roots: Sequence[Root], others: NDArray[np.complex128], look: Colouring
) -> go.Figure:
    """The signal's roots as ESPRIT finds them, over all the roots of the recurrence."""
    turn = np.exp(2j * np.pi * np.linspace(0, 1, 121))
    backdrop = {"type": "scatter", "hoverinfo": "skip"}
    circle = {"mode": "lines", "line": {"color": MUTED, "width": 1}}
    crosses = {"mode": "markers", "marker": {"color": ACTUAL, "size": 5, "symbol": "x"}}
    signal = component_points([root.component for root in roots], look, 10) | {
        "x": [root.point.real for root in roots],
        "y": [root.point.imag for root in roots],
        "text": [f"Mostly component {r.component}: modulus {r.modulus:.4f}" for r in roots],
    }
    return quick_figure(
        [
            backdrop | circle | {"x": turn.real, "y": turn.imag},
            backdrop | crosses | {"x": others.real, "y": others.imag},
            signal,
        ],
        340,
        xaxis=axis("Real part", constrain="domain", dtick=0.5),
        yaxis=axis("Imaginary part", scaleanchor="x", dtick=0.5),
    )


def red_noise_chart(
    ssa: Decomposition, test: RedNoiseTest, look: Colouring, count: int, unit: str
) -> go.Figure:
    numbers = [n for n in range(1, count + 1) if not np.isnan(test.p_values[n - 1])]
    places = test.places[np.array(numbers, dtype=int) - 1]
    power = curve(pd.Series(test.power, test.frequencies), "This series", ACTUAL)
    limit = pd.Series(test.limit, test.frequencies)
    points = component_points(numbers, look, 9) | {
        "x": test.frequencies[places],
        "y": test.power[places],
        "name": "Components",
        "text": [
            f"Component {n}: {period_of(ssa, n)}, p = {test.p_values[n - 1]:.3f}" for n in numbers
        ],
    }
    return quick_figure(
        [
            power | period_hover(power["x"], ssa, "%{y:.3s}"),
            curve(limit, f"{1 - LEVEL:.0%} limit of red noise", ALERT, dash="dash")
            | {"hoverinfo": "skip"},
            points,
        ],
        340,
        xaxis=axis(f"Period ({calendar_of(ssa.index).unit}s)", **period_ticks(ssa)),
        yaxis=axis(f"Power ({unit}, squared)", type="log", exponentformat="power", dtick=1),
        margin={"l": 70, "r": 10, "t": 36, "b": 48},
        showlegend=True,
        legend={"orientation": "h", "x": 0, "y": 1.0, "yanchor": "bottom"},
    )
