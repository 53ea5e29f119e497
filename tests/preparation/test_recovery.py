import itertools

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.data.shocks.detection import find_major_shocks

INDEX = pd.period_range("2012-01", "2025-12", freq="M")
USUAL = pd.Series(1000 * np.exp(0.2 * np.sin(np.pi * np.arange(len(INDEX)) / 6)), INDEX)


def market(settles, months):
    """Shut from April 2020 to March 2022, and then on its way to a share of its old level."""
    since = INDEX.asi8 - pd.Period("2022-03").ordinal
    share = np.where(since > 0, settles * -np.expm1(-np.maximum(since, 0) / months), 0.02)
    noise = np.exp(np.random.default_rng(0).normal(0, 0.03, len(INDEX)))
    return USUAL * np.where(INDEX < "2020-04", 1, share) * noise


@pytest.mark.parametrize(
    ("settles", "months", "origin"),
    [(1.3, 6, "2024-06"), (0.6, 4, "2024-06"), (1.0, 12, "2023-06")],
    ids=["past 2019", "settled below", "still climbing"],
)
@pytest.mark.parametrize("name", ["auto", "ssa"])
def test_the_next_year_of_each_kind_of_recovery(name, settles, months, origin):
    y = market(settles, months)
    forecast = fc.model(name, treatment={"find_shocks": True}).fit(y.loc[:origin]).forecast(12)
    assert forecast.sum() == pytest.approx(y[forecast.index].sum(), rel=0.08)


def test_the_recovery_is_used_and_not_replaced():
    fitted = fc.model("auto").fit(fc.sample("indonesia_arrivals")["arrivals"])
    assert fitted.treated.filled.sum() <= 32 and not fitted.treated.filled["2023":].any()


@pytest.mark.parametrize("sample", ["bali_arrivals", "indonesia_arrivals"])
def test_one_more_month_moves_neither_the_forecast_nor_its_range_far(sample):
    y = fc.sample(sample)["arrivals"].loc["2008":]
    origins = pd.period_range("2023-01", "2024-12", freq="M")
    tables = [fc.forecast(y.loc[:origin], horizon=13) for origin in origins]
    for before, after in itertools.pairwise(tables):
        before, after = before.iloc[1:], after.iloc[:-1]
        assert after["mean"].sum() == pytest.approx(before["mean"].sum(), rel=0.08)
        widths = [table["upper_80"] - table["lower_80"] for table in (after, before)]
        np.testing.assert_allclose(*widths, rtol=1 / 3)


def test_the_note_gives_the_level_that_the_series_has_reached_with_its_growth():
    growth = np.exp(0.012 * np.maximum(INDEX.asi8 - pd.Period("2023-03").ordinal, 0))
    y = (market(0.9, 6) * growth).loc[:"2025-03"]
    (note,) = [n for n in fc.model("auto").fit(y).result.notes if "stands at" in n.text]
    assert note.facts["share"] == pytest.approx((y / USUAL).dropna()[-3:].mean(), rel=0.04)


def shares_forecast(shares, start="2016-03"):
    """Return next year's forecast over the usual, from each month of a fall but the first."""
    first = INDEX.get_loc(start)
    y = USUAL * np.exp(np.random.default_rng(1).normal(0, 0.03, len(INDEX)))
    y.iloc[first : first + len(shares)] *= shares
    ahead = [
        fc.model("auto", find_holidays=False).fit(y.iloc[: first + count]).forecast(12)
        for count in range(2, len(shares) + 1)
    ]
    return np.array([each.sum() / USUAL[each.index].sum() for each in ahead])


def test_a_forecast_does_not_drop_while_the_series_recovers():
    forecasts = shares_forecast(1 - 0.7 * np.exp(-np.maximum(np.arange(20) - 2, 0) / 4))
    assert np.diff(forecasts[1:]).min() > -0.05
    assert forecasts[6:] == pytest.approx(1, abs=0.08)


def test_a_fall_that_lasts_turns_from_a_recovery_into_a_shift_by_degrees():
    forecasts = shares_forecast(np.full(12, 0.5))
    assert 0.5 < forecasts[0] < 1 and forecasts[-1] == pytest.approx(0.5, abs=0.03)
    assert np.abs(np.diff(forecasts)).max() < 0.15  # all at once would be 0.3


def test_a_fall_that_is_left_in_is_warned_of_while_it_goes_on():
    slide = np.ones(len(INDEX))
    slide[-6:] = [0.8, 0.62, 0.6, 0.58, 0.57, 0.56]
    noise = np.exp(np.random.default_rng(0).normal(0, 0.02, len(INDEX)))
    y = USUAL * np.exp(0.012 * np.arange(len(INDEX))) * noise * slide
    for cut in range(4):
        warnings = fc.model("auto").fit(y.iloc[: len(y) - cut]).warnings
        assert any("Sudden fall" in warning for warning in warnings), cut


@pytest.mark.parametrize("months_open", [1, 2, 4])
def test_a_gate_that_reopens_at_one_stroke_is_not_forecast_to_climb_on(months_open):
    y = market(0.8, 0.01)
    train = y.loc[: pd.Period("2022-03") + months_open]
    forecast = fc.model("auto").fit(train).forecast(12)
    assert 0.7 < forecast.sum() / USUAL[forecast.index].sum() < 1.2


def test_a_gate_that_has_been_shut_for_years_is_not_forecast_to_reopen_soon():
    y = market(0.8, 6).loc[:"2022-03"]
    assert fc.model("auto").fit(y).forecast(12).sum() < 0.1 * USUAL["2019"].sum()


def test_the_end_of_a_collapse_does_not_go_back_and_forth_with_new_seasons():
    since = np.maximum(INDEX.asi8 - pd.Period("2022-03").ordinal, 0)
    y = market(0.75, 8) * np.exp(0.3 * np.cos(np.pi * since / 6) * (since > 12))
    origins = pd.period_range("2023-06", "2025-12", freq="M")
    ends = [find_major_shocks(y.loc[:origin])[0].shock.last for origin in origins]
    assert ends == sorted(ends)
