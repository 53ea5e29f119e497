"""Forecasts, ranges, what-ifs and targets keep to what a series can be."""

import numpy as np
import pytest

import forecasting as fc
from forecasting.briefing.amounts import read_limit, read_size, read_target
from forecasting.briefing.document import write
from forecasting.briefing.results import compute
from forecasting.preparation.treatment import Treatment
from forecasting.project.briefing import Target
from forecasting.project.file_format import load_project, save_project
from tests.support.adjustments import fall
from tests.support.briefings import briefed, said_in

NOISE = np.random.default_rng(0).normal(size=48)


@pytest.mark.parametrize("model", ["theta", "ssa"])
@pytest.mark.parametrize(
    "limits", [{"cap": 600}, {"cap": 500_000}, {"floor": 650_000}, {"floor": 5e5, "cap": 5.1e5}]
)
def test_a_limited_forecast_is_inside_its_ranges_and_they_are_inside_the_limits(
    project_of, bali, model, limits
):
    project = project_of(bali, start="2009", model=model).but(treatment=Treatment(**limits))
    timeline = compute(project).timeline
    floor, cap = limits.get("floor", 0), limits.get("cap", np.inf)
    table = timeline.table[["lower_95", "lower_80", "mean", "upper_80", "upper_95"]]
    assert (np.diff(table, axis=1) >= 0).all() and table.stack().between(floor, cap).all()
    total = timeline.ahead
    for low, high in total.ranges.values():
        assert 12 * floor <= low <= total.value <= high <= 12 * cap


def with_event(project, depth=0, typed=""):
    event = fall("Event", "2014-01", depth, 4)
    if typed:
        size, in_percent = read_size(typed, project)
        event = event.but(size=size, in_percent=in_percent)
    return compute(briefed(project, adjustments=[event]))


@pytest.fixture
def occupancy(project_of):
    project = project_of(78 + NOISE, name="Hotel occupancy (%)", model="theta")
    return project.but(treatment=Treatment(find_shocks=True))


@pytest.fixture
def balance(project_of):
    return project_of(300 * NOISE, name="Trade balance (million USD)", model="theta")


def test_a_rise_takes_occupancy_to_100_and_no_further(occupancy):
    results = with_event(occupancy, depth=-35)
    (other,) = results.alternatives
    expected = np.minimum(results.timeline.mean[:4] * [1.35, 1.2625, 1.175, 1.0875], 100)
    np.testing.assert_allclose(other.timeline.mean[:4], expected)
    assert other.timeline.table.max(axis=None) == other.timeline.paths.max() == 100
    said = said_in(write(results), "what-if")
    assert "35% of its level" in said and "limit of 100%" in said


@pytest.mark.parametrize(("limits", "depth"), [({"floor": 900}, 50), ({"cap": 1100}, -50)])
def test_an_event_keeps_to_the_users_limits(project_of, limits, depth):
    project = project_of(1000 + 10 * NOISE, model="theta").but(treatment=Treatment(**limits))
    results = with_event(project, depth=depth)
    (other,) = results.alternatives
    assert other.timeline.mean.iloc[0] == other.held_at == next(iter(limits.values()))
    np.testing.assert_array_equal(other.timeline.table[4:], results.timeline.table[4:])


def test_an_event_on_a_balance_takes_off_an_amount_even_across_zero(balance):
    results = with_event(balance, typed="-US$2 billion")
    moved = results.alternatives[0].timeline.table - results.timeline.table
    np.testing.assert_allclose(moved[:5].T, [[-2000, -1500, -1000, -500, 0]] * 5)
    assert "A fall of US$2 billion in January 2014" in said_in(write(results), "what-if")


def test_an_event_on_a_growth_rate_is_in_points(project_of):
    growth = project_of(NOISE, name="GDP growth (%)", model="theta")
    results = with_event(growth, typed="+1.5 points")
    assert results.alternatives[0].timeline.mean.iloc[0] == results.timeline.mean.iloc[0] + 1.5
    assert "A rise of 1.5 percentage points" in said_in(write(results), "what-if")


def test_a_percentage_of_a_balance_keeps_its_ranges_in_order(balance):
    table = with_event(balance, depth=-400).alternatives[0].timeline.table
    assert (np.diff(table[["lower_95", "lower_80", "mean", "upper_80", "upper_95"]]) > 0).all()


@pytest.mark.parametrize(("typed", "reason"), [("650", "above 100"), ("-5%", "below 0")])
def test_an_impossible_target_or_limit_is_refused(occupancy, typed, reason):
    with pytest.raises(fc.InputError, match=reason):
        read_target(typed, occupancy, Target(value=0))
    for is_cap in (False, True):
        with pytest.raises(fc.InputError, match=reason):
            read_limit(typed, occupancy, is_cap)
    assert read_target("65%", occupancy, Target(value=0)) == Target(value=65)


def test_a_balance_may_have_a_negative_target_and_floor(balance):
    assert read_target("-US$1.5 billion", balance, Target(value=0)).value == -1500
    assert read_limit("-500", balance, is_cap=False) == -500


@pytest.mark.parametrize(("typed", "is_cap"), [("600", True), ("600 million", False)])
def test_a_limit_in_the_wrong_scale_is_refused(project_of, bali, typed, is_cap):
    with pytest.raises(fc.InputError, match="nowhere near"):
        read_limit(typed, project_of(bali), is_cap)


def test_a_stored_target_and_cap_that_are_impossible_still_open(occupancy):
    project = briefed(occupancy, target=Target(value=650, year=2014))
    opened = load_project(save_project(project.but(treatment=Treatment(cap=650))))
    assert (opened.setup.target.value, opened.treatment.cap) == (650, 650)
    results = with_event(opened, depth=-50)
    assert results.alternatives[0].timeline.mean.max() == 100
    said = said_in(write(results), "track")
    assert "cannot be met" in said and "needs an average" not in said


def test_a_percentage_is_converted_for_a_share_that_is_held_as_a_fraction(project_of):
    project = project_of(0.6 + NOISE / 100, name="Occupancy")
    for typed in ("65%", "0.65"):
        assert read_target(typed, project, Target(value=0)) == Target(value=0.65)
        assert read_limit(typed, project, is_cap=True) == 0.65
    with pytest.raises(fc.InputError, match="nowhere near"):
        read_target("65", project, Target(value=0))
