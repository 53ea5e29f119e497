"""The workbook's sheets of seasonally adjusted series."""

import pandas as pd

from forecasting.briefing.latest import Latest, markets_of
from forecasting.core.errors import InputError
from forecasting.i18n import _, say
from forecasting.project.adjusted import adjustment_of
from forecasting.seasonal_adjustment.adjustment import HEADINGS


def adjusted_sheet(latest: Latest) -> pd.DataFrame:
    """Return the parts of a briefing's series, or an empty table if it is too short to adjust."""
    if latest.adjustment is None:
        return pd.DataFrame()
    return latest.adjustment.table.rename(columns=lambda column: say(HEADINGS[column]))


def adjusted_markets_sheet(latest: Latest) -> pd.DataFrame:
    """Return the adjusted series of each market. One that is too short has an empty column."""
    project, columns = latest.project, []
    for name in markets_of(project):
        title = say(project.data.hierarchy.title(name))
        try:
            columns.append(adjustment_of(project.on(name)).table["adjusted"].rename(title))
        except InputError:
            heading = _("{name} (too few values to adjust)", name=title)
            columns.append(pd.Series(index=project.y.index, dtype=float, name=heading))
    return pd.concat(columns, axis=1).sort_index() if columns else pd.DataFrame()
