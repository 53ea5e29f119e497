"""Every figure of Clarissa et al. that can be recomputed, to its printed digits."""

import pytest

from forecasting.core.messages import msg
from forecasting.papers import ssa_wfts as paper
from forecasting.papers.registry import outcome
from forecasting.papers.results import NAIVE, ScoreKind
from forecasting.studies.corrections import corrected_one_step


@pytest.fixture(scope="module")
def result():
    return outcome("ssa-wfts")


def test_the_trend_and_the_ssa_forecast():
    train, _ = paper.split()
    fitted = paper.specs(train)[paper.SSA].fit(train)
    assert fitted.chosen == {"window": 59, "groups": ((1,), (2, 3), (4, 5), (6, 7))}
    assert fitted.result.parts[msg("Trend")].fitted[[0, -1]].round(1).tolist() == [
        174756.8,
        542010.2,
    ]
    assert fitted.forecast(12).iloc[[0, 1, 11]].round().tolist() == [396720, 462990, 462683]


def test_the_one_step_scores(result):
    one = result.protocols[0]
    assert one.kind is ScoreKind.HELPED
    assert [round(score.reproduced, 3) for score in one.scores] == [
        9.006,
        9.067,
        9.125,
        9.082,
        9.199,
    ]


def test_the_true_forecasts_and_the_fit(result):
    _, whole, inside = result.protocols
    assert whole.kind is ScoreKind.TRUE
    assert round(whole[paper.SSA], 3) == 14.515
    assert round(whole[paper.JOINT], 3) == 15.571
    assert [round(whole[name], 1) for name in paper.HYBRIDS] == [30.4] * 4
    assert round(whole[NAIVE], 2) == 8.64
    assert round(inside[paper.SSA], 3) == 5.156


def test_the_residual_forecasts_for_march(result):
    march = result.tables[0].frame.loc["2019-03"]
    printed = [f"{march[rule]:.6g}" for rule in ("Chen", "Yu", "Cheng", "Lee")]
    assert printed == ["1250", "1166.67", "596.559", "2792.05"]


def test_a_step_knows_the_month_before_and_not_its_own():
    train, test = paper.split()
    fitted = paper.specs(train)[paper.CHENG].fit(train)
    changed = test.mask(test.index == "2019-06", 1.0)
    moved = corrected_one_step(fitted, changed)[1:] != corrected_one_step(fitted, test)[1:]
    assert moved[moved].index.astype(str).tolist() == ["2019-07"]
