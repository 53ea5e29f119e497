"""The floor and the cap that a forecast gets from what its series measures."""

import io

import numpy as np
import pandas as pd
import pytest

import forecasting as fc

MONTHS = pd.period_range("2018-01", periods=60, freq="M")
WIGGLE = np.random.default_rng(0).normal(0, 0.3, 60)
RISING = np.linspace(40, 98, 60) + WIGGLE  # it would pass 100 within the year
SHRINKING = np.linspace(3000, 60, 60) + 30 * WIGGLE  # it would pass zero


def forecast_of(values, name, model="auto"):
    return fc.forecast(pd.Series(values, MONTHS, name=name), model)


@pytest.mark.parametrize("name", ["Okupansi", "TPK hotel", "Load factor", "Bintang 5 (%)"])
def test_a_share_stays_under_100(name):
    assert forecast_of(RISING, name).max(axis=None) == 100


@pytest.mark.parametrize(
    "name",
    [
        "Arrivals as % of 2019",
        "Share price",
        "TPK Koja throughput (thousand TEU)",
        "Debt (% of GDP)",
    ],
)
def test_a_word_in_the_name_gives_no_cap(name):
    assert forecast_of(RISING, name)["mean"].iloc[-1] > 105


def test_only_values_that_nothing_describes_are_capped_for_levelling_off():
    levelled = np.minimum(np.linspace(40, 140, 60), 97) + WIGGLE
    assert forecast_of(levelled, "Series A").max(axis=None) == 100
    assert forecast_of(levelled, "Arrivals as % of 2019").max(axis=None) > 100


@pytest.mark.parametrize("model", ["auto", "theta", "ets", "sarima", "ssa", "tbats"])
@pytest.mark.parametrize("name", ["Trade balance", "Neraca perdagangan (juta US$)"])
def test_a_balance_can_have_its_first_deficit(name, model):
    last = forecast_of(SHRINKING, name, model).iloc[-1]
    assert last["lower_95"] < last["mean"] < 0
    assert forecast_of(SHRINKING, "Exports", model).min(axis=None) >= 0


def test_the_title_and_the_unit_of_a_file_reach_the_model():
    def table_of(title, values):
        rows = (f"{month},{value},{value - 5}" for month, value in zip(MONTHS, values, strict=True))
        return fc.read_table(io.StringIO("\n".join([title, "Month,Badung,Gianyar", *rows])))

    rates = table_of("Tingkat penghunian kamar (persen)", RISING)
    assert fc.forecast(rates["Badung"]).max(axis=None) == 100
    assert fc.forecast_many(rates, jobs=1).max(axis=None) == 100
    assert fc.forecast(table_of("Tamu (ribu orang)", RISING)["Badung"])["mean"].max() > 105
    balances = table_of("Trade balance (million USD)", SHRINKING)
    assert (fc.forecast_many(balances, jobs=1)["mean"].unstack(0).iloc[-1] < 0).all()


@pytest.mark.parametrize(
    ("name", "values", "later"), [("Okupansi", RISING, 140), ("A", SHRINKING, -900)]
)
def test_the_bounds_of_a_backtest_do_not_depend_on_the_test_span(name, values, later):
    y = pd.Series(values, MONTHS, name=name).reindex(
        pd.period_range("2018-01", "2023-12", freq="M")
    )
    later = later + np.arange(12)  # equal values would count as not yet published
    y.iloc[-12:] = later
    errors = fc.compare(y, ["auto"]).scores.loc["auto", "mae"]
    assert errors == pytest.approx((forecast_of(values, name)["mean"] - later).abs().mean())
