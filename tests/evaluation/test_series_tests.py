"""The tests on a series, against R's figures and on processes whose nature is known."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from scipy.stats import chi2
from statsmodels.stats.diagnostic import acorr_ljungbox

import forecasting as fc
from forecasting.core.errors import InputError
from forecasting.data.samples import sample
from forecasting.evaluation import series_tests as tests
from forecasting.ssa.review import ljung_box_lags, review
from tests.support.paths import REFERENCE_DATA, ROOT

pytestmark = pytest.mark.filterwarnings("error")
REFERENCE = json.loads((REFERENCE_DATA / "tests_and_tbats.json").read_text())
NOISE = np.random.default_rng(0).normal(size=400)


@pytest.fixture(params=["bali", "indonesia", "exports", "exports_adjusted"])
def case(request):
    reference = REFERENCE[request.param]
    path, first, last = reference["series"].split()
    return sample(Path(path).stem).iloc[:, 0].loc[first:last], reference


def test_phillips_perron_agrees_with_r(case):
    y, reference = case
    finding = tests.phillips_perron(y)
    assert finding.statistic == pytest.approx(reference["phillips_perron"]["z_tau"], abs=1e-6)
    assert f"{reference['phillips_perron']['lags']} lags" in str(finding.setting)


def test_qu_agrees_with_r(case):
    y, reference = case
    finding, expected = tests.qu(y), reference["qu"]
    assert finding.statistic == pytest.approx(expected["w"], abs=1e-3)
    assert f"d = {expected['d']:.3f} from {expected['m']} " in str(finding.setting)
    assert finding.rejected == (expected["w"] > 1.155)


@pytest.mark.parametrize("order", [1, 3])
def test_tsay_agrees_with_r(case, order):
    y, reference = case
    finding, expected = tests.tsay(y, order), reference[f"tsay_order_{order}"]
    assert finding.statistic == pytest.approx(expected["test.stat"], rel=5e-4)
    assert finding.p_value == pytest.approx(expected["p.value"], rel=5e-4)


def test_the_verdicts_suit_known_processes():
    assert str(tests.phillips_perron(NOISE).verdict) == "Returns to its trend"
    assert str(tests.phillips_perron(NOISE.cumsum()).verdict) == "May wander"
    assert str(tests.qu(NOISE).verdict) == "Short memory"
    assert str(tests.qu(NOISE.cumsum()).verdict) == "Long memory"
    assert str(tests.qu(NOISE + 2 * (np.arange(400) > 200)).verdict) == "Breaks or trend"
    assert not tests.tsay(NOISE).rejected
    assert str(tests.tsay(NOISE[1:] + NOISE[:-1] ** 2).verdict) == "Nonlinear"


def test_ljung_box_follows_its_formula_and_counts_coefficients():
    centred, lags = NOISE - NOISE.mean(), np.arange(1, 11)
    acf = np.array([centred[lag:] @ centred[:-lag] for lag in lags]) / (centred @ centred)
    expected = 400 * 402 * np.sum(acf**2 / (400 - lags))
    finding = tests.ljung_box(NOISE, season=1, estimated=3)
    assert finding.statistic == pytest.approx(expected)
    assert finding.p_value == pytest.approx(chi2.sf(expected, 7))
    assert tests.ljung_box(NOISE.cumsum(), season=1).rejected
    assert [ljung_box_lags(n, 12, 4) for n in (300, 60, 20)] == [24, 12, 7]


@pytest.mark.parametrize(
    ("freq", "season", "length", "lags"),
    [
        ("Y", 1, 80, 10),
        ("Y", 1, 12, 3),
        ("Q", 4, 80, 8),
        ("M", 12, 200, 24),
        ("M", 12, 60, 12),
        ("W", 52, 400, 80),
        ("D", 7, 200, 14),
    ],
)
def test_a_remainder_and_a_models_errors_get_the_same_ljung_box(freq, season, length, lags):
    y = pd.Series(50 + NOISE[:length], pd.period_range("1901-01-01", periods=length, freq=freq))
    found = review(fc.decompose(y, 6), ((1,),), [])
    remainder = found.parts[-1]
    statistic, p_value = acorr_ljungbox(remainder, [lags]).iloc[0]
    assert found.noise_p == pytest.approx(p_value)
    finding = tests.ljung_box(remainder, season)
    assert (finding.statistic, finding.p_value) == pytest.approx((statistic, p_value))


def test_reviewing_a_grouping_does_not_import_statsmodels():
    code = (
        "import sys, forecasting as fc; from forecasting.ssa.review import review\n"
        "y = fc.sample('bali_arrivals')['arrivals'].loc['2009':'2018']\n"
        "assert review(fc.decompose(y), ((1,),), []).noise_p < 1\n"
        "assert 'statsmodels' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


def test_correlations_of_an_autoregression():
    table = tests.correlations(
        lfilter([1], [1, -0.7], np.random.default_rng(1).normal(size=9000)), 1
    )
    np.testing.assert_allclose(table["ACF"].loc[1:3], [0.7, 0.49, 0.343], atol=0.04)
    np.testing.assert_allclose(table["PACF"].loc[1:3], [0.7, 0, 0], atol=0.04)


@pytest.mark.parametrize("test", [tests.phillips_perron, tests.qu, tests.tsay])
def test_an_untestable_series_is_refused_with_its_reason(test):
    for values, reason in [(NOISE[:8], "at least"), (0 * NOISE, "constant"), ([np.nan], "gaps")]:
        with pytest.raises(InputError, match=reason):
            test(values)
    with pytest.raises(InputError, match=r"exact rule|no slow movement"):
        test(np.tile([1.0, 2.0], 50))


def test_adf_and_kpss_tell_noise_from_a_random_walk():
    walk = NOISE.cumsum() + 0.3 * np.arange(400)
    assert tests.dickey_fuller(NOISE).rejected and not tests.kpss(NOISE).rejected
    assert not tests.dickey_fuller(walk).rejected and tests.kpss(walk).rejected
    assert tests.dickey_fuller(walk).verdict == tests.kpss(walk).verdict


def test_jarque_bera_tells_normal_errors_from_skewed_ones():
    assert not tests.jarque_bera(NOISE).rejected
    assert tests.jarque_bera(np.exp(NOISE)).rejected
