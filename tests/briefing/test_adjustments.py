"""What the briefing says of official adjustments, and of their record."""

import numpy as np
import pytest

from forecasting.briefing.document import write
from forecasting.briefing.results import compute
from forecasting.project.briefing import Target
from forecasting.project.file_format import load_project, save_project
from tests.support.adjustments import official
from tests.support.briefings import ENGLISH, said_in, text_of
from tests.support.updates import with_new_data

VALUES = 1000 + np.random.default_rng(0).normal(0, 10, 51).round()


@pytest.fixture
def adjusted(project_of):
    return project_of(VALUES[:48], model="theta", adjustments=[official("step", "2014-01", 300)])


def after(project, project_of, route):
    """The project once three more months are published, with the route's true size in them."""
    table = project_of(VALUES + route * (np.arange(51) >= 48)).data.table
    return load_project(save_project(with_new_data(project, table, "b.csv")))


def test_the_headline_and_the_chance_follow_and_the_models_figure_stands_beside(adjusted):
    project = adjusted.but(target=Target(value=14_000, year=2014))
    results, own = compute(project), compute(project.but(adjustments=()))
    assert results.headline.value == pytest.approx(own.headline.value + 3600)
    assert results.model_value(results.headline) == pytest.approx(own.headline.value)
    assert [it.targeted.chance_of(project.setup.target) > 0.5 for it in (own, results)] == [0, 1]
    assert results.causes == pytest.approx(own.causes | {"adjustments": 3600})
    assert "Without our adjustments, the model gives 12," in text_of(write(results))


@pytest.mark.parametrize(
    ("route", "said"), [(300, "judgement has beaten the model"), (0, "model alone has beaten our")]
)
def test_the_record_says_whether_judgement_beat_the_model(adjusted, project_of, route, said):
    results = compute(after(adjusted, project_of, route))
    record = results.judgement.record
    np.testing.assert_allclose(record["official"] - record["model_alone"], [300] * 3)
    assert said in said_in(write(results), "adjustments")
    assert not ENGLISH.findall(said_in(write(results, "id"), "adjustments"))
    removed = compute(results.project.but(adjustments=()))
    assert said in said_in(write(removed), "adjustments")


def test_only_a_changed_adjustment_is_a_cause_of_the_move(adjusted, project_of):
    project = after(adjusted, project_of, 300)
    kept = compute(project)
    assert "adjustments" not in kept.moves.causes and abs(kept.moves.move) < 100
    changed = compute(
        project.but(adjustments=[*project.setup.adjustments, official("one-off", "2014-08", 500)])
    )
    assert changed.moves.causes == pytest.approx(kept.moves.causes | {"adjustments": 500})
    assert sum(changed.moves.causes.values()) == pytest.approx(changed.moves.move)


def test_the_short_outlook_names_the_adjustments_that_are_in_it(adjusted):
    far = official("step", "2030-01", 50)
    project = adjusted.but(adjustments=[*adjusted.setup.adjustments, far])
    assert "Adjusted for: step 300." in write(compute(project)).section("outlook").summary
