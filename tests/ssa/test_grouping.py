import numpy as np
import pandas as pd
import pytest
from statsmodels.datasets import sunspots

import forecasting as fc
from forecasting.data.frequency import CALENDARS
from forecasting.data.samples import SAMPLES
from forecasting.ssa import editing
from forecasting.ssa.grouping import (
    default_grouping,
    frequency_bands,
    harmonic_pairs,
    name_group,
    one_each,
    w_clusters,
)
from forecasting.ssa.notation import check_groups, format_groups, parse_groups
from forecasting.ssa.pairs import pairs_of
from forecasting.ssa.review import review
from forecasting.ssa.spectrum import name_cycle

T = np.arange(120.0)
YEAR = np.sin(T * np.pi / 6)
NOISE = np.random.default_rng(0).normal(size=120)
PAPER = ((1,), (2, 3), (4, 5), (6, 7))


def names_of(ssa):
    return tuple(str(name_group(ssa, group)) for group in default_grouping(ssa).groups)


def test_the_default_finds_the_papers_groups(paper):
    found = default_grouping(paper)
    assert found.groups == PAPER
    assert names_of(paper) == ("Trend", "12-month cycle", "56-month cycle", "6-month cycle")
    assert "every 12 months" in str(found.reasons[1]) and "signal ends here" in str(
        found.reasons[7]
    )


@pytest.mark.parametrize("window", [12, 24, 36, 48, 60, 72, 100])
def test_the_default_finds_trend_and_year_at_any_window(bali, window):
    ssa = fc.decompose(bali.loc[:"2018"], window)
    assert names_of(ssa)[:2] == ("Trend", "12-month cycle")
    assert default_grouping(ssa).groups[1] == (2, 3) and "6-month cycle" in names_of(ssa)


@pytest.mark.parametrize(
    ("values", "groups", "names"),
    [
        (0 * T, "1", ["Trend"]),
        (0 * T + 3, "1", ["Trend"]),
        (T - 60, "1-2", ["Trend"]),
        (YEAR, "1-2", ["12-month cycle"]),
        (YEAR + NOISE / 2, "1-2", ["12-month cycle"]),
        (10 + NOISE, "1", ["Trend"]),
        (9 + 3 * YEAR + (-1) ** T, "1 | 2-3 | 4", ["Trend", "12-month cycle", "2-month cycle"]),
        ([1, 3, 2, 5], "1", ["Trend"]),
    ],
)
def test_the_default_on_known_signals(monthly, values, groups, names):
    ssa = fc.decompose(monthly(values))
    assert (format_groups(default_grouping(ssa).groups), list(names_of(ssa))) == (groups, names)


def test_pairs_are_found_though_their_eigenvectors_are_impure():
    ssa = fc.decompose(fc.sample("indonesia_arrivals").iloc[:, 0].loc[:"2018"], 60)
    assert {"12-month cycle", "6-month cycle", "4-month cycle"} <= set(names_of(ssa))


def test_the_sunspot_cycle_stays_out_of_the_trend():
    values = sunspots.load_pandas().data["SUNACTIVITY"].to_numpy()
    for window in (None, 60, 100):
        ssa = fc.decompose(
            pd.Series(values, pd.period_range("1700", periods=309, freq="Y")), window
        )
        trend = default_grouping(ssa).groups[0]
        assert (
            "11-year cycle" in names_of(ssa) and ssa.frequencies[np.array(trend) - 1].max() < 1 / 30
        )


def test_a_season_that_swells_is_not_named_as_another_cycle():
    quarters = CALENDARS["Q"]
    assert str(name_cycle(1 / 4.3, 108, quarters)) == "Change in the 4-quarter cycle"
    assert str(name_cycle(1 / 5.2, 108, quarters)) == "5.2-quarter cycle"


def test_the_default_seldom_finds_cycles_in_white_noise(monthly):
    noise = np.random.default_rng(2).normal(10, 1, (60, 120))
    counts = [len(default_grouping(fc.decompose(monthly(row))).groups) for row in noise]
    assert np.mean(np.array(counts) > 1) <= 0.2


@pytest.mark.parametrize("name", SAMPLES)
def test_every_automatic_grouping_is_valid_and_explained(name):
    ssa = fc.decompose(fc.sample(name).iloc[:, 0].dropna())
    for found in (
        default_grouping(ssa),
        w_clusters(ssa, 5, 12),
        frequency_bands(ssa, 6, 12),
        harmonic_pairs(ssa, 12),
        one_each(ssa, 10),
    ):
        assert check_groups(found.groups, ssa.count) == found.groups
        assert len(found.reasons) == ssa.count and all(
            str(why).endswith(".") for why in found.reasons
        )


def test_each_method_recovers_planted_cycles(monthly):
    ssa = fc.decompose(monthly(20 + 4 * YEAR + 2 * np.sin(T * np.pi / 2) + NOISE / 20), 60)
    planted = ((1,), (2, 3), (4, 5))
    assert w_clusters(ssa, 3, 5).groups == harmonic_pairs(ssa, 5).groups == planted
    assert frequency_bands(ssa, 9, 5).groups == planted
    assert frequency_bands(ssa, 3, 5).groups == ((1, 2, 3), (4, 5))
    assert w_clusters(ssa, 1, 1).groups == one_each(ssa, 1).groups == ((1,),)
    with pytest.raises(fc.InputError, match="clusters=6"):
        w_clusters(ssa, 6, 5)


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("1 | 3-2", "Write 2-3"),
        ("1 | 1-2", "listed twice"),
        ("1 | x", "not a component number"),
        ("0", "numbered 1 to 50"),
        ("1-999999999", "numbered 1 to 50"),
        (" | ", "at least one"),
    ],
)
def test_typing_mistakes_are_explained(typed, advice):
    with pytest.raises(fc.InputError, match=advice):
        parse_groups(typed, 50)


def test_edits(paper):
    assert parse_groups("1 | 2 - 3 ; 5,4| 6 7") == PAPER
    assert format_groups(editing.with_new_group(PAPER, {5, 9})) == "1 | 2-3 | 4 | 6-7 | 5,9"
    assert editing.with_new_group(PAPER, {2, 3}) == PAPER
    merged = editing.added_to(PAPER, 0, PAPER[2])
    assert format_groups(merged) == "1,4-5 | 2-3 | 6-7"
    assert format_groups(editing.split(merged, 0, pairs_of(paper))) == "1 | 4-5 | 2-3 | 6-7"
    assert format_groups(editing.split(PAPER, 1, pairs_of(paper))) == "1 | 2 | 3 | 4-5 | 6-7"
    assert format_groups(editing.sent_to_remainder(PAPER, {4, 5, 30})) == "1 | 2-3 | 6-7"
    assert editing.sent_to_remainder(PAPER, range(1, 8)) == ()


def test_the_review_sees_a_split_pair_and_what_is_left(monthly):
    ssa = fc.decompose(monthly(20 + 4 * YEAR + NOISE), 60)
    good, cut, bare = (
        review(ssa, parse_groups(text), pairs_of(ssa)) for text in ("1|2-3", "1|2|3", "1")
    )
    assert good.shares.sum() == pytest.approx(1)
    np.testing.assert_allclose(good.parts.sum(axis=0), ssa.values)
    assert not good.split_pairs and good.overlap.strength < 0.1 and good.noise_p > 0.05
    assert cut.split_pairs[0].components == (2, 3)
    assert (cut.overlap.first, cut.overlap.second) == (1, 2) and cut.overlap.strength > 0.9
    assert bare.noise_p < 1e-6 and 1 / bare.leftover_frequency == pytest.approx(12, rel=0.02)
    assert review(fc.decompose(monthly(YEAR)), ((1, 2),), []).is_exact
