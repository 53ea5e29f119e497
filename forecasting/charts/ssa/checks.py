"""Two checks on a grouping: its roots on the unit circle, and the test against red noise."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from numpy.typing import NDArray

from forecasting.charts.ssa.choice import component_points, named_component
from forecasting.charts.ssa.frame import Colouring, axis, curve, quick_figure
from forecasting.charts.ssa.gallery import period_hover, period_ticks, period_title
from forecasting.charts.style import ACTUAL, ALERT, MUTED
from forecasting.core.messages import Text, msg
from forecasting.evaluation.metrics import show_p
from forecasting.i18n import _, say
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
        "text": [
            _("Mostly component {number}: modulus {size:.4f}", number=r.component, size=r.modulus)
            for r in roots
        ],
    }
    return quick_figure(
        [
            backdrop | circle | {"x": turn.real, "y": turn.imag},
            backdrop | crosses | {"x": others.real, "y": others.imag},
            signal,
        ],
        250,
        xaxis=axis(msg("Real part"), constrain="domain", dtick=0.5),
        yaxis=axis(msg("Imaginary part"), scaleanchor="x", dtick=0.5),
    )


def red_noise_chart(
    ssa: Decomposition, test: RedNoiseTest, look: Colouring, count: int, unit: Text
) -> go.Figure:
    numbers = [n for n in range(1, count + 1) if not np.isnan(test.p_values[n - 1])]
    places = test.places[np.array(numbers, dtype=int) - 1]
    power = curve(pd.Series(test.power, test.frequencies), msg("This series"), ACTUAL)
    limit = pd.Series(test.limit, test.frequencies)
    points = component_points(numbers, look, 9) | {
        "x": test.frequencies[places],
        "y": test.power[places],
        "name": _("Components"),
        "text": [
            f"{named_component(ssa, n)}, {say(show_p(test.p_values[n - 1]))}" for n in numbers
        ],
    }
    return quick_figure(
        [
            power | period_hover(power["x"], ssa, "%{y:.3s}"),
            curve(limit, msg("{level:.0%} limit of red noise", level=1 - LEVEL), ALERT, dash="dash")
            | {"hoverinfo": "skip"},
            points,
        ],
        270,
        xaxis=axis(period_title(ssa), **period_ticks(ssa)),
        yaxis=axis(
            msg("Power ({unit}, squared)", unit=unit), type="log", exponentformat="power", dtick=1
        ),
        margin={"l": 70, "r": 10, "t": 36, "b": 48},
        showlegend=True,
        legend={"orientation": "h", "x": 0, "y": 1.0, "yanchor": "bottom"},
    )
