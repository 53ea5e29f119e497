"""Every number behind a briefing, as an Excel workbook. Its labels are in English."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from forecasting.briefing.document import write
from forecasting.briefing.results import Results
from forecasting.briefing.totals import Total, is_whole
from forecasting.core.messages import msg
from forecasting.evaluation.backtest import Backtest
from forecasting.reports.xlsx.sheets import Workbook

_BOUNDS = {
    "mean": "Forecast",
    **{f"{side}_{n}": f"{side.title()} {n}%" for n in (80, 95) for side in ("lower", "upper")},
}
_NAIVE = "Seasonal naive (repeating last year)"


def workbook_bytes(results: Results) -> bytes:
    book = Workbook()
    book.add("Summary", _summary(results))
    book.add("Data", _data(results))
    book.add("Components", results.contributions.rename(columns=str.title).rename_axis("Date"))
    book.add("Forecasts", forecast_table(results))
    book.add("Intervals", _intervals(results))
    book.add("Totals", _totals(results))
    book.add("Scores", _scores(results))
    book.add("Past forecasts", _past_forecasts(results))
    for name, table in _optional(results):
        if not table.empty:
            book.add(name, table.rename_axis("Date"))
    book.add("Settings", _settings(results))
    return book.content()


def forecast_table(results: Results) -> pd.DataFrame:
    """The forecast under the series' name, its intervals and its growth."""
    suffix = " (%)" if results.measure.relative else ""
    period = results.project.calendar.unit
    names = {
        "on_period": f"Change on the {period}{suffix}",
        "on_year": f"Change on the year{suffix}",
    }
    growth = results.growth[["on_year"]] if period == "year" else results.growth
    table = results.outlook.table.rename(columns=_BOUNDS | {"mean": results.project.series})
    return pd.concat([table, growth.rename(columns=names)], axis=1).rename_axis("Date")


def _summary(results: Results) -> pd.DataFrame:
    document = write(results, "en")
    rows = [("Title", results.project.briefing.title or document.title)]
    rows += [("Unit", document.words.unit), ("Headline", document.headline)]
    rows += [("Warning", warning) for warning in document.warnings]
    rows += [(part.heading, text) for part in document.sections for text in part.paragraphs]
    return pd.DataFrame([*rows, *document.record], columns=["Item", "Text"])


def _data(results: Results) -> pd.DataFrame:
    fitted = results.outlook.fitted
    columns = [fitted.y, fitted.treated.series.rename("As fitted, after treatment")]
    columns.append(fitted.treated.filled.rename("Filled in"))
    data = results.project.data
    columns += [data.series(name) for name in fitted.spec.driver_names if name in data.names]
    return pd.concat([c.reindex(fitted.y.index) for c in columns], axis=1).rename_axis("Date")


def _intervals(results: Results) -> pd.DataFrame:
    table = results.outlook.table.rename(columns=_BOUNDS)
    if results.bootstrap is not None:
        bounds = results.bootstrap.drop(columns="mean").rename(columns=_BOUNDS)
        table = table.join(bounds.add_suffix(" (bootstrap)"))
    return table.rename_axis("Date")


def _totals(results: Results) -> pd.DataFrame:
    measure = results.measure

    def row(name: str, total: Total) -> dict[str, Any]:
        ranges = [*total.range(80), *total.range(95)] if total.forecast_count else [np.nan] * 4
        return {
            "Span": name,
            "From": total.periods[0],
            "To": total.periods[-1],
            "Periods forecast": total.forecast_count,
            "Average" if measure.average else "Total": total.value,
            **dict(zip(list(_BOUNDS.values())[1:], ranges, strict=True)),
            "Compared with": total.base,
            "Change (%)" if measure.relative else "Change": total.change,
        }

    rows = [
        row(f"Year {year}" + ("" if is_whole(total.periods) else ", in part"), total)
        for year, total in results.years.items()
    ]
    rows.append(row("Headline", results.headline))
    rows += [row(s.name, s.timeline.headline()) for s in results.scenarios if s.timeline]
    target, targeted = results.project.briefing.target, results.targeted()
    if target and targeted:
        chance = {"Target": target.value, "Chance (%)": 100 * targeted.chance_of(target)}
        rows.append(row("Target", targeted) | chance)
    return pd.DataFrame(rows)


def _tested(results: Results) -> list[tuple[str, Backtest]]:
    trust = results.trust
    return [*([] if trust.model is None else [(results.model, trust.model)]), (_NAIVE, trust.naive)]


def _scores(results: Results) -> pd.DataFrame:
    origins = results.trust.origins
    measures = {"MAPE (%)": "mape", "RMSE": "rmse", "MAE": "mae"}
    return pd.DataFrame(
        {
            "Model": name,
            **{label: test.scores[metric] for label, metric in measures.items()},
            "Origins": len(origins),
            "First origin": origins[0],
            "Last origin": origins[-1],
            "Horizon": test.plan.horizon,
        }
        for name, test in _tested(results)
    )


def _past_forecasts(results: Results) -> pd.DataFrame:
    """Each forecast that the scores are made of."""
    dated = results.trust.naive.errors[["origin", "date", "step", "actual"]]
    forecasts = (test.errors["forecast"].rename(name) for name, test in _tested(results))
    return pd.concat([dated.rename(columns=str.title), *forecasts], axis=1)


def _optional(results: Results) -> Iterator[tuple[str, pd.DataFrame]]:
    yield "Model parts", _model_parts(results)
    scenarios = [s.timeline.outlook.mean.rename(s.name) for s in results.scenarios if s.timeline]
    if scenarios:
        yield "Scenarios", pd.concat([results.outlook.mean.rename("Forecast"), *scenarios], axis=1)
    if results.follow_up:
        names = _BOUNDS | {"actual": "Actual", "naive": _NAIVE}
        yield "Last forecast", results.follow_up.outcomes.rename(columns=names)
        yield "Revisions", results.follow_up.revised.rename(columns=str.title)


def _model_parts(results: Results) -> pd.DataFrame:
    """The forecast of each group or member inside the model, and how they make the whole.

    Parts are on the scale on which the model works. Where that is not the series' own, each
    heading says so, and their merged value stands beside the forecast that it becomes.
    """
    fitted, mean = results.outlook.fitted, results.outlook.mean
    fit, unit = fitted.result, results.project.unit
    parts = {name: part.predict(len(mean)) for name, part in fit.parts.items()}
    if not parts:
        return pd.DataFrame()
    inner = fit.prepared.forward(fit.predict(len(mean)))
    scale = fit.prepared.unit(unit)
    columns = {str(msg("{part} ({unit})", part=name, unit=scale)): v for name, v in parts.items()}
    if scale != unit:
        columns[str(msg("All together ({unit})", unit=scale))] = inner
    return pd.DataFrame(columns, index=mean.index).join(mean.rename(f"Forecast ({unit})"))


def _settings(results: Results) -> pd.DataFrame:
    fitted, project = results.outlook.fitted, results.project
    rows: list[tuple[str, Any]] = [*write(results, "en").record]
    rows += [("First period", fitted.y.index[0]), ("Last period", fitted.y.index[-1])]
    rows.append(("Horizon", len(results.outlook.mean)))
    rows += _flattened("model", {"kind": fitted.spec.kind, **fitted.spec.model_dump(mode="json")})
    rows += _flattened("chosen", fitted.chosen)
    rows += _flattened("briefing", project.briefing.model_dump(mode="json"))
    rows += [("Note", str(note)) for note in results.outlook.notes]
    return pd.DataFrame(rows, columns=["Setting", "Value"])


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
