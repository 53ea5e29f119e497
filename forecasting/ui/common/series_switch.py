"""Turning the visitor's project to another series of its table."""

from typing import Any

import streamlit as st

from forecasting.data.reading.totals import FEWEST_VALUES
from forecasting.i18n import _
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.remembered import remembered
from forecasting.ui.common.widgets import bound

_FEW = 30  # series; more are listed by size


def series_box(project: Project, label: str, key: str, **options: Any) -> None:
    """Draw the list of the series that have enough values to be analysed."""
    names = remembered("series:usable", project.data, _usable)
    if len(project.data.columns) > _FEW:
        options["help"] = _(
            "Type to search. The largest come first, and those with fewer than {fewest} values "
            "are not listed.",
            fewest=FEWEST_VALUES,
        )
    listed = list(dict.fromkeys([*names, project.series]))
    bound(st.selectbox, label, project.series, turn_to, key, options=listed, **options)


def _usable(data: Dataset) -> list[str]:
    table = data.table
    sizes = table.abs().sum()[table.count() >= FEWEST_VALUES]
    is_few = len(data.columns) <= _FEW
    return list((sizes if is_few else sizes.sort_values(ascending=False, kind="stable")).index)


def turn_to(series: str) -> None:
    """Make `series` the one analysed. Its grouping, title and target come back with it."""
    state.replace(state.current().on(series))
