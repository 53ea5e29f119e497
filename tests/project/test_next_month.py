import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.briefing.document import write
from forecasting.briefing.results import compute
from forecasting.project.briefing import Briefing
from forecasting.project.dataset import Dataset
from forecasting.project.file_format import load_project, save_project
from forecasting.project.next_month import current_review, horizon_of, issued, with_new_data
from forecasting.project.project import Project, Scenario


@pytest.fixture
def longer(bali):
    return bali.to_frame()


@pytest.fixture
def project(longer):
    project = Project.of(Dataset.of(longer.loc[:"2019-09"], "september.csv", "BPS"))
    project = project.but(start="2010-01").keeping("mine", fc.model("ssa", window=48, groups=[[1]]))
    return project.but(briefing=Briefing(model="theta", title="Bali", notes="Mind the gap"))


def test_the_same_set_up_runs_on_the_longer_file(project, longer):
    moved, _ = with_new_data(project, longer, "december.csv")
    assert (moved.start, moved.end) == ("2010-01", "2019-12")
    assert (moved.data.name, moved.data.source) == ("december.csv", "BPS")
    kept = {"data", "end", "review"}
    assert moved.model_dump(exclude=kept) == project.model_dump(exclude=kept)
    assert load_project(save_project(moved)) == moved


def test_the_last_forecast_is_judged_as_made_before_the_revisions(project, longer):
    made = compute(project).outlook.table
    longer.loc["2019-09"] += 1000
    longer.loc["2015-03"] = np.nan
    results = compute(with_new_data(project, longer, "december.csv")[0])
    outcomes, revised = results.follow_up.outcomes, results.follow_up.revised
    np.testing.assert_array_equal(outcomes[made.columns], made.iloc[:3])
    assert outcomes["actual"].tolist() == longer["arrivals"].iloc[-3:].tolist()
    assert outcomes["naive"].tolist() == longer["arrivals"].iloc[-15:-12].tolist()
    assert list(map(str, revised.index)) == ["2015-03", "2019-09"]
    assert (revised["after"] - revised["before"]).iloc[1] == 1000
    said = {section.key: " ".join(section.paragraphs) for section in write(results).sections}
    miss = 100 * (outcomes["mean"] / outcomes["actual"] - 1).abs().mean()
    assert f"Its average miss was {miss:.1f}%" in said["review"]
    assert "revises 2 months" in said["revisions"]


def test_a_stored_forecast_is_used_only_while_the_set_up_is_the_same(project, longer):
    shown = compute(project).outlook.table * 2  # as an older version might have computed it
    project = load_project(save_project(project.but(issued=issued(project, shown))))
    assert with_new_data(project, longer, "a")[0].review.forecast == project.issued
    changed = project.but(briefing=project.briefing.but(model="snaive"))
    assert with_new_data(changed, longer, "a")[0].review.forecast.model == "Seasonal naive"


def test_a_file_of_recent_months_alone_keeps_the_older_ones(project, longer):
    moved, _ = with_new_data(project, longer.loc["2019":].set_axis(["wisman"], axis=1), "a")
    assert moved.y.equals(longer["arrivals"].loc["2010":])


def test_a_renamed_series_among_several_must_be_pointed_out(project, longer):
    table = pd.DataFrame({"other": 1.0, "wisman": longer["arrivals"]})
    with pytest.raises(fc.InputError, match="Choose the column"):
        with_new_data(project, table, "a")
    assert with_new_data(project, table, "a", "wisman")[0].y.iloc[-1] == longer["arrivals"].iloc[-1]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda table: table.loc[:"2019-09"], "nothing new"),
        (lambda table: table.loc[:"2018"], "ends at 2018-12"),
        (lambda table: table * np.nan, "has no values"),
        (lambda table: table.groupby(table.index.asfreq("Q")).sum(), "is quarterly"),
    ],
)
def test_a_file_that_does_not_continue_the_series_is_refused(project, longer, change, message):
    with pytest.raises(fc.InputError, match=message):
        with_new_data(project, change(longer), "a")


def test_a_file_with_revisions_alone_is_taken(project, longer):
    results = compute(with_new_data(project, longer.loc[:"2019-09"] + 1, "a")[0])
    assert results.follow_up.outcomes.empty
    assert len(results.follow_up.revised) == len(project.y)


def test_a_model_that_fails_does_not_block_the_new_data(project, longer):
    project = project.keeping("wide", fc.model("ssa", window=500))
    moved, _ = with_new_data(project.but(briefing=Briefing(model="wide")), longer, "a")
    assert moved.end == "2019-12"
    assert moved.review.forecast is None
    assert "500" in moved.review.failure


def test_scenarios_lose_the_periods_that_have_happened(project, longer):
    def scenario(name, months):
        index = pd.period_range("2019-10", periods=months, freq="M")
        return Scenario(name=name, drivers=Dataset.of(pd.DataFrame({"x": 1.0}, index=index), name))

    project = project.but(scenarios=[scenario("short", 3), scenario("long", 5)])
    (left,) = with_new_data(project, longer, "a")[0].scenarios
    assert (left.name, left.drivers.first, len(left.drivers.index)) == ("long", "2020-01", 2)


def test_the_review_is_not_shown_for_other_data(project, longer):
    moved, _ = with_new_data(project, longer, "a")
    assert current_review(moved)
    assert current_review(moved.but(end="2018-12")) is None


@pytest.mark.parametrize(("end", "horizon"), [("2018-12", 12), ("2019-01", 23), ("2019-09", 15)])
def test_the_default_horizon_ends_with_a_calendar_year(project, end, horizon):
    assert horizon_of(project.but(end=end)) == horizon
