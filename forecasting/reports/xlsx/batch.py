"""Workbooks for the results of many series."""

import pandas as pd

from forecasting.batch.job import Job
from forecasting.batch.results import BatchResults
from forecasting.core.messages import named
from forecasting.i18n import _, say
from forecasting.project.markets import NORMAL_YEAR, Overview
from forecasting.reports.xlsx.sheets import FORECAST_HEADINGS, Workbook
from forecasting.version import __version__

_SHEET_ROWS = 1_000_000  # Excel's limit is a little above this


def batch_workbook(
    results: BatchResults, forecasts: pd.DataFrame, parts: pd.DataFrame, job: Job, source: str
) -> bytes:
    """MAPE by series and model, win counts, every score and forecast, any parts, the settings."""
    book = Workbook()
    book.add(_("MAPE"), results.mape)
    book.add(_("Wins"), results.wins)
    book.add(_("Scores"), results.scores)
    for number, start in enumerate(range(0, len(forecasts) or 1, _SHEET_ROWS), 1):
        name = _("Forecasts") if number == 1 else _("Forecasts {number}", number=number)
        book.add(name, forecasts.iloc[start : start + _SHEET_ROWS])
    if len(parts):
        book.add(_("Parts"), parts)
    settings = [
        (_("Data"), source),
        (_("Periods tested and forecast"), job.horizon),
        (_("Eigencast version"), __version__),
        *(
            (_("Model: {name}", name=name), spec.model_dump_json(exclude_defaults=True))
            for name, spec in job.models
        ),
    ]
    book.add(_("Settings"), pd.DataFrame(settings, columns=[_("Setting"), _("Value")]))
    return book.content()


def markets_workbook(overview: Overview, source: str) -> bytes:
    """A row for each market, its forecast for each period, the totals' parts, and the notes."""
    split, book = overview.split, Workbook()
    rows = [
        {
            _("Series"): row.title,
            _("Forecast"): row.value,
            _("Low"): row.ranges[80][0],
            _("High"): row.ranges[80][1],
            _("Alone"): row.alone if split.total else None,
            _("A year earlier"): row.base,
            _("Change"): row.change,
            _("Growth (%)"): row.growth,
            _("Share (%)"): row.share,
            _("Contribution (points)"): row.contribution,
            _("Of {year} (%)", year=str(NORMAL_YEAR)): row.against_2019,
            _("Model"): row.model,
            _("Failure"): row.failure,
        }
        for row in split.rows
    ]
    book.add(_("Markets"), pd.DataFrame(rows).dropna(axis=1, how="all"))
    headings = {key: say(heading) for key, heading in FORECAST_HEADINGS.items()}
    table = overview.table.rename(columns=headings).rename_axis([_("Series"), _("Period")])
    book.add(_("Forecasts"), table.reset_index())
    if overview.parts:
        parts = [(part, total) for total, each in overview.parts.items() for part in each]
        book.add(_("Parts"), pd.DataFrame(parts, columns=[_("Series"), _("Part of")]))
    span = _("{first} to {last}", first=split.periods[0], last=split.periods[-1])
    settings = [
        (_("Data"), named(source)),
        (_("Averages of") if overview.average else _("Sums of"), span),
        (_("Low and High"), _("The 80% range")),
        (_("Eigencast version"), __version__),
        *((_("Warning"), warning) for warning in overview.warnings),
        *((_("Note"), note) for note in overview.notes),
    ]
    book.add(_("Settings"), pd.DataFrame(settings, columns=[_("Setting"), _("Value")]))
    return book.content()
