"""A part with a short history borrows from its total."""

import numpy as np
import pytest

import forecasting as fc
from forecasting.project.dataset import Dataset
from forecasting.project.forecasts import Forecasts
from forecasting.project.project import Project
from tests.support.markets import markets, with_totals

NAMES = ["a", "b", "c", "new"]


def with_a_newcomer(months, seed=0):
    """Return five years of markets with one strong season, and the newcomer's next year."""
    table = markets(NAMES, 72, "M", seed, noise=0.03)
    table = table.div(table.groupby(table.index.month).transform("mean")) * [9e3, 7e3, 5e3, 300]
    table = table.mul(np.exp(0.5 * np.sin(2 * np.pi * table.index.month / 12)), axis=0).round()
    past = table.iloc[:60].copy()
    past.iloc[:-months, -1] = np.nan
    return with_totals(past, {"Total": NAMES}), table["new"].iloc[60:]


def error(forecast, actual):
    return (forecast / actual - 1).abs().mean()


@pytest.mark.parametrize("months", [2, 5, 9])
def test_a_market_with_less_than_a_year_gets_the_seasons_of_its_total(months):
    table, actual = with_a_newcomer(months, seed=months)
    result = fc.forecast_many(table)
    alone = fc.forecast(table["new"].dropna())["mean"]
    assert error(result.loc["new", "mean"], actual) < error(alone, actual) / 2
    (warning,) = (said for said in result.attrs["warnings"] if said.startswith("new:"))
    assert "those of its total" in warning


def test_a_project_borrows_too():
    table, _ = with_a_newcomer(5)
    outlook = Forecasts(Project.of(Dataset.of(table, "a.csv"))).outlook("new")
    np.testing.assert_allclose(outlook.mean, fc.forecast_many(table).loc["new", "mean"], rtol=0.05)
    assert [warning.code for warning in outlook.warnings] == ["borrowed-seasons"]


def test_a_model_that_was_asked_for_by_name_does_not_borrow():
    table, _ = with_a_newcomer(14)
    together = fc.forecast_many(table, "snaive", reconcile="bottom-up").loc["new", "mean"]
    np.testing.assert_allclose(together, table["new"].iloc[-12:])
