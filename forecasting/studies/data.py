"""The data section of a study: the split, summary statistics, the treatment, and tests."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from forecasting.briefing.content import Trellis
from forecasting.core.errors import InputError
from forecasting.core.messages import Text, joined, msg
from forecasting.data.frequency import calendar_of
from forecasting.evaluation.series_tests import correlations
from forecasting.studies import figures
from forecasting.studies.experiment import Experiment
from forecasting.studies.hypotheses import SERIES_TESTS, tests_on_series
from forecasting.studies.working import (
    ACTUAL,
    SCORED,
    Item,
    MethodText,
    WorkingFigure,
    WorkingSection,
    WorkingTable,
    by_period,
    by_row,
    in_unit,
)

_SPAN, _TRAINING, _TEST = msg("Span"), msg("Training data"), msg("Test span")

_PREPARATION = MethodText(
    msg("Preparing the data"),
    (
        msg(
            "Gaps and treated shocks are replaced with estimates, for fitting only. The effects of "
            "any holidays and drivers are estimated by regression, taken out before the fit, and "
            "put back in the forecast. The data section says which of these steps were taken."
        ),
    ),
)


def data_sections(experiment: Experiment) -> Iterator[WorkingSection]:
    yield WorkingSection(msg("The series and its split"), tuple(_description(experiment)))
    methods = (_PREPARATION,) if experiment.fitted.prepared.notes else ()
    yield WorkingSection(msg("What was done to the data"), tuple(_treatment(experiment)), methods)
    values = experiment.fitted.treated.series
    items = (*_correlations(values), *tests_on_series(values.to_numpy()))
    yield WorkingSection(msg("Autocorrelation and tests"), items, (SERIES_TESTS,))


def _description(experiment: Experiment) -> Iterator[Item]:
    y, train, test, unit = experiment.plan.y, experiment.train, experiment.test, experiment.unit
    spans = {_TRAINING: train, _TEST: test, msg("Whole series"): y}
    columns: dict[Text, object] = {
        ACTUAL: y,
        _SPAN: [_TRAINING] * len(train) + [_TEST] * len(test),
        SCORED: experiment.scored.notna(),
    }
    whole = by_period(columns, y.index)
    yield WorkingTable("data", msg("The series"), whole, note=in_unit(unit), printed_rows=0)
    yield WorkingFigure(
        "series",
        msg("The series, with the test span shaded"),
        lambda: figures.over_time(unit, [("", "actual", y)], shaded=(msg("Test"), test.index)),
        msg(
            "The series is {frequency}, and runs from {first} to {last}.",
            frequency=calendar_of(y.index).adjective,
            first=y.index[0],
            last=y.index[-1],
        ),
    )
    split: list[dict[Text, object]] = [
        {
            _SPAN: name,
            msg("From"): each.index[0],
            msg("To"): each.index[-1],
            msg("Periods"): len(each),
            msg("Missing values"): int(each.isna().sum()),
            msg("Share of total (%)"): 100 * len(each) / len(y),
        }
        for name, each in spans.items()
    ]
    lead = msg("Its end was held out as the test span.")
    yield WorkingTable(
        "split", msg("The split into training data and test span"), by_row(split), lead
    )
    summary: list[dict[Text, object]] = [
        {
            _SPAN: name,
            msg("Mean"): each.mean(),
            msg("Standard deviation"): each.std(),
            msg("Minimum"): each.min(),
            msg("Median"): each.median(),
            msg("Maximum"): each.max(),
            msg("Skewness"): each.skew(),
        }
        for name, each in spans.items()
    ]
    lead = msg(
        "The lowest value was in {lowest}, and the highest in {highest}.",
        lowest=y.idxmin(),
        highest=y.idxmax(),
    )
    yield WorkingTable("summary", msg("Summary statistics"), by_row(summary), lead, in_unit(unit))
    yield WorkingFigure(
        "histogram",
        msg("Histogram of the training data"),
        lambda: Trellis((figures.histogram(train.dropna().to_numpy(), unit),)),
        msg("The histogram shows how often each level occurs."),
    )


def _treatment(experiment: Experiment) -> Iterator[Item]:
    fitted = experiment.fitted
    yield joined(
        fitted.prepared.notes or [msg("No gap, shock or holiday was treated in the training data.")]
    )
    treated = fitted.treated
    if len(estimates := treated.series[treated.filled]):
        published = experiment.train[estimates.index]
        yield WorkingTable(
            "treated",
            msg("The values that were replaced for fitting"),
            by_period({ACTUAL: published, msg("Estimate"): estimates}, estimates.index),
            msg("The estimates stand in for these periods in the fit alone."),
            in_unit(experiment.unit),
        )
    if len(effects := fitted.effects):
        headings = {
            "effect": msg("Effect"),
            "lower_95": msg("Lower {level}%", level=95),
            "upper_95": msg("Upper {level}%", level=95),
            "lag": msg("Lag"),
            "elasticity": msg("An elasticity"),
        }
        yield WorkingTable(
            "driver_effects",
            msg("The effects of the drivers"),
            effects[list(headings)].rename(columns=headings).rename_axis([msg("Driver")]),
            msg("Each driver's effect was estimated on the training data."),
        )
    if shocks := [shock.describe() for shock in experiment.unscored]:
        yield msg("Treated, and so not scored: {shocks}.", shocks=shocks)


def _correlations(y: pd.Series) -> Iterator[Item]:
    try:
        table = correlations(y, calendar_of(y.index).season)
    except InputError as error:
        yield msg("There are no correlations to show. {reason}", reason=error.message)
        return
    caption = msg("Autocorrelations (ACF) and partial autocorrelations (PACF) of the training data")
    yield WorkingTable("correlations", caption, table.rename_axis([msg("Lag")]), printed_rows=0)
    yield WorkingFigure(
        "correlations",
        caption,
        lambda: Trellis(tuple(figures.correlogram(table[name], len(y)) for name in table), 2),
        msg(
            "The autocorrelation at lag 1 is {first:.3f}, and {count} of the {lags} shown differ "
            "from zero at the 5% level.",
            first=table["ACF"].iloc[0],
            count=np.count_nonzero(table["ACF"].abs() > figures.noise_limit(len(y))),
            lags=len(table),
        ),
        msg("Noise stays between the dashed lines 95 times in 100."),
    )
