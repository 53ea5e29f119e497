import json

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

import forecasting as fc
from forecasting.data.samples import PAPER_YEARS
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.models.hybrids.two_stage import TwoStageSsa
from forecasting.project.dataset import Dataset
from forecasting.project.project import GROUPING, Project
from forecasting.project.workbench import Workbench
from forecasting.ssa import decomposition
from forecasting.ui.decompose.layout import VIEWS
from forecasting.ui.decompose.suggestions import METHODS
from forecasting.ui.decompose.views import GALLERIES

PAPER = "1 | 2-3 | 4-5 | 6-7"


def project_of(values, freq="M"):
    index = pd.period_range("1920-01-01", periods=len(values), freq=freq)
    return Project.of(Dataset.of(pd.DataFrame({"y": np.array(values, float)}, index), "made up"))


def groups(app):
    return app.text_input("decompose:groups").value


def bench(app):
    return app.session_state["project"].workbench.model


def html(app):
    return " ".join(element.proto.body for element in app.get("html"))


def figures(app):
    protos = [each.proto for each in app.main if each.type in ("plotly_chart", "bidi_component")]
    specs = [getattr(each, "spec", None) or json.loads(each.json)["figure"] for each in protos]
    return [json.loads(spec) for spec in specs]


def show(app, **opened):
    """Open tabs or pop-ups, which stay open for one run only."""
    if opened.get("view") in ("Tree", "Roots", "Red noise", "Pins"):
        opened |= {"view": "More", "more": opened["view"]}
    for key, value in opened.items():
        app.session_state[f"decompose:{key}"] = value
    return app.run()


def select(app, *numbers):
    return app.multiselect("decompose:selected").set_value(numbers).run()


def press(app, key):
    opened = {f"move:{app.session_state['decompose:session'].edits}": True}
    if not key.startswith(("add-to", "drop", "unmix")):
        return app.button(f"decompose:{key}").click().run()
    show(app, **opened).button(f"decompose:{key}").click()
    return show(app, **opened)


def undo(app):
    return app.button("history:undo").click().run()


def said(app):
    return " ".join(line.value for line in app.info).replace("\\", "")


def open_group(app, position):
    edits = app.session_state["decompose:session"].edits
    return show(app, **{f"group:{edits}:{position}": True})


@pytest.fixture
def app(open_page):
    return open_page(
        "Decompose",
        Project.of_sample(span=PAPER_YEARS).but(workbench=Workbench(model=BasicSsa(window=59))),
    )


def test_the_first_screen_is_calm_and_shows_training_data_only(app):
    assert (app.number_input[0].label, app.text_input[0].label) == ("Window", "Groups")
    assert groups(app) == PAPER and not app.error and not app.warning
    _, result = figures(app)
    assert max(trace["x"][-1] for trace in result["data"][:-1]) == "2018-12-01"


def test_a_typing_mistake_is_explained_and_loses_nothing(app):
    app.text_input("decompose:groups").set_value("1 | 3-2").run()
    assert "runs backwards" in app.error[0].value and groups(app) == "1 | 3-2"
    assert bench(app).groups is None
    app.text_input("decompose:groups").set_value("1 | 2,3").run()
    assert groups(app) == "1 | 2-3" and not app.error and "% before" in html(app)


def test_make_add_drop_and_undo_never_decompose_again(app, monkeypatch):
    monkeypatch.delattr(decomposition, "leading_triples")
    steps = [
        ((9, 10), "make", f"{PAPER} | 9-10"),
        ((8,), "add-to:0", "1,8 | 2-3 | 4-5 | 6-7 | 9-10"),
        ((4, 5, 7), "drop", "1,8 | 2-3 | 6 | 9-10"),
    ]
    for numbers, button, expected in steps:
        press(select(app, *numbers), button)
        assert groups(app) == expected and not app.error
        assert "Rehearsal MAPE, 6 origins" in html(app)
    assert "Components 6 and 7" in html(app)
    assert len(app.session_state["project"].spec(GROUPING).groups) == 4
    for expected in (steps[1][2], steps[0][2], PAPER):
        assert groups(undo(app)) == expected
    assert app.button("history:undo").disabled
    assert groups(app.button("history:redo").click().run()) == steps[0][2]


def test_the_last_group_cannot_be_sent_to_the_remainder(app):
    press(select(app, *range(1, 8)), "drop")
    assert "at least one group" in app.error[0].value and groups(app) == PAPER


def test_rename_merge_and_split(app):
    name = "<b>*Musim*</b> %{x}"
    open_group(app, 1).text_input("decompose:name:1").set_value(name).run()
    assert bench(app).names[1] == name and name not in html(app)
    assert "<b>" not in json.dumps(figures(app))
    open_group(app, 3).selectbox("decompose:merge:3").set_value(1).run()
    assert groups(app) == "1 | 2-3,6-7 | 4-5" and bench(app).names[1] == name
    assert groups(press(open_group(app, 1), "split:1")) == "1 | 2-3 | 6-7 | 4-5"


def test_a_new_window_keeps_the_groups_and_can_be_undone(open_page):
    app = open_page("Decompose")
    app.text_input("decompose:groups").set_value("1-2 | 3-4").run()
    app.number_input("decompose:window").set_value(48).run()
    assert all(f"{n}-month cycle" in json.dumps(figures(app)) for n in (12, 6))
    assert bench(app).window == 48 and groups(app).count("|") == 1
    undo(undo(app))
    assert bench(app) == TwoStageSsa()


def test_the_default_view_is_calm_and_its_shock_can_be_kept_and_treated_again(open_page):
    app = open_page("Decompose")
    assert not (app.error or app.warning) and "warning" not in html(app).split("</style>")[-1]
    assert "✓ Good" in html(app) and "steadied" in " ".join(line.value for line in app.caption)
    treated = figures(app)
    assert figures(press(app, "shock:2020-02")) != treated
    assert any("distorts" in line.value for line in app.markdown) and "% before" not in html(app)
    assert figures(press(app, "shock:2020-02")) == treated


def test_a_series_with_no_seasons_is_not_called_poorly_separated(open_page):
    cards = html(open_page("Decompose", Project.of_sample("indonesia_exports_adjusted")))
    assert "Weak seasons" in cards and "Poor" not in cards


def test_holidays_that_were_taken_out_are_named(open_page):
    def lines(app):
        return " ".join(line.value for line in app.markdown)

    app = open_page("Decompose", Project.of_sample(span=PAPER_YEARS))
    assert "Calendar effects taken out" in lines(app) and "Lunar New Year" in lines(app)
    assert "Lunar New Year" not in lines(app.toggle("decompose:papers").set_value(True).run())


def test_the_papers_switch_and_the_settings_reach_the_model(open_page):
    app = open_page("Decompose", Project.of_sample(span=PAPER_YEARS))
    app.selectbox("decompose:scale").set_value("log").run()
    app.selectbox("decompose:remainder").set_value("nowhere").run()
    app.number_input("decompose:trend_window").set_value(24).run()
    show(app, stages="Stage 1: trend").multiselect("decompose:trend-components").set_value([1, 4])
    show(app, stages="Stage 1: trend")
    mine = bench(app)
    assert (mine.transform, mine.remainder_to, mine.trend_window) == ("log", "nowhere", 24)
    assert app.session_state["decompose:session"].split.trend_numbers == (1, 4)
    assert groups(app.toggle("decompose:papers").set_value(True).run()) == PAPER
    assert bench(app.toggle("decompose:papers").set_value(False).run()) == mine


def test_the_score_before_is_forgotten_with_the_data(app, bali):
    assert "% before" in html(app.text_input("decompose:groups").set_value("1").run())
    app.session_state["project"] = project_of(bali * 2)
    assert "% before" not in html(app.run())


def test_the_model_is_offered_as_python(app):
    assert "window=59" in show(app, export=True).code[0].value


def test_the_remedies_reach_the_model(app):
    press(select(app, 8, 9, 10, 11, 12, 13), "unmix")
    assert app.session_state["project"].spec(GROUPING).unmix == (8, 9, 10, 11, 12, 13)
    assert groups(app).startswith(PAPER) and not app.error
    show(app, options=True).toggle("decompose:sequential").set_value(True).run()
    spec = app.session_state["project"].spec(GROUPING)
    assert (spec.trend_window, spec.window, spec.unmix) == (12, 59, ())


def test_logs_of_negative_values_are_refused(open_page):
    app = open_page("Decompose", project_of(np.sin(np.arange(60))))
    app.selectbox("decompose:scale").set_value("log").run()
    assert "Logs need" in app.error[0].value and bench(app) == TwoStageSsa()


def test_suggestions_give_reasons_and_can_be_used(app):
    for method in METHODS:
        show(app, view="Suggestions", method=method)
        assert "<th>Why</th>" in html(app) and not app.error
    assert groups(press(app, "use")) == " | ".join(map(str, range(1, 11)))


def test_two_pins_go_to_compare(app):
    press(show(app, view="Pins"), "pin:0")
    app.number_input("decompose:window").set_value(36).run()
    press(show(app, view="Pins"), "pin:1")
    assert len(figures(show(app, view="Pins"))) == 3
    project = press(app, "send").session_state["project"]
    assert [project.spec(name).window for name in project.compared[-2:]] == [59, 36]
    press(show(app, view="Pins"), "send")
    assert app.session_state["project"] == project
    show(app, view="Pins").button("remove:pin:B").click().run()
    app.number_input("decompose:window").set_value(24).run()
    press(show(app, view="Pins"), "pin:1")
    project = press(show(app, view="Pins"), "send").session_state["project"]
    assert [each.spec.window for each in project.candidates] == [59, 36, 24]


def test_every_view_is_a_valid_figure_that_lights_up(app):
    views = [{"view": name} for name in ("Result", "Tree", "Roots", "Red noise")]
    views += [{"view": "Components", "gallery": kind} for kind in GALLERIES]
    for view in views:
        view["picker"] = "W-correlations" if view["view"] == "Tree" else "Scree"
        plain = figures(show(select(app), **view))
        lit = figures(show(select(app, 2, 3), **view))
        assert len(lit) == 2 and not app.error
        for before, after in zip(plain, lit, strict=True):
            assert before != after
            go.Figure(after)


def test_the_whole_series_is_shown_in_its_own_unit_and_counts_as_seen(open_page, bali):
    project = Project.of(Dataset.of(bali.to_frame(), "bali.csv"))
    app = open_page("Decompose", project)
    app.toggle("decompose:whole").set_value(True).run()
    published, adjusted = figures(app)[-1]["data"][:2]
    assert published["x"][-1].startswith(str(bali.index[-1])) and adjusted["x"] == published["x"]
    assert f"training data only, to {project.train.index[-1]}" in html(app)
    assert app.session_state["project"].seen_by(GROUPING) is None
    app.toggle("decompose:whole").set_value(False).run()
    app.text_input("decompose:groups").set_value("1-2").run()
    after = app.session_state["project"]
    assert after.seen_by(GROUPING) == bali.index[-1]
    assert after.origins_in_view(GROUPING, after.plan) == len(after.plan.origins)


def test_filled_values_are_marked(open_page, bali):
    bali.iloc[30:33] = np.nan
    result = figures(open_page("Decompose", project_of(bali)))[1]
    assert [len(trace["x"]) for trace in result["data"] if trace.get("name") == "Filled in"] == [3]


@pytest.mark.parametrize(
    "project",
    [
        project_of([1, 3, 2, 5, 4], "Y"),
        project_of([0] * 40),
        project_of([7] * 40, "Q"),
        project_of(np.arange(150) % 5, "W"),
    ],
    ids=["tiny", "zero", "constant", "zeros within"],
)
def test_odd_series_get_a_view_or_a_reason(open_page, project):
    app = open_page("Decompose", project)
    assert not app.error and len(figures(app)) == 2
    views = [{"view": str(name)} for name in VIEWS]
    views += [{"view": "Components", "gallery": kind} for kind in GALLERIES]
    for view in views:
        show(app, stages="W-correlations", **view)
        assert not [error.value for error in app.error if "broke down" in error.value]


def test_a_long_series_is_thinned(open_page):
    t = np.arange(6000)
    values = 50 + 5 * np.sin(2 * np.pi * t / 7) + np.random.default_rng(0).normal(size=6000)
    app = open_page("Decompose", project_of(values, "D"))
    assert groups(app).startswith("1-2") and "Weekly pattern" in json.dumps(figures(app))
    assert 100 < max(len(trace["x"]) for trace in figures(app)[1]["data"]) < 1300


@pytest.mark.parametrize(
    "broken",
    [BasicSsa(window=500), BasicSsa(window=5, groups="9")],
)
def test_a_workbench_that_no_longer_fits_can_be_reset(open_page, broken):
    app = open_page(
        "Decompose", Project.of_sample(span=PAPER_YEARS).but(workbench=Workbench(model=broken))
    )
    assert app.error and groups(app.button("decompose:reset").click().run()) == PAPER


def test_new_numbers_for_the_same_cycles_are_announced_until_the_next_change(open_page):
    t = np.arange(252)
    slow, fast = 5 * np.sin(2 * np.pi * t / 30), 3.5 * np.sin(2 * np.pi * t / 5.3)
    project = project_of(100 + slow + fast + np.random.default_rng(0).normal(0, 0.1, len(t)))
    model = TwoStageSsa(trend_window=60, window=60, groups=())
    app = open_page("Decompose", project.but(workbench=Workbench(model=model)))
    assert not said(app.text_input("decompose:groups").set_value("3-4").run())
    app.number_input("decompose:trend_window").set_value(10).run()
    assert groups(app) == "1-2" and "same cycles" in said(app)
    assert "same cycles" in said(select(app, 5))
    assert not said(undo(app)) and not app.multiselect("decompose:selected").value


def test_a_selection_outlasts_the_undo_of_a_regrouping(app):
    app.text_input("decompose:groups").set_value("1 | 2-3").run()
    undo(select(app, 9, 10))
    assert groups(app) == PAPER and app.multiselect("decompose:selected").value == [9, 10]


def test_partners_chosen_on_models_are_named_here_and_stay_on_their_side_of_the_switch(open_page):
    def shows_theta():
        return any("Theta" in line.value for line in app.caption)

    mine = Workbench(model=BasicSsa(), correction=fc.model("theta"))
    app = open_page("Decompose", Project.of_sample(span=PAPER_YEARS).but(workbench=mine))
    assert shows_theta()
    app.toggle("decompose:papers").set_value(False).run()
    assert app.session_state["project"].workbench.spec == TwoStageSsa() and not shows_theta()
    app.toggle("decompose:papers").set_value(True).run()
    assert app.session_state["project"].workbench.spec == mine.spec


def test_each_panel_of_the_result_has_a_scale(open_page):
    app = open_page("Decompose")
    app.text_input("decompose:groups").set_value("1-2 | 3-4 | 9-10").run()
    result = figures(select(app, 5))[1]
    layout, heads = result["layout"], result["data"][-1]["y"]
    ticks = dict(zip(layout["yaxis"]["tickvals"], layout["yaxis"]["ticktext"], strict=True))
    for head, foot in zip(heads, [*heads[1:], 0], strict=True):
        assert {label for at, label in ticks.items() if foot < at < head} - {"0"}
