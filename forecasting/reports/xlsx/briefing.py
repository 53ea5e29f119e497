"""Every number behind a briefing, as an Excel workbook in the briefing's language."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from forecasting.briefing.content import Document, Report
from forecasting.briefing.judgement import MODEL_ALONE, OFFICIAL
from forecasting.briefing.naming import series_name
from forecasting.briefing.results import Results
from forecasting.briefing.text import adjustments, changes, why
from forecasting.briefing.text.outlook import spend_of
from forecasting.briefing.text.warnings import without_advice
from forecasting.briefing.totals import Total, is_whole
from forecasting.briefing.words import Words
from forecasting.core.messages import Text, msg, named
from forecasting.evaluation.backtest import Backtest
from forecasting.i18n import _, pgettext, say, speaking
from forecasting.project.forecast_log import earlier_forecasts
from forecasting.project.issued import BOUNDS
from forecasting.reports.xlsx.adjusted import adjusted_markets_sheet, adjusted_sheet
from forecasting.reports.xlsx.markets import markets_sheet
from forecasting.reports.xlsx.sheets import FORECAST_HEADINGS, Workbook

_NAIVE = msg("Seasonal naive (repeating last year)")
_NOT_SETTINGS: dict[str, Any] = {"letterhead": {"logo_png", "template"}}
_OWN_SETTINGS = {"title", "notes", "target", "adjustments", "spend"}
_HEADINGS = {
    **FORECAST_HEADINGS,
    "actual": msg("Actual"),
    "official": OFFICIAL,
    "naive": _NAIVE,
    "trend": msg("Trend"),
    "seasons": msg("Seasons"),
    "calendar": why.CAUSES["calendar"],
    "shocks": why.CAUSES["shocks"],
    "drivers": why.CAUSES["drivers"],
    "limits": why.CAUSES["limits"],
    "adding_up": why.CAUSES["adding_up"],
    "effect": msg("Effect"),
    "lag": msg("Lag"),
    "clear": msg("Clear effect"),
    "elasticity": msg("Is an elasticity"),
    "adjustments": why.CAUSES["adjustments"],
    "model_alone": MODEL_ALONE,
    "other": msg("Remainder"),
    "before": msg("Before"),
    "after": msg("After"),
    "origin": msg("Origin"),
    "date": msg("Date"),
    "step": msg("Step"),
    "model": msg("Model"),
    "miss": msg("Usual miss"),
    "miss_percent": msg("Usual miss (%)"),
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
    "estimated": msg("Periods estimated"),
    "average": msg("Average"),
    "total": msg("Total"),
    "base": msg("Compared with"),
    "percent_change": msg("Change (%)"),
    "change": msg("Change"),
    "target": msg("Target"),
    "chance": msg("Chance (%)"),
    "needed": msg("Pace needed"),
    "in_2019": msg("In 2019"),
    "receipts": msg("Receipts (assumed)"),
    "issued": msg("Issued"),
    "data_to": msg("With data to"),
    "model_miss": msg("Miss"),
    "naive_miss": msg("Miss of repeating it"),
}


def workbook_bytes(several: Sequence[Results], report: Report) -> bytes:
    """Return the briefing's workbook. With several projects, sheets are numbered by project."""
    book = Workbook()
    with speaking(report.language):
        numbers = pd.RangeIndex(1, len(several) + 1, name=_("Sheets"))
        for name, overview in zip((_("Latest"), _("Overview")), report.overviews, strict=False):
            if table := overview.table:
                book.add(name, pd.DataFrame(list(table.rows), numbers, list(table.header)))
        for number, pair in enumerate(zip(several, report.documents, strict=True), 1):
            for name, sheet in _sheets(*pair):
                if not sheet.empty:
                    book.add(f"{number} {name}" if report.overviews else name, sheet)
    return book.content()


def _sheets(results: Results, document: Document) -> Iterator[tuple[str, pd.DataFrame]]:
    yield _("Summary"), _summary(document)
    yield _("Data"), _dated(_data(results))
    yield _("Seasonally adjusted"), _dated(adjusted_sheet(results.latest))
    yield _("Adjusted by market"), _dated(adjusted_markets_sheet(results.latest))
    yield _("Components"), _dated(_headed(results.contributions))
    yield _("Forecasts"), forecast_table(results)
    yield pgettext("sheet", "Intervals"), _dated(_ranges(results))
    yield _("Totals"), _totals(results)
    yield _("Causes"), _causes(results)
    if results.markets:
        yield _("Markets"), markets_sheet(results.markets, Words.of(results.project))
        means = [each.table["mean"].rename(say(each.title)) for each in results.markets.markets]
        yield _("Forecasts by market"), _dated(pd.concat(means, axis=1))
    yield _("Drivers"), _drivers(results)
    yield _("Scores"), _scores(results)
    yield _("Years tested"), _years_tested(results)
    yield _("Past forecasts"), _past_forecasts(results)
    yield _("Model parts"), _dated(_model_parts(results))
    yield _("Adjustments"), _dated(_adjustments(results))
    yield _("Against the model"), _dated(_headed(results.judgement.record))
    yield _("Scenarios"), _dated(_alternatives(results))
    yield _("Issued forecasts"), _issued(results)
    if results.follow_up:
        yield _("Last forecast"), _dated(_headed(results.follow_up.outcomes))
        yield _("Revisions"), _dated(_headed(results.follow_up.revised))
    yield _("Settings"), _settings(results, document)


def forecast_table(results: Results) -> pd.DataFrame:
    """Return the forecast with its ranges and growth, and the issued one if that differs."""
    calendar, table = results.project.calendar, results.outlook.table
    # Statistical offices have their own terms for these, such as m-to-m.
    usual = {"month": _("Change on the month"), "quarter": _("Change on the quarter")}
    names = {
        "on_period": usual.get(calendar.unit) or _("Change on the {period}", period=calendar.noun),
        "on_year": _("Change on the year"),
    }
    growth = results.growth[["on_year"]] if calendar.unit == "year" else results.growth
    growth = growth.rename(columns=names)
    columns = [
        table["mean"].rename(results.project.series),
        _headed(table.drop(columns="mean")),
        growth.add_suffix(" (%)") if results.measure.relative else growth,
    ]
    if results.judgement.is_adjusted:
        columns.append(results.judgement.model_mean.rename(say(MODEL_ALONE)))
    if results.mismatch:
        issued = _headed(results.mismatch.table)
        columns.append(issued.rename(columns=lambda label: _("{label} (as issued)", label=label)))
    return _dated(pd.concat(columns, axis=1))


def _headed(table: pd.DataFrame) -> pd.DataFrame:
    """Return a table with its column keys replaced by their headings."""
    return table.rename(columns=lambda column: say(_HEADINGS[column]))


def _dated(table: pd.DataFrame) -> pd.DataFrame:
    return table.rename_axis(_("Date"))


def _summary(document: Document) -> pd.DataFrame:
    rows = [(_("Title"), document.title), (_("Issued"), document.byline)]
    for part in document.all_sections:
        rows += [(part.question, text) for text in (part.heading, *part.paragraphs)]
        rows += [(_("Warning"), warning) for warning in part.warnings]
        if part.key == "latest" and part.table:
            rows += [(name, " ".join(cells).strip()) for name, *cells in part.table.rows]
        rows += part.facts
    return pd.DataFrame(rows, columns=[_("Item"), _("Text")])


def _data(results: Results) -> pd.DataFrame:
    fitted = results.outlook.fitted
    is_estimate = fitted.y.notna() & results.published.isna()  # made from the rest of its table
    is_filled = fitted.treated.filled | is_estimate.loc[fitted.treated.filled.index]
    columns = [
        results.published,
        fitted.treated.series.rename(_("As fitted, after treatment")),
        is_filled.rename(_("Filled in")),
    ]
    data = results.project.data
    columns += [data.series(name) for name in fitted.spec.driver_names if name in data.names]
    return pd.concat([c.reindex(fitted.y.index) for c in columns], axis=1)


def _drivers(results: Results) -> pd.DataFrame:
    effects = results.outlook.fitted.effects.replace([-np.inf, np.inf], np.nan)
    return _headed(effects).rename_axis(_("Driver")).reset_index()


def _ranges(results: Results) -> pd.DataFrame:
    table = _headed(results.outlook.table)
    if results.bootstrap is None:
        return table
    bounds = _headed(results.bootstrap.drop(columns="mean"))
    return table.join(bounds.rename(columns=lambda label: _("{label} (bootstrap)", label=label)))


def _totals(results: Results) -> pd.DataFrame:
    measure, words = results.measure, Words.of(results.project)
    spend, value = spend_of(results, words), "average" if measure.average else "total"

    def span(name: str, total: Total) -> dict[str, Any]:
        return {"span": name, "from": total.periods[0], "to": total.periods[-1]}

    def row(name: str, total: Total) -> dict[str, Any]:
        is_adjusted = results.judgement.is_adjusted and total.forecast_count
        ranges = [*total.range(80), *total.range(95)] if total.forecast_count else [np.nan] * 4
        return {
            **span(name, total),
            "ahead": total.forecast_count,
            "estimated": len(total.periods) - total.forecast_count - total.published_count or None,
            value: total.value,
            "model_alone": results.model_value(total) if is_adjusted else None,
            **dict(zip(BOUNDS[1:], ranges, strict=True)),
            "base": total.base,
            "percent_change" if measure.relative else "change": total.change,
            "in_2019": results.level_in_2019(total),
            "receipts": spend and total.value * spend.amount * words.parsed.scale,
        }

    rows = []
    for year, total in results.years.items():
        whole, part = _("Year {year}", year=year), _("Year {year}, in part", year=year)
        rows.append(row(whole if is_whole(total.periods) else part, total))
    for total in results.ended:
        if last := results.last_forecast_of(total):
            name = _("Year {year}, as last forecast", year=total.year)
            ahead = int((total.periods > last.forecast.last_seen).sum())
            figures = dict(zip((value, *BOUNDS[1:3]), (last.value, *last.range), strict=True))
            rows.append(span(name, total) | {"ahead": ahead} | figures)
    rows += [
        row(_("{year} Q{quarter}", year=str(key.year), quarter=key.quarter), total)
        for key, total in results.timeline.quarters.items()
    ]
    rows.append(row(_("Headline"), results.headline))
    for other in results.alternatives:
        if other.timeline:
            for total in other.timeline.open_years or [other.timeline.ahead]:
                rows.append(row(_("Assumption “{name}”", name=other.name), total))
    target, targeted, pace = results.project.setup.target, results.targeted, results.pace
    if target and targeted:
        chance = {"target": targeted.level_of(target), "chance": 100 * targeted.chance_of(target)}
        rows.append(row(_("Target"), targeted) | chance | {"needed": pace and pace.needed})
    return _headed(pd.DataFrame(rows).dropna(axis=1, how="all"))


def _causes(results: Results) -> pd.DataFrame:
    """Return the parts of the headline's change, and of its move since the last forecast."""
    caption = why.change_caption(results.headline, Words.of(results.project))
    rows = [(caption, say(why.CAUSES[key]), part) for key, part in results.causes.items()]
    if moves := results.moves:
        caption = _("Move in the figure for {year}", year=str(moves.today.year))
        rows += [(caption, say(changes.CAUSES[key]), part) for key, part in moves.causes.items()]
    return pd.DataFrame(rows, columns=[_("Item"), _("Cause"), _("Change")])


def _issued(results: Results) -> pd.DataFrame:
    """Return every forecast on record, period by period."""
    tables = [
        each.table.table.reset_index().assign(
            issued=each.date, data_to=each.last_seen, model=say(each.title)
        )
        for each in earlier_forecasts(results.project)
    ]
    if not tables:
        return pd.DataFrame()
    return _headed(
        pd.concat(tables, ignore_index=True)[["issued", "data_to", "model", "date", *BOUNDS]]
    )


def _years_tested(results: Results) -> pd.DataFrame:
    table = _headed(results.track_record.years.drop(columns="repeats_shock"))
    if results.track_record.relative:
        table.columns = [*table.columns[:-2], *(f"{name} (%)" for name in table.columns[-2:])]
    return table.set_axis(pd.Index(map(str, table.index), name=_("Year")))


def _tested(results: Results) -> list[tuple[Text, Backtest]]:
    record = results.track_record
    return [
        *([] if record.model is None else [(results.model, record.model)]),
        (_NAIVE, record.naive),
    ]


def _scores(results: Results) -> pd.DataFrame:
    record, origins = results.track_record, results.track_record.origins
    if origins.empty:
        return pd.DataFrame()
    rows = (
        {
            "model": say(name),
            "miss_percent" if record.relative else "miss": record.miss(test),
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
    """Return each forecast that the scores are made of."""
    dated = results.track_record.naive.errors[["origin", "date", "step", "actual"]]
    forecasts = (test.errors["forecast"].rename(say(name)) for name, test in _tested(results))
    return pd.concat([_headed(dated), *forecasts], axis=1)


def _adjustments(results: Results) -> pd.DataFrame:
    """Return the way from the model's own forecast to the official one, period by period."""
    if not results.judgement.is_adjusted:
        return pd.DataFrame()
    parts = [values.rename(name) for name, values in adjustments.parts(results)]
    own, official = results.judgement.model_mean, results.outlook.mean
    return pd.concat([own.rename(say(MODEL_ALONE)), *parts, official.rename(say(OFFICIAL))], axis=1)


def _alternatives(results: Results) -> pd.DataFrame:
    others = [
        each.timeline.mean.rename(say(each.name)) for each in results.alternatives if each.timeline
    ]
    main = results.outlook.mean.rename(_("Forecast"))
    return pd.concat([main, *others], axis=1) if others else pd.DataFrame()


def _model_parts(results: Results) -> pd.DataFrame:
    """Return the forecast of each group or member of the model, and how they make the whole.

    Parts are on the scale on which the model works. Where that is not the series' own, each
    heading says so, and their merged value stands beside the forecast that it becomes. What the
    preparation took out before the fit, and put back after, has a column of its own.
    """
    fit, mean = results.outlook.fitted.result, results.outlook.mean
    if not fit.parts:
        return pd.DataFrame()
    unit = named(results.project.quantity.unit) or series_name(results.project)
    scale = fit.prepared.unit(unit)
    columns = [
        (_("{part} ({unit})", part=name, unit=scale), part.predict(len(mean)))
        for name, part in fit.parts.items()
    ]
    inner = fit.prepared.forward(fit.predict(len(mean)))
    if scale != unit:
        columns.append((_("All together ({unit})", unit=scale), inner))
    added = {"adding_up": results.outlook.adding_up, "adjustments": results.outlook.judgement}
    put_back = (mean - sum(added.values())).to_numpy() - fit.prepared.scale.back(inner)
    if np.abs(put_back).max() > 1e-9 * mean.abs().max():
        columns.append((_("Calendar, recovery and limits ({unit})", unit=unit), put_back))
    columns += [
        (_("{part} ({unit})", part=_HEADINGS[name], unit=unit), values.to_numpy())
        for name, values in added.items()
        if values.any()
    ]
    columns.append((_("Forecast ({unit})", unit=unit), mean.to_numpy()))
    return pd.concat([pd.Series(values, mean.index, name=name) for name, values in columns], axis=1)


def _settings(results: Results, document: Document) -> pd.DataFrame:
    fitted, project = results.outlook.fitted, results.project
    rows: list[tuple[str, Any]] = [fact for part in document.annex for fact in part.facts]
    rows += [(_("First period"), fitted.y.index[0]), (_("Last period"), fitted.y.index[-1])]
    rows.append((_("Horizon"), len(results.outlook.mean)))
    rows += _flattened("model", {"kind": fitted.spec.kind, **fitted.spec.model_dump(mode="json")})
    rows += _flattened("chosen", fitted.chosen)
    shared = project.briefing.model_dump(mode="json", exclude=_NOT_SETTINGS)
    own = project.setup.model_dump(mode="json", include=_OWN_SETTINGS)
    rows += _flattened("briefing", {"model": project.model, **shared, **own})
    rows += [(_("Note"), say(note)) for note in results.outlook.notes]
    rows += (
        [(_("Warning"), without_advice(each)) for each in results.markets.reader_warnings]
        if results.markets
        else []
    )
    return pd.DataFrame(rows, columns=[_("Setting"), _("Value")])


def _flattened(path: str, value: Any) -> Iterator[tuple[str, Any]]:
    """Yield a row for each setting, however deep. Eigenvectors are left to the project file."""
    if isinstance(value, list | tuple) and value and isinstance(value[0], Mapping):
        value = dict(enumerate(value, 1))
    if isinstance(value, Mapping):
        for name, inner in value.items():
            if name != "basis":
                yield from _flattened(f"{path}.{name}", inner)
    elif value is not None and not (isinstance(value, list | tuple | str) and not value):
        yield path, value
