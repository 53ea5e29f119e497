import numpy as np
import pytest
from scipy.stats import binom

import forecasting as fc
from forecasting.ssa.red_noise import LEVEL, red_noise_test


def red(persistence, count, length=120):
    """Made apart from the code under test, by running the recursion past a burn-in."""
    rows = np.random.default_rng(5).normal(size=(count, 200 + length))
    for step in range(1, rows.shape[1]):
        rows[:, step] += persistence * rows[:, step - 1]
    return rows[:, -length:]


@pytest.mark.parametrize(("persistence", "slope"), [(0.0, 0), (0.5, 0.3), (0.9, 0)])
def test_red_noise_is_rejected_at_about_the_nominal_rate(monthly, persistence, slope):
    trials = 400
    rejected = sum(
        bool(red_noise_test(fc.decompose(monthly(row), 40), 99, seed).significant)
        for seed, row in enumerate(red(persistence, trials) + slope * np.arange(120))
    )
    low, high = binom.interval(0.99, trials, LEVEL)
    assert low <= rejected <= high


def test_a_cycle_in_red_noise_is_found(monthly):
    found = 0
    for row in red(0.5, 20) + 1.2 * np.sin(np.arange(120) * np.pi / 3):
        ssa = fc.decompose(monthly(row), 40)
        numbers = red_noise_test(ssa, 99).significant
        found += any(abs(ssa.frequencies[number - 1] - 1 / 6) < 0.01 for number in numbers)
    assert found >= 18


def test_balis_year_is_real_and_its_trend_is_not_tested(paper):
    result = red_noise_test(paper)
    assert result.significant == [2, 3] and np.isnan(result.p_values[0])
    assert (result.power > result.limit)[result.places[1]]


@pytest.mark.parametrize(
    ("values", "why"), [(np.arange(10), "at least 20"), (np.ones(50), "smooth")]
)
def test_what_cannot_be_tested_is_refused(monthly, values, why):
    with pytest.raises(fc.InputError, match=why):
        red_noise_test(fc.decompose(monthly(values)))
