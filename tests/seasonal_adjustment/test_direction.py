"""The trend's direction, and when it is said to have turned."""

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.data.series import checked_series
from forecasting.seasonal_adjustment.adjustment import seasonal_adjustment

T = np.arange(120)


def direction(logs, seed=0, noise=0.02):
    values = np.exp(7 + logs + 0.2 * np.sin(np.pi * T / 6))
    values *= 1 + np.random.default_rng(seed).normal(0, noise, len(T))
    y = pd.Series(values, pd.period_range("2008-01", periods=len(T), freq="M"))
    return seasonal_adjustment(checked_series(y)).direction


@pytest.mark.parametrize("sign", [1, -1])
def test_a_steady_trend_has_gone_one_way_from_the_start(sign):
    found = [direction(sign * 0.005 * T, seed) for seed in range(15)]
    assert {(each.sign, str(each.since), each.turn) for each in found} == {(sign, "2008-01", None)}


def test_a_level_series_is_flat():
    found = [direction(0 * T, seed) for seed in range(15)]
    assert [each.sign for each in found].count(0) >= 14
    assert direction(0 * T, noise=0).sign == 0


@pytest.mark.parametrize("sign", [1, -1])
def test_a_real_turn_is_found_and_dated(sign):
    found = direction(sign * 0.01 * np.abs(T - 107))
    assert (found.sign, found.turn) == (sign, "confirmed")
    assert abs((found.since - pd.Period("2016-12")).n) <= 2


def test_an_old_turn_is_no_news():
    found = direction(0.01 * np.abs(T - 60))
    assert (found.sign, found.turn, found.since.year in (2012, 2013)) == (1, None, True)


def test_a_trend_that_levels_off_is_flat():
    found = [direction(0.01 * np.minimum(T, 90), seed) for seed in range(15)]
    assert [each.sign for each in found].count(0) >= 12
    assert abs(np.median([(each.since - pd.Period("2015-07")).n for each in found])) <= 3


def test_one_odd_month_is_no_turn():
    assert direction(0.005 * T - 0.3 * (T == 119)).sign == 1


def test_there_is_no_direction_inside_a_collapse_and_it_is_counted_from_after_one():
    y = checked_series(fc.sample("bali_arrivals")["arrivals"]["2010":])
    assert seasonal_adjustment(y[:"2021-06"]).direction is None
    after = seasonal_adjustment(y[:"2023-12"]).direction
    assert (after.sign, after.since.year >= 2022, after.turn) == (1, True, None)
