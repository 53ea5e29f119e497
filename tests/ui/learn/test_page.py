import pytest

from forecasting.ui.learn.course import LESSONS
from tests.release.pages import visit


def address_of(app):
    return {name: v if isinstance(v, str) else v[0] for name, v in app.query_params.items()}


@pytest.mark.parametrize("slug", LESSONS)
def test_every_stage_draws_with_its_sliders_at_either_end(slug):
    for number, stage in enumerate(LESSONS[slug].stages, 1):
        app = visit(f"/Learn?lesson={slug}&stage={number}")
        assert app.main.header[0].value == str(LESSONS[slug].title)
        assert stage.equation in app.latex[0].value and not app.toast
        before = app.session_state["project"]
        for end in ("max", "min"):
            for key in [slider.key for slider in app.slider]:
                slider = app.slider(key)
                wanted = type(slider.value)(getattr(slider, end))
                assert slider.set_value(wanted).run().slider(key).value == wanted
            assert not app.exception and not app.error and not app.toast
        assert app.session_state["project"] == before


@pytest.mark.parametrize("slug", LESSONS)
def test_a_name_in_a_lessons_link_stands_for_one_control(slug):
    controls = [control for stage in LESSONS[slug].stages for control in stage.controls]
    named = {control.name: control for control in controls}
    assert all(control == named[control.name] for control in controls)
    assert not named.keys() & {"lesson", "stage", "projector", "lang"}


def test_an_unknown_lesson_opens_the_first():
    assert visit("/Learn?lesson=nothing").main.header[0].value == str(LESSONS["steps"].title)


def test_settings_go_into_the_link_and_come_back_from_it():
    app = visit("/Learn?lesson=steps")
    app.button_group("steps:stage").set_value(3).run()
    app.text_input("steps:numbers").set_value("1 2 3 4 5 6 7 8,5").run()
    app.button_group("steps:group").set_value([3, 2]).run()
    app.slider("steps:time").set_value(6).run()
    student = visit("/Learn" + app.code[0].value[app.code[0].value.index("?") :])
    assert student.text_input("steps:numbers").value == "1 2 3 4 5 6 7 8.5"  # as English writes it
    assert student.button_group("steps:group").value == [2, 3]
    assert (student.slider("steps:time").value, student.toggle("steps:play").value) == (6, False)


def test_new_noise_is_in_the_link_too():
    app = visit("/Learn?lesson=build")
    first = [line.value for line in app.markdown]
    app.button("build:seed").click().run()
    assert address_of(app)["seed"] == "1" and [line.value for line in app.markdown] != first


def test_the_way_on_skips_no_stage():
    app = visit("/Learn?lesson=window&window=24")
    assert app.button("learn:next").label == "Next: Why pairs"
    app.button("learn:next").click().run()
    assert address_of(app) == {"lesson": "window", "window": "24", "stage": "2"}
    assert app.button("learn:next").label == "Next lesson: Forecasting"


def test_settings_outlast_a_stage_but_not_a_lesson_and_other_parameters_stay():
    app = visit("/Learn?lesson=window&window=24&lang=xx&projector=on")
    assert app.button_group("window:stage").set_value(1).run().slider("window:window").value == 24
    app.button("learn:next").click().run()
    assert address_of(app) == {"lesson": "recurrence", "lang": "xx", "projector": "on"}


@pytest.mark.parametrize(
    ("query", "name", "used"),
    [
        ("window&window=999", "window", "60"),
        ("window&window=-inf", "window", "3"),
        ("window&window=24.4", "window", "24"),
        ("window&window=nan", "window", None),
        ("window&window=**long**", "window", None),
        ("window&stage=7", "stage", "2"),
        ("fuzzy&stage=5&alpha=0,52", "alpha", "0.5"),
        ("steps&numbers=1+2", "numbers", None),
        ("steps&play=maybe", "play", None),
        ("steps&stage=3&group=2,99", "group", "2"),
        ("steps&stage=3&group=x", "group", None),
        ("hybrid&partner=prophet", "partner", None),
    ],
)
def test_a_bad_value_in_a_link_is_mended_and_said_once(query, name, used):
    app = visit(f"/Learn?lesson={query}")
    assert address_of(app).get(name) == used
    assert ["cannot be used" in toast.value for toast in app.toast] == [True]
    assert not app.run().toast


def test_a_shorter_window_or_an_empty_group_breaks_nothing():
    app = visit("/Learn?lesson=steps&stage=3&group=3,4")
    app.slider("steps:window").set_value(2).run()
    assert not app.error and not app.toast and app.button_group("steps:group").value == []
    app = visit("/Learn?lesson=steps&stage=3&group=none")
    assert any("holds **0.00%**" in line.value for line in app.markdown)


def test_mistyped_numbers_get_advice_and_stay_for_mending():
    app = visit("/Learn?lesson=steps")
    app.text_input("steps:numbers").set_value("1 2 three").run()
    assert "not a number" in app.error[0].value
    assert app.text_input("steps:numbers").value == "1 2 three"
