"""The workbench as a value: its remedies reach the forecast, and it survives saving and moving."""

import numpy as np
import pytest

import forecasting as fc
from forecasting.preparation.history import History
from forecasting.project.file_format import load_project, save_project
from forecasting.project.grouping_result import GroupingResult
from forecasting.project.project import GROUPING, Project
from forecasting.project.renumbering import carried
from forecasting.project.workbench import FIRST_STAGE, Setup, Workbench
from forecasting.ssa.notation import parse_groups

T = np.arange(131.0)
SLOW, FAST = np.sin(2 * np.pi * T / 12), np.sin(2 * np.pi * T / 5.3)


def grouped(setup, y, text):
    return setup.regrouped(setup.decompose(History.of(y)), parse_groups(text))


def test_unmixing_parts_two_cycles_of_equal_size(monthly):
    y = monthly((SLOW + FAST)[:119])
    mixed, parted = (Setup(window=60, unmix=u).decompose(History.of(y)) for u in ((), (1, 2, 3, 4)))
    before = min(np.std(mixed.series_of([1, 2]) - wave[:119]) for wave in (SLOW, FAST))
    assert np.std(parted.series_of([1, 2]) - SLOW[:119]) < before / 10
    np.testing.assert_allclose(parted.series_of([1, 2, 3, 4]), y, atol=1e-10)
    np.testing.assert_allclose(parted.vectors.T @ parted.vectors, np.eye(50), atol=1e-10)
    assert parted.contributions.sum() == pytest.approx(1)


def test_unmixing_reaches_the_forecast(monthly):
    y = monthly((SLOW + FAST)[:119])
    mixed, parted = (
        grouped(Setup(window=60, unmix=unmix), y, "1-2 | 3-4").spec().fit(y).forecast(12)
        for unmix in ((), (1, 2, 3, 4))
    )
    truth = (SLOW + FAST)[119:]
    assert np.abs(parted - truth).max() < 0.1 < np.abs(mixed - truth).max()


@pytest.mark.parametrize("logs", [False, True])
def test_sequential_ssa_forecasts_what_the_page_shows(logs):
    project = Project.of_sample().but(workbench=Workbench(trend_window=12, logs=logs))
    study = GroupingResult.of(project)
    assert study.groups[0].name == "12-month cycle" and study.groups[0].components == (1, 2)
    fitted = project.spec(GROUPING).fit(project.train)
    parts = fitted.result.parts
    np.testing.assert_allclose(parts[FIRST_STAGE].fitted, study.first_stage)
    inner = parts["Remainder"].parts
    np.testing.assert_allclose([fit.fitted for fit in inner.values()], study.review.parts[:-1])
    total = parts[FIRST_STAGE].predict(12) + sum(fit.predict(12) for fit in inner.values())
    np.testing.assert_allclose(fitted.forecast(12), np.exp(total) if logs else total)
    assert len(project.spec(GROUPING).fit(project.y).forecast(12)) == 12


def test_regrouping_keeps_typed_names_and_partners(bali):
    y = bali.loc[:"2018"]
    setup = Setup(window=59).resolved(History.of(y)).renamed(1, " Musim  ramai ")
    first, *others = setup.groups
    setup = setup.but(groups=[first.but(partner=fc.model("theta")), *others])
    after = grouped(setup, y, "2-3,6-7 | 1,4-5 | 9-10")
    assert [group.name for group in after.groups] == ["Musim ramai", "Trend", "3.1-month cycle"]
    assert after.groups[1].partner == fc.model("theta")
    for name in ("Trend", "Remainder", " ", "x" * 61):
        with pytest.raises(fc.InputError):
            after.renamed(0, name)


def test_validation_is_a_forecast_from_inside_the_training_data():
    project = Project.of_sample().but(workbench=Workbench(window=48))
    check = GroupingResult.of(project).validation
    actual = project.y.loc["2018"]
    assert check.path().index.equals(actual.index)
    assert check.score == pytest.approx(100 * (check.path() / actual - 1).abs().mean())
    table = project.data.table
    table.loc["2019"] *= 3
    assert (
        GroupingResult.of(project.but(data=project.data.of(table, "x"))).validation.score
        == check.score
    )
    too_long = GroupingResult.of(project.but(workbench=Workbench(window=115))).validation
    assert "2 to 107" in str(too_long.failure)


def test_pins_and_remedies_are_saved_and_carried():
    old = Project.of_sample()
    pin = GroupingResult.of(old, Setup(window=48, trend_window=12, logs=True)).setup
    bench = Workbench(window=59, unmix=(4, 5, 6, 7)).resolved(old.history).pinned(1, pin)
    old = old.but(workbench=bench)
    assert load_project(save_project(old)) == old

    new, _ = carried(old, old.but(test_length=6))
    assert new.workbench.pins[1].logs and len(new.workbench.unmix) == 4
    assert [g.name for g in new.workbench.groups] == [g.name for g in bench.groups]

    short, note = carried(old, old.but(start="2014-06"))
    assert short.workbench.setup == Setup() and "reset" in note


def test_carrying_follows_a_pair_whose_numbers_change(monthly):
    t = np.arange(240.0)
    y = monthly(50 + 3 * np.sin(t * np.pi / 6) + 1.012**t * np.sin(t * np.pi / 2))
    data = Project.of_sample().data.of(y.to_frame(), "made up")
    old = Project.of(data).but(end="1909-12", workbench=Workbench(window=36))
    old = old.but(workbench=old.workbench.resolved(old.history))
    new, note = carried(old, old.but(end="1919-12"))
    assert old.workbench.numbers == ((1,), (2, 3), (4, 5))
    assert (new.workbench.numbers, note) == (((1,), (4, 5), (2, 3)), "")
