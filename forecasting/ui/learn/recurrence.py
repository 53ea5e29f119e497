"""How a linear recurrence continues a series, and how it explodes."""

import numpy as np
import streamlit as st
from numpy.typing import NDArray

from forecasting.charts import style
from forecasting.charts.lessons.common import curve, forecasts_figure, slide
from forecasting.charts.lessons.ssa import roots_figure, short
from forecasting.core.messages import msg
from forecasting.data.series import Array
from forecasting.evaluation.metrics import mape
from forecasting.i18n import _
from forecasting.models.hybrids.component import ComponentHybrid
from forecasting.ssa.continuation import recurrence_coefficients, recurrent_forecast
from forecasting.ssa.decomposition import decompose
from forecasting.ui.learn.lesson import Lesson, bali, chart, monthly, stage

_SEEN, _AHEAD, _WINDOW = 24, 36, 59


def roots_of(coefficients: Array) -> NDArray[np.complex128]:
    """The roots of a recurrence whose coefficients come oldest lag first."""
    return np.roots(np.concatenate([[1.0], -coefficients[::-1]])).astype(complex)


def wave_rule(period: int, growth: float) -> tuple[Array, Array, Array]:
    """A wave that grows by `growth` percent a month, the rule that SSA learns, and its forecast."""
    time = np.arange(_SEEN)
    wave = 10 * (1 + growth / 100) ** time * np.cos(2 * np.pi * time / period)
    vectors = decompose(monthly(wave), 3, components=2).vectors
    return wave, recurrence_coefficients(vectors), recurrent_forecast(wave, vectors, _AHEAD)


def draw() -> None:
    (_wave, _real)[stage([_("① One wave"), _("② Real data")], "recurrence:stage")]()


def _wave() -> None:
    left, right = st.columns(2)
    growth = left.slider(_("Growth a month (%)"), -10, 10, 0, key="recurrence:growth")
    period = right.slider(_("Length of the cycle (months)"), 3, 24, 12, key="recurrence:period")
    wave, rule, forecast = wave_rule(period, growth)
    st.markdown(
        _(
            "From the grey values, SSA learns a rule: **next = {newer} × last − {older} × the one "
            "before**. So month {month} is {newer} × ({last}) − {older} × ({before}) ≈ "
            "**{forecast}**. Then it feeds on its own answers.",
            newer=short(rule[1], 3),
            older=short(-rule[0], 3),
            month=_SEEN + 1,
            last=short(wave[-1], 2),
            before=short(wave[-2], 2),
            forecast=short(forecast[0], 2),
        )
    )
    traces = [
        curve(wave, _("Seen"), style.ACTUAL),
        curve(np.append(wave[-1], forecast), _("Forecast"), style.colour(0), _SEEN),
    ]
    left, right = st.columns([3, 2])
    with left:
        chart(
            slide(traces, _("Month"), _("Value")),
            _("Two numbers are enough to continue a wave exactly."),
        )
    with right:
        _roots(rule, _("A root's angle is the wave's speed. Outside the circle, the wave grows."))


def _real() -> None:
    left, right = st.columns([3, 1])
    count = left.slider(_("Components kept"), 1, 50, 7, key="recurrence:count")
    years = right.slider(_("Years ahead"), 1, 5, 3, key="recurrence:years")
    train, test = bali(2009, 2018), bali(2019, 2019)
    group = list(range(1, count + 1))
    fitted = ComponentHybrid.build(window=_WINDOW, groups=[group]).fit(train)
    forecast = fitted.forecast(12 * years)
    rule = recurrence_coefficients(decompose(train, _WINDOW).subspace(group).vectors)
    st.markdown(
        _(
            "Arrivals in Bali, 2009-2018. The rule now weighs the last {count} months. "
            "Keep more components, and watch the past improve while the future falls apart.",
            count=len(rule),
        )
    )
    left, middle, right = st.columns(3)
    left.metric(_("MAPE on the past"), _("{score:,.1f}%", score=mape(train, fitted.fitted)))
    middle.metric(_("MAPE on 2019"), _("{score:,.1f}%", score=mape(test, forecast[:12])))
    right.metric(_("Fastest root, a year"), f"× {short(np.abs(roots_of(rule)).max() ** 12, 2)}")
    paths = {
        msg("Rebuilt"): (fitted.fitted, style.colour(1)),
        msg("Forecast"): (forecast, style.colour(0)),
    }
    left, right = st.columns([3, 2])
    with left:
        chart(
            forecasts_figure(bali(2009, 2019), paths),
            _("The model never saw 2019. Forecasts below zero are shown as zero."),
        )
    with right:
        _roots(rule, _("Each root outside the circle compounds, like interest on a debt."))


def _roots(rule: Array, how_to_read: str) -> None:
    chart(roots_figure(roots_of(rule)), how_to_read)


LESSON = Lesson(
    msg("Forecasting"),
    msg("How the recurrence forecasts, and how it explodes"),
    draw,
    (
        (
            msg("Is a root outside the circle always a fault?"),
            msg(
                "No. A growing trend needs one just outside. The danger is a root that was fitted "
                "to noise or to a one-off shock: the rule takes it for a pattern, and compounds it."
            ),
        ),
        (
            msg("More components always rebuild the past more closely. Why not keep them all?"),
            msg(
                "The small ones are noise, which will not repeat. Judge a model on months that it "
                "has not seen, never on how well it fits."
            ),
        ),
    ),
)
