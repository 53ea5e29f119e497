"""The door for data and the undo history, as the Data page offers them."""

import io
import random

import pandas as pd
import pytest
import streamlit as st

import forecasting as fc
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.ui.common.recovery import COOKIE
from tests.support.briefings import briefed
from tests.support.markets import markets

TABLE = markets(["a", "b", "c", "d"], 72, "M").round()


def upload(app, table, name="new.csv"):
    content = table if isinstance(table, bytes) else table.to_csv().encode()
    app.main.file_uploader[0].set_value([(name, content, "text/csv")]).run()
    assert not app.exception


def press(app, key):
    app.button(key).click().run()
    assert not app.exception


def has(app, key):
    return any(button.key == key and not button.disabled for button in app.button)


def project_of(app):
    return app.session_state["project"]


@pytest.fixture
def mine():
    project = Project.of(Dataset.of(TABLE.iloc[:48, :3], "mine.csv"), "a")
    return briefed(project, notes="Mine", model="snaive")


@pytest.fixture
def reload(open_page, monkeypatch):
    """A new session of the same browser, which has only its cookie."""

    def run(app):
        monkeypatch.setattr(type(st.context), "cookies", {COOKIE: app.session_state["visit"].token})
        return open_page("Data")

    return run


def test_nothing_changes_until_the_preview_is_accepted(open_page, mine):
    app = open_page("Data", mine)
    upload(app, TABLE.iloc[47:50].add([1, 0, 0, 0]))
    shown = app.dataframe[0].value
    assert project_of(app) == mine and len(shown) == 1 + 3 * 2 + 3
    assert shown.iloc[0].tolist()[2:] == [TABLE["a"].iloc[47], TABLE["a"].iloc[47] + 1]
    press(app, "adding:add")
    assert len(project_of(app).y) == 50 and project_of(app).setup.notes == "Mine"
    assert any(r"adding data from new\.csv" in line.value for line in app.sidebar.caption)


def test_an_unrelated_file_starts_a_project_only_when_chosen(open_page, mine):
    app = open_page("Data", mine)
    upload(app, fc.sample("indonesia_exports"))
    assert project_of(app) == mine and not has(app, "adding:add")
    press(app, "adding:start")
    assert project_of(app).series == "exports_musd"
    press(app, "project-file:replaced:0")
    assert project_of(app) == mine
    press(app, "project-file:replaced:1")
    assert project_of(app).series == "exports_musd"


def test_a_refusal_is_answered_and_the_answer_can_be_changed(open_page, mine):
    app = open_page("Data", mine)
    upload(app, TABLE.iloc[48:50, :3] * 1000)
    assert app.warning and not has(app, "adding:add")
    app.radio("adding:answer:0").set_value("correct").run()
    app.radio("adding:answer:0").set_value("times-0.001").run()
    press(app, "adding:add")
    assert project_of(app).data.table.equals(TABLE.iloc[:50, :3])


def test_the_untouched_sample_gives_way_unless_the_file_only_carries_it_on(open_page):
    app, bali = open_page("Data"), fc.sample()
    upload(app, bali.loc["2024"].set_axis(pd.period_range("2025-01", periods=12, freq="M")))
    assert has(app, "adding:add")
    upload(app, bali.loc["2009":"2019"])
    assert project_of(app).data.name == "new.csv" and not has(app, "adding:cancel")


def test_another_sheet_keeps_the_work_and_each_override_is_saved_at_once(open_page):
    workbook = io.BytesIO()
    with pd.ExcelWriter(workbook) as writer:
        for name in "ab":
            TABLE[[name]].set_axis(TABLE.index.astype(str)).to_excel(writer, sheet_name=name)
    app = open_page("Data")
    upload(app, workbook.getvalue(), "two.xlsx")

    def run(widget):
        app.session_state["data:reading"] = True
        widget.run()

    run(app)
    run(app.checkbox("data:option:sheet").check())
    assert project_of(app).reading == (("sheet", "a"),)
    app.session_state["project"] = on_a = briefed(project_of(app), title="A", notes="Mine")
    run(app.selectbox("data:cells").set_value(1))
    assert (project_of(app).series, project_of(app).setup.notes) == ("b", "Mine")
    run(app.selectbox("data:cells").set_value(0))
    assert project_of(app).setup == on_a.setup
    run(app.button("history:undo").click())
    assert app.selectbox("data:cells").value == 1


def random_file(rng):
    """Some rows and columns of the table: with blanks, revised, rescaled or under other names."""
    first = rng.randrange(0, 66)
    table = TABLE.iloc[first : first + rng.randrange(4, 30)]
    table = table[rng.sample(list(table), rng.randrange(1, 5))].copy()
    for _ in range(rng.randrange(4)):
        table.iat[rng.randrange(1, len(table)), rng.randrange(table.shape[1])] = None
    table.iloc[0] += rng.choice([0, 1])
    table *= rng.choice([1, 1, 1, 1000])
    return table.add_prefix(rng.choice(["", "", "", "other "]))


@pytest.mark.parametrize("seed", range(6))
def test_any_sequence_loses_no_value_and_can_be_undone_whole(open_page, reload, mine, seed):
    rng, app = random.Random(seed), open_page("Data", mine)
    app.text_input("data:test").set_value("5").run()
    states, place = [mine, project_of(app)], 1
    for _ in range(16):
        before, is_new = project_of(app), False
        move = rng.choice(
            ["add", "add", "add", "start", "edit", "switch", "reload", "undo", "redo"]
        )
        if move in ("add", "start"):
            upload(app, random_file(rng))
            for number in range(3):
                if answers := [it for it in app.radio if it.key == f"adding:answer:{number}"]:
                    answers[0].set_value(rng.choice(_answer_keys(app, number))).run()
            assert project_of(app) == before
            is_new = move == "start"
            press(app, f"adding:{move}" if has(app, f"adding:{move}") else "adding:cancel")
        elif move == "edit":
            app.text_input("data:test").set_value(str(rng.randrange(1, 4))).run()
        elif move == "switch":
            app.selectbox("data:series").select(rng.choice(before.data.names)).run()
        elif move == "reload":
            app = reload(app)
            assert project_of(app) == before
        elif has(app, f"history:{move}"):
            press(app, f"history:{move}")
            place += 1 if move == "redo" else -1
            assert project_of(app) == states[place]
            continue
        if (now := project_of(app)) != before:
            states[place + 1 :] = [now]
            place += 1
        if not is_new:
            published = before.data.table
            assert (now.data.table.reindex_like(published).notna() >= published.notna()).all(
                axis=None
            )
    app = reload(app)
    for state in states[:place][::-1]:
        press(app, "history:undo")
        assert project_of(app) == state
    assert project_of(app) == mine and not has(app, "history:undo")


def _answer_keys(app, number):
    _upload, addition = app.session_state["adding:addition"]
    return list([*(each for each, _key in addition.answered), addition.question][number].answers)
