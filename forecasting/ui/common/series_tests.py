"""Tests and diagnostic charts: on a series, and on the errors of a fitted SARIMA."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd
import streamlit as st

from forecasting.charts import diagnostics as charts
from forecasting.core.errors import InputError
from forecasting.core.messages import Text, joined, msg
from forecasting.data.frequency import Calendar, calendar_of
from forecasting.evaluation import series_tests as tests
from forecasting.i18n import _, say
from forecasting.models.base import Fit, Fitted
from forecasting.models.sarima import Diagnostics
from forecasting.ui.common.widgets import chart, text

_CHANGES = {
    "year": msg("Change on the year before"),
    "quarter": msg("Change on the quarter before"),
    "month": msg("Change on the month before"),
    "week": msg("Change on the week before"),
    "day": msg("Change on the day before"),
}


def series_tests(y: pd.Series, unit: str) -> None:
    """Draw the SSA-TBATS paper's tests and the usual charts, for a series with no gaps."""
    calendar = calendar_of(y.index)
    cards: list[tuple[str, str, Callable[[], tests.Diagnosis]]] = [
        (_("Do shocks fade?"), "Phillips-Perron", lambda: tests.phillips_perron(y)),
        (_("Is its memory long?"), "Qu", lambda: tests.qu(y)),
        (_("Is it nonlinear?"), "Tsay", lambda: tests.tsay(y, _tsay_order())),
    ]
    for column, card in zip(st.columns(3, border=True), cards, strict=True):
        with column:
            _card(*card)
    with st.expander(_("Test settings"), key="tests:settings"):
        st.number_input(
            _("Past values in Tsay's test"),
            min_value=1,
            max_value=12,
            key="tests:tsay",
            help=_("The SSA-TBATS paper uses 1. The verdict can change with this number."),
        )
    _shape(y, unit, calendar)
    _correlations(y, calendar)


def _tsay_order() -> int:
    return st.session_state.get("tests:tsay", 1)


def _card(question: str, name: str, run: Callable[[], tests.Diagnosis]) -> None:
    try:
        finding = run()
    except InputError as error:
        verdict = _("Not tested")
        st.markdown(f"{question} **{verdict}.**")
        reason = _("The {name} test cannot be run. {reason}", name=name, reason=error.message)
        st.caption(text(reason))
        return
    st.markdown(f"{question} **{say(finding.verdict)}.**\n\n{say(finding.meaning)}")
    st.caption(text(_figures(name, finding)))


def _figures(name: str, finding: tests.Diagnosis) -> str:
    facts = {"name": name, "statistic": finding.statistic, "setting": finding.setting}
    if finding.p_value is None:
        return _("{name} test: {statistic:,.3f} ({setting})", **facts)
    if finding.p_value < 0.001:
        return _("{name} test: {statistic:,.3f}, p < 0.001 ({setting})", **facts)
    return _("{name} test: {statistic:,.3f}, p = {p:.3f} ({setting})", p=finding.p_value, **facts)


def _shape(y: pd.Series, unit: str, calendar: Calendar) -> None:
    seasonal = 1 < calendar.season < len(y)
    columns = st.columns(2 if seasonal else 1)
    with columns[0]:
        chart(
            charts.histogram_figure(y, unit, calendar.unit),
            _("How often each level occurs. Two humps suggest a break between two eras."),
            "tests:histogram",
        )
    if seasonal:
        with columns[1]:
            chart(charts.seasonal_figure(y, unit), _seasonal_reading(calendar), "tests:seasons")


def _seasonal_reading(calendar: Calendar) -> str:
    if calendar.unit == "day":
        return _(
            "One line a week, for the last {count} at most; older ones are paler. Lines of the "
            "same shape mean steady seasons.",
            count=charts.MOST_CYCLES,
        )
    return _(
        "One line a year, for the last {count} at most; older ones are paler. Lines of the same "
        "shape mean steady seasons.",
        count=charts.MOST_CYCLES,
    )


def _correlations(y: pd.Series, calendar: Calendar) -> None:
    labels = {"values": _("The values"), "period": say(_CHANGES[calendar.unit])}
    if calendar.season > 1:
        labels["season"] = say(_CHANGES["week" if calendar.unit == "day" else "year"])
    choice = st.radio(
        _("Correlations of"),
        list(labels),
        format_func=labels.__getitem__,
        horizontal=True,
        key="tests:lag",
    )
    lag = {"values": 0, "period": 1, "season": calendar.season}[choice]
    values = y.diff(lag).dropna() if lag else y
    try:
        table = tests.correlations(values, calendar.season)
    except InputError as error:
        st.caption(text(_("There are no correlations to show. {reason}", reason=error.message)))
        return
    sentences = [
        _("How much each value resembles earlier ones. Bars inside the grey band may be chance.")
    ]
    if calendar.season > 1:
        sentences.append(_("Orange marks whole seasons."))
    readings = {
        "ACF": " ".join(sentences),
        "PACF": _("The same, after allowing for the values in between: what each lag adds."),
    }
    for column, (name, reading) in zip(st.columns(2), readings.items(), strict=True):
        with column:
            figure = charts.correlation_figure(
                table[name], len(values), calendar.season, calendar.unit
            )
            chart(figure, reading, f"tests:{name}")


def residual_diagnostics(fitted: Fitted) -> None:
    """Draw the Box-Jenkins check of each SARIMA in a model, if it has any."""
    found = list(_sarimas(fitted.result))
    if not found:
        return
    # One page can show several models, and each needs keys of its own.
    key = f"residuals:{hash(fitted.spec)}"
    parts = [say(joined(path, " › ")) for path, _detail in found]
    place = 0
    if len(found) > 1:
        place = st.selectbox(
            _("Check the SARIMA of"),
            range(len(found)),
            format_func=parts.__getitem__,
            key=f"{key}:part",
        )
    path, detail = found[place]
    heading = text(_("Box-Jenkins check: {model}", model=detail.name))
    where = text(f"({parts[place]})") if path else ""
    st.markdown(f"**{heading}** {where}")
    length, estimated = len(detail.residuals), len(detail.coefficients)
    verdict, plot = st.columns([1, 2])
    with verdict:
        _card(
            _("What are its errors like?"),
            "Ljung-Box",
            lambda: tests.ljung_box(detail.residuals, detail.season, estimated),
        )
        st.caption(text("; ".join(_estimates(detail))))
    try:
        table = tests.correlations(detail.residuals, detail.season)
    except InputError:
        return  # the card has given the reason
    with plot:
        chart(
            charts.correlation_figure(
                table["ACF"], length, detail.season, calendar_of(fitted.y.index).unit
            ),
            _(
                "Correlations of the one-step errors, on the scale that SARIMA worked on. In a "
                "good model about 19 bars in 20 stay inside the grey band."
            ),
            f"{key}:acf",
        )


def _estimates(detail: Diagnostics) -> Iterator[str]:
    for (kind, lag), value in detail.coefficients.items():
        yield {
            "ar": _("AR {lag} = {value:.3f}", lag=lag, value=value),
            "ma": _("MA {lag} = {value:.3f}", lag=lag, value=value),
            "seasonal_ar": _("Seasonal AR {lag} = {value:.3f}", lag=lag, value=value),
            "seasonal_ma": _("Seasonal MA {lag} = {value:.3f}", lag=lag, value=value),
        }[kind]
    if np.isfinite(detail.aicc):
        yield _("AICc {aicc:,.1f}", aicc=detail.aicc)
    if len(detail.candidates) > 1:
        yield _("chosen from {count} candidates", count=len(detail.candidates))


def _sarimas(
    fit: Fit, path: tuple[Text, ...] = ()
) -> Iterator[tuple[tuple[Text, ...], Diagnostics]]:
    """Return each SARIMA, with the names of the parts that lead to it."""
    if isinstance(fit.detail, Diagnostics):
        yield path, fit.detail
    for name, part in fit.parts.items():
        yield from _sarimas(part, (*path, name))
