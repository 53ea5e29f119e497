"""The results section of a study: each model against the actuals, the scores, and the forecast."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from forecasting.briefing.content import Plot, Role
from forecasting.core.messages import Message, Text, joined, msg
from forecasting.data.frequency import calendar_of
from forecasting.evaluation import metrics
from forecasting.evaluation.intervals.outlook import LEVELS, Outlook
from forecasting.evaluation.significance import TIE, rank_among
from forecasting.models.auto.spec import Auto
from forecasting.models.naive import SeasonalNaive
from forecasting.project.recipe import recipe
from forecasting.studies import figures
from forecasting.studies.experiment import MOST_ONE_STEP, Experiment
from forecasting.studies.methods.part import choices_in
from forecasting.studies.methods.smoothing import NAIVE_TEXT
from forecasting.studies.scores import (
    IN_SAMPLE,
    MAPE,
    MULTI_STEP,
    ONE_STEP,
    SCORES_TEXT,
    TRACKING_SIGNAL,
    beside_actuals,
    scored_actuals,
    scores_of,
)
from forecasting.studies.working import (
    ACTUAL,
    FORECAST,
    LONG_TABLE,
    MODEL,
    Item,
    WorkingFigure,
    WorkingSection,
    WorkingTable,
    by_period,
    by_row,
    in_unit,
)

_SEASONS_SHOWN = 3  # of the past, before a forecast
_LEAST_SHOWN = 12


def result_sections(experiment: Experiment) -> Iterator[WorkingSection]:
    """Yield the forecasts beside the actuals, and then their scores."""
    tables = _forecast_tables(experiment)
    forecasts = (*experiment.failures, *_rivals(experiment), *_forecasts(experiment, tables))
    yield WorkingSection(msg("Actual values against each model"), forecasts, (NAIVE_TEXT,))
    items = (_scores(tables), *_ranking(experiment), *_errors(experiment, tables[MULTI_STEP]))
    yield WorkingSection(msg("Accuracy"), items, (SCORES_TEXT,))


def _rivals(experiment: Experiment) -> Iterator[WorkingTable]:
    """Yield what each rival is and what it chose, since the study has only one model's working."""
    rows: list[dict[Text, object]] = []
    for name, spec in list(experiment.models.items())[1:]:
        if spec != SeasonalNaive() and not experiment.multi_step[name].failure:
            chosen = choices_in(experiment.fit(spec).result)
            rows.append({MODEL: name, msg("Recipe"): recipe(spec), msg("What it chose"): chosen})
    if rows:
        lead = msg("Besides seasonal naive, these models were fitted to the same training data.")
        yield WorkingTable("rivals", msg("The models for comparison"), by_row(rows), lead)


def _forecast_tables(experiment: Experiment) -> dict[Message, pd.DataFrame]:
    finished = {name: test for name, test in experiment.multi_step.items() if not test.failure}
    index = experiment.train.index
    paths: dict[Message, dict[Text, pd.Series]] = {
        IN_SAMPLE: {name: pd.Series(test.fitted, index) for name, test in finished.items()},
        ONE_STEP: {
            name: pd.Series(test.forecasts[:, 0], test.plan.origins + 1)
            for name, test in experiment.one_step.items()
        },
        MULTI_STEP: {name: test.path() for name, test in finished.items()},
    }
    return {scoring: beside_actuals(experiment, each) for scoring, each in paths.items()}


def _forecasts(experiment: Experiment, tables: dict[Message, pd.DataFrame]) -> Iterator[Item]:
    unit, name, fitted = experiment.unit, experiment.name, tables[IN_SAMPLE]
    lead = msg("In-sample values show how closely a model follows the data that it learnt from.")
    yield WorkingTable("in_sample", msg("In-sample values"), fitted, lead, in_unit(unit))
    if name in fitted and fitted[name].notna().any():
        yield WorkingFigure(
            "in_sample",
            msg("The training data and the in-sample values of {model}", model=name),
            lambda: figures.over_time(
                unit,
                [(ACTUAL, "actual", fitted[ACTUAL]), (IN_SAMPLE, "scenario", fitted[name])],
            ),
            msg("A close fit here does not promise a good forecast."),
        )
    notes = [in_unit(unit)]
    if experiment.plan.horizon > MOST_ONE_STEP:
        notes.append(msg("They cover the first {count} periods of the test.", count=MOST_ONE_STEP))
    notes += [
        msg("{model} failed. {reason}", model=model, reason=test.failure)
        for model, test in experiment.one_step.items()
        if test.failure
    ]
    yield WorkingTable(
        "one_step",
        msg("One-step forecasts of the test span"),
        tables[ONE_STEP],
        msg("Each one-step forecast was made from all the data before its period."),
        joined(notes),
        LONG_TABLE,
    )
    yield WorkingTable(
        "multi_step",
        msg("Multi-step forecasts of the test span"),
        tables[MULTI_STEP],
        msg(
            "The multi-step forecasts were all made with data to {last}.",
            last=experiment.train.index[-1],
        ),
        in_unit(unit),
        LONG_TABLE,
    )
    yield WorkingFigure(
        "multi_step",
        msg("The test span and its multi-step forecasts"),
        lambda: multi_step_chart(experiment),
        msg("The models saw nothing of the shaded span."),
    )


def multi_step_chart(experiment: Experiment) -> Plot:
    """Return the test span with each model's forecast of it."""
    test = experiment.test
    shown = len(test) + max(min(len(test), _LEAST_SHOWN), _LEAST_SHOWN // 2)
    lines: list[tuple[Text, Role, pd.Series]] = [
        (ACTUAL, "actual", experiment.plan.y.iloc[-shown:])
    ]
    lines += [
        (name, "benchmark" if each.spec == SeasonalNaive() else "model", each.path())
        for name, each in experiment.multi_step.items()
        if not each.failure
    ]
    return figures.over_time(experiment.unit, lines, shaded=(msg("Test"), test.index))


def _scores(tables: dict[Message, pd.DataFrame]) -> WorkingTable:
    return WorkingTable(
        "scores",
        msg("In-sample, one-step and multi-step scores"),
        scores_of(tables),
        msg(
            "The three kinds of score differ because the models know less and less: in sample "
            "they were fitted to the very values scored, one step ahead they know the period "
            "before, and many steps ahead they know only the training data."
        ),
        msg(
            "Compare scores only within one kind. n is the number of periods scored. MAPE is "
            "undefined if an actual value is zero."
        ),
        LONG_TABLE,
    )


def _ranking(experiment: Experiment) -> Iterator[Item]:
    comparison, plan = experiment.comparison, experiment.plan
    scores = [test.score for test in comparison.finished.values()]
    rows: list[dict[Text, object]] = [
        {
            MODEL: comparison.title(key),
            msg("Rank"): rank_among(test.score, scores),
            MAPE: test.scores["mape"],
            msg("MAPE is"): metrics.mape_band(test.scores["mape"]),
            "MASE": test.scores["mase"],
            "NMSE": metrics.nmse(plan.actuals, test.forecasts),
            "Z (%)": metrics.z_share(plan.actuals, test.forecasts),
            "R": metrics.r_score(plan.actuals, test.forecasts),
        }
        for key, test in comparison.finished.items()
    ]
    note = msg(
        "A MAPE under 10 is called very good, to 20 good, to 50 adequate, and above that bad. "
        "MASE is the MAE over the training data's mean absolute change in one season. NMSE is the "
        "mean squared error over the variance of the actuals. Z is the share of forecasts within "
        "15% of the actual, and R their uncentred correlation with it."
    )
    yield WorkingTable(
        "ranking",
        msg("The ranking of the multi-step forecasts, by {metric}", metric=plan.metric.upper()),
        by_row(rows),
        msg(
            "Only the multi-step forecasts use nothing from the test span, so only they are ranked."
        ),
        joined([note, plan.metric_note or ""]),
        LONG_TABLE,
    )
    ties = msg(
        "Errors within {share:.0%} of each other share a rank. The ranking rests on one test span, "
        "and another may give a different one.",
        share=TIE,
    )
    yield joined([verdict(experiment), ties])


def verdict(experiment: Experiment) -> Message:
    """Say which model came closest, and how the studied one and seasonal naive did."""
    comparison, plan = experiment.comparison, experiment.plan
    leader, *others = comparison.finished

    def facts(key: str) -> dict[str, Any]:
        score = plan.show(comparison.finished[key].score)
        return {"model": comparison.title(key), "metric": plan.metric.upper(), "score": score}

    told = (
        key
        for key in others
        if key == str(experiment.name) or comparison.finished[key].spec == SeasonalNaive()
    )
    first = msg("{model} had the lowest multi-step {metric}, {score}.", **facts(leader))
    return joined(
        [first, *(msg("{model} had a {metric} of {score}.", **facts(key)) for key in told)]
    )


def _errors(experiment: Experiment, table: pd.DataFrame) -> Iterator[WorkingTable]:
    if experiment.name not in table:
        return
    actual, forecast = scored_actuals(table), table[experiment.name]
    errors = actual - forecast
    signal = errors.cumsum() / errors.abs().expanding().mean()
    columns: dict[Text, object] = {
        ACTUAL: table[ACTUAL],
        FORECAST: forecast,
        msg("Error"): errors,
        msg("Absolute error (%)"): 100 * (errors / actual.replace(0, np.nan)).abs(),
        TRACKING_SIGNAL: signal,
    }
    yield WorkingTable(
        "errors",
        msg("The multi-step errors of {model}", model=experiment.name),
        by_period(columns, table.index),
        msg(
            "Of the periods scored, the forecast was too high in {high} and too low in {low}.",
            high=int((errors < 0).sum()),
            low=int((errors > 0).sum()),
        ),
        msg("Each tracking signal is that of the errors up to its period."),
        LONG_TABLE,
    )


def forecast_section(experiment: Experiment) -> WorkingSection:
    """Return the forecast beyond the series, from a fit to all of it."""
    future, title = experiment.future, msg("The forecast")
    if isinstance(future, Message):
        failure = msg("The fit to the whole series failed. {reason}", reason=future)
        return WorkingSection(title, (failure,))
    y, ranges = experiment.plan.y, future.table
    columns: dict[Text, object] = {FORECAST: future.mean}
    for level in LEVELS:
        columns[msg("Lower {level}%", level=level)] = ranges[f"lower_{level}"]
        columns[msg("Upper {level}%", level=level)] = ranges[f"upper_{level}"]
    before = future.mean.shift(fill_value=y.iloc[-1])
    columns[msg("Growth (%)")] = 100 * (future.mean / before.where(before > 0) - 1)
    caption = msg(
        "The forecast for {first} to {last}", first=ranges.index[0], last=ranges.index[-1]
    )
    notes = [in_unit(experiment.unit), msg("Growth is on the period before.")]
    if not isinstance(experiment.spec, Auto):
        notes.append(
            msg(
                "The ranges are those of Eigencast's recommended model, widened by the gap between "
                "its forecast and this one."
            )
        )
    table = WorkingTable(
        "forecast",
        caption,
        by_period(columns, ranges.index),
        msg(
            "{model} was fitted again to the whole series, and forecast {span} ahead.",
            model=experiment.name,
            span=calendar_of(y.index).count(experiment.horizon),
        ),
        joined(notes),
        LONG_TABLE,
    )
    figure = WorkingFigure(
        "forecast",
        caption,
        lambda: _forecast_chart(experiment, future),
        msg("Each value has an 80% chance of falling in the inner range, and 95% in the outer."),
    )
    return WorkingSection(title, (table, figure, *future.warnings))


def _forecast_chart(experiment: Experiment, future: Outlook) -> Plot:
    y, table = experiment.plan.y, future.table
    past = y.iloc[-max(_SEASONS_SHOWN * calendar_of(y.index).season, _LEAST_SHOWN, len(table)) :]

    def from_last(values: pd.Series) -> pd.Series:
        return pd.concat([past.iloc[-1:], values])

    ranges = [
        (
            msg("{level}% range", level=n),
            from_last(table[f"lower_{n}"]),
            from_last(table[f"upper_{n}"]),
        )
        for n in reversed(LEVELS)
    ]
    lines: list[tuple[Text, Role, pd.Series]] = [
        (ACTUAL, "actual", past),
        (FORECAST, "forecast", from_last(future.mean)),
    ]
    return figures.over_time(experiment.unit, lines, ranges)
