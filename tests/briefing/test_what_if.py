"""Events laid over the forecast, scenarios for drivers, and receipts."""

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.briefing.document import write
from forecasting.briefing.episodes import episodes, past_of
from forecasting.briefing.results import compute
from forecasting.data.shocks.old_level import losses
from forecasting.models.drivers.svr import DriverSvr
from forecasting.project.briefing import Spend, Target
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project, Scenario
from tests.support.adjustments import fall, replay
from tests.support.briefings import briefed, headline_of, said_in, text_of


@pytest.fixture
def flat(project_of):
    return project_of([100_000.0] * 48, unit="visits")


def test_an_event_costs_what_its_depth_and_recovery_say(flat):
    event = fall("Ash", "2014-03", 40, 4)
    results = compute(briefed(flat, adjustments=[event], spend=Spend(amount=1000, currency="USD")))
    lost = 1 - results.alternatives[0].timeline.mean / results.outlook.mean
    np.testing.assert_allclose(lost[1:7], [0, 0.4, 0.3, 0.2, 0.1, 0], atol=1e-12)
    document = write(results)
    assert "assumption “Ash”, 2014 would be 100,000 visits lower" in said_in(document, "what-if")
    assert document.section("what-if").table.rows[1][2:] == ("−100,000", "−8.3%", "−US$100 million")
    assert "Receipts in 2014 would then be US$1.2" in said_in(document, "outlook")
    assert headline_of(document) == headline_of(write(compute(flat)))


@pytest.mark.parametrize(
    ("start", "said"),
    [
        ("2013-11", "already in the published figures is not counted again"),
        ("2015-11", "This forecast ends too early for it"),
        ("2012-01", "It is over"),
    ],
)
def test_an_event_that_the_forecast_does_not_hold_says_so(flat, start, said):
    event = fall("Ash", start, 40, 4)
    assert said in said_in(write(compute(briefed(flat, adjustments=[event]))), "what-if")


def test_a_what_if_in_short_gives_its_total_and_what_becomes_of_the_target(flat):
    events = [fall("Rain", "2014-03", 1), fall("Ash", "2014-03", 50, 3)]
    project = briefed(flat, adjustments=events, target=Target(value=1_150_000, year=2014))
    first = write(compute(project)).section("what-if").summary[0]
    assert first.startswith("That makes 1.100 million, instead of 1.200 million.")
    assert "chance goes from over 99% to under 1%. Assumption “Ash”" in first


def test_a_replay_of_a_known_event_is_named_in_either_language(flat):
    event = replay("Agung eruption", "2014-03", [-20, -40], "2017-11")
    said = said_in(write(compute(briefed(flat, adjustments=[event])), "id"), "what-if")
    assert (
        "“Erupsi Gunung Agung”. Mulai Maret 2014, penurunan yang berawal pada November 2017" in said
    )


def test_a_spend_is_not_applied_to_money_or_to_a_rate(flat):
    for unit in ("million USD", "%"):
        project = briefed(flat, unit=unit, spend=Spend(amount=1000, currency="USD"))
        assert "Receipts" not in text_of(write(compute(project)))


def test_a_replay_measures_a_fall_against_the_seasons(monthly):
    usual = np.tile([80.0, 90, 100, 130, 120, 100, 90, 80, 100, 110, 100, 100], 6)
    y = monthly(usual * np.r_[np.ones(50), 0.5, 0.7, 0.9, np.ones(19)])
    assert losses(y, y.index[50], y.index[51]) == pytest.approx([50, 30, 10], abs=0.3)
    with pytest.raises(fc.InputError, match="did not fall"):
        losses(y, y.index[30], y.index[30])
    with pytest.raises(fc.InputError, match="too little data"):
        losses(y, y.index[5], y.index[5])


def test_balis_past_offers_the_bombing_and_agung_even_from_before_the_span():
    project = Project.of_sample(span=("2009-01", "2019-12"))
    found = {str(each.name): each for each in episodes(project)}
    for name, depth in (("Bombing of 2002", 70), ("Agung eruption", 39)):
        lost = losses(past_of(project), found[name].first, found[name].last)
        assert max(lost) == pytest.approx(depth, abs=5)
    assert "COVID-19" not in found


def test_a_scenario_for_other_dates_is_said_to_be_unused_and_shows_no_effect():
    project = Project.of_sample("bali_arrivals_and_rupiah").but(start="2013-01", end="2016-12")
    table = pd.DataFrame({"idr_per_usd": 15_000.0}, pd.period_range("2020", periods=12, freq="M"))
    project = project.keeping("SVR with idr_per_usd", DriverSvr(drivers=["idr_per_usd"]))
    project = project.but(scenarios=[Scenario(name="Weak", drivers=Dataset.of(table, "a"))])
    document = write(compute(briefed(project, model="SVR with idr_per_usd")))
    assert "It covers 2020, which is outside this forecast" in said_in(document, "what-if")
    assert document.section("what-if").table is None
    assert "idr_per_usd" not in text_of(document)
