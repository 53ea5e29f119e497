"""The sortable table of markets."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from forecasting.briefing.judgement import MODEL_ALONE
from forecasting.briefing.markets import Market, Markets
from forecasting.briefing.past_errors import PastError
from forecasting.data.frequency import calendar_of
from forecasting.data.gaps import describe_spans
from forecasting.data.shocks.covid import LAST_NORMAL_YEAR
from forecasting.i18n import _, say
from forecasting.ui.many.picking import clickable_grid

_SPARKLINE_POINTS = 60


def _decimals_for(values: Iterable[float]) -> int:
    size = np.median([abs(value) for value in values if np.isfinite(value) and value] or [1000])
    return 0 if size >= 300 else 1 if size >= 10 else 2 if size >= 0.1 else 4


def markets_table(markets: Markets, errors: Mapping[str, PastError] | None) -> None:
    """Draw a row for each series, leaving out any column that would be empty.

    Args:
        markets: The series.
        errors: The past error of each, or None while those are being found.
    """
    rows = markets.rows
    amount = f"%,.{_decimals_for(row.value for row in rows)}f"
    table: dict[str, list[Any]] = {"name": [say(row.title) for row in rows]}
    settings = {"name": st.column_config.TextColumn(_("Series"), pinned=True, width=170)}

    def add(key: str, label: str, about: str, pattern: str, values: Iterable[float]) -> None:
        least = 0.5 / 10 ** int(pattern.partition(".")[2][0])
        cells = [0.0 if -least < value < 0 else value for value in values]  # or it shows as -0.0
        if np.isfinite(cells).any():
            table[key] = cells
            settings[key] = st.column_config.NumberColumn(
                label, help=about, format=pattern, alignment="right"
            )

    likely = _("Four times in five, the outcome should lie between Low and High.")
    span = say(describe_spans([(markets.periods[0], markets.periods[-1])]))
    add("value", _("Forecast"), span, amount, (row.value for row in rows))
    add("low", _("Low"), likely, amount, (row.ranges[80][0] for row in rows))
    add("high", _("High"), likely, amount, (row.ranges[80][1] for row in rows))
    without = _("The forecast without the adjustments that were made on the Forecast page.")
    add("own", say(MODEL_ALONE), without, amount, (row.model_value for row in rows))
    add("share", _("Share"), _("Of the forecast total."), "%.1f%%", (row.share for row in rows))
    against = _("Against the same periods a year earlier.")
    if any(row.measure.average or not row.measure.relative for row in rows):
        add("change", _("Change"), against, amount.replace("%", "%+"), (r.change for r in rows))
    add("growth", _("Growth"), against, "%+,.1f%%", (row.growth for row in rows))
    add(
        "points",
        _("Contribution"),
        _("Its contribution to the total's growth, in percentage points."),
        "%+.2f",
        (row.contribution for row in rows),
    )
    add(
        "normal",
        _("Of {year}", year=str(LAST_NORMAL_YEAR)),
        _("The forecast as a percentage of the last year before COVID-19."),
        "%,.0f%%",
        (row.percent_of_2019 for row in rows),
    )
    noun = calendar_of(markets.periods).noun
    about = _("As on the Forecast page: how far its model was off, in tests on its own past.")
    tested = [errors[row.name] if errors else PastError() for row in rows]
    add(
        "miss",
        _("Usual miss of one {period}", period=noun),
        about,
        "%,.1f%%",
        (error.miss if error.is_percent else np.nan for error in tested),
    )
    in_unit = [np.nan if error.is_percent else error.miss for error in tested]
    label = _("Usual miss of one {period}, in its unit", period=noun)
    add("miss in unit", label, about, f"%,.{_decimals_for(in_unit)}f", in_unit)
    table["line"] = [_sparkline(row.recent) for row in rows]
    settings["line"] = st.column_config.LineChartColumn(
        _("Path"), help=_("The last three years, and then the forecast."), width=80
    )
    if any(_model(row) for row in markets.markets):
        table["model"] = list(map(_model, rows))
        settings["model"] = st.column_config.TextColumn(
            _("Own model"), help=_("Blank where a series has the usual model."), width=130
        )
    frame = pd.DataFrame(table)
    frame.columns = [settings[key]["label"] for key in table]  # for the table's own CSV
    clickable_grid(
        frame,
        [row.name for row in rows],
        "many:table" if errors else "many:table-so-far",
        column_config={each["label"]: each for each in settings.values()},
    )


def _sparkline(recent: pd.Series) -> list[float]:
    return recent.iloc[:: math.ceil(len(recent) / _SPARKLINE_POINTS)].dropna().tolist()


def _model(row: Market) -> str:
    if row.failure:
        return _("Failed") if np.isnan(row.value) else _("Failed: recent share")
    return say(row.model) if row.has_own_model else ""
