import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.preparation.seasonal_index import SeasonalIndex

PAPER = {"window": 59, "groups": [[1], [2, 3], [4, 5], [6, 7]]}


def monthly(values):
    return pd.Series(values, pd.period_range("2000-01", periods=len(values), freq="M"))


@pytest.mark.parametrize(("joint", "expected"), [(False, 14.515), (True, 15.571)])
def test_ssa_does_exactly_what_was_asked(bali, joint, expected):
    scores = fc.compare(bali, [fc.model("ssa", joint=joint, **PAPER)]).scores
    assert round(scores.loc["ssa", "mape"], 3) == expected


def test_groups_and_remainder_add_up_to_the_series(bali):
    spec = fc.model("ssa", partner="snaive", remainder="snaive", **PAPER)
    np.testing.assert_allclose(spec.fit(bali).forecast(12), bali[-12:], rtol=1e-9)


def test_a_vertical_subspace_is_refused_by_group_name(bali):
    spec = fc.model("ssa", window=4, groups="1-4", names=["Everything"])
    with pytest.raises(fc.InputError, match=r"Everything: .*vertical"):
        spec.fit(bali)


def test_an_exploding_recurrence_names_its_group():
    steps = np.arange(60)
    y = monthly(1000 + 1.1**steps * np.sin(2 * np.pi * steps / 5))
    fitted = fc.model("ssa", window=20, groups="1 | 2-3", names=["Level", "Swing"]).fit(y)
    assert [warning.split(":")[0] for warning in fitted.warnings] == ["Swing"]
    with pytest.raises(fc.InputError, match="without limit"):
        fitted.forecast(10_000)


def test_a_grouping_follows_its_subspace_when_the_numbers_change():
    steps = np.arange(239)
    fading, rising = 30 * 0.985**steps, 3 * 1.012**steps
    y = monthly(500 + fading * np.sin(np.pi * steps / 6) + rising * np.sin(np.pi * steps / 2))
    spec = fc.model("ssa", window=24, groups="1 | 2-3").anchored(y[:95])
    fitted = spec.fit(y)
    assert fitted.chosen["groups"] == ((1,), (4, 5))
    assert "numbered 1 | 4-5" in fitted.notes[0]
    assert spec.unanchored().fit(y).chosen["groups"] == ((1,), (2, 3))


def test_a_poor_match_is_reported():
    steps, noise = np.arange(96), np.random.default_rng(0).normal(0, 0.1, 96)
    old, new = (monthly(100 + noise + np.sin(2 * np.pi * steps / period)) for period in (12, 4))
    spec = fc.model("ssa", window=48, groups="1 | 2-3").anchored(old)
    assert any("poor match" in warning for warning in spec.fit(new).warnings)


def test_a_residual_hybrid_is_its_base_plus_its_partner_on_the_residuals(bali):
    base = fc.model("ssa", **PAPER).fit(bali)
    partner = fc.model("wfts-lee").fit(bali - base.fitted)
    hybrid = fc.model("ssa-wfts-lee", **PAPER).fit(bali)
    np.testing.assert_allclose(hybrid.forecast(12), base.forecast(12) + partner.forecast(12))


def test_the_seasonal_index_is_divided_out_and_put_back_in_step():
    pattern = np.arange(1.0, 13)
    np.testing.assert_allclose(SeasonalIndex.of(np.tile(pattern, 3), 12).ratios, pattern / 6.5)
    spec = fc.model("residual", base="wfts-chen", partner="snaive", seasonal_index=True)
    forecast = spec.fit(monthly(np.resize(pattern, 41))).forecast(12)
    np.testing.assert_allclose(forecast, np.roll(pattern, -5), rtol=1e-6)


def test_sequential_ssa_recovers_multiplicative_seasons():
    steps = np.arange(132)
    truth = monthly(np.exp(5 + 0.004 * steps + 0.3 * np.sin(np.pi * steps / 6)))
    forecast = fc.model("ssa-ets").fit(truth[:120]).forecast(12)
    np.testing.assert_allclose(forecast, truth[120:], rtol=0.03)


def test_a_combination_survives_a_member_and_says_so(bali):
    broken = fc.model("ssa", window=500)
    members = ["snaive", "theta", broken]
    fitted = fc.model("combination", members=members, method="mean", weights=[3, 1, 1]).fit(bali)
    naive, theta = (fc.model(name).fit(bali).forecast(6) for name in members[:2])
    np.testing.assert_allclose(fitted.forecast(6), 0.75 * naive + 0.25 * theta)
    assert list(fitted.chosen["weights"].values()) == pytest.approx([0.75, 0.25])
    assert "failed and was left out" in fitted.warnings[0]
    with pytest.raises(fc.InputError, match="Every member failed"):
        fc.model("combination", members=[broken]).fit(bali)


def test_the_median_of_a_combination_is_taken_period_by_period(bali):
    members = ["snaive", "theta", "elm", "ssa"]
    each = [fc.model(name).fit(bali).forecast(12) for name in members]
    blend = fc.model("combination", members=members).fit(bali).forecast(12)
    np.testing.assert_allclose(blend, np.median(each, axis=0))
