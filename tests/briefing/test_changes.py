"""The record of issued forecasts, and what the briefing says has changed."""

import datetime

import pytest

import forecasting as fc
from forecasting.briefing.document import write
from forecasting.briefing.results import compute
from forecasting.project.briefing import Target
from forecasting.project.file_format import load_project, save_project
from forecasting.project.forecast_log import (
    as_issued,
    earlier_forecasts,
    issue,
    latest,
    put_on_record,
)
from tests.support.briefings import briefed, number_in, said_in
from tests.support.updates import with_new_data


def shown(project):
    """The project once the page has shown its forecast."""
    return issue(project, as_issued(project, compute(project).outlook))


@pytest.fixture
def june(project_of, bali):
    target = Target(value=4.7e6, year=2016)
    return shown(
        project_of(
            bali.loc[:"2016-06"], start="2009", name="arrivals", model="theta", target=target
        )
    )


def to(end, bali):
    return bali.loc[:end].to_frame()


def year_by(model, y):
    return y.loc["2016":].sum() + fc.model(model).fit(y).forecast(12).loc[:"2016-12"].sum()


def test_the_move_is_split_into_settings_revisions_and_new_data(june, bali):
    revised = bali.copy()
    revised["2016-06"] += 30_000
    results = compute(briefed(with_new_data(june, to("2016-08", revised), "b.csv"), model="snaive"))
    steps = [
        year_by("theta", bali.loc[:"2016-06"]),
        year_by("snaive", bali.loc[:"2016-06"]),
        year_by("snaive", revised.loc[:"2016-06"]),
        year_by("snaive", revised.loc[:"2016-08"]),
    ]
    expected = {"settings": steps[1] - steps[0], "revisions": 30_000, "data": steps[3] - steps[2]}
    assert results.moves.causes == pytest.approx(expected)
    section = write(results).section("changes")
    *parts, whole = (number_in(bar.figure) for bar in section.charts[0].bars)
    then, now = number_in(section.table.rows[0][2]), number_in(section.table.footer[2])
    assert sum(parts) == pytest.approx(whole) == pytest.approx(now - then)


def test_new_data_alone_leaves_nothing_to_the_other_causes(june, bali):
    results = compute(with_new_data(june, to("2016-07", bali), "b.csv"))
    assert results.moves.causes == {"data": results.moves.move, "revisions": 0, "settings": 0}
    section = write(results).section("changes")
    assert "one cause: new data" in section.summary[1]
    assert [each.role for each in section.charts[0].traces] == ["scenario", "actual", "forecast"]


def test_every_months_forecast_is_kept_with_the_chance_that_it_gave(june, bali):
    project, said = june, []
    for month in range(7, 12):
        results = compute(project)
        said.append((results.headline.value, results.headline.chance_of(project.setup.target)))
        project = shown(with_new_data(project, to(f"2016-{month:02}", bali), "b.csv"))
    earlier = compute(load_project(save_project(project))).moves.earlier
    assert [each.value for each in earlier] == pytest.approx([value for value, _ in said])
    assert [each.chance for each in earlier] == pytest.approx(
        [chance for _, chance in said], abs=0.005
    )
    assert [each.forecast.seen is not None for each in earlier] == [False, False, True, True, True]


def test_a_year_that_has_ended_is_set_against_its_result(june, bali):
    moved = with_new_data(shown(briefed(june, horizon=6)), to("2016-12", bali), "b.csv")
    assert "The result is 4.93 million" in said_in(write(compute(moved)), "changes")


def test_a_draft_is_replaced_but_an_earlier_days_forecast_goes_on_record(june):
    assert not earlier_forecasts(shown(briefed(june, model="snaive")))
    old = june.but(log=[latest(june).but(date=datetime.date(2016, 8, 1))])
    assert not earlier_forecasts(shown(briefed(old, horizon=6)))  # the same forecast, cut shorter
    changed = shown(briefed(old, model="snaive"))
    assert earlier_forecasts(changed) == [latest(put_on_record(old))]
    moves = compute(changed).moves
    assert moves.causes == {"data": 0, "revisions": 0, "settings": moves.move}


def test_a_forecast_is_not_compared_with_itself_or_with_a_later_one(june):
    kept = put_on_record(june)
    assert compute(kept).moves is None
    assert compute(kept.but(end="2016-03")).moves is None
    assert compute(briefed(kept, model="snaive")).moves


def test_a_move_that_cannot_be_split_says_why(june, bali):
    moved = with_new_data(june, to("2016-08", bali), "b.csv")
    moved = briefed(moved.keeping("wide", fc.model("ssa", window=91)), model="wide")
    assert "could not be split into its causes. window=91" in said_in(
        write(compute(moved)), "changes"
    )
