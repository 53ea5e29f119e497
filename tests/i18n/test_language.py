"""Which language a visitor gets, and what it does to tables, charts and sliders."""

import json

import pandas as pd
import plotly.graph_objects as go
import pytest
import streamlit as st
from streamlit.dataframe_util import convert_arrow_bytes_to_pandas_df
from streamlit.runtime.context import ContextProxy
from streamlit.testing.v1 import AppTest

from forecasting.charts.locale import with_local_axes
from forecasting.i18n import language, speaking
from forecasting.ui.common.shell import PAGES
from tests.support.paths import ROOT


def visit(name="Learn", **address):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=300)
    app.switch_page(PAGES[name].script).query_params.update(address)
    app.run()
    assert not app.exception
    return app


def spoken(app):
    return {"Home": "en", "Beranda": "id"}[app.sidebar.get("page_link")[0].proto.label]


@pytest.mark.parametrize(
    ("browser", "asked", "code"),
    [
        ("en-US", None, "en"),
        ("id-ID,id;q=0.9,en;q=0.8", None, "id"),
        ("jv,id;q=0.9,en;q=0.8", None, "id"),
        ("en-GB,id;q=0.9", None, "en"),
        ("fr", None, "en"),
        ("en-US", "id", "id"),
        ("en-US", "ID-id", "id"),
        ("id", "en", "en"),
        ("id", "xx", "id"),
        ("en-US", "../id", "en"),
        ("en-US", "", "en"),
    ],
)
def test_the_address_comes_before_the_browser(monkeypatch, browser, asked, code):
    monkeypatch.setattr(ContextProxy, "headers", {"Accept-Language": browser})
    app = visit(**({} if asked is None else {"lang": asked}))
    assert spoken(app) == code
    assert not app.error and not app.toast
    needed = "" if code == "en" and browser != "id" else f"lang={code}"
    assert {link.proto.query_string for link in app.sidebar.get("page_link")} == {needed}
    assert needed in app.code[0].value
    assert language() == "en"


def test_the_language_outlives_a_link_that_does_not_carry_it():
    app = visit(lang="id")
    app.query_params.clear()
    app.switch_page("app.py").run()
    assert spoken(app) == "id"
    assert app.query_params["lang"] in ("id", ["id"])


def test_a_slider_of_decimals_has_commas_and_writes_the_same_link():
    app = visit(lang="id", lesson="fuzzy", stage="5")
    slider = app.select_slider[0]
    assert "0,5" in slider.options
    slider.set_value(0.3).run()
    assert "=0.3" in app.code[0].value


def test_the_one_switch_also_moves_a_briefing_that_had_a_language_of_its_own():
    app = visit("Forecast", lang="id")
    project = app.session_state["project"]
    app.session_state["project"] = project.but(briefing=project.briefing.but(language="id"))
    assert "diprakirakan" in str([each.proto.body for each in app.run().get("html")])
    app.button_group("sidebar:language").set_value("en").run()
    assert "diprakirakan" not in str([each.proto.body for each in app.get("html")])


def grid_script(table, columns):
    from forecasting.i18n import speaking
    from forecasting.ui.common.grid import grid

    with speaking("id"):
        grid(table, column_config=columns)


@pytest.mark.parametrize(
    ("pattern", "value", "written"),
    [
        (None, 1234567.0, "1.234.567"),
        (None, 0.000123456, "0,0001235"),
        (None, 2019, "2019"),
        ("localized", 1234.56789, "1.234,5679"),
        ("percent", 0.125, "12,50%"),
        ("%.1f", 1234.56, "1234,6"),
        ("%+.1f%%", 2.0, "+2,0%"),
        ("%+,.1f%%", 1234.5, "+1.234,5%"),
        ("%,d", 1234567, "1.234.567"),
    ],
)
def test_a_grid_shows_local_numbers_and_still_holds_numbers(pattern, value, written):
    table = pd.DataFrame({"n": [value], "name": ["1.5"], "fraction": [0.5]})
    columns = {"n": st.column_config.NumberColumn(format=pattern, help="kept")}
    element = AppTest.from_function(grid_script, args=(table, columns)).run().dataframe[0]
    shown = convert_arrow_bytes_to_pandas_df(element.proto.arrow_data.styler.display_values)
    assert shown.iloc[0].tolist() == [written, "1.5", "0,5"]
    assert element.value["n"][0] == value
    sent = json.loads(element.proto.columns)["n"]
    assert (sent["help"], sent["type_config"].get("format")) == ("kept", None)
    assert columns["n"]["type_config"]["format"] == pattern


def test_no_axis_writes_m_for_a_million_since_it_means_miliar():
    layout = {"xaxis": {}, "yaxis": {"tickformat": "~s"}, "yaxis2": {"tickformat": ".1%"}}
    assert with_local_axes(go.Figure(layout=layout)).layout.yaxis.tickformat == "~s"
    with speaking("id"):
        local = with_local_axes(go.Figure(layout=layout)).layout
    formats = local.xaxis.exponentformat, local.yaxis.tickformat, local.yaxis2.tickformat
    assert formats == ("none", ",~r", ".1%")
