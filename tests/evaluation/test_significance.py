import numpy as np
import pandas as pd
import pytest
from scipy import fft, signal, stats

import forecasting as fc
from forecasting.evaluation.backtest import Backtest
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.significance import Margin, Standing, diebold_mariano


def test_the_variance_is_that_of_the_first_cosine_coefficients():
    gaps = np.random.default_rng(0).normal(0.4, 1, 27)
    spread = np.sqrt(np.mean(fft.dct(gaps, norm="ortho")[1:6] ** 2))
    statistic = gaps.mean() * np.sqrt(27) / spread
    assert diebold_mariano(gaps) == pytest.approx(2 * stats.t.sf(abs(statistic), 5))
    assert diebold_mariano(gaps[:20], overlap=12) is None


@pytest.mark.parametrize("persistence", [0, 0.5])
@pytest.mark.parametrize(
    ("origins", "horizon", "step"),
    [(24, 12, 1), (36, 12, 1), (60, 12, 1), (6, 12, 6), (12, 12, 3), (12, 4, 1), (36, 1, 1)],
)
def test_equal_models_are_told_apart_at_most_8_times_in_100(origins, horizon, step, persistence):
    """Each model's error in a period is the same from whichever origin it is forecast."""
    random = np.random.default_rng(0)
    noise = random.normal(size=(2, 3000, horizon + origins * step))
    first, second = np.abs(signal.lfilter([1], [1, -persistence], noise))
    windows = np.arange(origins)[:, None] * step + np.arange(horizon)
    gaps = (first - second)[:, windows].mean(axis=2)
    false = np.mean([diebold_mariano(each, -(-horizon // step)) < 0.05 for each in gaps])
    assert 0.02 < false <= 0.08


def test_errors_that_build_up_along_a_path_do_not_fool_it_either():
    random = np.random.default_rng(1)
    steps = random.normal(size=(2, 3000, 36))[..., np.arange(24)[:, None] + np.arange(12)]
    first, second = np.abs(steps.cumsum(axis=-1)).mean(axis=-1)
    assert np.mean([diebold_mariano(gaps, 12) < 0.05 for gaps in first - second]) <= 0.08


def test_a_real_difference_is_found():
    values = 100 + np.arange(120) + np.random.default_rng(0).normal(size=120)
    y = pd.Series(values, pd.period_range("2000-01", periods=120, freq="M"))
    assert "is more than noise" in fc.compare(y, ["snaive", "ssa"], origins=6, step=6).verdict


def missing_by(percents, scored=None):
    """A backtest of a flat series of 100s, with one error for each origin's twelve months."""
    y = pd.Series(100.0, pd.period_range("2000-01", periods=12 * len(percents) + 24, freq="M"))
    plan = Plan(y, 12, tuple(range(24, len(y), 12)), scored=scored)
    return Backtest(plan, fc.model("snaive"), 100.0 + np.outer(percents, np.ones(12)))


@pytest.mark.parametrize(
    ("mine", "rival", "standing", "is_clear"),
    [
        ([5] * 6, [6, 4, 50, 8, 5, 27], Standing.WON, False),
        ([5] * 6, [16, 17, 16, 18, 15, 17], Standing.WON, True),
        ([5] * 3, [16, 17, 16], Standing.WON, False),
        ([5] * 6, [16, 17, 16, 18, 15], Standing.WON, False),
        ([9.1] * 6, [9.0] * 6, Standing.TIED, False),
        ([0] * 6, [0] * 6, Standing.TIED, False),
        ([5] * 6, [np.nan] * 6, Standing.UNSCORED, False),
    ],
    ids=["unsteady", "steady", "few", "other-origins", "steady-but-tiny", "exact", "failed"],
)
def test_size_decides_who_won_and_the_test_whether_it_is_clear(mine, rival, standing, is_clear):
    one, other = missing_by(mine), missing_by(rival)
    margin, reverse = Margin.of(one, other), Margin.of(other, one)
    assert (margin.standing, margin.is_clear) == (standing, is_clear)
    assert reverse.standing is (Standing.LOST if standing is Standing.WON else standing)
    assert reverse.is_clear == is_clear


def test_origins_with_one_scored_month_cannot_make_a_margin_clear_in_either_direction():
    """The rival wins at eleven origins of one month each, and loses the one whole year."""
    scored = np.arange(12 * 14) % 12 == 0
    scored[-12:] = True
    mine, rival = missing_by([10] * 11 + [1], scored), missing_by([5] * 11 + [7], scored)
    assert diebold_mariano((mine.by_origin - rival.by_origin).to_numpy()) < 0.05
    margin = Margin.of(mine, rival)
    assert margin.standing is Standing.WON and not margin.is_clear
