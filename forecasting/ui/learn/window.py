"""What the window does, and why a cycle takes two components."""

from functools import lru_cache

import numpy as np
import pandas as pd
import streamlit as st

from forecasting.charts import style
from forecasting.charts.lessons import ssa as charts
from forecasting.charts.lessons.common import curve, slide
from forecasting.core.messages import msg
from forecasting.data.series import Array
from forecasting.i18n import _
from forecasting.ssa.decomposition import decompose
from forecasting.ui.learn.lesson import Lesson, chart, monthly, stage

_MONTHS, _SHORTEST, _LONGEST = 119, 3, 60
_PAIR = (2, 3)


def made_up(period: int) -> tuple[pd.Series, Array]:
    """A level with one cycle and a little noise, and the cycle alone."""
    cycle = 10 * np.sin(2 * np.pi * np.arange(_MONTHS) / period)
    return monthly(30 + cycle + np.random.default_rng(1).normal(0, 0.7, _MONTHS)), cycle


@lru_cache(maxsize=32)
def window_errors(period: int) -> pd.Series:
    """At every window, how far components 2 and 3 are from the cycle, in percent of its size."""
    y, cycle = made_up(period)
    misses = {
        window: np.linalg.norm(decompose(y, window, 3).series_of(_PAIR) - cycle)
        for window in range(_SHORTEST, _LONGEST + 1)
    }
    return 100 * pd.Series(misses) / np.linalg.norm(cycle)


def draw() -> None:
    part = stage([_("① The window"), _("② Why pairs")], "window:stage")
    left, right = st.columns([3, 2])
    window = left.slider(_("Window (months)"), _SHORTEST, _LONGEST, 18, key="window:window")
    period = right.slider(_("Length of the cycle (months)"), 3, 24, 12, key="window:period")
    (_window, _pairs)[part](window, period)


def _window(window: int, period: int) -> None:
    y, cycle = made_up(period)
    errors = window_errors(period)
    st.markdown(
        _(
            "SSA can only find what fits in its window. This one holds **{cycles:.2f} cycles**, "
            "and components 2 and 3 miss the true cycle by **{error:.1f}%**.",
            cycles=window / period,
            error=errors[window],
        )
    )
    traces = [
        curve(cycle, _("True cycle"), style.tint(style.MUTED, 0.6), width=7),
        curve(decompose(y, window).series_of(_PAIR), _("Components 2-3"), style.colour(1), width=2),
    ]
    left, right = st.columns(2)
    with left:
        figure = slide(traces, _("Month"), _("Value"), 260)
        figure.add_vrect(0.5, window + 0.5, fillcolor=style.colour(0), opacity=0.15, line_width=0)
        chart(figure, _("The blue strip is one window. A flat level was added before SSA looked."))
    with right:
        chart(
            charts.window_error_figure(errors, window, period),
            _("Lower is better. The error dips where the window holds whole cycles."),
        )


def _pairs(window: int, period: int) -> None:
    ssa = decompose(made_up(period)[0], window, components=8)
    st.markdown(
        _(
            "Each window catches the wave at another point. Two shapes, **a sine and a cosine**, "
            "mix into any shift of it, so one cycle takes two components."
        )
    )
    left, middle, right = st.columns(3)
    with left:
        chart(
            charts.scree_figure(ssa.singular_values, _PAIR, 260),
            _("A pair is about equally large."),
        )
    with middle:
        chart(
            charts.pair_lines_figure(ssa.vectors[:, 1:3]),
            _("Its two eigenvectors are one wave, a quarter of a cycle apart."),
        )
    with right:
        chart(
            charts.pair_plane_figure(ssa.vectors[:, 1:3]),
            _("One against the other, they go round once in each cycle."),
        )


LESSON = Lesson(
    msg("The window"),
    msg("What the window does, and why cycles come in pairs"),
    draw,
    (
        (
            msg("Which windows suit monthly data with a yearly season?"),
            msg(
                "Multiples of 12, up to about half the series. Over whole cycles a wave averages "
                "to zero, so none of it is mistaken for the level."
            ),
        ),
        (
            msg("Make the cycle 4 months long, then 6. What shapes do the pairs draw?"),
            msg(
                "A square, then a hexagon: one corner for each month of the cycle. Counting "
                "corners is how analysts read a period off this plot."
            ),
        ),
    ),
)
