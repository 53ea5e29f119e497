"""Official adjustments: their shapes, their way through totals, and that none counts twice."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.briefing.markets import timeline_of
from forecasting.preparation.treatment import UNTREATED, Treatment
from forecasting.project.dataset import Dataset
from forecasting.project.digests import inputs_digest
from forecasting.project.file_format import load_project, save_project
from forecasting.project.forecasts import Forecasts
from forecasting.project.judgement.editing import switch_what_if, what_ifs, with_adjustment
from forecasting.project.older_versions import converted
from forecasting.project.project import Project
from tests.support.adjustments import fall, official
from tests.support.briefings import briefed
from tests.support.markets import COUNTRIES, GATES, REGIONS, markets, regions, two_splits

LEAVES = [*REGIONS["Asia"], *REGIONS["Europe"]]
ORDERED = ["lower_95", "lower_80", "mean", "upper_80", "upper_95"]
SHAPES = {
    "step": [0, 1, 1, 1, 1, 1],
    "ramp": [0, 0.25, 0.5, 0.75, 1, 1],
    "one-off": [0, 1, 1, 1, 1, 0],
    "fading": [0, 1, 0.75, 0.5, 0.25, 0],
}


def project_on(table, model="theta", **adjustments):
    project = Project.of(Dataset.of(table, "a.csv")).but(market_model=model, treatment=UNTREATED)
    project = briefed(project, model=model, horizon=8)
    for series, several in adjustments.items():
        for each in several:
            project = with_adjustment(project, series, each)
    return project


def means(project):
    forecasts = Forecasts(project)
    return pd.DataFrame({name: forecasts.of(name).table["mean"] for name in project.data.names})


def added(table, **adjustments):
    return means(project_on(table, **adjustments)) - means(project_on(table))


def assert_adds_up(table, parts=REGIONS):
    for total, names in parts.items():
        np.testing.assert_allclose(table[names].sum(axis=1), table[total], rtol=1e-9)


@pytest.mark.parametrize("kind", SHAPES)
def test_each_shape_moves_the_forecast_its_ranges_and_its_paths(kind):
    table, shape = markets(["visits"]), np.array(SHAPES[kind])
    own = Forecasts(project_on(table)).outlook("visits")
    shifted, scaled = (
        Forecasts(project_on(table, visits=[official(kind, "2017Q2", size, 4)])).outlook("visits")
        for size in (400, "-20%")
    )
    np.testing.assert_allclose((shifted.table - own.table)[:6].T, [400 * shape] * 5, atol=1e-7)
    np.testing.assert_allclose(scaled.paths[:, :6], own.paths[:, :6] * (1 - 0.2 * shape))
    np.testing.assert_allclose(scaled.mean - scaled.judgement, own.mean)


def test_a_route_to_one_market_reaches_its_totals_and_leaves_the_others():
    gaps = added(regions(), Japan=[official("step", "2017Q1", 500)])
    np.testing.assert_allclose(gaps[["Japan", "Asia", "Total"]], 500)
    assert not gaps.drop(columns=["Japan", "Asia", "Total"]).any(axis=None)


@pytest.mark.parametrize("size", [5000, "10%"])
def test_an_adjustment_on_a_total_is_shared_in_proportion(size):
    own = means(project_on(regions()))
    adjusted = means(project_on(regions(), Total=[official("step", "2017Q1", size)]))
    wanted = own["Total"] * 1.1 if size == "10%" else own["Total"] + size
    np.testing.assert_allclose(adjusted, own.mul(wanted / own["Total"], axis=0))


def test_a_total_alone_is_adjusted_without_fitting_its_parts():
    project = project_on(regions(seed=3), Total=[official("step", "2016Q3", "10%")])
    assert set(Forecasts(project).to_fit(["Total"])) == {"Total"}


def test_both_groupings_of_a_total_follow_an_adjustment_in_one():
    gaps = added(two_splits(), Sea=[official("step", "2017Q1", 700)])
    np.testing.assert_allclose(gaps[["Sea", "Total"]], 700)
    assert_adds_up(gaps, {"Total": COUNTRIES})
    assert_adds_up(gaps, {"Total": GATES})


def test_a_part_at_its_cap_leaves_its_share_to_the_others():
    project = project_on(regions())
    cap = 1.02 * means(project)["Japan"].max()
    project = project.on("Japan").but(treatment=Treatment(cap=cap)).on("Total")
    own = means(project)
    adjusted = means(with_adjustment(project, "Total", official("step", "2017Q1", "80%")))
    np.testing.assert_allclose(adjusted["Total"], 1.8 * own["Total"])
    np.testing.assert_allclose(adjusted["Japan"], cap)
    assert_adds_up(adjusted)


def test_a_part_loses_no_more_than_it_has_and_its_total_only_that():
    gaps = added(regions(), Japan=[official("step", "2017Q1", -1e6)])
    np.testing.assert_allclose(gaps["Total"], -means(project_on(regions()))["Japan"])


@pytest.mark.parametrize("seed", range(4))
def test_any_mix_adds_up_stays_in_order_and_does_not_depend_on_the_order_of_entry(seed):
    random, table = np.random.default_rng(seed), regions()
    entered = [
        (str(series), official(kind, table.index[-1] + int(random.integers(-2, 4)), size, 3))
        for series, kind, size in zip(
            random.choice(table.columns, 4), SHAPES, ("-30%", 900, "25%", -700), strict=True
        )
    ]
    one = other = project_on(table)
    for first, second in zip(entered, reversed(entered), strict=True):
        one, other = with_adjustment(one, *first), with_adjustment(other, *second)
    assert_adds_up(means(one))
    pd.testing.assert_frame_equal(means(one), means(other))
    forecasts = Forecasts(one)
    for name in table:
        bounds = forecasts.of(name).table[ORDERED]
        assert (np.diff(bounds) >= 0).all() and bounds.min(axis=None) >= 0
        pd.testing.assert_frame_equal(Forecasts(one).outlook(name).table[ORDERED], bounds)


@pytest.mark.parametrize("closed", range(4))
def test_a_years_figure_holds_however_many_periods_are_closed(closed):
    table = markets(["visits"], 48 + closed)
    own = timeline_of(Forecasts(project_on(table)), "visits")
    project = project_on(table, visits=[official("year", 2017, 90_000)])
    timeline = timeline_of(Forecasts(project), "visits")
    assert timeline.years[2017].value == pytest.approx(90_000)
    ratios = timeline.mean / own.mean
    assert np.ptp(ratios["2017":"2017"]) < 1e-12 and (ratios["2018":] == 1).all()


def test_a_years_figure_for_a_total_keeps_its_parts_figures_and_holds_their_steps():
    figures = {"Total": 260_000, "Japan": 50_000}
    entered = {name: [official("year", 2017, size)] for name, size in figures.items()}
    project = project_on(regions(periods=49), **entered, Spain=[official("step", "2017Q3", 900)])
    for name, figure in figures.items():
        assert timeline_of(Forecasts(project), name).years[2017].value == pytest.approx(figure)
    assert_adds_up(means(project))


def test_a_rates_average_is_reached_below_its_cap_or_said_to_be_held():
    name, table = "Occupancy (%)", markets(["Occupancy (%)"], 49)
    project = project_on(90 * table / table.max()).but(treatment=Treatment(find_shocks=True))
    published = project.y.iloc[-1]
    for figure, held_at in (((published + 297) / 4, None), (99.9, 100)):
        forecasts = Forecasts(with_adjustment(project, name, official("year", 2017, figure)))
        timeline = timeline_of(forecasts, name)
        assert timeline.years[2017].value == pytest.approx(min(figure, (published + 300) / 4))
        assert timeline.paths.max() <= 100 and forecasts.effects(name)[0].held_at == held_at


def test_a_balance_can_be_set_to_a_deficit():
    name, noise = "Trade balance (million USD)", np.random.default_rng(0).normal(50, 90, 49)
    table = pd.DataFrame({name: noise}, pd.period_range("2005", periods=49, freq="Q"))
    project = project_on(table, **{name: [official("year", 2017, -800)]})
    assert timeline_of(Forecasts(project), name).years[2017].value == pytest.approx(-800)
    assert np.ptp(Forecasts(project).outlook(name).judgement[:3]) < 1e-9


@pytest.mark.parametrize("kind", SHAPES)
@pytest.mark.parametrize(("series", "size"), [("Japan", 600), ("Total", "-20%"), ("Asia", "25%")])
def test_an_adjustment_that_came_true_is_counted_once(kind, series, size):
    """Two periods of it are in the data. The forecast is as if they had never been."""
    table, adjustment = regions(noise=0.02), official(kind, "2016Q3", size, 4)
    origin = Forecasts(project_on(table[:-2]))
    for leaf in LEAVES:  # as forecast, so that no shock's size is in doubt
        table.loc["2016Q3":, leaf] = origin.of(leaf).table["mean"]
    moved = table[LEAVES].copy()
    inside = {"Total": LEAVES, "Asia": REGIONS["Asia"], "Japan": ["Japan"]}[series]
    sizes = adjustment.sizes(table.index)[:, None]
    moved[inside] += sizes * (moved[inside] / 100 if adjustment.in_percent else 1)
    for each in (table, moved):
        for total, parts in REGIONS.items():
            each[total] = each[parts].sum(axis=1)
    own = means(project_on(table))
    sizes = adjustment.sizes(own.index)
    wanted = own[series] * (1 + sizes / 100) if adjustment.in_percent else own[series] + sizes
    adjusted = means(project_on(moved[table.columns], **{series: [adjustment]}))
    np.testing.assert_allclose(adjusted[series], wanted, rtol=1e-4)
    np.testing.assert_allclose(adjusted["Total"] - own["Total"], wanted - own[series], atol=10)
    assert_adds_up(adjusted)


@pytest.mark.parametrize(
    ("assumed", "true"), [("-90%", 1), ("-8%", 1), ("-100%", 0), ("-30%", 0.55)]
)
def test_a_shock_of_another_size_than_assumed_leaves_the_level_alone(assumed, true):
    table = markets(["visits"], noise=0.02)
    own = means(project_on(table))
    table.iloc[-1] *= true
    adjusted = means(project_on(table, visits=[official("one-off", "2016Q4", assumed)]))
    # A last zero counts as not yet published, so that forecast starts a quarter earlier.
    np.testing.assert_allclose(adjusted.loc["2017"], own.loc["2017"], rtol=0.03)


def test_in_simulation_a_true_step_is_neither_missed_nor_added_twice():
    errors = []
    for seed in range(12):
        table = markets(["visits"], 56, seed=seed, noise=0.03)
        table.iloc[46:] *= 1.3
        project = project_on(table[:48], "auto", visits=[official("step", table.index[46], "30%")])
        outlook, actual = Forecasts(project).outlook("visits"), table["visits"][48:52]
        own = outlook.mean - outlook.judgement
        errors.append(
            [each[:4].sum() / actual.sum() - 1 for each in (outlook.mean, own, 1.3 * own)]
        )
    errors = pd.DataFrame(errors, columns=["official", "model", "twice"])
    assert abs(errors["official"].mean()) < 0.03 and errors["twice"].mean() > 0.1
    assert errors.abs().mean().idxmin() == "official"


def test_only_what_changes_the_official_forecast_changes_its_digest():
    plain, route = project_on(regions()), official("step", "2017Q1", 500)
    digests = [
        inputs_digest(with_adjustment(plain, "Japan", each))
        for each in (route.but(use="what-if"), route, route.but(name="Other"), route.but(size=9))
    ]
    assert inputs_digest(plain) == digests[0] != digests[1] == digests[2] != digests[3]


def test_a_what_if_is_switched_by_name_and_saved():
    project = project_on(regions(), Japan=[fall("Ash", "2017Q1", 30)])
    off = switch_what_if(project, "Ash", False)
    assert (what_ifs(project), what_ifs(off)) == ({"Ash": True}, {"Ash": False})
    assert what_ifs(project.on("Spain")) == {}
    assert switch_what_if(load_project(save_project(off)), "Ash", True) == project


def test_a_year_has_one_official_figure():
    with pytest.raises(fc.InputError, match="official figure already"):
        project_on(regions(), Total=[official("year", 2017, 1e5), official("year", 2017, 2e5)])


@pytest.mark.parametrize("published", [0, 2])
def test_an_event_of_version_2_takes_off_what_it_did(published):
    file = Path(__file__).parent / "fixtures/version_2.eigencast.json"
    written = json.loads(file.read_text(encoding="utf-8"))["project"]
    ahead = Forecasts(converted(written, 2)).periods(written["series"])
    for event in written["briefing"]["events"]:
        event["start"] = str(ahead[0] - published)
    fading, replayed = converted(written, 2).setup.adjustments
    for what_if, lost in ((fading, [30, 22.5, 15, 7.5, 0]), (replayed, [20, 35.5, 10, 0, 0])):
        np.testing.assert_allclose(-what_if.sizes(ahead)[: 5 - published], lost[published:])
        assert what_if.start == str(ahead[0]) and what_if.use == "what-if"
