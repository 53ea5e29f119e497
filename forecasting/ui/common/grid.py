"""Tables that can be sorted, copied and downloaded. Pages never call `st.dataframe` themselves.

The browser writes a grid's "Download as CSV" and its clipboard from the cells that it was sent.
So text that a spreadsheet would run is sent behind a word joiner, which cannot be seen.
"""

import re
from copy import copy
from typing import TYPE_CHECKING, Any

import pandas as pd
import streamlit as st

from forecasting.core.messages import Text
from forecasting.i18n import say
from forecasting.reports.csv import escape_formulas, with_each_text
from forecasting.ui.common.cells import with_local_numbers
from forecasting.ui.common.widgets import resumable

if TYPE_CHECKING:
    from pandas.io.formats.style import Styler

# The raw cells of a file are text. A negative number or a dash should still paste as itself.
_HARMLESS = re.compile(r" *[+-][0-9.,]*%? *")


def grid(table: "pd.DataFrame | Styler", **options: Any) -> Any:
    """Draw a table with `st.dataframe`, whose options and result it shares."""
    options = _for_shown_names(options)
    if isinstance(table, pd.DataFrame):
        shown, options["column_config"] = with_local_numbers(
            with_each_text(table, _shown), options["column_config"]
        )
    else:
        shown = copy(table)
        shown.data = with_each_text(table.data, _shown)
        shown.index, shown.columns = shown.data.index, shown.data.columns
    return st.dataframe(shown, **options)


def editable_grid(table: pd.DataFrame, **options: Any) -> None:
    """Draw an editable table of numbers. Its edits are in the session state, under its `key`."""
    if "on_change" in options:
        options["on_change"] = resumable(options["key"], options["on_change"])
    st.data_editor(with_each_text(table, _shown), **_for_shown_names(options))


def _shown(text: Text) -> str:
    words = say(text)
    return words if _HARMLESS.fullmatch(words) else escape_formulas(words, "\u2060")


def _for_shown_names(options: dict[str, Any]) -> dict[str, Any]:
    settings = options.get("column_config") or {}
    renamed = {_shown(name) if isinstance(name, str) else name: settings[name] for name in settings}
    return options | {"column_config": renamed}
