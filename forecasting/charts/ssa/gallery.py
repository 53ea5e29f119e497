"""Components one by one: their series, eigenvectors, paired eigenvectors and periodograms."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from forecasting.charts.ssa.choice import period_of, share_text
from forecasting.charts.ssa.colouring import Colouring
from forecasting.charts.ssa.subplots import Subplot, grid
from forecasting.charts.style import line
from forecasting.core.messages import Message, Text, msg
from forecasting.data.frequency import calendar_of
from forecasting.i18n import _
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.spectrum import periodogram

_POINTS = 400  # in each subplot
# By the length of the season.
_TICK_PERIODS: dict[int, tuple[float, ...]] = {4: (8, 4, 2), 7: (7, 3.5, 2), 12: (12, 6, 4, 3, 2)}


def elementary_series(
    ssa: Decomposition, look: Colouring, numbers: Sequence[int], unit: Text
) -> go.Figure:
    rows = [pd.Series(ssa.elementary[number - 1], ssa.index) for number in numbers]
    return grid(
        _subplots(ssa, look, numbers, rows),
        msg("Date"),
        msg("{unit}, own scales", unit=unit),
        {"nticks": 4},
    )


def eigenvectors(ssa: Decomposition, look: Colouring, numbers: Sequence[int]) -> go.Figure:
    rows = [pd.Series(ssa.vectors[:, n - 1], range(1, ssa.window + 1)) for n in numbers]
    across = msg("Position in the window ({units})", units=calendar_of(ssa.index).nouns)
    return grid(_subplots(ssa, look, numbers, rows), across, msg("Weight"), {"nticks": 4})


def periodograms(ssa: Decomposition, look: Colouring, numbers: Sequence[int]) -> go.Figure:
    frequencies, power = periodogram(ssa.elementary[np.array(numbers) - 1])
    subplots = _subplots(ssa, look, numbers, [pd.Series(row, frequencies) for row in power])
    return grid(subplots, period_title(ssa), msg("Share of power"), period_ticks(ssa))


def paired_eigenvectors(ssa: Decomposition, look: Colouring, numbers: Sequence[int]) -> go.Figure:
    """Plot each eigenvector against the next. Only the start of a long window is drawn."""
    subplots = []
    for number in (number for number in numbers if number < ssa.count):
        x, y = ssa.vectors[:_POINTS, number - 1 : number + 1].T
        trace = line(pd.Series(y, x), "", look.colour_of(number), width=1.25)
        is_selected = {number, number + 1} <= look.selected or {number} == look.selected
        title = msg("{first} and {second}", first=number, second=number + 1)
        subplots.append(Subplot(title, [trace], is_selected, components=(number, number + 1)))
    bare = {"showticklabels": False, "zeroline": False, "showgrid": False}
    return grid(subplots, msg("The first eigenvector"), msg("The second"), bare, square=True)


def period_ticks(ssa: Decomposition) -> dict[str, Any]:
    """Return the settings of an axis of frequencies, whose ticks show their periods."""
    periods = _TICK_PERIODS.get(calendar_of(ssa.index).season, (10, 5, 3, 2))
    ticks = {"tickvals": [1 / period for period in periods], "ticktext": list(map(str, periods))}
    return ticks | {"range": [-0.01, 0.51], "zeroline": False, "tickangle": 0}


def period_title(ssa: Decomposition) -> Message:
    return msg("Period ({units})", units=calendar_of(ssa.index).nouns)


def period_hover(frequencies: np.ndarray, ssa: Decomposition, value: str) -> dict[str, Any]:
    """Return a trace's settings for hover labels that give the period, and then `value`."""
    units = calendar_of(ssa.index).nouns
    periods = [
        _("{period:,.1f} {units}", period=1 / f, units=units) if f else _("Level")
        for f in frequencies
    ]
    return {"text": periods, "hovertemplate": f"%{{text}}: {value}<extra></extra>"}


def _subplots(
    ssa: Decomposition, look: Colouring, numbers: Sequence[int], rows: Sequence[pd.Series]
) -> list[Subplot]:
    return [
        Subplot(
            f"{n}: {period_of(ssa, n)}, {share_text(ssa.contributions[n - 1])}",
            [line(row, str(n), look.colour_of(n), _POINTS, width=1.25)],
            n in look.selected,
            components=(n,),
        )
        for n, row in zip(numbers, rows, strict=True)
    ]
