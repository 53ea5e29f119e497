"""One workbook for the results of many series."""

import pandas as pd

from forecasting.batch.job import Job
from forecasting.batch.results import BatchResults
from forecasting.reports.xlsx.sheets import xlsx_bytes
from forecasting.version import __version__

_SHEET_ROWS = 1_000_000  # Excel's limit is a little above this


def batch_workbook(results: BatchResults, job: Job, source: str) -> bytes:
    """MAPE by series and model, win counts, every score and forecast, and the settings."""
    sheets = {"MAPE": results.mape, "Wins": results.wins, "Scores": results.scores}
    forecasts = results.forecasts
    for number, start in enumerate(range(0, len(forecasts) or 1, _SHEET_ROWS), 1):
        name = "Forecasts" if number == 1 else f"Forecasts {number}"
        sheets[name] = forecasts.iloc[start : start + _SHEET_ROWS]
    settings = [
        ("Data", source),
        ("Periods tested and forecast", job.horizon),
        ("Eigencast version", __version__),
        *(
            (f"Model: {name}", spec.model_dump_json(exclude_defaults=True))
            for name, spec in job.models
        ),
    ]
    return xlsx_bytes(sheets | {"Settings": pd.DataFrame(settings, columns=["Setting", "Value"])})
