"""`fc.adjust` on series whose true parts are known."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.tsa.stattools import acf

import forecasting as fc
from forecasting.data.series import checked_series
from forecasting.preparation.calendar.shapes import SHAPES
from forecasting.preparation.scale import LogScale
from forecasting.preparation.treatment import Treatment
from forecasting.seasonal_adjustment.seasonality_tests import f_test, qs_test
from forecasting.seasonal_adjustment.seasons import estimate_seasons
from forecasting.seasonal_adjustment.usual_values import UsualValues

T = np.arange(144)
LEVEL = 1000 * 1.004**T
WAVE = np.sin(np.pi * T / 6) + 0.5 * np.cos(np.pi * T / 2)


def series(values, freq="M", name="arrivals", start="2006-01-02"):
    return pd.Series(values, pd.period_range(start, periods=len(values), freq=freq), name=name)


def noise(size, seed=0, length=T.size):
    return np.random.default_rng(seed).normal(0, size, length)


def adjusted(y, **options):
    """Return the parts, after checking what must hold for every series."""
    parts = fc.adjust(y, **options)
    assert list(parts) == ["published", "adjusted", "trend", "seasonal", "calendar"]
    np.testing.assert_array_equal(parts["published"], y)
    total = parts["adjusted"] + parts["seasonal"] + parts["calendar"]
    np.testing.assert_allclose(total, y, atol=1e-9 * y.abs().max())
    assert np.isfinite(parts[y.notna()]).all(axis=None)
    return parts


@pytest.mark.parametrize("values", [LEVEL * (1 + 0.2 * WAVE), LEVEL + 200 * WAVE])
def test_exact_seasons_are_removed_up_to_the_last_month(values):
    parts = adjusted(series(values))
    np.testing.assert_allclose(parts["adjusted"], LEVEL, rtol=0.002)
    np.testing.assert_allclose(parts["trend"], LEVEL, rtol=0.002)


@pytest.mark.parametrize(
    ("freq", "season", "length"),
    [("M", 12, 24), ("M", 12, 37), ("Q", 4, 12), ("Q", 4, 60), ("W", 52, 210), ("D", 7, 200)],
)
def test_every_frequency_and_short_series(freq, season, length):
    level = 500 * 1.002 ** np.arange(length)
    wave = np.sin(2 * np.pi * np.arange(length) / season)
    parts = adjusted(series(level * (1 + 0.3 * wave + noise(0.005, length=length)), freq))
    np.testing.assert_allclose(parts["adjusted"], level, rtol=0.025)


def test_a_series_too_short_to_show_its_seasons_is_refused():
    with pytest.raises(fc.InputError, match="24 months"):
        fc.adjust(series((LEVEL * (1 + 0.2 * WAVE))[:20]))


@pytest.mark.parametrize(
    "y",
    [
        series(LEVEL * (1 + noise(0.03))),
        series(1000 * np.exp(noise(0.03).cumsum())),
        series(noise(5), name="balance"),
        series(np.full(60, 7.0)),
        series(np.zeros(60)),
        series(100.0 + 3 * T),
        series(LEVEL[:30] * (1 + noise(0.03)[:30]), "Y"),
    ],
)
def test_a_series_without_seasons_is_left_alone(y):
    np.testing.assert_array_equal(adjusted(y)["adjusted"], y)


@pytest.mark.parametrize("at", [70, -1])
def test_an_outlier_stays_and_moves_neither_the_seasons_nor_the_trend(at):
    values = LEVEL * (1 + 0.2 * WAVE + noise(0.005))
    expected = LEVEL.copy()
    values[at], expected[at] = 1.5 * values[at], 1.5 * LEVEL[at]
    parts = adjusted(series(values))
    np.testing.assert_allclose(parts["adjusted"], expected, rtol=0.025)
    np.testing.assert_allclose(parts["trend"], LEVEL, rtol=0.01)


def test_a_holiday_is_removed_and_a_shift_is_kept():
    level = LEVEL * np.where(T < 100, 1, 0.6)
    holiday = SHAPES["lebaran"].columns(series(T).index)[:, -1]
    effect = np.exp(-0.25 * holiday / np.abs(holiday).max())
    y = series(level * (1 + 0.2 * WAVE) * effect * (1 + noise(0.003)))
    parts = adjusted(y)
    np.testing.assert_allclose(parts["adjusted"], level, rtol=0.02)
    np.testing.assert_allclose(parts["trend"], level, rtol=0.02)
    np.testing.assert_allclose(parts["calendar"], y - y / effect, atol=20)
    assert not adjusted(y, treatment={"find_holidays": False})["calendar"].any()


def test_a_season_that_moved_three_years_ago_is_followed():
    wave = np.sin(np.pi * (T + 2 * (T >= 108)) / 6)
    parts = adjusted(series(LEVEL * (1 + 0.25 * wave + noise(0.01))))
    np.testing.assert_allclose(parts["adjusted"][-12:], LEVEL[-12:], rtol=0.06)


def test_a_few_deep_falls_do_not_make_growing_seasons_pass_for_fixed_ones():
    values = LEVEL * (1 + 0.2 * WAVE + noise(0.04))
    values[60:66] *= [0.4, 0.45, 0.55, 0.65, 0.8, 0.9]
    usual = UsualValues.of(checked_series(series(values)), Treatment())
    assert isinstance(estimate_seasons(usual)[1], LogScale)


def test_a_collapse_stays_and_the_trend_follows_it():
    y = fc.sample("bali_arrivals")["arrivals"]
    parts = adjusted(y)
    assert parts.loc["2021", ["adjusted", "trend"]].stack().between(0, 100).all()
    assert (parts["adjusted"][y == 0] == 0).all()
    assert parts["adjusted"]["2024"].sum() == pytest.approx(y["2024"].sum(), rel=0.02)
    logs = np.log(parts.loc[:"2019", ["published", "adjusted"]]).to_numpy().T
    assert qs_test(logs[0], 12) < 0.001 < 0.05 < min(qs_test(logs[1], 12), f_test(logs[1], 12))


def test_what_the_user_keeps_for_the_forecast_does_not_distort_the_seasons():
    y = fc.sample("bali_arrivals")["arrivals"]["2010":]
    kept = {"shocks": [{"first": "2020-03", "last": "2022-06", "action": "keep"}], "last": 30}
    pd.testing.assert_frame_equal(adjusted(y, treatment=kept), adjusted(y))


def test_a_balance_crosses_zero():
    level = 60.0 - T
    parts = adjusted(series(level + 40 * WAVE + noise(1), name="Trade balance"))
    np.testing.assert_allclose(parts["adjusted"], level, atol=3)


def test_a_rate_stays_within_its_bounds():
    values = 70 + 20 * WAVE + noise(1)
    values[105] = 99
    parts = adjusted(series(values, name="Occupancy rate (%)"))
    assert parts["adjusted"].max() == 100
    np.testing.assert_allclose(parts["trend"], 70, atol=1)


def test_gaps_stay_empty_and_the_trend_crosses_them():
    y = series(LEVEL * (1 + 0.2 * WAVE))
    y.iloc[[0, 1, 30, 31, 32, 90, 143]] = np.nan
    parts = adjusted(y)
    np.testing.assert_allclose(parts["adjusted"], np.where(y.isna(), np.nan, LEVEL), rtol=0.002)
    np.testing.assert_allclose(parts["trend"].iloc[2:-1], LEVEL[2:-1], rtol=0.002)


def test_a_resort_that_shuts_in_winter_has_its_year_spread_evenly():
    is_open = np.isin(T % 12, range(4, 9))
    parts = adjusted(series(LEVEL * is_open * (1 + noise(0.01))))
    np.testing.assert_allclose(parts["adjusted"], LEVEL * 5 / 12, rtol=0.04)


@pytest.mark.parametrize("mean", [0.4, 3, 30])
def test_small_counts_with_zeros_never_go_negative(mean):
    y = series(np.random.default_rng(1).poisson(mean * np.exp(1.5 * WAVE)).astype(float))
    parts = adjusted(y)
    assert parts["adjusted"].min() >= 0 and parts["trend"].min() >= 0
    assert parts["adjusted"].mean() == pytest.approx(y.mean(), rel=0.1)
    assert parts["adjusted"].std() < 0.7 * y.std()


def test_the_unit_does_not_matter():
    y = series(LEVEL * (1 + 0.2 * WAVE + noise(0.03)))
    np.testing.assert_allclose(adjusted(y * 1e9) / 1e9, adjusted(y), atol=1e-3)


def test_a_result_can_be_changed_without_changing_the_next():
    y = series(LEVEL * (1 + 0.2 * WAVE))
    first = fc.adjust(y)
    first.iloc[:] = 0
    assert fc.adjust(y)["adjusted"].all()


def test_a_grouping_says_what_the_seasons_are():
    yearly, quarterly = 200 * np.sin(np.pi * T / 6), 60 * np.cos(np.pi * T / 2)
    y = series(1000.0 + 2 * T + yearly + quarterly)
    for groups, seasons in (("1 | 2-3", yearly), ("1 | 2-5", yearly + quarterly)):
        parts = adjusted(y, grouping=fc.model("ssa", window=48, groups=groups))
        np.testing.assert_allclose(parts["seasonal"], seasons, atol=15)
        trend = fc.decompose(y, window=48).series_of([1])
        np.testing.assert_allclose(parts["trend"], trend)


@pytest.mark.parametrize(
    "options", [{"grouping": "auto"}, {"treatment": 3}, {"treatment": {"a": 1}}]
)
def test_bad_settings_are_refused(options):
    with pytest.raises(fc.InputError):
        fc.adjust(series(LEVEL), **options)


def test_the_tests_agree_with_their_definitions():
    values = 0.4 * WAVE + noise(1)
    changes = pd.Series(np.diff(values))
    expected = stats.f_oneway(*(each for _place, each in changes.groupby(T[:-1] % 12))).pvalue
    assert f_test(values, 12) == pytest.approx(expected)

    changes, count = np.diff(values + WAVE), len(changes)
    r = acf(changes, nlags=24)
    statistic = count * (count + 2) * (r[12] ** 2 / (count - 12) + r[24] ** 2 / (count - 24))
    assert qs_test(values + WAVE, 12) == pytest.approx(stats.chi2.sf(statistic, 2))
