"""Tests and diagnostic charts: on a series, and on the errors of a fitted SARIMA."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd
import streamlit as st

from forecasting.charts import diagnostics as charts
from forecasting.core.errors import InputError
from forecasting.data.frequency import Calendar, calendar_of
from forecasting.evaluation import series_tests as tests
from forecasting.models.base import Fit, Fitted
from forecasting.models.sarima import Diagnostics
from forecasting.ui.common.widgets import chart, text


def series_tests(y: pd.Series, unit: str) -> None:
    """The tests of the SSA-TBATS paper and the usual charts, for a series with no gaps."""
    calendar = calendar_of(y.index)
    cards: list[tuple[str, str, Callable[[], tests.Diagnosis]]] = [
        ("Do shocks fade?", "Phillips-Perron", lambda: tests.phillips_perron(y)),
        ("Is its memory long?", "Qu", lambda: tests.qu(y)),
        ("Is it nonlinear?", "Tsay", lambda: tests.tsay(y, _tsay_order())),
    ]
    for column, card in zip(st.columns(3, border=True), cards, strict=True):
        with column:
            _card(*card)
    with st.expander("Test settings"):
        st.number_input(
            "Past values in Tsay's test",
            min_value=1,
            max_value=12,
            key="tests:tsay",
            help="The SSA-TBATS paper uses 1. The verdict can change with this number.",
        )
    _shape(y, unit, calendar)
    _correlations(y, calendar)


def _tsay_order() -> int:
    return st.session_state.get("tests:tsay", 1)


def _card(question: str, name: str, run: Callable[[], tests.Diagnosis]) -> None:
    try:
        finding = run()
    except InputError as error:
        st.markdown(f"{question} **Not tested.**")
        st.caption(text(f"The {name} test cannot be run. {error}"))
        return
    st.markdown(f"{question} **{finding.verdict}.**\n\n{finding.meaning}")
    chance = finding.p_value
    odds = "" if chance is None else ", p < 0.001" if chance < 0.001 else f", p = {chance:.3f}"
    st.caption(text(f"{name} test: {finding.statistic:,.3f}{odds} ({finding.setting})"))


def _shape(y: pd.Series, unit: str, calendar: Calendar) -> None:
    seasonal = 1 < calendar.season < len(y)
    columns = st.columns(1 + seasonal)
    with columns[0]:
        chart(
            charts.histogram_figure(y, unit, calendar.unit),
            "How often each level occurs. Two humps suggest a break between two eras.",
            "tests:histogram",
        )
    if seasonal:
        cycle = "week" if calendar.unit == "day" else "year"
        with columns[1]:
            chart(
                charts.seasonal_figure(y, unit),
                f"One line a {cycle}, for the last {charts.MOST_CYCLES} at most; older ones are "
                "paler. Lines of the same shape mean steady seasons.",
                "tests:seasons",
            )


def _correlations(y: pd.Series, calendar: Calendar) -> None:
    lags = {"The values": 0, f"Change on the {calendar.unit} before": 1}
    if calendar.season > 1:
        cycle = "week" if calendar.unit == "day" else "year"
        lags[f"Change on the {cycle} before"] = calendar.season
    choice = st.radio("Correlations of", list(lags), horizontal=True, key="tests:lag")
    values = y.diff(lags[choice]).dropna() if lags[choice] else y
    try:
        table = tests.correlations(values, calendar.season)
    except InputError as error:
        st.caption(text(f"There are no correlations to show. {error}"))
        return
    readings = {
        "ACF": "How much each value resembles earlier ones. Bars inside the grey band may be "
        "chance." + " Orange marks whole seasons." * (calendar.season > 1),
        "PACF": "The same, after allowing for the values in between: what each lag adds.",
    }
    for column, (name, reading) in zip(st.columns(2), readings.items(), strict=True):
        with column:
            figure = charts.correlation_figure(
                table[name], len(values), calendar.season, calendar.unit
            )
            chart(figure, reading, f"tests:{name}")


def residual_diagnostics(fitted: Fitted) -> None:
    """The Box-Jenkins check of any SARIMA in a model. It draws nothing if there is none."""
    found = dict(_sarimas(fitted.result))
    if not found:
        return
    # One page can show several models, and each needs keys of its own.
    key = f"residuals:{hash(fitted.spec)}"
    part = next(iter(found))
    if len(found) > 1:
        part = st.selectbox("Check the SARIMA of", list(found), key=f"{key}:part")
    detail = found[part]
    st.markdown(f"**Box-Jenkins check: {text(detail.name)}** {text(f'({part})') if part else ''}")
    length, estimated = len(detail.residuals), len(detail.coefficients)
    lags = tests.ljung_box_lags(length, detail.season, estimated)
    verdict, plot = st.columns([1, 2])
    with verdict:
        _card(
            "What are its errors like?",
            "Ljung-Box",
            lambda: tests.ljung_box(detail.residuals, lags, estimated),
        )
        terms = [f"{name} = {value:.3f}" for name, value in detail.coefficients.items()]
        score = [f"AICc {detail.aicc:,.1f}"] if np.isfinite(detail.aicc) else []
        search = [f"chosen from {detail.tried} candidates"] if detail.tried > 1 else []
        st.caption(text("; ".join(terms + score + search)))
    try:
        table = tests.correlations(detail.residuals, detail.season)
    except InputError:
        return  # the card has given the reason
    with plot:
        chart(
            charts.correlation_figure(
                table["ACF"], length, detail.season, calendar_of(fitted.y.index).unit
            ),
            "Correlations of the one-step errors, on the scale that SARIMA worked on. In a good "
            "model about 19 bars in 20 stay inside the grey band.",
            f"{key}:acf",
        )


def _sarimas(fit: Fit, path: tuple[str, ...] = ()) -> Iterator[tuple[str, Diagnostics]]:
    if isinstance(fit.detail, Diagnostics):
        yield " › ".join(path), fit.detail
    for name, part in fit.parts.items():
        yield from _sarimas(part, (*path, name))
