import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.briefing.document import write
from forecasting.briefing.measure import Measure
from forecasting.briefing.results import compute
from forecasting.preparation.treatment import Treatment
from forecasting.project.briefing import Target
from forecasting.project.dataset import Dataset
from forecasting.project.project import GROUPING, Project
from tests.support.briefings import said_in

# Table 3 of Setiawan, Fajar, Yasin and Lande (2023): forecast exports, and their growth.
EXPORTS = [
    *(25817.80349, 28844.08428, 28452.97149, 27737.99135, 28029.10227, 26467.72493),
    *(26646.08767, 28693.13021, 28473.00562, 28313.74722, 27923.76943, 27292.78674),
]
GROWTH = [
    *(11.72168, -1.35595, -2.51285, 1.04950, -5.57056, 0.67389),
    *(7.68234, -0.76717, -0.55933, -1.37734, -2.25966),
]


def test_growth_is_that_of_the_ssa_tbats_paper(project_of):
    # Seasonal naive repeats the last year, so the paper's forecast comes out as ours.
    results = compute(project_of(EXPORTS * 4, start="2018-08", horizon=12))
    assert str(results.growth.index[0]) == "2022-08"
    on_month = results.growth["on_period"].iloc[1:]
    assert on_month.round(5).tolist() == GROWTH
    assert round(on_month.mean(), 5) == 0.61132
    assert results.growth["on_period"].iloc[0] == pytest.approx(
        100 * (EXPORTS[0] / EXPORTS[-1] - 1)
    )
    assert (results.growth["on_year"] == 0).all()


def test_the_headline_is_the_public_forecast_added_up(project_of, bali):
    results = compute(project_of(bali, start="2009", model="theta"))
    table = fc.forecast(bali, "theta", horizon=12)
    np.testing.assert_allclose(results.outlook.table, table)
    assert results.headline.value == pytest.approx(table["mean"].sum())
    assert results.headline.base == 6_275_210  # BPS's total for 2019
    assert results.headline.change == pytest.approx(100 * (table["mean"].sum() / 6_275_210 - 1))
    # Good and bad months partly cancel, so a total's range is inside the sum of the months'.
    low, high = results.headline.range()
    assert table["lower_80"].sum() < low < results.headline.value < high < table["upper_80"].sum()


def test_calendar_years_join_actuals_with_forecasts(project_of, bali):
    results = compute(project_of(bali.loc[:"2019-05"], start="2009"))
    mean, joined = results.outlook.mean, results.years[2019]
    assert str(mean.index[-1]) == "2020-12"
    assert [total.year for total in results.timeline.open_years] == [2019, 2020]
    assert results.headline is joined
    assert joined.forecast_count == 7
    actual = bali.loc["2019-01":"2019-05"].sum()
    assert joined.value == pytest.approx(actual + mean.loc[:"2019-12"].sum())
    assert joined.outcomes.min() > actual
    assert results.years[2018].range() == (6_070_473, 6_070_473)


@pytest.mark.parametrize(("focus", "first"), [("next-year", "2020-01"), ("ahead", "2019-06")])
def test_the_headline_can_cover_another_span(project_of, bali, focus, first):
    periods = compute(
        project_of(bali.loc[:"2019-05"], start="2009", headline=focus)
    ).headline.periods
    assert (str(periods[0]), len(periods)) == (first, 12)


def test_nothing_said_of_a_year_depends_on_the_horizon(project_of, bali):
    near, far = (
        compute(project_of(bali, start="2009", model="theta", horizon=h)) for h in (12, 60)
    )
    assert near.headline.range() == far.headline.range()
    assert near.headline.chance_of(Target(value=6.5e6)) == far.headline.chance_of(
        Target(value=6.5e6)
    )
    pd.testing.assert_frame_equal(near.track_record.years, far.track_record.years)


def test_growth_on_a_year_that_is_still_open_is_judged_path_by_path(project_of, bali):
    target = Target(value=5, year=2020, growth=True)
    results = compute(project_of(bali.loc[:"2019-05"], start="2009", model="theta", target=target))
    growth = results.years[2020].outcomes / results.years[2019].outcomes
    assert results.targeted.chance_of(target) == pytest.approx(np.mean(growth >= 1.05))


def test_one_more_month_does_not_upset_the_range_or_the_track_record():
    project = Project.of_sample("indonesia_arrivals").but(start="2014-01")
    project = project.but(briefing=project.briefing.but(headline="ahead"))
    june, july = (compute(project.but(end=end)) for end in ("2024-06", "2024-07"))
    np.testing.assert_allclose(june.headline.range(), july.headline.range(), rtol=0.1)
    assert june.track_record.miss(june.track_record.model) == pytest.approx(
        july.track_record.miss(july.track_record.model), abs=1
    )
    assert [shock.action for shock in june.shocks if shock.kind == "covid"] == ["recover"]


def test_part_of_a_year_is_compared_with_the_same_part(project_of, bali):
    results = compute(project_of(bali, start="2009", horizon=3, model="theta"))
    assert results.years[2020].base == results.headline.base == bali["2019-01":"2019-03"].sum()
    assert results.timeline.open_years == []


def test_a_year_that_the_data_only_ends_is_neither_shown_nor_compared_with(project_of, bali):
    years = compute(project_of(bali.loc["2016-07":], start="2016-07")).years
    assert min(years) == 2017
    assert np.isnan(years[2017].change)


def test_the_chance_of_a_target_agrees_with_the_range(project_of, bali):
    total = compute(project_of(bali, start="2009")).headline
    low, high = total.range()
    assert total.chance_of(Target(value=low)) == pytest.approx(0.9, abs=0.001)
    assert total.chance_of(Target(value=high)) == pytest.approx(0.1, abs=0.001)
    assert total.chance_of(Target(value=high, at_most=True)) == pytest.approx(0.9, abs=0.001)


def test_one_period_has_the_same_range_in_the_headline_as_in_the_table(project_of):
    results = compute(project_of(100 + np.random.default_rng(0).normal(size=30).cumsum(), "Y"))
    first = results.outlook.table.iloc[0]
    assert results.headline.range() == (first["lower_80"], first["upper_80"])


def test_a_known_trend_and_seasons_are_recovered(project_of):
    steps = np.arange(132)
    trend, seasons = 1000 + 5.0 * steps, 100 * np.sin(2 * np.pi * steps / 12)
    project = project_of((trend + seasons)[:120])
    project = project.keeping("exact", fc.model("ssa", window=48, groups=[[1, 2, 3, 4]]))
    parts = compute(project.but(model="exact")).contributions
    np.testing.assert_allclose(parts.sum(axis=1), trend + seasons, rtol=1e-6)
    np.testing.assert_allclose(parts["trend"], trend, atol=1)
    np.testing.assert_allclose(parts["seasons"].iloc[-12:], seasons[-12:], atol=1)


def test_a_forecast_without_seasons_is_not_credited_with_any(project_of, bali):
    project = project_of(bali, start="2009")
    project = project.keeping("level", fc.model("ssa", window=60, groups=[[1]]))
    ahead = compute(project.but(model="level")).contributions[-12:]
    assert ahead["seasons"].abs().max() < 0.002 * ahead["trend"].mean()


def test_trust_scores_both_on_the_same_unseen_months(project_of, bali):
    bali = bali.loc[:"2016"]  # before the eruption, whose months are not scored
    trust = compute(project_of(bali, start="2009", model="theta")).track_record
    for name, test in (("theta", trust.model), ("snaive", trust.naive)):
        forecasts = pd.concat(fc.model(name).fit(bali.loc[:o]).forecast(12) for o in trust.origins)
        actuals = bali[forecasts.index]
        expected = 100 * (forecasts - actuals).abs().sum() / actuals.sum()
        assert trust.miss(test) == pytest.approx(expected)


def test_the_usual_miss_is_a_percentage_though_some_actuals_are_zero(project_of):
    values = np.tile([0.0, 0, 300, 500], 10) + np.tile([0, 0, 1, 1], 10) * np.arange(40)
    trust = compute(project_of(values, "Q", model="snaive")).track_record
    actuals = trust.model.errors["actual"]
    assert trust.relative and (actuals == 0).any()
    assert trust.miss(trust.model) == pytest.approx(100 * 4 * (actuals > 0).sum() / actuals.sum())


def test_seasonal_naives_errors_never_pass_for_an_untested_models(project_of):
    results = compute(project_of([5.0, 7, 6, 8, 9], "Y", model="theta"))
    assert results.track_record.model is None


def test_a_failed_fit_is_an_error_and_not_another_models_forecast(project_of, bali):
    project = project_of(bali.iloc[:40])
    kept = project.keeping("wide", fc.model("ssa", window=500))
    with pytest.raises(fc.InputError, match="500"):
        compute(kept.but(model="wide"))


def test_the_bootstrap_band_is_only_for_plain_ssa(project_of, bali):
    assert compute(project_of(bali, bootstrap=True)).bootstrap is None
    results = compute(project_of(bali, bootstrap=True, model=GROUPING))
    pd.testing.assert_index_equal(results.bootstrap.index, results.outlook.mean.index)


@pytest.mark.parametrize(
    ("name", "unit", "average", "relative"),
    [
        ("arrivals", "", False, True),
        ("Emirates", "visits per month", False, True),
        ("exports", "million USD", False, True),
        ("rupiah_per_usd", "", True, True),
        ("Kurs tengah", "", True, True),
        ("Data Inflasi", "", True, False),
        ("Badung", "%", True, False),
        ("TPK (persen)", "", True, False),
    ],
)
def test_rates_are_averaged_and_percentages_change_by_points(
    project_of, name, unit, average, relative
):
    measure = Measure.of(project_of(range(1, 40), name=name, unit=unit))
    assert (measure.average, measure.relative) == (average, relative)


def test_what_looks_like_a_rate_is_never_totalled_unasked(project_of):
    project = project_of(np.linspace(40.5, 70.5, 36), name="Bintang 5")
    assert Measure.of(project).average and project.quantity.is_unsure
    assert not Measure.of(project_of(project.y, name="Ekspor")).average
    named = Project.of(Dataset.of(project.data.table, "hotel_occupancy.csv"))
    assert Measure.of(named).average and Measure.of(named).percent and not named.quantity.is_unsure


def test_the_user_overrules_the_choice_of_total_or_average(project_of):
    assert Measure.of(project_of(range(1, 40), form="level")).average
    assert not Measure.of(project_of(range(1, 40), name="rate", form="amount")).average


def test_the_track_record_scores_a_found_outlier_and_says_so(project_of):
    values = 1000 * np.random.default_rng(0).lognormal(0, 0.02, 120)
    values[77] *= 3
    project = project_of(values).but(treatment=Treatment(find_shocks=True))
    (outlier,) = project.treated(project.y).treatment.shocks
    results = compute(project)
    assert outlier.first == "2016-06" and 2016 in results.track_record.years.index
    assert "but outliers and brief swings were" in said_in(write(results), "trust")
    marked = compute(project.but(treatment=Treatment(shocks=(outlier,))))
    assert 2016 not in marked.track_record.years.index


@pytest.mark.parametrize(("horizon", "years"), [(12, ["2015"]), (24, ["2015", "2016"])])
def test_the_yearly_chart_has_the_years_that_are_forecast(project_of, horizon, years):
    (chart,) = (
        write(compute(project_of(range(100, 160), horizon=horizon))).section("outlook").charts
    )
    assert [bar.name for bar in chart.bars if bar.role == "forecast"] == years


def test_the_track_record_says_when_the_model_was_chosen_with_its_outcomes_in_view(project_of):
    project = project_of(1000 * np.random.default_rng(0).lognormal(0, 0.02, 120), model=GROUPING)
    assert "in view" not in said_in(write(compute(project)), "trust")
    bench = project.workbench
    chosen = project.editing(bench.using(bench.model.but(window=36)))
    assert "with the data to December 2018 in view" in said_in(write(compute(chosen)), "trust")
