import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.data.publication import published, published_length

SEASONS = {"Y": 1, "Q": 4, "M": 12, "W": 52, "D": 7}


def ordinary(freq="M", length=96, size=50_000, end="2018-12-31"):
    steps = np.arange(length)
    noise = np.random.default_rng(length).normal(0, 0.04, length)
    values = size * np.exp(0.002 * steps + 0.2 * np.sin(2 * np.pi * steps / SEASONS[freq]) + noise)
    return pd.Series(values.round(), pd.period_range(end=end, periods=length, freq=freq))


@pytest.mark.parametrize("filler", ["blank", "zero", "last value", "last season"])
@pytest.mark.parametrize(
    ("freq", "length", "count"),
    [("Y", 14, 2), ("Q", 30, 3), ("M", 96, 12), ("M", 96, 1), ("M", 24, 7), ("W", 160, 20)],
)
def test_placeholders_are_not_published(freq, length, count, filler):
    y, start = ordinary(freq, length), length - count
    assert published_length(y) == length
    for at in range(start, length):
        earlier = y.iloc[at - (1 if filler == "last value" else SEASONS[freq])]
        y.iloc[at] = {"blank": np.nan, "zero": 0}.get(filler, earlier)
    if count == 1 and filler == "last season":
        start = length  # one such figure does no harm
    assert published_length(y) == start
    assert published(y.reindex(y.index.union(y.index + 2))).equals(y.iloc[:start])


def test_a_single_copy_is_not_published_where_the_seasons_always_move():
    y = fc.sample("australia_arrivals")["UK"].loc[:"2011Q2"]  # it halves in each second quarter
    copied = y.mask(y.index == "2011Q2", y["2011Q1"])
    assert published(copied).equals(y.iloc[:-1])
    forecast, clean = (fc.forecast(each, "auto", 4)["mean"].sum() for each in (copied, y))
    assert forecast == pytest.approx(clean, rel=0.1)


def test_a_single_repeat_is_published_where_the_series_may_go_either_way():
    y = ordinary()
    y.iloc[[-25, -13, -1]] = y.iloc[[-26, -14, -2]].to_numpy() + np.array([-900, 900, 0])
    assert published_length(y) == len(y)


def test_copies_that_zeros_follow_are_not_published_either():
    y = ordinary()
    y.loc["2018-06":"2018-08"], y.loc["2018-09":] = y["2018-05"], 0
    assert str(published(y).index[-1]) == "2018-05"


@pytest.mark.parametrize("count", [1, 6])
def test_zeros_after_a_month_that_was_partly_counted_are_not_published(count):
    y = ordinary()
    y.iloc[-count - 1 :] *= [0.06] + [0] * count
    assert published_length(y) == len(y) - count


def test_the_zeros_of_a_shut_border_make_no_habit():
    y = fc.sample("bali_arrivals")["arrivals"].loc[:"2022-10"]
    assert str(published(y.mask(y.index > "2022-06", 0)).index[-1]) == "2022-06"


def test_equal_small_values_after_a_collapse_are_published():
    y = ordinary()
    y.iloc[-13:] = [3, 7, 2, 5, 2, 1, 6, 3, 5, 2, 4, 4, 4]
    assert published_length(y) == len(y)


def test_a_resorts_closed_months_are_published_but_not_the_rest_of_its_summer():
    y = ordinary().where(lambda y: y.index.month.isin(range(5, 10)), 0)
    assert published_length(y) == len(y)
    y.loc["2018-08":] = 0
    assert str(published(y).index[-1]) == "2018-07"


def test_real_zeros_and_real_repeats_are_published():
    bali = fc.sample("bali_arrivals")["arrivals"]
    tariff = pd.Series(np.repeat([5.75, 6.0, 5.5, 4.25], [5, 9, 4, 11]), bali.index[:29])
    fading = (ordinary() * np.linspace(1, -0.05, 96)).clip(lower=0)
    shut = ordinary(end="2020-09").mask(lambda y: y.index >= "2020-04", 0)
    closed = ordinary().mask(lambda y: y.index >= "2017-03", 0)
    for y in (tariff, fading, shut, closed, bali.loc[:"2021-09"], bali * 0, bali * 0 + 7):
        assert published_length(y) == len(y)


def test_a_policy_rate_that_stays_put_for_a_year_is_published():
    rates = np.repeat(7 - 0.25 * np.arange(13), [2] * 12 + [12])
    assert published_length(pd.Series(rates, ordinary(length=36).index)) == 36


def test_the_pandemic_explains_no_zeros_that_begin_after_a_normal_summer():
    y = ordinary(end="2020-12").mask(lambda y: y.index >= "2020-10", 0)
    assert str(published(y).index[-1]) == "2020-09"


def test_small_counts_tie_by_chance():
    random, index = np.random.default_rng(0), pd.period_range("2010-01", periods=60, freq="M")
    counts = [pd.Series(random.poisson(mean, 60), index, float) for mean in [0.5, 3, 8, 40] * 100]
    assert np.mean([published_length(y) < 60 for y in counts]) <= 0.01
