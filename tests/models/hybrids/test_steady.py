"""The default design: exact signals are continued, and no grouping makes it run away."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from statsmodels.datasets import sunspots

import forecasting as fc
from forecasting.evaluation.backtest import backtest
from forecasting.evaluation.plan import Plan
from forecasting.presets import TEXTBOOK_ELM
from forecasting.ssa.long_cycle import long_cycle
from forecasting.ssa.steady import SteadyTrend, steady_cycle

T = np.arange(144.0)


def series(values, freq="M"):
    return pd.Series(values, pd.period_range("1700", periods=len(values), freq=freq), float)


def names(fitted):
    return [*map(str, fitted.result.parts)]


@pytest.mark.parametrize(
    ("values", "scale"),
    [
        (100 + 10 * T, None),
        (50 - 2 * T + 9 * np.sin(np.pi * T / 6), None),
        (np.exp(3 + 0.02 * T + 0.2 * np.cos(np.pi * T / 3)), "log"),
        (200.0 * (T % 2), None),
    ],
    ids=["line", "line and seasons", "compound growth", "on and off"],
)
def test_an_exact_signal_is_continued(values, scale):
    fitted = fc.model("ssa", treatment={"find_shocks": False}).fit(series(values[:120]))
    assert fitted.chosen.get("transform") == scale
    np.testing.assert_allclose(fitted.forecast(24), values[120:], atol=0.012 * np.ptp(values))


@pytest.mark.parametrize("partner", ["elm", "tbats", "svr", "sarima", "mlp", "ets", "vector"])
def test_giving_the_groups_a_partner_gives_the_named_hybrid(bali, partner):
    by_hand = fc.model(
        "ssa", steady=True, groups=["seasons"], partners=[partner], trend_partner=partner
    )
    y = bali.loc["2014":]
    pd.testing.assert_series_equal(
        by_hand.fit(y).forecast(12), fc.model(f"ssa-{partner}").fit(y).forecast(12)
    )


@pytest.mark.parametrize("sample", ["bali_arrivals", "indonesia_exports", "australia_arrivals"])
def test_the_first_view_is_calm(sample):
    fitted = fc.model("ssa").fit(fc.sample(sample).iloc[:, 0])
    assert names(fitted) == ["Trend", "Yearly pattern"] and not fitted.warnings


def test_the_sunspot_cycle_is_a_group_of_its_own_and_goes_on():
    y = series(sunspots.load_pandas().data["SUNACTIVITY"].to_numpy(), "Y")
    fitted = fc.model("ssa").fit(y)
    assert names(fitted) == ["Trend", "11-year cycle"]
    scores = fc.compare(y, ["snaive", "ssa"], horizon=11, origins=20, step=3).scores
    assert scores.loc["ssa", "mae"] < 0.75 * scores.loc["snaive", "mae"]


@pytest.mark.parametrize(("freq", "period", "length"), [("Y", 7, 45), ("M", 40, 240)])
def test_a_strong_long_cycle_is_continued(freq, period, length):
    steps = np.arange(length + period)
    truth = 100 + 20 * np.sin(2 * np.pi * steps / period)
    noisy = truth[:length] + np.random.default_rng(0).normal(size=length)
    np.testing.assert_allclose(
        fc.model("ssa").fit(series(noisy, freq)).forecast(period), truth[length:], atol=4
    )


@pytest.mark.parametrize(("length", "season"), [(40, 1), (200, 1), (120, 12), (400, 12), (100, 4)])
def test_a_series_without_a_cycle_is_seldom_given_one(length, season):
    noise = np.random.default_rng(0).normal(size=(2, 100, length))
    walks = noise[0].cumsum(axis=1)
    kinds = (noise[0], walks, walks + 3 * noise[1], walks.cumsum(axis=1))
    assert np.mean([long_cycle(row, season) is not None for kind in kinds for row in kind]) < 0.02


def test_half_of_an_uncertain_slope_is_kept_and_all_of_a_certain_one():
    wandering = np.random.default_rng(3).normal(size=144).cumsum()
    assert SteadyTrend.of(wandering, 12).kept == pytest.approx(0.5, abs=0.02)
    assert SteadyTrend.of(3 * T, 12).kept == pytest.approx(1)


def test_the_level_is_exponential_smoothing_of_the_past_alone():
    values = (
        np.random.default_rng(0).normal(size=100) * 2
        + np.random.default_rng(1).normal(size=100).cumsum()
    )
    trend = SteadyTrend.of(values, 12)
    shares = (trend.levels[1:] - trend.fitted) / (values[1:] - trend.fitted)
    np.testing.assert_allclose(shares, shares[0])
    assert 0 < shares[0] < 1


@pytest.mark.parametrize(("growth", "kept"), [(1.05, 1.0), (0.9, 0.9)])
def test_a_growing_root_is_drawn_back_and_a_fading_one_is_left(growth, kept):
    wave = growth ** T[:60] * np.cos(2 * np.pi * T[:60] / 5)
    subspace = fc.decompose(series(wave), 20).subspace([1, 2])
    path = steady_cycle(subspace.vectors, subspace.factors[-1], 10)
    expected = growth**59 * kept ** np.arange(1, 11) * np.cos(2 * np.pi * T[60:70] / 5)
    np.testing.assert_allclose(path, expected, rtol=1e-6)


@settings(max_examples=40)
@given(
    st.lists(st.integers(0, 4), min_size=24, max_size=24), st.sampled_from(["ssa", "ssa-vector"])
)
def test_no_grouping_wrecks_the_forecast(owners, name):
    y = fc.sample("bali_arrivals")["arrivals"].loc["2009":"2018"]
    groups = [[n for n, owner in enumerate(owners, 1) if owner == g] for g in range(1, 5)]
    fitted = fc.model(name, steady=True, groups=[g for g in groups if g]).fit(y)
    split = fitted.result.detail
    np.testing.assert_allclose(split.trend + sum(split.series) + split.remainder, np.sqrt(y))
    assert fitted.forecast(60).between(0.5 * y[-12:].mean(), 2 * y.max()).all()


def test_settings_of_the_steady_design_are_refused_in_the_papers():
    with pytest.raises(fc.InputError, match="needs steady=True"):
        fc.model("ssa", window=24, memory=0.2)


def test_a_window_that_no_longer_fits_gives_way_and_says_so(bali):
    fitted = fc.model("ssa", steady=True, window=60).fit(bali[:50])
    assert fitted.chosen["window"] == 24 and "60 is too long" in fitted.notes[0]


@pytest.mark.parametrize("remainder_to", ["level", "trend"])
def test_no_partner_of_the_trend_wrecks_the_forecast(bali, remainder_to):
    y, ran_away = bali.loc["2009":"2018"], 0
    for seed in range(6):
        partner = TEXTBOOK_ELM.but(seed=seed)
        fitted = fc.model("ssa", partner=partner, remainder_to=remainder_to).fit(y)
        forecast = fitted.forecast(12)
        assert forecast.between(0.2 * y[-12:].mean(), 2 * y.max()).all()
        assert fitted.forecast(120).max() < 20 * y.max()
        pd.testing.assert_series_equal(fitted.resolved.fit(y).forecast(12), forecast)
        ran_away += any("Trend" in each and "runs away" in each for each in fitted.warnings)
    assert ran_away


def test_a_partner_that_ran_away_gets_no_credit_for_ssas_trend(bali):
    y = bali.loc["2009":"2018"]
    wild = (fc.model("ssa", partner=TEXTBOOK_ELM.but(seed=seed)) for seed in range(6))
    spec = next(each for each in wild if "runs away" in " ".join(each.fit(y).warnings))
    test = backtest(Plan.at_end(bali, 12), spec)
    assert np.isnan(test.score) and str(test.failure).startswith("Trend: The partner's forecast")
    both = fc.model("combination", members=[spec, "snaive"]).fit(y)
    assert both.forecast(12).tolist() == y[-12:].tolist() and "was left out" in both.warnings[0]


def test_an_elm_is_told_to_be_cautious_only_about_a_steadied_trend(bali):
    def ridge(**settings):
        return fc.model("ssa-elm", **settings).fit(bali).resolved.trend_partner.ridge

    assert ridge() == 100 and ridge(ridge=2) == 2 and ridge(steady=False, trend_window=12) < 100


def test_the_papers_ssa_is_not_held_back(bali):
    fitted = fc.model("ssa", steady=False, trend_window=12, partner=TEXTBOOK_ELM).fit(bali)
    trend, *_ = fitted.result.parts.values()
    alone = TEXTBOOK_ELM.fit_part(trend.prepared.given)
    np.testing.assert_array_equal(trend.predict(24), alone.predict(24))


@pytest.mark.parametrize("name", ["ssa", "ssa-wfts-lee"])
def test_the_papers_ssa_takes_named_holidays_but_looks_for_none(bali, name):
    plain = fc.model(name, window=59, groups="1 | 2-3")
    looking, told = (
        fc.model(plain, treatment=each).fit(bali)
        for each in ({"find_holidays": True}, {"holidays": ["lunar-new-year"]})
    )
    pd.testing.assert_series_equal(looking.forecast(12), plain.fit(bali).forecast(12))
    assert "no holidays were looked for" in looking.notes[0]
    assert not np.allclose(told.forecast(12), looking.forecast(12))
