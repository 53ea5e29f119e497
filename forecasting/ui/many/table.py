"""The sortable table of markets."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from forecasting.data.gaps import describe_spans
from forecasting.i18n import _, say
from forecasting.project.market_scores import ORIGINS, Miss
from forecasting.project.markets import NORMAL_YEAR, Market, Overview
from forecasting.ui.many.picking import clickable_grid

_SPARKLINE_POINTS = 60


def decimals_for(values: Iterable[float]) -> int:
    size = np.median([abs(value) for value in values if np.isfinite(value) and value] or [1000])
    return 0 if size >= 300 else 1 if size >= 10 else 2 if size >= 0.1 else 4


def span_of(periods: pd.PeriodIndex) -> str:
    return say(describe_spans([(periods[0], periods[-1])]))


def markets_table(overview: Overview, misses: Mapping[str, Miss] | None) -> None:
    """A column that would be empty is left out. `misses` is None while they are being found."""
    rows = overview.split.rows
    amount = f"%,.{decimals_for(row.value for row in rows)}f"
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
    span = span_of(overview.split.periods)
    add("value", _("Forecast"), span, amount, (row.value for row in rows))
    add("low", _("Low"), likely, amount, (row.ranges[80][0] for row in rows))
    add("high", _("High"), likely, amount, (row.ranges[80][1] for row in rows))
    add("share", _("Share"), _("Of the forecast total."), "%.1f%%", (row.share for row in rows))
    against = _("Against the same periods a year earlier.")
    if overview.average:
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
        _("Of {year}", year=str(NORMAL_YEAR)),
        _("The forecast as a percentage of the last year before COVID-19."),
        "%,.0f%%",
        (row.against_2019 for row in rows),
    )
    add(
        "miss",
        _("Past miss"),
        _(
            "Its model's errors as a percentage of the actual values, in up to {count} tests on "
            "the latest years outside any shock. Lower is better.",
            count=ORIGINS,
        ),
        "%,.1f%%",
        (misses[row.name].percent if misses else np.nan for row in rows),
    )
    recent = overview.recent.iloc[:: -(-len(overview.recent) // _SPARKLINE_POINTS)]
    table["line"] = [recent[row.name].dropna().tolist() for row in rows]
    settings["line"] = st.column_config.LineChartColumn(
        _("Path"),
        help=_(
            "From {first} to the forecast for {last}.", first=recent.index[0], last=recent.index[-1]
        ),
        width=80,
    )
    if any(row.is_own_model or row.failure for row in rows):
        if overview.split.total is not None:
            about = _("What its own model forecasts, before the markets are made to add up.")
            add("alone", _("Alone"), about, amount, (row.alone for row in rows))
        table["model"] = list(map(_model, rows))
        settings["model"] = st.column_config.TextColumn(
            _("Own model"), help=_("Blank where a series has the usual model."), width=130
        )
    frame = pd.DataFrame(table)
    frame.columns = [settings[key]["label"] for key in table]  # for the table's own CSV
    clickable_grid(
        frame,
        [row.name for row in rows],
        "many:table" if misses else "many:table-so-far",
        column_config={each["label"]: each for each in settings.values()},
    )


def _model(row: Market) -> str:
    if row.failure:
        return _("Failed") if np.isnan(row.value) else _("Failed: recent share")
    return say(row.model) if row.is_own_model else ""
