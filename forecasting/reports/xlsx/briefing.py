"""Every number behind a briefing, as an Excel workbook.

It is in the language of whoever asks for it, as the pages are, and not in the briefing's.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from forecasting.briefing.content import Document
from forecasting.briefing.document import write
from forecasting.briefing.results import Results
from forecasting.briefing.totals import Total, is_whole
from forecasting.core.messages import Text, msg, named
from forecasting.evaluation.backtest import Backtest
from forecasting.i18n import _, language, say
from forecasting.project.issued import BOUNDS
from forecasting.reports.xlsx.sheets import Workbook

_NAIVE = msg("Seasonal naive (repeating last year)")
_HEADINGS = {
    "mean": msg("Forecast"),
    "lower_80": msg("Lower {level}%", level=80),
    "upper_80": msg("Upper {level}%", level=80),
    "lower_95": msg("Lower {level}%", level=95),
    "upper_95": msg("Upper {level}%", level=95),
    "actual": msg("Actual"),
    "naive": _NAIVE,
    "trend": msg("Trend"),
    "seasons": msg("Seasons"),
    "other": msg("Other"),
    "before": msg("Before"),
    "after": msg("After"),
    "origin": msg("Origin"),
    "date": msg("Date"),
    "step": msg("Step"),
    "model": msg("Model"),
    "mape": msg("MAPE (%)"),
    "rmse": msg("RMSE"),
    "mae": msg("MAE"),
    "origins": msg("Origins"),
    "first_origin": msg("First origin"),
    "last_origin": msg("Last origin"),
    "horizon": msg("Horizon"),
    "span": msg("Span"),
    "from": msg("From"),
    "to": msg("To"),
    "ahead": msg("Periods forecast"),
    "average": msg("Average"),
    "total": msg("Total"),
    "base": msg("Compared with"),
    "percent_change": msg("Change (%)"),
    "change": msg("Change"),
    "target": msg("Target"),
    "chance": msg("Chance (%)"),
}


def workbook_bytes(results: Results) -> bytes:
    book, document = Workbook(), write(results, language())
    book.add(_("Summary"), _summary(document))
    book.add(_("Data"), _dated(_data(results)))
    book.add(_("Components"), _dated(_headed(results.contributions)))
    book.add(_("Forecasts"), forecast_table(results))
    book.add(_("Intervals"), _dated(_ranges(results)))
    book.add(_("Totals"), _totals(results))
    book.add(_("Scores"), _scores(results))
    book.add(_("Past forecasts"), _past_forecasts(results))
    for name, table in _optional(results):
        if not table.empty:
            book.add(name, _dated(table))
    book.add(_("Settings"), _settings(results, document))
    return book.content()


def forecast_table(results: Results) -> pd.DataFrame:
    """The forecast under the series' name, its ranges, its growth and any other as issued."""
    calendar, table = results.project.calendar, results.outlook.table
    names = {
        "on_period": _("Change on the {period}", period=calendar.noun),
        "on_year": _("Change on the year"),
    }
    growth = results.growth[["on_year"]] if calendar.unit == "year" else results.growth
    growth = growth.rename(columns=names)
    columns = [
        table["mean"].rename(results.project.series),
        _headed(table.drop(columns="mean")),
        growth.add_suffix(" (%)") if results.measure.relative else growth,
    ]
    if results.departure:
        issued = _headed(results.departure.table)
        columns.append(issued.rename(columns=lambda label: _("{label} (as issued)", label=label)))
    return _dated(pd.concat(columns, axis=1))


def _headed(table: pd.DataFrame) -> pd.DataFrame:
    """A table whose columns are ours, under their headings."""
    return table.rename(columns=lambda column: say(_HEADINGS[column]))


def _dated(table: pd.DataFrame) -> pd.DataFrame:
    return table.rename_axis(_("Date"))


def _summary(document: Document) -> pd.DataFrame:
    rows = [(_("Title"), document.title), (_("Unit"), document.words.unit)]
    rows.append((_("Headline"), document.headline))
    rows += [(_("Warning"), warning) for warning in document.warnings]
    rows += [(part.heading, text) for part in document.sections for text in part.paragraphs]
    return pd.DataFrame([*rows, *document.record], columns=[_("Item"), _("Text")])


def _data(results: Results) -> pd.DataFrame:
    fitted = results.outlook.fitted
    columns = [fitted.y, fitted.treated.series.rename(_("As fitted, after treatment"))]
    columns.append(fitted.treated.filled.rename(_("Filled in")))
    data = results.project.data
    columns += [data.series(name) for name in fitted.spec.driver_names if name in data.names]
    return pd.concat([c.reindex(fitted.y.index) for c in columns], axis=1)


def _ranges(results: Results) -> pd.DataFrame:
    table = _headed(results.outlook.table)
    if results.bootstrap is None:
        return table
    bounds = _headed(results.bootstrap.drop(columns="mean"))
    return table.join(bounds.rename(columns=lambda label: _("{label} (bootstrap)", label=label)))


def _totals(results: Results) -> pd.DataFrame:
    measure = results.measure

    def row(name: str, total: Total) -> dict[str, Any]:
        ranges = [*total.range(80), *total.range(95)] if total.forecast_count else [np.nan] * 4
        return {
            "span": name,
            "from": total.periods[0],
            "to": total.periods[-1],
            "ahead": total.forecast_count,
            "average" if measure.average else "total": total.value,
            **dict(zip(BOUNDS[1:], ranges, strict=True)),
            "base": total.base,
            "percent_change" if measure.relative else "change": total.change,
        }

    rows = []
    for year, total in results.years.items():
        whole, part = _("Year {year}", year=year), _("Year {year}, in part", year=year)
        rows.append(row(whole if is_whole(total.periods) else part, total))
    rows.append(row(_("Headline"), results.headline))
    rows += [row(s.name, s.timeline.headline()) for s in results.scenarios if s.timeline]
    target, targeted = results.project.briefing.target, results.targeted()
    if target and targeted:
        chance = {"target": target.value, "chance": 100 * targeted.chance_of(target)}
        rows.append(row(_("Target"), targeted) | chance)
    return _headed(pd.DataFrame(rows))


def _tested(results: Results) -> list[tuple[Text, Backtest]]:
    trust = results.trust
    return [*([] if trust.model is None else [(results.model, trust.model)]), (_NAIVE, trust.naive)]


def _scores(results: Results) -> pd.DataFrame:
    origins = results.trust.origins
    rows = (
        {
            "model": say(name),
            **{metric: test.scores[metric] for metric in ("mape", "rmse", "mae")},
            "origins": len(origins),
            "first_origin": origins[0],
            "last_origin": origins[-1],
            "horizon": test.plan.horizon,
        }
        for name, test in _tested(results)
    )
    return _headed(pd.DataFrame(rows))


def _past_forecasts(results: Results) -> pd.DataFrame:
    """Each forecast that the scores are made of."""
    dated = results.trust.naive.errors[["origin", "date", "step", "actual"]]
    forecasts = (test.errors["forecast"].rename(say(name)) for name, test in _tested(results))
    return pd.concat([_headed(dated), *forecasts], axis=1)


def _optional(results: Results) -> Iterator[tuple[str, pd.DataFrame]]:
    yield _("Model parts"), _model_parts(results)
    scenarios = [s.timeline.outlook.mean.rename(s.name) for s in results.scenarios if s.timeline]
    if scenarios:
        main = results.outlook.mean.rename(_("Forecast"))
        yield _("Scenarios"), pd.concat([main, *scenarios], axis=1)
    if results.follow_up:
        yield _("Last forecast"), _headed(results.follow_up.outcomes)
        yield _("Revisions"), _headed(results.follow_up.revised)


def _model_parts(results: Results) -> pd.DataFrame:
    """The forecast of each group or member inside the model, and how they make the whole.

    Parts are on the scale on which the model works. Where that is not the series' own, each
    heading says so, and their merged value stands beside the forecast that it becomes. What the
    preparation took out before the fit, and put back after, has a column of its own.
    """
    fit, mean = results.outlook.fitted.result, results.outlook.mean
    if not fit.parts:
        return pd.DataFrame()
    unit = named(results.project.briefing.unit) or results.project.series
    scale = fit.prepared.unit(unit)
    columns = [
        (_("{part} ({unit})", part=name, unit=scale), part.predict(len(mean)))
        for name, part in fit.parts.items()
    ]
    inner = fit.prepared.forward(fit.predict(len(mean)))
    if scale != unit:
        columns.append((_("All together ({unit})", unit=scale), inner))
    put_back = mean.to_numpy() - fit.prepared.scale.back(inner)
    if np.abs(put_back).max() > 1e-9 * mean.abs().max():
        columns.append((_("Calendar, recovery and limits ({unit})", unit=unit), put_back))
    columns.append((_("Forecast ({unit})", unit=unit), mean.to_numpy()))
    return pd.concat([pd.Series(values, mean.index, name=name) for name, values in columns], axis=1)


def _settings(results: Results, document: Document) -> pd.DataFrame:
    fitted, project = results.outlook.fitted, results.project
    rows: list[tuple[str, Any]] = [*document.record]
    rows += [(_("First period"), fitted.y.index[0]), (_("Last period"), fitted.y.index[-1])]
    rows.append((_("Horizon"), len(results.outlook.mean)))
    rows += _flattened("model", {"kind": fitted.spec.kind, **fitted.spec.model_dump(mode="json")})
    rows += _flattened("chosen", fitted.chosen)
    rows += _flattened("briefing", project.briefing.model_dump(mode="json"))
    rows += [(_("Note"), say(note)) for note in results.outlook.notes]
    return pd.DataFrame(rows, columns=[_("Setting"), _("Value")])


def _flattened(path: str, value: Any) -> Iterator[tuple[str, Any]]:
    """A row for each setting, however deep. Eigenvectors are left to the project file."""
    if isinstance(value, list | tuple) and value and isinstance(value[0], Mapping):
        value = dict(enumerate(value, 1))
    if isinstance(value, Mapping):
        for name, inner in value.items():
            if name != "basis":
                yield from _flattened(f"{path}.{name}", inner)
    elif value is not None and not (isinstance(value, list | tuple | str) and not value):
        yield path, value
