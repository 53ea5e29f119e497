import numpy as np
import pytest

import forecasting as fc
from forecasting.evaluation.metrics import mape
from forecasting.ssa.trajectory import embed
from forecasting.ui.learn import build, fuzzy, recurrence, steps, window
from forecasting.ui.learn.course import LESSONS
from forecasting.ui.learn.fooling import experiments
from forecasting.ui.learn.lesson import bali, monthly


@pytest.fixture
def lesson(open_page):
    def follow_link(slug):
        app = open_page("Learn")
        app.query_params["lesson"] = slug
        return app.run()

    return follow_link


def stages(app):
    """The app at each stage of its lesson in turn."""
    controls = [c for c in app.get("button_group") if c.key.endswith(":stage")]
    if not controls:
        yield app
        return
    for position in range(len(controls[0].options)):
        yield app.button_group(controls[0].key).set_value(position).run()


@pytest.mark.parametrize("slug", LESSONS)
def test_every_stage_draws_with_its_sliders_at_either_end(lesson, slug):
    opened = lesson(slug)
    assert opened.main.subheader[0].value == str(LESSONS[slug].title)
    before = opened.session_state["project"]
    for app in stages(opened):
        for end in ("max", "min"):
            for slider in app.slider:
                slider.set_value(type(slider.value)(getattr(slider, end)))
            app.run()
            assert not app.exception and not app.error
            assert app.get("plotly_chart")
    assert opened.session_state["project"] == before


def test_the_address_follows_the_lesson_and_an_unknown_one_opens_the_first(lesson):
    app = lesson("no such lesson")
    assert app.main.subheader[0].value == str(LESSONS["steps"].title)
    app.button("learn:next").click().run()
    assert app.query_params["lesson"] in ("build", ["build"])
    assert app.main.subheader[0].value == str(LESSONS["build"].title)


def test_a_shorter_window_or_an_empty_group_breaks_nothing(lesson):
    app = lesson("steps")
    app.button_group("steps:stage").set_value(3).run()
    app.button_group("steps:group").set_value([3, 4]).run()
    app.slider("steps:window").set_value(2).run()
    assert not app.error
    app.button_group("steps:group").set_value([]).run()
    assert any(line.value.endswith("≈ **0**") for line in app.markdown)


def test_mistyped_numbers_get_advice_and_stay_for_mending(lesson):
    app = lesson("steps")
    app.text_input("steps:numbers").set_value("1 2 three").run()
    assert "not a number" in app.error[0].value
    assert app.text_input("steps:numbers").value == "1 2 three"


@pytest.mark.parametrize(
    "typed", ["1 2 3 4 5 6 7 8,5", "1,2,3,4,5,6,7,8.5", "1, 2, 3; 4, 5, 6, 7, 8.5,"]
)
def test_numbers_are_read_as_people_type_them(typed):
    assert steps.parse_numbers(typed).tolist() == [1, 2, 3, 4, 5, 6, 7, 8.5]


@pytest.mark.parametrize("typed", ["", "1 2", "1 " * 13, "0 " * 9, "nan " * 9, "1e99 " * 9])
def test_unusable_numbers_are_refused(typed):
    with pytest.raises(fc.InputError):
        steps.parse_numbers(typed)


def test_the_layers_add_up_and_their_averages_are_the_reconstruction():
    values = steps.parse_numbers(steps.NUMBERS)
    ssa = fc.decompose(monthly(values), 4)
    np.testing.assert_allclose(steps.matrix_of(ssa, [1, 2, 3, 4]), embed(values, 4))
    by_hand = [steps.anti_diagonal(steps.matrix_of(ssa, [2, 3]), t).mean() for t in range(1, 13)]
    np.testing.assert_allclose(by_hand, ssa.series_of([2, 3]))


def cycle_error(recipe):
    truth = recipe.parts()
    found, _ = build.recover(sum(truth.values()), recipe.period)
    return max(np.abs(found[name] - truth[name]).mean() for name in (build.YEARLY, build.SHORT))


def test_known_parts_come_back_unless_the_cycles_are_equally_large():
    assert cycle_error(build.Recipe()) < build.Recipe().noise / 3
    assert cycle_error(build.Recipe(noise=0)) < 0.1
    assert cycle_error(build.Recipe(noise=0, short=16)) > 3


@pytest.mark.parametrize("period", [8, 12, 20])
def test_whole_cycles_make_the_best_windows(period):
    errors = window.window_errors(period)
    assert errors[2 * period] < errors[period + period // 2] < errors[period // 2]


@pytest.mark.parametrize(("period", "growth"), [(12, 0), (5, 10), (24, -10)])
def test_the_rule_of_a_wave_is_the_textbook_one(period, growth):
    _, rule, forecast = recurrence.wave_rule(period, growth)
    rate, angle, time = 1 + growth / 100, 2 * np.pi / period, np.arange(24, 60)
    np.testing.assert_allclose(rule, [-(rate**2), 2 * rate * np.cos(angle)])
    np.testing.assert_allclose(np.abs(recurrence.roots_of(rule)), rate)
    np.testing.assert_allclose(forecast, 10 * rate**time * np.cos(angle * time), atol=1e-6)


def test_too_many_components_fit_the_past_and_explode(lesson):
    app = lesson("recurrence")
    app.button_group("recurrence:stage").set_value(1).run()
    past, future = (float(m.value.strip("%")) for m in app.metric[:2])
    assert (past, future) == (5.2, 15.6)  # Rssa: 5.156 and 15.571
    app.slider("recurrence:count").set_value(45).run()
    new_past, new_future = (float(m.value.strip("%").replace(",", "")) for m in app.metric[:2])
    assert new_past < past / 3 and new_future > 2 * future


@pytest.mark.parametrize("rule", ["chen", "yu", "cheng", "lee"])
def test_the_weights_drawn_give_the_forecast_printed(rule):
    values = fuzzy.misses()
    rules = fuzzy.learn(values, 5, rule=rule, alpha=1)
    for value in values:
        state = rules.state_of(value)
        drawn = fuzzy.weights_by_move(rules, state) @ rules.midpoints[rules.followers[state]]
        assert drawn == pytest.approx(rules.next_values(np.array([value]))[0])


def test_each_mistake_flatters_in_the_year_that_the_lesson_opens_on():
    for contrast in (
        experiments.decomposed_first(2019, 12),
        experiments.tuned_on_test(2019, 90),
        experiments.told_each_month(2019),
    ):
        flattering, honest, _ = contrast.scores()
        assert flattering < honest
    assert experiments.told_each_month(2019).scores()[0] == pytest.approx(9.006, abs=5e-4)


def test_the_dots_of_the_search_are_the_scores_of_the_real_model():
    errors, test = experiments.tried(2019, 30), bali(2019, 2019)
    contrast = experiments.tuned_on_test(2019, 30)
    assert mape(test, contrast.flattering.path()) == pytest.approx(errors["test"].min())
    assert mape(test, contrast.honest.path()) == pytest.approx(
        errors["test"][errors["validation"].idxmin()]
    )
