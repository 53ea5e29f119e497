"""Every page opens on awkward data without a breakdown."""

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.ui.common.shell import PAGES

WORKING_PAGES = ["Home", "Data", "Decompose", "Models", "Compare", "Forecast", "Many series"]


def project_of(values, freq):
    index = pd.period_range("2001-01-01", periods=len(values), freq=freq)
    table = pd.DataFrame({"a": values, "b": values[::-1]}, index, dtype=float)
    return Project.of(Dataset.of(table, "test.csv"))


def errors_on(app):
    return [error.value for error in app.error]


@pytest.mark.parametrize("name", PAGES)
def test_all_of_bali_goes_through_every_page(open_page, name):
    project = Project.of(Dataset.of(fc.sample("bali_arrivals"), "bali_arrivals.csv"))
    assert errors_on(open_page(name, project)) == []


@pytest.mark.parametrize("name", WORKING_PAGES)
@pytest.mark.parametrize("freq", ["Y", "D"])
def test_other_calendars_with_a_gap_and_both_signs(open_page, name, freq):
    values = np.random.default_rng(0).normal(size=40).cumsum()
    values[[12, 13]] = np.nan
    assert errors_on(open_page(name, project_of(values, freq))) == []


@pytest.mark.parametrize("name", WORKING_PAGES)
@pytest.mark.parametrize("values", [[3, 5, 4], [7] * 30, [0] * 30], ids=["tiny", "flat", "zero"])
def test_degenerate_series_get_at_worst_a_clear_message(open_page, name, values):
    app = open_page(name, project_of(values, "M"))
    assert not [text for text in errors_on(app) if "broke down" in text]
