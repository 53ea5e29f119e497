"""What the window does, and why a cycle takes two components."""

from functools import lru_cache

import numpy as np
import pandas as pd

from forecasting.charts import style
from forecasting.charts.lessons import ssa as charts
from forecasting.charts.lessons.common import curve, figure_of
from forecasting.core.messages import msg
from forecasting.data.series import Array
from forecasting.i18n import _
from forecasting.ssa.decomposition import decompose
from forecasting.ssa.pairs import pair_frequency
from forecasting.ui.learn.controls import Slider
from forecasting.ui.learn.data import monthly
from forecasting.ui.learn.lesson import Lesson, Panel, Slide, Stage

_MONTHS, _SHORTEST, _LONGEST = 119, 3, 60
_PAIR = (2, 3)


def made_up(period: int) -> tuple[pd.Series, Array]:
    """Return a level with one cycle and a little noise, and the cycle alone."""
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


def _window(window: int, period: int) -> Slide:
    y, cycle = made_up(period)
    errors = window_errors(period)
    traces = [
        curve(cycle, _("True cycle"), style.tint(style.MUTED, 0.6), width=7),
        curve(decompose(y, window).series_of(_PAIR), _("Components 2-3"), style.colour(1), width=2),
    ]
    figure = figure_of(traces, _("Month"), _("Value"))
    figure.add_vrect(0.5, window + 0.5, fillcolor=style.colour(0), opacity=0.15, line_width=0)
    return Slide(
        _(
            "The series is a flat level, one cycle and a little noise. SSA can only find a pattern "
            "that **fits in its window**."
        ),
        [
            Panel(figure, _("The blue strip is one window.")),
            Panel(
                charts.window_error_figure(errors, window, period),
                _("Lower is better. Look at windows of whole cycles."),
            ),
        ],
        [
            _(
                "This window holds **{cycles:.2f} cycles**, and components 2 and 3 miss the true "
                "cycle by **{error:.1f}%**.",
                cycles=window / period,
                error=errors[window],
            )
        ],
    )


def _pairs(window: int, period: int) -> Slide:
    ssa = decompose(made_up(period)[0], window, components=6)
    ratio = ssa.singular_values[2] / ssa.singular_values[1]
    if frequency := pair_frequency(ssa, *_PAIR):
        verdict = _("They are a pair, with a cycle of {months:.1f} months.", months=1 / frequency)
    else:
        verdict = _("With this window they are not a clear pair. Try a longer one.")
    return Slide(
        _(
            "Each window catches the wave at another point. Two shapes, **a sine and a cosine**, "
            "mix into any shift of it, so one cycle takes two components."
        ),
        [
            Panel(
                charts.scree_figure(ssa.singular_values, _PAIR),
                _("In a pair, the two sizes are about equal."),
            ),
            Panel(
                charts.pair_lines_figure(ssa.vectors[:, 1:3]),
                _("A pair's shapes are one wave, shifted by a quarter."),
            ),
            Panel(
                charts.pair_plane_figure(ssa.vectors[:, 1:3]),
                _("A pair goes round once in each cycle."),
            ),
        ],
        [_("Component 3 is **{ratio:.0%}** as large as component 2.", ratio=ratio), verdict],
    )


_CONTROLS = (
    Slider("window", msg("Window (months)"), 18, _SHORTEST, _LONGEST),
    Slider("period", msg("Length of the cycle (months)"), 12, 3, 24),
)
_STAGES = (
    Stage(
        msg("The window"),
        _CONTROLS,
        _window,
        r"L = m\,p \quad\Rightarrow\quad \sum_{i=1}^{L} \sin\frac{2\pi (t+i)}{p} = 0",
        msg(
            "If the window *L* holds *m* whole cycles of length *p*, the wave adds up to zero in "
            "every window. None of it is then mistaken for the level."
        ),
    ),
    Stage(
        msg("Why pairs"),
        _CONTROLS,
        _pairs,
        r"\sin\omega(t+i) = \cos\omega t \cdot \sin\omega i + \sin\omega t \cdot \cos\omega i",
        msg(
            "The window starts at *t*, and *i* is the place in it. For a cycle of *p* months, *ω* "
            "is 2π / *p*. Only the two weights depend on *t*: the two shapes never change."
        ),
    ),
)
LESSON = Lesson(
    msg("The window"),
    msg("The window, and why cycles come in pairs"),
    _STAGES,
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
