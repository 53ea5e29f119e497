"""Two checks on a grouping: its roots on the unit circle, and the test against red noise."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from numpy.typing import NDArray

from forecasting.charts.ssa.choice import POINT_HOVER, component_points, named_component
from forecasting.charts.ssa.colouring import Colouring
from forecasting.charts.ssa.gallery import period_hover, period_ticks, period_title
from forecasting.charts.style import ACTUAL, ALERT, MUTED, figure, line
from forecasting.core.messages import Text, msg
from forecasting.evaluation.metrics import show_p
from forecasting.i18n import _, say
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.red_noise import LEVEL, RedNoiseTest
from forecasting.ssa.roots import Root


def root_circle(
    roots: Sequence[Root], others: NDArray[np.complex128], look: Colouring
) -> go.Figure:
    """Return the signal's `roots`, as ESPRIT finds them, over the `others` of the recurrence."""
    turn = np.exp(2j * np.pi * np.linspace(0, 1, 121))
    circle = go.Scatter(
        x=turn.real, y=turn.imag, mode="lines", line={"color": MUTED, "width": 1}, hoverinfo="skip"
    )
    crosses = go.Scatter(
        x=others.real,
        y=others.imag,
        mode="markers",
        marker={"color": ACTUAL, "size": 5, "symbol": "x"},
        hoverinfo="skip",
    )
    signal = component_points(
        [root.component for root in roots],
        look,
        10,
        x=[root.point.real for root in roots],
        y=[root.point.imag for root in roots],
        text=[
            _("Mostly component {number}: modulus {size:.4f}", number=r.component, size=r.modulus)
            for r in roots
        ],
    )
    return figure(
        [circle, crosses, signal],
        msg("Real part"),
        msg("Imaginary part"),
        250,
        xaxis={"constrain": "domain", "dtick": 0.5},
        yaxis={"scaleanchor": "x", "dtick": 0.5},
        margin={"t": 10},
        **POINT_HOVER,
    )


def red_noise_chart(
    ssa: Decomposition, test: RedNoiseTest, look: Colouring, count: int, unit: Text
) -> go.Figure:
    """Return the series' spectrum and the limit of red noise, with `count` components marked."""
    numbers = [n for n in range(1, count + 1) if not np.isnan(test.p_values[n - 1])]
    places = test.places[np.array(numbers, dtype=int) - 1]
    power = line(pd.Series(test.power, test.frequencies), msg("This series"), ACTUAL)
    power.update(period_hover(power.x, ssa, "%{y:.3s}"))
    limit_name = msg("{level:.0%} limit of red noise", level=1 - LEVEL)
    limit = line(pd.Series(test.limit, test.frequencies), limit_name, ALERT, dash="dash")
    points = component_points(
        numbers,
        look,
        9,
        x=test.frequencies[places],
        y=test.power[places],
        name=_("Components"),
        text=[f"{named_component(ssa, n)}, {say(show_p(test.p_values[n - 1]))}" for n in numbers],
    )
    return figure(
        [power, limit.update(hoverinfo="skip"), points],
        period_title(ssa),
        msg("Power ({unit}, squared)", unit=unit),
        270,
        xaxis=period_ticks(ssa),
        yaxis={"type": "log", "tickformat": "", "exponentformat": "power", "dtick": 1},
        hovermode="closest",
    )
