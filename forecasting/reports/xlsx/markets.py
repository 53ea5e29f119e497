"""A total's markets as Excel sheets, for the briefing's workbook and for Many series."""

from collections.abc import Mapping, Sequence

import pandas as pd

from forecasting.briefing.judgement import MODEL_ALONE
from forecasting.briefing.markets import Markets
from forecasting.briefing.words import Words
from forecasting.core.messages import named
from forecasting.i18n import _, say
from forecasting.project.issued import BOUNDS
from forecasting.project.project import Project
from forecasting.reports.xlsx.sheets import FORECAST_HEADINGS, Workbook
from forecasting.version import __version__


def markets_sheet(markets: Markets, words: Words) -> pd.DataFrame:
    """Return a row for the total and for each market. A column with no figure is left out."""
    forecast = _("Forecast, {span}", span=words.span_of(markets.periods, short=True))
    bounds = [say(FORECAST_HEADINGS[name]) for name in BOUNDS[1:]]
    rows = [
        {
            _("Series"): say(row.title),
            forecast: row.value,
            **dict(zip(bounds, (*row.ranges[80], *row.ranges[95]), strict=True)),
            say(MODEL_ALONE): row.model_value,
            _("Compared with"): row.base,
            _("Change"): row.change,
            _("Change (%)"): row.growth,
            _("Share (%)"): row.share,
            _("Contribution (points)"): row.contribution,
            _("Level against 2019 (%)"): row.percent_of_2019,
            _("Before adding up"): row.unreconciled if markets.total else None,
            _("Model"): say(row.model),
            _("Warning"): row.failure and say(row.failure),
        }
        for row in markets.rows
    ]
    return pd.DataFrame(rows).dropna(axis=1, how="all")


def markets_workbook(markets: Markets, project: Project) -> bytes:
    """Return the workbook of Many series: the markets, each period's forecasts, and the notes."""
    book = Workbook()
    book.add(_("Markets"), markets_sheet(markets, Words.of(project)))
    tables = {row.name: row.table for row in markets.rows}
    table = pd.concat(tables, names=[_("Series"), _("Period")])
    headings = {key: say(heading) for key, heading in FORECAST_HEADINGS.items()}
    book.add(_("Forecasts"), table.rename(columns=headings).reset_index())
    if markets.total:
        book.add(_("Parts"), _parts(project.data.hierarchy.parts))
    span = _("{first} to {last}", first=markets.periods[0], last=markets.periods[-1])
    kinds = sorted({row.measure.average for row in markets.rows})
    settings = [
        (_("Data"), named(project.data.name)),
        *((_("Averages of") if is_average else _("Sums of"), span) for is_average in kinds),
        (_("Eigencast version"), __version__),
        *((_("Warning"), warning) for warning in markets.warnings),
        *((_("Note"), note) for note in markets.notes),
    ]
    book.add(_("Settings"), pd.DataFrame(settings, columns=[_("Setting"), _("Value")]))
    return book.content()


def _parts(parts: Mapping[str, Sequence[str]]) -> pd.DataFrame:
    rows = [(part, total) for total, each in parts.items() for part in each]
    return pd.DataFrame(rows, columns=[_("Series"), _("Part of")])
