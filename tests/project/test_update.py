import json

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.briefing.document import write
from forecasting.briefing.results import compute
from forecasting.models.drivers.svr import DriverSvr
from forecasting.preparation.treatment import Treatment
from forecasting.project.dataset import Dataset
from forecasting.project.file_format import load_project, save_project
from forecasting.project.forecast_log import (
    as_issued,
    earlier_forecasts,
    latest,
    off_record,
    reviewed,
    standing,
)
from forecasting.project.project import GROUPING, Project, Scenario
from tests.support.briefings import briefed, warnings_of
from tests.support.updates import with_new_data


@pytest.fixture
def longer(bali):
    return bali.to_frame()


@pytest.fixture
def project(longer):
    project = Project.of(Dataset.of(longer.loc[:"2019-09"], "september.csv", "BPS"))
    project = project.but(start="2010-01").keeping("mine", fc.model("ssa", window=48, groups=[[1]]))
    return project.but(model="theta", title="Bali", notes="Mind the gap")


def test_the_same_set_up_runs_on_the_longer_file(project, longer):
    moved = with_new_data(project, longer, "december.csv")
    assert (moved.start, moved.end) == ("2010-01", "2019-12")
    assert (moved.data.name, moved.data.source) == ("december.csv", "BPS")
    kept = {"data"}
    (last,) = earlier_forecasts(moved)
    assert last == reviewed(moved)
    assert moved.briefing.first_file == "september.csv"
    moved_back = briefed(off_record(moved, last), first_file="")
    assert moved_back.model_dump(exclude=kept) == project.model_dump(exclude=kept)
    assert load_project(save_project(moved)) == moved


def test_the_last_forecast_is_judged_as_made_before_the_revisions(project, longer):
    made = compute(project).outlook.table
    longer.loc["2019-09"] += 1000
    longer.loc["2015-03"] = np.nan
    results = compute(with_new_data(project, longer, "december.csv"))
    outcomes, revised = results.follow_up.outcomes, results.follow_up.revised
    np.testing.assert_array_equal(outcomes[made.columns], made.iloc[:3])
    assert outcomes["actual"].tolist() == longer["arrivals"].iloc[-3:].tolist()
    assert outcomes["naive"].tolist() == longer["arrivals"].iloc[-15:-12].tolist()
    assert list(map(str, revised.index)) == ["2019-09"]  # the blank erased nothing
    assert (revised["after"] - revised["before"]).iloc[0] == 1000
    document = write(results)
    said = {
        section.key: " ".join(section.paragraphs)
        for section in (*document.sections, *document.annex)
    }
    miss = 100 * (outcomes["mean"] / outcomes["actual"] - 1).abs().mean()
    assert f"Its average miss was {miss:.1f}%" in said["review"]
    assert "September 2019 from 590,398 to 591,398" in said["changes"]


def test_a_stored_forecast_is_used_only_while_the_set_up_is_the_same(project, longer):
    shown = compute(project).outlook.table * 2  # as an older version might have computed it
    project = load_project(save_project(project.but(log=[as_issued(project, shown)])))
    assert reviewed(with_new_data(project, longer, "a")).table == latest(project).table
    changed = project.but(model="snaive")
    assert reviewed(with_new_data(changed, longer, "a")).model == "Seasonal naive"


def issuing(project, model=None):
    """The project with a forecast on record. Its numbers do not matter here."""
    project = project.but(model=model or project.model)
    table = fc.forecast(project.y, "snaive", horizon=project.horizon)
    return project.but(log=[as_issued(project, table)])


@pytest.mark.parametrize("model", ["theta", "mine", GROUPING])
def test_a_saved_forecast_stands_after_a_field_is_added_to_treatment(project, model):
    class LaterTreatment(Treatment):
        novelty: tuple[str, ...] = ()

    project = load_project(save_project(issuing(project, model)))
    later = project.but(shared_treatment=LaterTreatment(**dict(project.shared_treatment)))
    assert standing(later) == standing(project) == latest(project)
    assert standing(later.but(shared_treatment=later.shared_treatment.but(novelty=["x"]))) is None


@pytest.mark.parametrize(
    "change",
    [
        lambda p: p.but(treatment=Treatment(fill="ssa")),
        lambda p: p.but(treatment=Treatment(find_shocks=False)),
        lambda p: p.but(start="2011-01"),
        lambda p: p.but(model="ets"),
        lambda p: p.but(briefing=p.briefing.but(horizon=3)),
        lambda p: p.keeping("mine", fc.model("ssa", window=36, groups=[[1]])),
        lambda p: p.but(data=Dataset.of(p.data.table + 1, p.data.name)),
    ],
)
def test_a_saved_forecast_does_not_stand_after_a_real_change(project, change):
    project = issuing(project, "mine")
    assert standing(load_project(save_project(project)))
    assert standing(change(project)) is None
    assert standing(load_project(save_project(change(project)))) is None


def test_the_test_span_counts_only_for_the_grouping_that_is_found_on_it(project):
    assert standing(issuing(project, GROUPING).but(test_length=6)) is None
    assert standing(issuing(project, GROUPING).but(origins=24))
    assert standing(issuing(project, "mine").but(test_length=6))


def test_a_drivers_values_count_only_for_a_model_that_uses_them():
    project = Project.of_sample("bali_arrivals_and_rupiah")
    table, driver = project.data.table, project.data.names[1]
    project = project.keeping("rupiah", DriverSvr(drivers=[driver]))
    other = Dataset.of(table.assign(**{driver: table[driver] + 1}), project.data.name)
    assert standing(load_project(save_project(issuing(project, "rupiah").but(data=other)))) is None
    assert standing(issuing(project, "theta").but(data=other))


def test_a_stored_forecast_of_other_periods_does_not_stand(project):
    saved = json.loads(save_project(issuing(project)))
    saved["project"]["setups"][0]["log"][0]["table"]["first"] = "1999-01"
    assert compute(load_project(json.dumps(saved).encode())).mismatch is None


@pytest.mark.parametrize("size", [1e-12, 1.0])
@pytest.mark.parametrize(
    ("column", "factor", "said"),
    [
        ("mean", 1.01, "differs from"),
        ("lower_80", 0.99, "differs in its ranges"),
        ("mean", 1 + 1e-7, ""),
    ],
)
def test_any_difference_from_the_issued_forecast_but_rounding_is_told(
    project, size, column, factor, said
):
    project = project.but(data=Dataset.of(size * project.data.table, "a.csv"))
    table = compute(project).outlook.table.copy()
    table.loc[table.index[-1], column] *= factor
    warnings = warnings_of(write(compute(project.but(log=[as_issued(project, table)]))))
    assert [said in warning for warning in warnings if "issued" in warning] == (
        [True] if said else []
    )


def test_a_file_of_recent_months_alone_keeps_the_older_ones(project, longer):
    moved = with_new_data(project, longer.loc["2019":].set_axis(["wisman"], axis=1), "a")
    assert moved.y.equals(longer["arrivals"].loc["2010":])


def test_a_renamed_series_among_several_must_be_pointed_out(project, longer):
    table = pd.DataFrame({"other": 1.0, "wisman": longer["arrivals"]}).loc["2019-10":]
    with pytest.raises(fc.InputError, match="has no series"):
        with_new_data(project, table, "a")
    assert with_new_data(project, table, "a", "wisman").y.iloc[-1] == longer["arrivals"].iloc[-1]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda table: table.loc[:"2019-09"], "nothing new"),
        (lambda table: table.loc[:"2018"], "nothing new"),
        (lambda table: table * np.nan, "has no values"),
        (lambda table: table.groupby(table.index.asfreq("Q")).sum(), "is quarterly"),
    ],
)
def test_a_file_that_does_not_continue_the_series_is_refused(project, longer, change, message):
    with pytest.raises(fc.InputError, match=message):
        with_new_data(project, change(longer), "a")


def test_a_file_with_revisions_alone_is_taken(project, longer):
    results = compute(with_new_data(project, longer.loc[:"2019-09"] + 1, "a"))
    assert results.follow_up.outcomes.empty
    assert len(results.follow_up.revised) == len(project.y)


def test_a_model_that_fails_does_not_block_the_new_data(project, longer):
    project = project.keeping("wide", fc.model("ssa", window=500))
    moved = with_new_data(project.but(model="wide"), longer, "a")
    assert moved.end == "2019-12"
    assert not earlier_forecasts(moved)
    assert "500" in reviewed(load_project(save_project(moved))).failure


def test_scenarios_lose_the_periods_that_have_happened(project, longer):
    def scenario(name, months):
        index = pd.period_range("2019-10", periods=months, freq="M")
        return Scenario(name=name, drivers=Dataset.of(pd.DataFrame({"x": 1.0}, index=index), name))

    project = project.but(scenarios=[scenario("short", 3), scenario("long", 5)])
    (left,) = with_new_data(project, longer, "a").scenarios
    assert (left.name, left.drivers.first, len(left.drivers.index)) == ("long", "2020-01", 2)


def test_the_review_is_not_shown_for_other_data(project, longer):
    moved = with_new_data(project, longer, "a")
    assert reviewed(moved)
    assert reviewed(moved.but(end="2018-12")) is None


@pytest.mark.parametrize(("end", "horizon"), [("2018-12", 12), ("2019-01", 23), ("2019-09", 15)])
def test_the_default_horizon_ends_with_a_calendar_year(project, end, horizon):
    assert project.but(end=end).horizon == horizon
