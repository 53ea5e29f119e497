import json

import pandas as pd
import pytest
from streamlit.dataframe_util import convert_arrow_bytes_to_pandas_df
from streamlit.testing.v1 import AppTest

JOINER = "\u2060"


def script(table, kind, options):
    from forecasting.ui.common.grid import editable_grid, grid

    if kind == "editable":
        editable_grid(table, **options)
    else:
        grid(table.style.format(precision=3) if kind == "styled" else table, **options)


def drawn(table, kind="plain", **options):
    app = AppTest.from_function(script, args=(table, kind, options), default_timeout=300).run()
    assert not app.exception
    return app.dataframe[0]


@pytest.mark.parametrize("kind", ["plain", "styled", "editable"])
@pytest.mark.parametrize("typed", ["=1+1", "+A1", "-1+1", "@SUM(A1)", " =1"])
def test_no_cell_index_or_heading_starts_a_formula_and_each_looks_as_typed(kind, typed):
    table = pd.DataFrame({typed: [-1.5], "note": [typed]}, pd.Index([typed], name=typed + "2"))
    before = table.copy()
    sent = drawn(table, kind).value
    assert [sent.columns[0], sent.index[0], sent["note"].iloc[0]] == [JOINER + typed] * 3
    assert sent.index.name == JOINER + typed + "2"
    assert sent.iloc[0, 0] == -1.5
    pd.testing.assert_frame_equal(table, before)


def test_a_cell_that_a_semicolon_would_start_is_guarded_too():
    assert drawn(pd.DataFrame({"a": ["b;=1+1"]})).value.iloc[0, 0] == f"b;{JOINER}=1+1"


def test_ordinary_text_and_numbers_written_as_text_are_untouched():
    cells = ["Air - Men", "-", "-1.234,5", "+2%", "2019-01", ""]
    assert drawn(pd.DataFrame({"a": cells})).value["a"].tolist() == cells


def test_a_guarded_column_keeps_its_settings_and_its_style():
    table = pd.DataFrame({"=a": [0.5]})
    element = drawn(table, "styled", column_config={"=a": {"width": "large"}})
    assert json.loads(element.proto.columns)[f"{JOINER}=a"]["width"] == "large"
    shown = convert_arrow_bytes_to_pandas_df(element.proto.arrow_data.styler.display_values)
    assert shown.iloc[0, 0] == "0.500"
