import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.data.shocks.detection import detect_shocks
from tests.support.paths import SHARED

NATIONALITIES = SHARED / "real_files" / "bali_by_nationality.csv"


def spans(y):
    return [(finding.shock.first, finding.shock.last) for finding in detect_shocks(y)]


def holds(y, period):
    return any(first <= period <= last for first, last in spans(y))


def test_balis_bombing_eruption_and_pandemic():
    y = fc.sample("bali_arrivals")["arrivals"]
    assert all(holds(y, period) for period in ("2002-11", "2017-12", "2020-04", "2022-03"))
    assert not any(holds(y, period) for period in ("1995-06", "2012-01", "2019-06", "2024-01"))
    assert detect_shocks(y)[-1].shock.label == "COVID-19"


def test_a_shock_in_progress_is_marked_and_starts_where_hindsight_puts_it():
    y = fc.sample("indonesia_arrivals")["arrivals"]
    [during], [after] = detect_shocks(y.loc[:"2021-06"]), detect_shocks(y)
    assert during.ongoing and not after.ongoing
    assert during.shock.first == after.shock.first


@pytest.mark.skipif(not NATIONALITIES.exists(), reason="the nationality file is not at hand")
def test_taiwans_false_zeros():
    assert ("2011-01", "2011-12") in spans(fc.read_table(NATIONALITIES)["Taiwan"])


def test_zeros_are_suspect_between_ordinary_values_but_not_every_winter(bali):
    assert ("2012-03", "2012-05") in spans(bali.mask(bali.index.isin(bali.index[38:41]), 0))
    assert spans(bali.loc[:"2016"].mask(lambda y: y.index.month <= 3, 0)) == []


def test_noise_and_strong_seasons_raise_no_alarm():
    random, index = np.random.default_rng(3), pd.period_range("2000-01", periods=180, freq="M")
    seasons = np.sin(np.pi * np.arange(180) / 6)
    alarms = [
        bool(spans(pd.Series(np.exp(8 + seasons + random.normal(0, noise, 180)), index)))
        for noise in (0.05, 0.1, 0.3)
        for _ in range(20)
    ]
    assert np.mean(alarms) <= 0.1
