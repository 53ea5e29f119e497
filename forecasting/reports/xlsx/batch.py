"""The results of a batch as an Excel workbook."""

import pandas as pd

from forecasting.batch.job import Job
from forecasting.batch.results import BatchResults
from forecasting.i18n import _
from forecasting.reports.xlsx.sheets import Workbook
from forecasting.version import __version__

_SHEET_ROWS = 1_000_000  # Excel's limit is a little above this


def batch_workbook(
    results: BatchResults, forecasts: pd.DataFrame, parts: pd.DataFrame, job: Job, source: str
) -> bytes:
    """Return a batch's workbook: MAPE by series and model, wins, scores and forecasts."""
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
