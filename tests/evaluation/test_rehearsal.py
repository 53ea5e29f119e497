"""The rehearsal and Compare's origins: several of them, and none in a shock."""

import numpy as np
import pytest

import forecasting as fc
from forecasting.data.samples import PAPER_YEARS
from forecasting.evaluation.significance import Margin, Standing
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.models.hybrids.two_stage import TwoStageSsa
from forecasting.project.dataset import Dataset
from forecasting.project.from_search import SearchSetup
from forecasting.project.project import GROUPING, Project


def test_it_passes_over_covid_but_scores_a_fall_that_is_only_possible():
    for project in (Project.of_sample(), Project.of_sample(span=PAPER_YEARS)):
        for plan in (project.rehearsal, project.plan):
            assert len(plan.cuts) == 6 and not plan.origins.year.isin([2021, 2022]).any()
            assert "2017-12" not in map(str, plan.origins)
        dates = project.rehearsed(TwoStageSsa()).test.errors["date"]
        assert not dates.dt.year.isin([2021, 2022]).any() and "2017-12" in map(str, dates)
        assert project.plan.periods()[-1] == project.y.index[-1]


def test_the_test_span_changes_no_rehearsal():
    project = Project.of_sample(span=PAPER_YEARS)
    table = project.data.table
    table.loc["2019"] *= 0.1
    changed = project.but(data=Dataset.of(table, "x"))
    np.testing.assert_array_equal(
        *(p.rehearsed(TwoStageSsa()).test.forecasts for p in (project, changed))
    )
    assert (
        project.rehearsed(TwoStageSsa()).test.score == changed.rehearsed(TwoStageSsa()).test.score
    )


def test_it_tells_apart_only_what_differs(monthly):
    values = 100 + np.arange(120) + np.random.default_rng(0).normal(0, 2, 120)
    project = Project.of(Dataset.of(monthly(values).to_frame(), "x"))
    plain, vector = (project.rehearsed(fc.model(name)) for name in ("ssa", "ssa-vector"))
    assert Margin.of(plain.test, plain.naive).is_clear_win
    loss = Margin.of(plain.naive, plain.test)
    assert loss.standing is Standing.LOST and loss.is_clear and not loss.is_clear_win
    assert not Margin.of(plain.test, vector.test).is_clear
    assert Margin.of(plain.test, plain.test).standing is Standing.TIED
    assert plain.score_range[0] < plain.test.score < plain.score_range[1]


def test_a_long_window_is_rehearsed_where_it_fits_or_fails_with_the_reason():
    project = Project.of_sample(span=PAPER_YEARS)
    some = project.rehearsed(BasicSsa(window=85, groups="1"))
    assert 0 < len(some.test.plan.cuts) < 6 and some.naive.plan is some.test.plan
    assert "window=115" in str(project.rehearsed(BasicSsa(window=115)).test.failure)


@pytest.mark.parametrize("model", [TwoStageSsa(), BasicSsa()])
def test_a_searched_model_has_the_same_score_on_the_workbench(model):
    project = Project.of_sample(span=PAPER_YEARS)
    project = project.editing(project.workbench.using(model))
    cell = next(SearchSetup.of(project, fc.model("theta"), full=False).cells())
    project = project.editing(project.workbench.using(cell.spec))
    assert project.rehearsed(project.spec(GROUPING)).test.score == cell.test.score > 0


def test_what_was_in_view_is_remembered_when_the_span_is_cut_back():
    project = Project.of_sample()
    assert project.seen_by(GROUPING) is None
    project = project.editing(project.workbench.using(TwoStageSsa(window=36))).keeping(
        "Mine", TwoStageSsa()
    )
    earlier = project.but(end="2019-12")
    earlier = earlier.editing(earlier.workbench.using(TwoStageSsa(window=48)))
    assert str(earlier.seen_by(GROUPING)) == str(earlier.seen_by("Mine")) == "2023-12"
    assert earlier.editing(earlier.workbench.using(TwoStageSsa())).seen_by(GROUPING) is None
