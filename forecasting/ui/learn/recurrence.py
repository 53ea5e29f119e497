"""How a linear recurrence continues a series, and how it explodes."""

import numpy as np
import streamlit as st
from numpy.typing import NDArray

from forecasting.charts import style
from forecasting.charts.lessons.common import curve, forecasts_figure, slide
from forecasting.charts.lessons.ssa import roots_figure, short
from forecasting.data.series import Array
from forecasting.evaluation.metrics import mape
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
    (_wave, _real)[stage(["① One wave", "② Real data"], "recurrence:stage")]()


def _wave() -> None:
    left, right = st.columns(2)
    growth = left.slider("Growth a month (%)", -10, 10, 0, key="recurrence:growth")
    period = right.slider("Length of the cycle (months)", 3, 24, 12, key="recurrence:period")
    wave, rule, forecast = wave_rule(period, growth)
    older, newer = short(-rule[0], 3), short(rule[1], 3)
    st.markdown(
        f"From the grey values, SSA learns a rule: **next = {newer} × last − {older} × the one "
        f"before**. So month {_SEEN + 1} is {newer} × ({short(wave[-1], 2)}) − {older} × "
        f"({short(wave[-2], 2)}) ≈ **{short(forecast[0], 2)}**. Then it feeds on its own answers."
    )
    traces = [
        curve(wave, "Seen", style.ACTUAL),
        curve(np.append(wave[-1], forecast), "Forecast", style.colour(0), _SEEN),
    ]
    left, right = st.columns([3, 2])
    with left:
        chart(slide(traces, "Month", "Value"), "Two numbers are enough to continue a wave exactly.")
    with right:
        _roots(rule, "A root's angle is the wave's speed. Outside the circle, the wave grows.")


def _real() -> None:
    left, right = st.columns([3, 1])
    count = left.slider("Components kept", 1, 50, 7, key="recurrence:count")
    years = right.slider("Years ahead", 1, 5, 3, key="recurrence:years")
    train, test = bali(2009, 2018), bali(2019, 2019)
    group = list(range(1, count + 1))
    fitted = ComponentHybrid.build(window=_WINDOW, groups=[group]).fit(train)
    forecast = fitted.forecast(12 * years)
    rule = recurrence_coefficients(decompose(train, _WINDOW).subspace(group).vectors)
    st.markdown(
        f"Arrivals in Bali, 2009-2018. The rule now weighs the last {len(rule)} months. "
        "Keep more components, and watch the past improve while the future falls apart."
    )
    left, middle, right = st.columns(3)
    left.metric("MAPE on the past", f"{mape(train, fitted.fitted):,.1f}%")
    middle.metric("MAPE on 2019", f"{mape(test, forecast[:12]):,.1f}%")
    right.metric("Fastest root, a year", f"× {np.abs(roots_of(rule)).max() ** 12:,.2f}")
    paths = {"Rebuilt": (fitted.fitted, style.colour(1)), "Forecast": (forecast, style.colour(0))}
    left, right = st.columns([3, 2])
    with left:
        chart(
            forecasts_figure(bali(2009, 2019), paths),
            "The model never saw 2019. Forecasts below zero are shown as zero.",
        )
    with right:
        _roots(rule, "Each root outside the circle compounds, like interest on a debt.")


def _roots(rule: Array, how_to_read: str) -> None:
    chart(roots_figure(roots_of(rule)), how_to_read)


LESSON = Lesson(
    "Forecasting",
    "How the recurrence forecasts, and how it explodes",
    draw,
    (
        (
            "Is a root outside the circle always a fault?",
            "No. A growing trend needs one just outside. The danger is a root that was fitted to "
            "noise or to a one-off shock: the rule takes it for a pattern, and compounds it.",
        ),
        (
            "More components always rebuild the past more closely. Why not keep them all?",
            "The small ones are noise, which will not repeat. Judge a model on months that it has "
            "not seen, never on how well it fits.",
        ),
    ),
)
