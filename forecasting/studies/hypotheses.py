"""Statistical tests as tables: those on the series, and those on a model's residuals."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

import numpy as np
import pandas as pd

from forecasting.briefing.content import Curve, Equation, Pane, Trellis
from forecasting.core.errors import InputError
from forecasting.core.messages import Message, Text, joined, msg
from forecasting.data.series import Array
from forecasting.evaluation import series_tests
from forecasting.evaluation.series_tests import Diagnosis
from forecasting.i18n import _
from forecasting.studies import figures, sources
from forecasting.studies.working import (
    P_VALUE,
    Item,
    MethodText,
    WorkingFigure,
    WorkingTable,
    by_row,
)

_STATISTIC, _DECISION, _CONCLUSION = msg("Statistic"), msg("Decision"), msg("Conclusion")
DECISIONS = {True: msg("Rejected"), False: msg("Not rejected")}
_UNIT_ROOT, _STATIONARY = msg("Unit root"), msg("Stationary")
# By the name of a test: its null hypothesis, and a call that runs it.
Tests = Mapping[Text, tuple[Message, Callable[[], Diagnosis]]]

SERIES_TESTS = MethodText(
    msg("Tests on the series"),
    (
        msg(
            "Five tests were run on the training data, at the 5% level. The augmented "
            "Dickey-Fuller (ADF) and Phillips-Perron tests take a unit root as their null "
            "hypothesis, and the KPSS test takes stationarity. Qu's test asks whether long memory "
            "is true, or is imitated by shifts and trends. Tsay's test asks whether the series "
            "depends linearly on its last value."
        ),
    ),
    (sources.DICKEY, sources.PHILLIPS, sources.KWIATKOWSKI, sources.QU, sources.TSAY),
)
RESIDUAL_TESTS = MethodText(
    msg("Tests on the residuals"),
    (
        msg(
            "The residuals were tested for autocorrelation by the Ljung-Box statistic Q, and for "
            "normality by the Jarque-Bera statistic JB. Here n is their number, r their "
            "autocorrelation at each of h lags, S their skewness and K their kurtosis."
        ),
        Equation(r"Q = n(n+2) \sum_{k=1}^{h}{\frac{r_k^2}{n-k}}"),
        Equation(r"\text{JB} = \frac{n}{6}(S^2 + \frac{(K-3)^2}{4})"),
    ),
    (sources.LJUNG, sources.JARQUE),
)


def tests_on_series(values: Array) -> Iterator[Item]:
    """Test a series without gaps for a unit root, long memory and nonlinearity."""
    changes = np.diff(values)
    tests: Tests = {
        "ADF": (_UNIT_ROOT, partial(series_tests.dickey_fuller, values)),
        msg("ADF, first differences"): (_UNIT_ROOT, partial(series_tests.dickey_fuller, changes)),
        "KPSS": (_STATIONARY, partial(series_tests.kpss, values)),
        msg("KPSS, first differences"): (_STATIONARY, partial(series_tests.kpss, changes)),
        "Phillips-Perron": (_UNIT_ROOT, partial(series_tests.phillips_perron, values)),
        "Qu": (msg("True long memory"), partial(series_tests.qu, values)),
        "Tsay": (msg("Linear"), partial(series_tests.tsay, values)),
    }
    lead = msg("The training data was tested for stationarity, long memory and nonlinearity.")
    table, found = _table("tests", msg("Tests on the training data"), lead, tests)
    yield table
    said = []
    if "ADF" in found and "KPSS" in found:
        mixed = msg("ADF and KPSS disagree, so the evidence on stationarity is mixed.")
        said.append(
            found["ADF"].meaning if found["ADF"].verdict == found["KPSS"].verdict else mixed
        )
    said += [found[name].meaning for name in ("Phillips-Perron", "Qu", "Tsay") if name in found]
    if said:
        yield joined(said)


def residual_checks(
    key: str, residuals: Array, index: pd.PeriodIndex, season: int, estimated: int
) -> Iterator[Item]:
    """Yield the tests and the figure of a model's residuals.

    Args:
        key: The start of the table's and the figure's keys.
        residuals: The one-step errors.
        index: Periods that end where the residuals do.
        season: The length of the season.
        estimated: The number of ARMA coefficients, each of which costs a degree of freedom.
    """
    ljung_box = partial(series_tests.ljung_box, residuals, season, estimated)
    tests: Tests = {
        "Ljung-Box": (msg("No autocorrelation"), ljung_box),
        "Jarque-Bera": (msg("Normal"), partial(series_tests.jarque_bera, residuals)),
    }
    lead = msg("The residuals were tested for autocorrelation and for normality.")
    table, found = _table(f"{key}_residual_tests", msg("Tests on the residuals"), lead, tests)
    yield table
    if found:
        yield joined(each.meaning for each in found.values())
    try:
        correlations = series_tests.correlations(residuals, season)["ACF"]
    except InputError:
        return  # the table has given the reason

    def draw() -> Trellis:
        path = Curve(np.arange(len(residuals), dtype=float), residuals)
        panes = (
            Pane((path,), y_title=_("Residual"), periods=index[-len(residuals) :]),
            figures.correlogram(correlations, len(residuals)),
            figures.histogram(residuals, msg("Residual")),
            figures.normal_quantiles(residuals),
        )
        return Trellis(panes, 2)

    yield WorkingFigure(
        f"{key}_residuals",
        msg("The residuals, with their autocorrelations, histogram and normal Q-Q plot"),
        draw,
        msg("The same two properties can be judged by eye."),
    )


def _table(
    key: str, caption: Message, lead: Message, tests: Tests
) -> tuple[WorkingTable, dict[Text, Diagnosis]]:
    """Run some tests, and return their table with the results of those that could be run."""
    rows, notes, results = [], [], {}
    for name, (null, run) in tests.items():
        row: dict[Text, object] = {msg("Test name"): name, msg("Null hypothesis"): null}
        try:
            found = results[name] = run()
        except InputError as error:
            outcome: tuple[object, ...] = (np.nan, np.nan, msg("Not tested"), None)
            notes.append(error.message.within(name))
        else:
            p_value = np.nan if found.p_value is None else found.p_value
            outcome = (found.statistic, p_value, DECISIONS[found.rejected], found.verdict)
            notes.append(joined([found.setting.within(name), "."], ""))
        headings = (_STATISTIC, P_VALUE, _DECISION, _CONCLUSION)
        rows.append(row | dict(zip(headings, outcome, strict=True)))
    return WorkingTable(key, caption, by_row(rows), lead, joined(notes)), results
